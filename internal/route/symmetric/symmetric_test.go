package symmetric_test

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

var (
	anyMap    = proof.Group{}
	rotations = proof.Group{Proper: true}
)

// cube has the 48 symmetries of a cube, so every covariant matrix is a multiple of the identity.
const cube = "x^4 + y^4 + z^4"

// eighthTurn is cube after a turn by 45° about z. Every R between them needs √2.
const eighthTurn = "((x + y)^4 + (x - y)^4)/4 + z^4"

func TestSymmetricPairs(t *testing.T) {
	solve.Cases(t, []solve.Case{
		{F: "x^3 + y^3 + z^3 + w^3", G: "x^3 + y^3 + z^3 + w^3", Kind: "matrix"},
		{F: "(x^2 + y^2)^2 - (z^2 + w^2)^2", G: "(x^2 + z^2)^2 - (y^2 + w^2)^2", Proper: true, Kind: "matrix"},
		{F: cube, G: "-x^4 - y^4 - z^4", Kind: "invariant"},
		{F: "x*y*z + w", G: "x*y*w + z", Kind: "matrix"},
	}, symmetric.ByCovariants, symmetric.BySearch)
}

func TestAFurtherCovariantCanFixTheAxes(t *testing.T) {
	// The covariance does not see how the parts of odd and of even degree lie to each other.
	// Contracting one with the other does.
	const f = "x^3 - 3*x*y^2 + x^4 + y^4"
	g := strings.NewReplacer("x", "((3*x - 4*y)/5)", "y", "((4*x + 3*y)/5)").Replace(f)
	s := solve.By(t.Context(), solve.Read(f, g, anyMap), symmetric.ByCovariants)
	solve.WantR(t, s, []float64{0.6, -0.8}, []float64{0.8, 0.6})
	if s.Principal().Axes[0].IsSimple() {
		t.Error("the principal variances are distinct, so the example shows nothing")
	}
}

func TestNoCovariantFixesTheAxesOfACube(t *testing.T) {
	s := solve.By(t.Context(), solve.Turned(cube, cube, anyMap), symmetric.ByCovariants)
	const want = "the best covariant matrix found has 1 distinct eigenvalue, and unique axes need 3"
	if !s.IsOpen() || len(s.Findings) != 1 || s.Findings[0].Found != want {
		t.Errorf("the findings are %v", s.Findings)
	}
}

func TestTheSearchFindsThePlantedMatrixUpToSymmetry(t *testing.T) {
	ctx := t.Context()
	f := cases.Must(poly.Parse(cube))
	for seed := range uint64(5) {
		g, planted := sample.New(seed).Turn(f, 3)
		r := solve.R(t, solve.By(ctx, solve.Pair(f, g, anyMap), symmetric.BySearch))
		// R times the inverse of the planted matrix is a symmetry of the cube: its entries are integers.
		symmetry := r.Mul(ctx, numfield.Rational((*zmat.Fraction)(planted)).T()).Reduced()
		if !symmetry.IsRational() || symmetry.Den.Cmp(integer.One) != 0 {
			t.Errorf("seed %d: R is off by %v", seed, symmetry.Floats(ctx))
		}
	}
}

func TestAnIrrationalMatrixIsFoundFromItsConjugates(t *testing.T) {
	s := solve.By(t.Context(), solve.Read(cube, eighthTurn, anyMap), symmetric.BySearch)
	// Of the 48 matrices, the turns by ±45° are the rotations with the largest trace, 1 + √2.
	r := solve.R(t, s)
	excess := r.Trace().Sub(numfield.Int(1))
	if r.Field.Degree() != 2 || excess.Sign(t.Context()) < 0 || !excess.Mul(excess).Equal(numfield.Int(2)) {
		t.Errorf("R is %v, of degree %d", r.Floats(t.Context()), r.Field.Degree())
	}
}

func TestTheSmallestFieldIsPreferred(t *testing.T) {
	// Four of the twelve symmetries of this hexagon are rational, and the others need √3.
	const hexagon = "(x^3 - 3*x*y^2)^2"
	source := sample.New(1)
	f := cases.Must(poly.Parse(hexagon))
	for range 6 {
		s := solve.By(t.Context(), solve.Pair(f, source.Rotated(f), anyMap), symmetric.BySearch)
		if r := solve.R(t, s); !r.IsRational() {
			t.Errorf("R is %v, of degree %d", r.Floats(t.Context()), r.Field.Degree())
		}
	}
}

func TestARadialPartHidesNothing(t *testing.T) {
	// In float64 this is a sphere. The search sees the cube because it first takes the radial part away.
	const f = "(x^2 + y^2 + z^2)^2 + 1e-40*(" + cube + ")"
	s := solve.By(t.Context(), solve.Turned(f, f, anyMap), symmetric.BySearch)
	if !solve.R(t, s).IsRational() {
		t.Error("R is not rational")
	}
}

