package strict_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func read(t *testing.T, text string) (*strict.Reader, *sparse.Poly, error) {
	r := strict.NewReader(limit.ForCheck(t.Context(), limit.Default()), limit.Default())
	p, err := task.Get(t.Context(), func() (*sparse.Poly, error) { return r.Poly(text, []string{"x1", "x2", "x3", "y'"}) })
	return r, p, err
}

func TestReadsWhatIsPrinted(t *testing.T) {
	source := sample.New(1)
	for i := range 20 {
		f, _ := source.Turn(source.Dense(3, 1+i%5, i%3), 9)
		if r, p, err := read(t, f.String()); err != nil || !p.Same((*sparse.Poly)(f)) || r.Abbreviated(len(f.String())) {
			t.Errorf("%v is read as %v, %v", f, (*poly.Poly)(p), err)
		}
	}
}

func TestPrecedence(t *testing.T) {
	for text, want := range map[string]string{
		"-x1^2 - -2^2*y'":   "-x1^2 + 4*y'",
		"x1 +            2": "x1 + 2",
		"1/2*x1/3":          "1/6*x1",
		"2^-2*(x1 + 1)^2":   "1/4*x1^2 + 1/2*x1 + 1/4",
		"0.25 - 010*x1":     "-10*x1 + 1/4",
	} {
		if _, p, err := read(t, text); err != nil || (*poly.Poly)(p).String() != want {
			t.Errorf("%s is read as %v, %v", text, (*poly.Poly)(p), err)
		}
	}
}

func TestRefusesEverythingElse(t *testing.T) {
	for _, text := range []string{
		"", "x1^2 # + x2^2", "x1 (* + x2 *)", "2x1", "x1 x2", "x1\n+ x2", "x1**2", "x_1", "x4", "x1 = 0", "f := x1", "1e3*x1", "x1^2^3",
		"x1²", "x1;", "(x1", "x1)", "1/x1", "x1/0", "x1^(1/2)", "1.*x1", "x1\u200b", "[x1]", "x1 − x2",
	} {
		if _, p, err := read(t, text); err == nil {
			t.Errorf("%q is read as %v", text, (*poly.Poly)(p))
		}
	}
}

func TestAbbreviationsAreNoticed(t *testing.T) {
	for text, want := range map[string]bool{"x1/3^60000": true, "(x1 + x2 + x3)^9": true, "x1+x2+x3": false, "x1/10^200": false} {
		r, _, err := read(t, text)
		cases.Must(r.Poly("0", nil)) // a later text does not hide it
		if err != nil || r.Abbreviated(len(text)) != want {
			t.Errorf("%s: abbreviated is %v, with %v", text, !want, err)
		}
	}
}

func TestExpansionIsLimitedInTotal(t *testing.T) {
	for count, want := range map[int]error{1: nil, 400: limit.Err} {
		text := strings.Repeat("2^100000*(x1 + 1)^99 + ", count) + "0"
		err := limit.Within(t.Context(), limit.Default(), limit.OfText(100), limit.Budget{}, func(ctx context.Context) {
			cases.Must(strict.NewReader(ctx, limit.Default()).Poly(text, []string{"x1"}))
		})
		if !errors.Is(err, want) {
			t.Errorf("%d summands: the error is %v", count, err)
		}
	}
}

func withConstants(t *testing.T, text string, variables ...string) (*poly.Poly, error) {
	limits := limit.Default()
	limits.Nesting, limits.Number = 5, 1000
	r := strict.NewReader(t.Context(), limits)
	r.AllowConstants()
	p, err := task.Get(t.Context(), func() (*sparse.Poly, error) { return r.Poly(text, variables) })
	return (*poly.Poly)(p), err
}

func TestConstants(t *testing.T) {
	for text, want := range map[string]string{
		"root(x^2 - 2, 1)*root(x^2 - 2,2)*y": "-2*y", "cos(pi/3)*sin(pi/6)*y": "1/4*y", "sqrt(8)/sqrt(2)*pit": "2*pit",
	} {
		if p, err := withConstants(t, text, "y", "pit"); err != nil || p.String() != want {
			t.Errorf("%s is read as %v, %v", text, p, err)
		}
	}
	// With those names taken, π is written as in Maxima.
	if p, err := withConstants(t, "cos(%pi)*pi", "pi", "π", "Pi", "PI"); err != nil || !strings.HasSuffix(p.String(), "pi") {
		t.Errorf("the last name of π gives %v, %v", p, err)
	}
}

func TestEachMistakeIsNamed(t *testing.T) {
	const unlisted = `"z" is not a listed variable`
	for text, want := range map[string]string{
		"z + y": unlisted, "y + z": unlisted, "y/z": unlisted, "-z": unlisted, "y^z": unlisted, "(z": unlisted, "root(z, 1)": unlisted,
		"(y + )+ y": "expected a number", "^2": "expected a number", "y + *": "expected a number", "(*)^2": "expected a number",
		"y/0 + y": "zero", "y/(1/0)": "zero", "-(1/0)^2": "zero",
		"y + pi": "different powers of π", "tan(y)": "not sqrt, cos, sin or root",
		"root(x - 1 1)": "expected a comma", "root(x - 1, )": "the number of a root", "root(x - 1, 1": "closing parenthesis",
		"root(x - 1, 0)": "1 real root,", "root(x - 1, 2)": "1 real root,", "root(0, 1)": "needs a polynomial",
		"((((((y))))))": "nesting limit", strings.Repeat("9", 400): "number limit",
	} {
		if _, err := withConstants(t, text, "y"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v; want %q", text, err, want)
		}
	}
	cases.Refused(t, strict.CheckNames([]string{"x", "2y"}), "2y")
}
