package symmetric

import (
	"context"
	"math"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

// algebraOf returns the Lie algebra of a polynomial.
func algebraOf(ctx context.Context, f string) algebra {
	p := solve.Read(f, f, proof.Group{})
	space, sides := p.Dense(ctx)
	return algebra{space.N, p.Field, lie.Algebra(ctx, space, sides[0])}
}

// gaugeOf returns the gauge of a polynomial against itself, at the identity.
func gaugeOf(ctx context.Context, f string, work float64) gauge {
	a := algebraOf(ctx, f)
	whole := []numfield.Matrix{numfield.Identity(a.n)}
	spaces := [2][]numfield.Matrix{whole, whole}
	return newGauge(ctx, [2]algebra{a, a}, spaces, numeric.Identity(a.n), &effort.Budget{Total: work})
}

func TestEachKindOfGauge(t *testing.T) {
	for _, c := range []struct {
		symmetry, f string
		free, pins  int
		loose       bool
	}{
		{"none", "x^4 + y^4", 0, 0, false},
		{"one round subspace, which needs no pin", "(x^2 + y^2 + z^2)^2 + w^3", 3, 0, false},
		{"two, of which the larger is free", "(a^2 + b^2 + c^2)^2 + 2*(d^2 + e^2)^2", 3, 1, false},
		{"a circle that turns two planes", "(x^2 - y^2)*z + 2*x*y*w", 0, 1, false},
	} {
		g := gaugeOf(t.Context(), c.f, 1e9)
		if g.free.Rows() != c.free || len(g.pins) != c.pins || g.loose != c.loose {
			t.Errorf("%s: %d free, %d pins, loose %v", c.symmetry, g.free.Rows(), len(g.pins), g.loose)
		}
	}
}

func TestAGaugeThatTheBudgetCannotPayForIsLoose(t *testing.T) {
	if g := gaugeOf(t.Context(), "(x^2 + y^2)^2 + z^3", 0); !g.loose || g.hasFree() || len(g.pins) > 0 {
		t.Errorf("the gauge is %v", g)
	}
}

func TestAPinUndoesASymmetry(t *testing.T) {
	// The circle turns the first plane by an angle, and the second by twice that.
	g := gaugeOf(t.Context(), "(a^2 - b^2)*c + 2*a*b*d", 1e9)
	sin, cos := math.Sincos(1)
	sin2, cos2 := math.Sincos(2)
	turned := []float64{
		cos, -sin, 0, 0,
		sin, cos, 0, 0,
		0, 0, cos2, -sin2,
		0, 0, sin2, cos2,
	}
	solve.WantNear(t, g.pins[0].move(t.Context(), turned, 1), 1e-12, numeric.Identity(4))
}

func TestWithNoBetterConditionAnyVectorsStopTheAlgebra(t *testing.T) {
	ctx := t.Context()
	// Two vectors stop the rotations of 3-space.
	a := algebraOf(ctx, "x^2 + y^2 + z^2")
	whole := []numfield.Matrix{numfield.Identity(3)}
	held := anyVectors(ctx, a, [2][]numfield.Matrix{whole, whole}, numeric.Identity(3))
	for side, vectors := range held {
		if left := a.fixing(ctx, vectors).dimension(); vectors.Rows() != 2 || left != 0 {
			t.Errorf("on side %d, %d vectors leave the dimension %d", side, vectors.Rows(), left)
		}
	}
}

func TestTheRotationsOfFourSpaceHaveTwoSpins(t *testing.T) {
	for f, want := range map[string]int{
		"a^2 + b^2 + c^2 + d^2":                     2,
		"a^2 + b^2 + c^2":                           1,
		"a^2 + b^2 + 2*(c^2 + d^2) + 3*(e^2 + f^2)": 0, // three circles, which commute
	} {
		if got := len(algebraOf(t.Context(), f).spins(t.Context())); got != want {
			t.Errorf("%s has %d ideals of rotations of 3-space; want %d", f, got, want)
		}
	}
}

func TestSolutionsGenerateTheirCoset(t *testing.T) {
	turn := func(angle float64) []float64 { return numeric.Exp([]float64{0, -angle, angle, 0}) }
	budget := new(effort.Budget)
	c := newCoset(turn(1))
	if isNew := c.add(t.Context(), turn(1+2*math.Pi/5), budget); !isNew || len(c.members) != 5 {
		t.Errorf("a fifth of a turn gives %d members", len(c.members))
	}
	if isNew := c.add(t.Context(), turn(1+4*math.Pi/5), budget); isNew {
		t.Error("two fifths of a turn are new")
	}
	// A turn by √2 radians has infinite order, so the listing must stop.
	c.add(t.Context(), turn(1+math.Sqrt2), budget)
	if !c.isFull() {
		t.Errorf("an infinite coset is closed with %d members", len(c.members))
	}
}

func TestTheRadialPartIsTakenAway(t *testing.T) {
	// On the circle x⁴ has the mean 3/8.
	space, sides := solve.Read("x^4 + 0*y", "x^4 - 3/8*(x^2 + y^2)^2", proof.Group{}).Dense(t.Context())
	if got := withoutRadial(t.Context(), space, sides[0][0]); !got.Equal(sides[1][0].Coefs) {
		t.Errorf("the coefficients are %v", got.Floats(t.Context()))
	}
}
