package symmetric

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
)

// A gauge picks finitely many of the solutions that a continuous symmetry of f
// gives, by conditions over its field, so that they are algebraic and of low degree.
type gauge struct {
	// free is a subspace of g's that may be turned at will, and image the one of
	// f's that it goes to. The search ignores R there.
	free, image numfield.Matrix
	pins        []pin
	// loose is set if the pinned solutions are no coset, so that they do not generate each other.
	loose bool
}

// slack is how far a cosine may be from 1, or from 0, in a solution in float64.
const slack = 1e-6

func (g gauge) hasFree() bool { return g.free.Rows() > 0 }

// fix moves a solution into the gauge, with random signs, or returns nil if it
// maps the subspaces otherwise.
func (g gauge) fix(ctx context.Context, r []float64, random *rand.Rand) []float64 {
	if g.hasFree() && overlap(ctx, g.image, g.free, r) < 1-slack {
		return nil
	}
	for _, p := range g.pins {
		sign := float64(1 - 2*random.IntN(2))
		r = p.move(ctx, r, sign)
		if !p.holds(ctx, r) {
			return nil
		}
	}
	return r
}

// fixWithAnySigns repeats fix until it succeeds. Some signs lead to a point where a later pin has
// no pull. Other signs cost far less than another gauge, so it tries as many as the pins allow.
func (g gauge) fixWithAnySigns(ctx context.Context, r []float64, random *rand.Rand) []float64 {
	const maxSigns = 5 // which makes 32 tries
	for range 1 << min(len(g.pins), maxSigns) {
		if fixed := g.fix(ctx, r, random); fixed != nil {
			return fixed
		}
	}
	return nil
}

// equations returns what a pinned R satisfies: no element of a pin's algebra changes its function.
func (g gauge) equations(ctx context.Context) (out []numeric.Pin) {
	for _, p := range g.pins {
		for i := range p.moves.dimension() {
			e := p.moves.at(i).Mul(ctx, p.p)
			if p.isQuadratic() {
				e = e.Sub(e.T())
			}
			if !e.IsZero() {
				out = append(out, numeric.Pin{Left: e.Primitive(), Right: p.q})
			}
		}
	}
	return out
}

// projector returns the projection along the free subspace.
func (g gauge) projector(ctx context.Context, n int) numfield.Matrix {
	if !g.hasFree() {
		return numfield.Identity(n)
	}
	return numfield.Identity(n).Sub(g.free.Projector(ctx))
}

// complete returns an orthogonal matrix that agrees with a solution outside the free subspace.
func (g gauge) complete(ctx context.Context, projected numfield.Matrix) numfield.Matrix {
	if !g.hasFree() {
		return projected
	}
	return isometry.Complete(ctx, projected, g.free)
}
