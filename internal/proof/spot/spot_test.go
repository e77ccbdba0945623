package spot

import (
	"context"
	"errors"
	"go/build"
	"math/big"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// rows splits "a, b; c, d" into a matrix.
func rows(text string) (matrix [][]string) {
	for row := range strings.SplitSeq(text, "; ") {
		matrix = append(matrix, strings.Split(row, ", "))
	}
	return matrix
}

// overRoot2 returns a map in which t is √2.
func overRoot2(entries string, m Map) Map {
	m.Minpoly, m.Interval, m.Entries = "t^2 - 2", [2]*big.Rat{big.NewRat(1, 1), big.NewRat(2, 1)}, rows(entries)
	return m
}

func inThePlane(f, g string) Question {
	return Question{F: f, G: g, Variables: []string{"x", "y"}, Parameters: []string{"a", "b"}}
}

const eighth, identity = "t/2, -t/2; t/2, t/2", "1, 0; 0, 1"

func TestMaps(t *testing.T) {
	huge := "1" + strings.Repeat("0", 400)
	const vast = "((((10^100 + 1 - 10^100)^1000)^1000)^1000)"
	centre := func(_ context.Context, prec int) []big.Int {
		return []big.Int{*new(big.Int).Lsh(big.NewInt(3), uint(prec)), {}}
	}
	raised := func(ctx context.Context, prec int) []big.Int { return []big.Int{{}, centre(ctx, prec)[0]} }
	for name, c := range map[string]struct {
		f, g string
		m    Map
		want error
	}{
		"a turn":              {"x^2 - y^2", "-2*x*y", overRoot2(eighth, Map{}), nil},
		"its inverse":         {"x^2 - y^2", "2*x*y", overRoot2(eighth, Map{}), errNotImage},
		"too large":           {"x^2 - y^2", "3*x*y", overRoot2(eighth, Map{}), errNotImage},
		"too small":           {"x^2 - y^2", "-3*x*y", overRoot2(eighth, Map{}), errNotImage},
		"a small difference":  {"x^2 - y^2", "-2*x*y + x/10^40", overRoot2(eighth, Map{}), errNotImage},
		"tiny coefficients":   {"x/" + huge, "(x - y)/" + huge, overRoot2(eighth, Map{}), errNotImage},
		"signs in a row":      {"+-+x", "-x", overRoot2(identity, Map{}), nil},
		"terms that cancel":   {"x/root(x^3 - x^3 + x - 2, 1)", "x/root(x/(x - x + 2) - 1, 1)", overRoot2(identity, Map{}), nil},
		"a root of a product": {"root((x + 1)*(x - 1) - 1, 2)*x", "x - y", overRoot2(eighth, Map{}), nil},
		"a constant":          {"sqrt(2)*x", "x - y", overRoot2(eighth, Map{}), nil},
		"its conjugate":       {"root(x^2 - 2, 1)*x", "x - y", overRoot2(eighth, Map{}), errNotImage},
		"a rational map":      {"sqrt(3)*x", "sqrt(3)*y", Map{Entries: rows("0, 1; 1, 0")}, nil},
		"no rotation":         {"x", "x", overRoot2("1, 0; 0, t", Map{}), errNotOrthogonal},
		"the first row":       {"y", "y", overRoot2("t, 0; 0, 1", Map{}), errNotOrthogonal},
		"parameters":          {"a*x + b*y", "a*y + b*x", overRoot2("0, 1; 1, 0", Map{}), nil},
		"other parameters":    {"a*x + b*y", "a*x + b*y", overRoot2("0, 1; 1, 0", Map{}), errNotImage},
		"both sides zero":     {"sqrt(2) - sqrt(2)", "0", overRoot2(eighth, Map{}), nil},

		"a motion":                    {"x^2 + y", "(t*x + 1)^2/3 + t*y/3 - 1", overRoot2(identity, Map{Scale: "t", Factor: "3", Translation: []string{"1", "-3"}}), nil},
		"another shift":               {"x^2 + y", "(t*x + 1)^2/3 + t*y/3 - 1", overRoot2(identity, Map{Scale: "t", Factor: "3", Translation: []string{"1", "3"}}), errNotImage},
		"about a centre":              {"(x - 3)^2 + y", "(x - 3)^2 + y", overRoot2("-1, 0; 0, 1", Map{Centre: centre}), nil},
		"a centre off the first axis": {"(y - 3)^2", "(y - 3)^2", overRoot2("1, 0; 0, -1", Map{Centre: raised}), nil},
		"another centre":              {"(x - 2)^2 + y", "(x - 2)^2 + y", overRoot2("-1, 0; 0, 1", Map{Centre: centre}), errNotImage},

		// These lose more bits than the first precision has.
		"cancellation":            {"x", "(" + huge + "*sqrt(2) + 1 - " + huge + "*sqrt(2))*x", overRoot2(identity, Map{}), nil},
		"hidden by cancellation":  {"x", "(" + huge + "*sqrt(2) + 2 - " + huge + "*sqrt(2))*x", overRoot2(identity, Map{}), errNotImage},
		"hidden in an entry":      {"x", "x", overRoot2("1, 0; 0, "+huge+"*t^2 - 2*"+huge+" + 2", Map{}), errNotOrthogonal},
		"a coarse divisor":        {"x", "x/(" + huge + "*sqrt(2) + 1 - " + huge + "*sqrt(2))", overRoot2(identity, Map{}), nil},
		"a divisor that is small": {"x", "x/(sqrt(2) + 1/" + huge + " - sqrt(2))/" + huge, overRoot2(identity, Map{}), nil},

		// At the first precision, these pass the range of a big.Float.
		"a power of an error":      {"x", "x*" + vast + " + 0*" + vast, overRoot2(identity, Map{}), nil},
		"hidden by such a power":   {"x", "2*x*" + vast, overRoot2(identity, Map{}), errNotImage},
		"the root of such a power": {"x", "x*sqrt(" + vast + ") + cos(" + vast + "*pi/2)", overRoot2(identity, Map{}), nil},

		"a polar factor":  {"x^2 + 2*y^2 + x + 1", "2*x^2 + y^2 + y + 1", overRoot2("0, 1; t, 0", Map{IsPolar: true}), nil},
		"a polar motion":  {"x^2 + 2*y^2", "2*(x - 1)^2 + y^2", overRoot2("0, 3; t, 0", Map{IsPolar: true, Origin: []string{"1", "0"}}), nil},
		"polar quadratic": {"x^2 + 2*y^2", "3*x^2 + y^2", overRoot2("0, 1; t, 0", Map{IsPolar: true}), errNotImage},
		"polar Tᵀb":       {"x", "x", overRoot2("1, t; 0, 1", Map{IsPolar: true}), errNotImage},
		"polar T·b'":      {"x", "x", overRoot2("1, 0; t, 1", Map{IsPolar: true}), errNotImage},
		"polar constant":  {"x + 1", "x + 2", overRoot2(identity, Map{IsPolar: true}), errNotImage},
	} {
		g := strings.ReplaceAll(c.g, "t*", "sqrt(2)*")
		if err := Check(t.Context(), inThePlane(c.f, g), c.m); !errors.Is(err, c.want) {
			t.Errorf("%s: the error is %v; want %v", name, err, c.want)
		}
	}
}

func TestEveryMemberOfAPolarProofIsTested(t *testing.T) {
	const f, g = "x^2 + a*(y^2 + x) + b*(x + 1)", "y^2 + a*(x^2 + y) + b*(y + 1)"
	m := overRoot2("0, 1; t, 0", Map{IsPolar: true})
	if err := Check(t.Context(), inThePlane(f, g), m); err != nil {
		t.Error(err)
	}
	// The last two vanish where all the parameters are equal, or are 1.
	for _, member := range []string{"1", "a", "b", "a^20*b", "(a - b)", "(a^2 - a)"} {
		for _, term := range []string{"1", "x", "y", "x^2", "x*y"} {
			if err := Check(t.Context(), inThePlane(f, g+" + "+member+"*"+term), m); err != errNotImage {
				t.Errorf("with %s*%s added, the error is %v", member, term, err)
			}
		}
	}
}

// The exact check once took a linear form of squared norm 0.123 for the image of x.
func TestAnEmbeddingThatIsNoRingMapCannotFoolIt(t *testing.T) {
	m := Map{Minpoly: "t^3 - 2", Interval: [2]*big.Rat{big.NewRat(1, 1), big.NewRat(2, 1)},
		Entries: rows("-2/5*t^2 + 4/5*t - 3/5, 4/5*t^2 + 2/5*t - 4/5; -4/5*t^2 - 2/5*t + 4/5, -2/5*t^2 + 4/5*t - 3/5")}
	q := inThePlane("x", "(1/5*(2^(1/3))^2 + 4/5*2^(1/3) - 1)*x + (2/5*2^(1/3) - 2/5*(2^(1/3))^2)*y")
	if err := Check(t.Context(), q, m); err != errNotImage {
		t.Errorf("the error is %v", err)
	}
}

func TestWhatItCannotReadIsNotAccepted(t *testing.T) {
	for _, f := range []string{
		"x^sqrt(4)", "x^cos(0)", "x^root(x - 1, 1)", "x^(4^(1/2))", "x^y", "x^(1/0)", "x y", "(x", "z", "", "1.x", "tan(x - 1, 1)",
		"root(x^2 - 2, 3)", "root(x^2 - 2, 0)", "root(y - 2, 1)", "root(0, 1)", "root(x/x, 1)", "root(x/(x + 1), 1)", "x^",
	} {
		cases.Refused(t, Check(t.Context(), inThePlane(f, f), overRoot2(identity, Map{})), "cannot read")
	}
	cases.Refused(t, Check(t.Context(), inThePlane("x", "x"), overRoot2("1, 0; 0, z", Map{})), "cannot read")
	cases.Refused(t, Check(t.Context(), inThePlane("z + 1", "x"), overRoot2(identity, Map{})), `before " + 1"`)
	m := overRoot2(identity, Map{})
	m.Minpoly = "t^2 - sqrt(4)"
	cases.Refused(t, Check(t.Context(), inThePlane("x", "x"), m), "cannot read")
}

// The check is worth having only while it shares none of the code that it stands behind.
func TestItKnowsNoFieldAndNoOtherReader(t *testing.T) {
	const internal = "github.com/orthocert/orthocert/internal/"
	allowed := map[string]bool{"arith/integer": true, "arith/zpoly": true, "numfield/root": true, "run/limit": true, "run/task": true}
	for _, path := range cases.Must(build.ImportDir(".", 0)).Imports {
		if below, ok := strings.CutPrefix(path, internal); ok && !allowed[below] {
			t.Errorf("it imports %s", below)
		}
	}
}

// Only the length of all the texts allows the bits that show this difference.
func TestALongTextGetsMoreBits(t *testing.T) {
	huge := "1" + strings.Repeat("0", 5000)
	g := "(" + huge + "*sqrt(2) + 2 - " + huge + "*sqrt(2))*x"
	if err := Check(t.Context(), inThePlane("x", g), overRoot2(identity, Map{})); err != errNotImage {
		t.Errorf("the error is %v", err)
	}
}

// To see past this cancellation takes a cosine of 200,000 bits, and far more than the budget.
func TestATrueMapIsNotLostToTheCostOfSharpness(t *testing.T) {
	huge := "1" + strings.Repeat("0", 60_000)
	q := inThePlane("cos(pi/7)*x + "+huge+"*cos(pi/7)", "cos(pi/7)*x")
	err := limit.Within(t.Context(), limit.Default(), limit.OfText(0), limit.Budget{}, func(ctx context.Context) {
		task.Require(Check(ctx, q, Map{Entries: rows(identity), Translation: []string{"-" + huge, "0"}}))
	})
	if err != nil {
		t.Error(err)
	}
}
