package symmetric

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/spectral"
)

// A Search holds the state of one pair's search for R, which can be resumed.
type Search struct {
	// Fixed is the most precise solution met, times 2^Precision, or has no rows.
	Fixed     zmat.Matrix
	Precision int
	// Obstacle says why that solution did not become exact.
	Obstacle error
	// Known may hold further solutions, which spare looking for them.
	Known [][]float64

	ctx          context.Context
	pair         *proof.Pair
	axes         proof.Axes
	budget       *effort.Budget
	over         recognize.Over
	maxPrecision int

	calculus *numeric.Calculus
	walker   *numeric.Walker
	sides    [2]dense.List // without their radial parts
	scales   []int
	random   *rand.Rand
	algebras *[2]algebra
}

// NewSearch prepares a search within the eigenspaces of some axes, which spends from a budget.
func NewSearch(solver *route.Solver, axes proof.Axes, budget *effort.Budget) *Search {
	ctx, p := solver.Ctx, solver.Pair
	space, sides := p.Dense(ctx)
	strip := func(f dense.Form) numfield.Matrix { return withoutRadial(ctx, space, f) }
	sides = space.Align(ctx, sides[0].Map(strip), sides[1].Map(strip))
	c := numeric.NewCalculus(ctx, space, budget)
	s := &Search{
		ctx: ctx, pair: p, axes: axes, budget: budget, maxPrecision: solver.MaxPrecision,
		over:     recognize.Over{Ctx: ctx, Field: p.Field, MaxDegree: solver.MaxDegree()},
		calculus: c, sides: sides, scales: canonical.Scales(ctx, 0, sides[:]...), random: rand.New(rand.NewPCG(12, 13)),
	}

	// These are relative to layers of norm about 1, and well above the rounding of float64.
	const negligible, solved, trustedSign = 1e-6, 1e-6, 1e-7
	const axisBits = 64
	v := s.axes.Vectors(ctx, axisBits)
	frames := [2][]float64{v[0].Floats(-axisBits), v[1].Floats(-axisBits)}
	layers := c.Layers(sides, s.scales)
	layers = c.Turned(c.Stable(append(layers, c.Derived(layers, negligible)...)), frames)
	for i, l := range layers {
		layers[i] = l.Scaled(c.Balance(l))
	}
	s.walker = c.NewWalker(layers, frames, s.axes[0].Multiplicities(), p.Proper, solved, trustedSign)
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
		if s.Exact(r, s.budget.Spent-before, accept) {
			return true
		}
	}
}

// gauge returns conditions that leave finitely many solutions.
func (s *Search) gauge(r []float64) gauge {
	space, sides := s.pair.Dense(s.ctx)
	if s.algebras == nil {
		// A continuous symmetry is rare, so it is worth ruling out cheaply.
		s.algebras = new([2]algebra)
		const typicalPrimes = 4 // for each side
		if s.walker.IsRigid() || !s.budget.Afford(2*typicalPrimes*lie.Cost(space)) {
			return gauge{}
		}
		for i, side := range sides {
			s.algebras[i] = algebra{space.N, s.pair.Field, lie.Algebra(s.ctx, space, side)}
		}
	}
	if s.algebras[0].dimension() == 0 {
		return gauge{}
	}
	var spaces [2][]numfield.Matrix
	for i, axes := range s.axes {
		spaces[i] = spectral.Subspaces(s.ctx, axes.Matrix(), s.pair.Field)
	}
	return newGauge(s.ctx, *s.algebras, spaces, r, s.budget)
}
