package distinct_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestOfAllSignsItTakesTheRotationNearestTheIdentity(t *testing.T) {
	// All four σ fit an even polynomial. Two give rotations, with the traces 6/5 and -6/5.
	p := solve.Read("x^4 + 2*y^4", "((3*x - 4*y)^4 + 2*(4*x + 3*y)^4)/625", anyMap)
	s := solve.By(t.Context(), p, distinct.Solve)
	solve.WantR(t, s, []float64{0.6, -0.8}, []float64{0.8, 0.6})
	if len(s.Steps.Free) != 2 {
		t.Errorf("the free signs are %b; want both", s.Steps.Free)
	}
}

func TestARotationIsPreferredToALargerTrace(t *testing.T) {
	// The mirror diag(-1, 1, 1) has the trace 1. The rotations that fit have the trace -1.
	p := solve.Read("x^3 + 2*y^4 + 3*z^4", "-x^3 + 2*y^4 + 3*z^4", anyMap)
	r := solve.R(t, solve.By(t.Context(), p, distinct.Solve))
	if r.DetSign(t.Context()) != 1 || !r.Trace().Equal(numfield.Int(-1)) {
		t.Errorf("R is %v", r.Floats(t.Context()))
	}
}

func TestTooManySignsToListAreImprovedOneByOne(t *testing.T) {
	// All 2¹⁴ signs fit, and g is f with its first two variables turned.
	const n = 14
	rest := ""
	for i := 3; i <= n; i++ {
		rest += fmt.Sprintf(" + %d*x%d^2", i, i)
	}
	p := solve.Read("x1^2 + 2*x2^2"+rest, "((3*x1 - 4*x2)^2 + 2*(4*x1 + 3*x2)^2)/25"+rest, anyMap)
	want := numeric.Identity(n)
	copy(want, []float64{0.6, -0.8})
	copy(want[n:], []float64{0.8, 0.6})
	solve.WantR(t, solve.By(t.Context(), p, distinct.Solve), want)
}

func TestAnEighthOfATurnNeedsOneSquareRoot(t *testing.T) {
	s := solve.By(t.Context(), solve.Read("x^2 + 3*y^2", "2*x^2 + 2*y^2 - 2*x*y", anyMap), distinct.Solve)
	const h = math.Sqrt2 / 2
	solve.WantR(t, s, []float64{h, h}, []float64{-h, h})
	wantDegree(t, s, 2)
}

func TestEachBlockBringsItsOwnSquareRoot(t *testing.T) {
	// One plane is turned by 45°, which needs √2, and the other by the angle of (2, 1), which needs √5.
	const f = "a^2 + 2*b^2 + 3*c^2 + 4*d^2"
	const g = "((a + b)^2 + 2*(b - a)^2)/2 + (3*(2*c + d)^2 + 4*(2*d - c)^2)/5"
	s := solve.By(t.Context(), solve.Read(f, g, anyMap), distinct.Solve)
	h, k := 1/math.Sqrt(2), 1/math.Sqrt(5)
	solve.WantR(t, s,
		[]float64{h, h, 0, 0},
		[]float64{-h, h, 0, 0},
		[]float64{0, 0, 2 * k, k},
		[]float64{0, 0, -k, 2 * k})
	wantDegree(t, s, 4)
}

// The eigenvalues of this quadric are the roots of an irreducible quartic, and so each axis has degree 4 or 8.
const quartic = "a^2 + 2*b^2 + 4*d^2 + 2*a*b + 2*b*c + 2*c*d"

func TestConjugateAxesAddUpToARationalMatrix(t *testing.T) {
	// Of the 16 matrices that fit, only the planted one and its negative are rational.
	f := cases.Must(poly.Parse(quartic))
	g, planted := sample.New(1).Turn(f, 2)
	r := solve.R(t, solve.By(t.Context(), solve.Pair(f, g, anyMap), distinct.Solve))
	want := numfield.Rational((*zmat.Fraction)(planted))
	if !r.Equal(want) && !r.Equal(want.Neg()) {
		t.Errorf("R is %v; want ±%v", r.Floats(t.Context()), planted)
	}
}

// overRootTwo is quartic after an eighth of a turn in two planes.
var overRootTwo = "(" + strings.NewReplacer(
	"a", "(a + b)", "b", "(b - a)", "c", "(c + d)", "d", "(d - c)").Replace(quartic) + ")/2"

func TestTheSmallestFieldIsFoundAmongTheOrbits(t *testing.T) {
	// With the limit 64 the 16 matrices are sorted into orbits. With 2 they are too many for that,
	// and the sums of the axes are searched for one that needs only a square root.
	for _, limit := range []int{64, 2} {
		s := solve.New(t.Context(), solve.Read(quartic, overRootTwo, anyMap))
		s.MaxFieldDegree = limit
		s.Run("pca", distinct.Solve)
		const h = math.Sqrt2 / 2
		solve.WantR(t, s,
			[]float64{h, h, 0, 0},
			[]float64{-h, h, 0, 0},
			[]float64{0, 0, h, h},
			[]float64{0, 0, -h, h})
		wantDegree(t, s, 2)
	}
}

// These have the same irreducible cubic for their eigenvalues, and no map between them has a small field.
const cubicF, cubicG = "-x^2 - y^2 + 3*z^2 + 2*x*y + 2*x*z", "-x^2 + 2*z^2 + 4*x*z + 2*y*z"

func TestAMatrixOfHigherDegreeIsFoundFromItsConjugates(t *testing.T) {
	// The four rotations that fit are conjugate.
	wantDegree(t, solve.By(t.Context(), solve.Read(cubicF, cubicG, rotations), distinct.Solve), 4)
}

func TestItGivesUpIfTheMatricesAreTooManyForTheFieldLimit(t *testing.T) {
	s := solve.New(t.Context(), solve.Read(cubicF, cubicG, anyMap))
	s.MaxFieldDegree = 1
	s.Run("pca", distinct.Solve)
	solve.WantDoubt(t, s, "too many matrices fit", "a higher maximum field degree (--max-field-degree) may help")
}

func wantDegree(t *testing.T, s *route.Solver, degree int) {
	t.Helper()
	if got := solve.R(t, s).Field.Degree(); got != degree {
		t.Errorf("R has a field of degree %d; want %d", got, degree)
	}
}
