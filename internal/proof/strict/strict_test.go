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
		"-x1^2 - -2^2*y'": "-x1^2 + 4*y'",
		"1/2*x1/3":        "1/6*x1",
		"2^-2*(x1 + 1)^2": "1/4*x1^2 + 1/2*x1 + 1/4",
		"0.25 - 010*x1":   "-10*x1 + 1/4",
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