// Each of these has a continuum of solutions, nearly all transcendental. The planted one is rational.
func TestAContinuousSymmetryIsPinnedToARationalMatrix(t *testing.T) {
	for _, c := range []struct{ symmetry, f string }{
		{"a plane that turns freely", "(x^2 + y^2)^2 + z^3 + w^3"},
		{"two planes that turn freely", "(x^2 + y^2)^2 + (z^2 + w^2)^2"},
		{"two planes that turn together, one twice as fast", "(x^2 - y^2)*z + 2*x*y*w"},
		{"rotations on both sides of a 2×2 matrix", "(x*w - y*z)^2 + (x*w - y*z)^3"},
		{"rotations of two vectors together", "(a*d + b*e + c*f)^2 + (a^2 + b^2 + c^2)^2"},
		{"rotations on both sides of a 3×3 matrix", "a*(e*i - f*h) - b*(d*i - f*g) + c*(d*h - e*g)"},
	} {
		s := solve.By(t.Context(), solve.Turned(c.f, c.f, rotations), symmetric.BySearch)
		if r := solve.R(t, s); !r.IsRational() {
			t.Errorf("%s: R has a field of degree %d", c.symmetry, r.Field.Degree())
		}
	}
}

func TestAMirrorImageIsRefutedByADeterminant(t *testing.T) {
	// With ζ = x + iy, these are Re ζ³ + z·Im ζ³ + z³ and its mirror image. Both have a threefold axis.
	const f = "x^3 - 3*x*y^2 + z*(3*x^2*y - y^3) + z^3"
	const g = "x^3 - 3*x*y^2 - z*(3*x^2*y - y^3) + z^3"
	s := solve.By(t.Context(), solve.Turned(f, g, rotations), symmetric.BySearch)
	found, _ := s.Proof().(proof.Invariant)
	if !strings.Contains(strings.Join(found.Recipe.Lines(), "\n"), "jacobian") {
		t.Errorf("the proof is %v", s.Proof())
	}
	s = solve.By(t.Context(), solve.Turned(f, g, anyMap), symmetric.BySearch)
	if solve.R(t, s).DetSign(t.Context()) != -1 {
		t.Error("the R of a mirror image is a rotation")
	}
}

func TestTheSearchSaysWhatStoodInItsWay(t *testing.T) {
	t.Run("no effort", func(t *testing.T) {
		s := solve.New(t.Context(), solve.Turned(cube, cube, anyMap))
		s.Budget.Total = 0
		s.Run("search", symmetric.BySearch)
		solve.WantDoubt(t, s, "The principal variances repeat", "ran out before the search began; more effort (--effort) may help")
	})
	t.Run("the field", func(t *testing.T) {
		// The three rotations between these triangles are conjugate.
		s := solve.New(t.Context(), solve.Read("x^3 - 3*x*y^2", triangle, rotations))
		s.MaxFieldDegree = 2
		s.Run("search", symmetric.BySearch)
		solve.WantDoubt(t, s, "R needs a number field of degree at least 3; a higher maximum field degree (--max-field-degree) may help")
		doubt := s.Doubt()
		wantTriangleTurn(t, doubt.Best.Floats(-doubt.Prec))
	})
	t.Run("the precision", func(t *testing.T) {
		// The denominator of R has 100 bits, and recognising it takes twice as many.
		turn := strings.NewReplacer(
			"x", "(((1e30 - 1)*x - 2e15*y)/(1e30 + 1))",
			"y", "((2e15*x + (1e30 - 1)*y)/(1e30 + 1))")
		s := solve.New(t.Context(), solve.Read(cube, turn.Replace(cube), anyMap))
		s.MaxPrecision = 128
		s.Budget.Total = 2e7
		s.Run("search", symmetric.BySearch)
		solve.WantDoubt(t, s, "its entries were not recognised", "a higher maximum precision")
	})
}

// triangle is Re(ω·ζ³) for ζ = x + iy and ω = (3 + 4i)/5. So R turns Re ζ³ by a cube root of ω.
const triangle = "(3*(x^3 - 3*x*y^2) - 4*(3*x^2*y - y^3))/5"

func wantTriangleTurn(t *testing.T, r []float64) {
	t.Helper()
	turn := complex(r[0], r[2])
	omega := turn * turn * turn
	solve.WantNear(t, []float64{real(omega), imag(omega)}, 1e-12, []float64{0.6, 0.8})
}

func TestTheBriefSearchHasItsOwnEffort(t *testing.T) {
	s := solve.New(t.Context(), solve.Turned(cube, cube, anyMap))
	s.SearchAxes()
	before := s.Budget.Spent
	s.Run("brief search", symmetric.Briefly)
	if solve.Kind(s) != "matrix" || s.Budget.Spent != before {
		t.Errorf("the pair is %s, for the work %v", solve.Kind(s), s.Budget.Spent-before)
	}
}

func TestTheBriefSearchLeavesNoDoubt(t *testing.T) {
	s := solve.New(t.Context(), solve.Turned(cube, cube, anyMap))
	s.Budget.Total = 0
	s.Run("brief search", symmetric.Briefly)
	solve.WantDoubt(t, s, "No route applies.")
}
