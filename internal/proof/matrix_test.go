package proof

import (
	"fmt"
	"math/big"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestSignedPermutations(t *testing.T) {
	checkAll(t, []written{
		{"x y", "x^3 + 2*y", "y^3 + 2*x", matrixOf(exchange), "holds: exactly over the rationals"},
		{"SO x y", "x^3 + 2*y", "y^3 - 2*x", matrixOf("0 1; -1 0"), "holds"},
		{"", "1", "1", matrixOf(""), "holds"},
		{"x y terms=5", "x^9", "y^9", matrixOf(exchange), "holds"}, // with no dense form

		{"x y", "x", "y", matrixOf("1"), "is 1 by 1, for 2 variables"},
		{"x y", "x", "y + 1", matrixOf(exchange), "f(Rx) is not g(x)"},
		{"x y", "x^3 + 2*y", "y^3 + 3*x", matrixOf(exchange), "f(Rx) is not g(x)"},
		{"x y", "x", "x", matrixOf("-1 0; 0 1"), "f(Rx) is not g(x)"},
		{"x y a", "x^2 + a*x^2", "x^2 + a*y^2", matrixOf(unmoved), "f(Rx) is not g(x)"},
		{"SO x y", "x", "y", matrixOf(exchange), "not a rotation"},
		{"x y", "x", "x", matrixOf("1 0; 0 0"), "not orthogonal"},
		// The numerators of these are signed permutations, and they are none.
		{"x y", "x", "y", matrixOf("0 1/2; 1/2 0"), "not orthogonal"},
		{"x y", "x", "y", matrixOf("t 1; 1 0", overRoot2), "not orthogonal"},
	})
}

func TestRationalMatrices(t *testing.T) {
	checkAll(t, []written{
		{"SO x y", "25*x^2 + 5*y + 1", "(3*x + 4*y)^2 - 4*x + 3*y + 1", matrixOf(turn), "holds"},
		{"x y", "(3*x - 4*y)/5", "x", matrixOf(turn), "holds"}, // for which g is moved
		{"x y", "5*x", "3*x + 4*y", matrixOf(mirror), "holds"},
		{"x y", "5*sqrt(2)*x", "sqrt(2)*(3*x + 4*y)", matrixOf(turn), "holds: a number field of degree 2"},

		{"x y", "x", "2*x", matrixOf("2 0; 0 1"), "not orthogonal"},
		{"x y", "x", "x", matrixOf("1 0; 1 0"), "not orthogonal"},
		{"x y", "x", "x", matrixOf(turn), "f(Rx) is not g(x)"},
		{"x y", "x^2 + 5*x", "x^2 + 3*x + 4*y", matrixOf(turn), "f(Rx) is not g(x)"},
		{"x y", "5*x", "3*x + 5*y", matrixOf(turn), "f(Rx) is not g(x)"},
		{"x y a", "5*x + a*x", "3*x + 4*y + a*x", matrixOf(turn), "f(Rx) is not g(x)"},
		{"x y", "5*(1 + sqrt(2))*x", "3*x + 4*y", matrixOf(turn), "f(Rx) is not g(x)"},
		{"x y", "5*x", "3*x + 4*y + sqrt(2)*y", matrixOf(turn), "f(Rx) is not g(x)"},
		{"SO x y", "5*x", "3*x + 4*y", matrixOf(mirror), "not a rotation"},
	})
}

// turnWith returns a rotation whose denominator is a prime that is 1 modulo 4, and the image of x.
func turnWith(p uint64) (rows, image string) {
	a, b := twoSquares(p)
	cos, sin := fmt.Sprintf("(%d^2-%d^2)/%d", a, b, p), fmt.Sprintf("2*%d*%d/%d", a, b, p)
	return fmt.Sprintf("%s %s; -%[2]s %[1]s", cos, sin), cos + "*x + " + sin + "*y"
}

// twoSquares writes such a prime as a² + b², by Euclid's algorithm on a root of -1.
func twoSquares(p uint64) (a, b uint64) {
	f := modular.FieldOf(p)
	i, _ := f.Sqrt(f.Int64(-1))
	for a, b = p, f.Lift(i); a > p/a; {
		a, b = b, a%b
	}
	return a, b
}

// A prime at which the matrix is singular shows nothing, and must neither count nor end the check.
func TestAPrimeThatDividesTheDenominator(t *testing.T) {
	first := 0
	for modular.Prime(first).P%4 != 1 {
		first++
	}
	rows, image := turnWith(modular.Prime(first).P)
	overField := strings.ReplaceAll(strings.ReplaceAll(rows, ";", " 0 0;"), "  ", " ") + " 0 0; 0 0 t/2 -t/2; 0 0 t/2 t/2"
	checkAll(t, []written{
		{"x y", "x", image, matrixOf(rows), "holds"},
		{"x y", "x", image + " + y", matrixOf(rows), "f(Rx) is not g(x)"},
		{"x y z w", "x", image, matrixOf(overField, overRoot2), "holds"},
		{"x y z w", "x", image + " + y", matrixOf(overField, overRoot2), "f(Rx) is not g(x)"},
	})
}

func TestMatricesOverANumberField(t *testing.T) {
	const (
		biquadratic = "'minpoly': 't^4 - 10*t^2 + 1', 'interval': ['3', '4']"
		half2       = "(t^3-9*t)/4" // √2/2 there
	)
	wide := strings.ReplaceAll(eighth, "t/2", half2)
	constants := func(root3, root2 string) string {
		return "'constants': [['sqrt(3)', '" + root3 + "'], ['sqrt(2)', '" + root2 + "']]"
	}
	const f, g = "sqrt(3)*x", "sqrt(6)/2*(x - y)"
	checkAll(t, []written{
		{"SO x y", "x^2 - y^2", "-2*x*y", matrixOf(eighth, overRoot2), "holds: a number field of degree 2"},
		{"x y", "sqrt(2)*x + x*y", "x - y + (x^2 - y^2)/2", matrixOf(eighth, overRoot2, root2IsT), "holds"},
		{"x y", f, g, matrixOf(wide, biquadratic, constants("(11*t - t^3)/2", "(t^3 - 9*t)/2")), "holds: degree 4"},

		{"x y", "x^2", "2*x^2", matrixOf("t 0; 0 1", overRoot2), "not orthogonal"},
		{"x y", "1", "1", matrixOf("1 0; 0 t", overRoot2), "not orthogonal"},
		{"x y", "1", "1", matrixOf("t/2 t/2; t/2 t/2", overRoot2), "not orthogonal"},
		{"x y z", "1", "1", matrixOf("1 0 0; 0 t/2 t/2; 0 t/2 t/2", overRoot2), "not orthogonal"},
		{"x y", "x^2 - y^2", "2*x*y", matrixOf(eighth, overRoot2), "f(Rx) is not g(x)"},
		{"x y", "1 + x^2 - y^2", "1 + 2*x*y", matrixOf(eighth, overRoot2), "f(Rx) is not g(x)"},
		{"SO x y", "2*x*y", "x^2 - y^2", matrixOf("t/2 t/2; t/2 -t/2", overRoot2), "not a rotation"},

		{"x y", "1", "1", matrixOf("t/2 0; 0 1", "'minpoly': 't^2 - 4', 'interval': ['1', '3']"), "reducible"},
		{"x y", "1", "1", matrixOf(eighth, "'minpoly': 't^2 - 2', 'interval': ['-2', '2']"), "exactly one root"},
		{"x y", "sqrt(2)*x", "x - y", matrixOf(eighth, overRoot2), "do not give"},
		{"x y", "sqrt(2)*x", "y - x", matrixOf(eighth, overRoot2, "'constants': [['sqrt(2)', '-t']]"), "not the numbers"},
		{"x y", f, g, matrixOf(wide, biquadratic, constants("(t^3 - 11*t)/2", "(t^3 - 9*t)/2")), "not the numbers"},
		// A constant that neither f nor g uses is part of the field all the same.
		{"x y", "sqrt(2)*x", "x - y", matrixOf(eighth, overRoot2, constants("0", "t")), "not the numbers"},
	})
}

// A number that a check would make is refused before it is made.
func TestNumbersThatAMapWouldMake(t *testing.T) {
	const low = "x y translation scale number=200"
	const long = "1" + "0000000000000000000000000000000000000000"
	rows, _ := turnWith(1152921504606846869)
	checkAll(t, []written{
		{low, "x^900", "y^900", matrixOf(rows), "number limit"},
		{low, "x^200", "y^200", matrixOf(unmoved, "'scale': '"+long+"'"), "number limit"},
		{low, "x^200", "y^200", matrixOf(unmoved, list("translation", long, "0")), "number limit"},
		{low, "x", "y", matrixOf("1/2^150 0; 0 1/3^100"), "number limit"},
		{low, "x", "y", matrixOf("t/2^150+1/3^100 0; 0 1", overRoot2), "number limit"},
		{low, "x", "y", matrixOf(unmoved, "'minpoly': 't^2/2^150 - 1/3^101'", list("interval", "0", "1")), "number limit"},
		{low, "x", "y", matrixOf("2^9999 0; 0 1"), "number limit"},
	})
}

// No certificate can write these, but a route could make them.
func TestWitnessesOfAnOddShape(t *testing.T) {
	ctx, p := t.Context(), setting("x y translation").pair(t, "x^3", "(x + 1)^3")
	shift := Still(2)
	shift.Translation = numfield.Identity(2).Row(0)
	for _, m := range []numfield.Matrix{numfield.Identity(2).Row(0), numfield.Identity(2).Row(0).T()} {
		for _, w := range []Witness{Matrix{m}, Polar{m}, Moved{Matrix{m}, shift}} {
			cases.Refused(t, Verify(ctx, w, p), "for 2 variables")
		}
	}
	shift.Origin = shift.Translation
	cases.Refused(t, Verify(ctx, Moved{Matrix{numfield.Identity(2)}, shift}, p), "is not g(x)")
	cases.Refused(t, Verify(ctx, Mirrors{Flip: big.NewInt(1)}, setting("x").pair(t, "x^2", "x^2")), "only for the eigenvectors")

	quadrics := setting("x y scale").pair(t, "x^2", "y^2")
	exchanged := numfield.Stack(2, numfield.Identity(2).Row(1), numfield.Identity(2).Row(0))
	cases.Refused(t, Verify(ctx, Reduced{[]Proof{Matrix{exchanged}}}, quadrics), "has a matrix, and no refutation")
}

func TestADeclinedPrimeIsMadeUpFor(t *testing.T) {
	const size = 100
	var held atomic.Int64
	declineTheFirst := func(f *modular.Field) outcome {
		if f.P == modular.Prime(0).P {
			return declined
		}
		held.Add(1)
		return holds
	}
	if !holdsModulo(t.Context(), size, 1, limit.Default(), declineTheFirst) || held.Load() != int64(modular.Count(size)) {
		t.Errorf("%d primes were of use", held.Load())
	}
}

// Two primes are known to pass only 2^119.94.
func TestAFractionOfABitCanTakeAPrime(t *testing.T) {
	var tested atomic.Int64
	count := func(*modular.Field) outcome {
		tested.Add(1)
		return outcomeOf(true)
	}
	if !holdsModulo(t.Context(), 119.99, 1, limit.Default(), count) || tested.Load() != 3 {
		t.Errorf("%d primes were tested", tested.Load())
	}
}
