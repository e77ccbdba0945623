// Package symmetric looks for R where no covariant matrix has distinct eigenvalues:
// in float64 from seeded random starts, then by Newton's method, and then as an
// exact matrix. It only guesses.
package symmetric

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/spectral"
)

// A Search holds the state of one pair's search, which can be resumed.
type Search struct {
	// MaxDegree and MaxPrecision bound the field and the bits of recognition.
	MaxDegree, MaxPrecision int

	// Fixed is the most precise solution met, times 2^Precision, or has no rows.
	Fixed     zmat.Matrix
	Precision int
	// Obstacle says why that solution did not become exact.
	Obstacle error

	ctx      context.Context
	pair     *proof.Pair
	axes     proof.Axes
	budget   *effort.Budget
	calculus *numeric.Calculus
	walker   *numeric.Walker
	sides    [2]dense.Poly // without their radial parts
	scales   []int
	random   *rand.Rand
	algebras *[2]algebra
}

// New prepares a search within the eigenspaces of the axes.
func New(ctx context.Context, p *proof.Pair, axes proof.Axes, budget *effort.Budget) *Search {
	space, sides := p.Dense(ctx)
	for i, side := range sides {
		sides[i] = withoutRadial(ctx, space, side)
	}
	c := numeric.NewCalculus(ctx, space, budget)
	s := &Search{ctx: ctx, pair: p, axes: axes, budget: budget, calculus: c, sides: sides, scales: canonical.Scales(0, sides[:]...), random: rand.New(rand.NewPCG(12, 13))}
	v := axes.Vectors(ctx, 64, p.Limits)
	frames := [2][]float64{v[0].Floats(-64), v[1].Floats(-64)}
	layers := numeric.Parts(space, sides, s.scales)
	layers = c.Turned(c.Stable(append(layers, c.Derived(layers, 1e-6)...)), frames)
	for i, l := range layers {
		layers[i] = l.Scaled(c.Balance(l))
	}
	var blocks []int
	for _, r := range axes[0].Roots() {
		blocks = append(blocks, r.Multiplicity)
	}
	s.walker = c.NewWalker(layers, frames, blocks, p.Proper, 1e-6, 1e-7)
	return s
}

// Starts returns the number of random starts so far.
func (s *Search) Starts() int { return s.walker.Starts() }

// Best returns the best matrix met, in fixed point, and its precision.
func (s *Search) Best() (zmat.Matrix, int) {
	switch {
	case s.Fixed.Rows > 0:
		return s.Fixed, s.Precision
	case s.walker.Best != nil:
		return zmat.FromFloats(s.pair.N(), s.walker.Best, 53), 53
	}
	return zmat.Scalar(s.pair.N(), integer.One), 0
}

// Run searches until the budget has been spent up to until, or beyond that to
// make a solution exact. It returns the first guess that accept takes.
func (s *Search) Run(until float64, accept func(numfield.Matrix) bool) bool {
	for before := s.budget.Spent; ; before = s.budget.Spent {
		r := s.walker.Next(until)
		if r == nil {
			return false
		}
		if s.exact(r, s.budget.Spent-before, accept) {
			return true
		}
	}
}

// gauge returns conditions that leave finitely many solutions.
func (s *Search) gauge(r []float64) gauge {
	space, sides := s.pair.Dense(s.ctx)
	if s.algebras == nil {
		// A continuous symmetry is rare, so it is worth ruling out cheaply.
		if s.algebras = new([2]algebra); s.walker.IsRigid() || !s.budget.Afford(8*algebraCost(space)) {
			return gauge{}
		}
		for i, side := range sides {
			s.algebras[i] = symmetries(s.ctx, space, side)
		}
	}
	if s.algebras[0].dimension() == 0 {
		return gauge{}
	}
	var spaces [2][]zmat.Matrix
	for i, axes := range s.axes {
		for _, factor := range axes.CharPoly().SquareFree(s.ctx).Factor(s.ctx) {
			spaces[i] = append(spaces[i], spectral.Eigenspace(s.ctx, axes.Matrix(), factor))
		}
	}
	return newGauge(s.ctx, *s.algebras, spaces, r, s.budget)
}
