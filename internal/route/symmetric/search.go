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
	algebras *[2]algebra // of f and of g; nil until they are needed

	// finest is the most precise solution met, times 2^finestPrec, or has no rows.
	finest     zmat.Matrix
	finestPrec int
	obstacle   error // why that solution did not become exact
}

// An Accept takes an exact guess of R, and reports whether that ends the search.
type Accept func(r numfield.Matrix) bool

// NewSearch prepares a search within the eigenspaces of some axes, which spends from a budget.
func NewSearch(solver *route.Solver, axes proof.Axes, budget *effort.Budget) *Search {
	ctx := solver.Ctx
	space, sides := solver.Pair.Dense(ctx)
	strip := func(f dense.Form) numfield.Matrix { return withoutRadial(ctx, space, f) }
	sides = space.Align(ctx, sides[0].Map(strip), sides[1].Map(strip))
	s := &Search{
		ctx:          ctx,
		pair:         solver.Pair,
		axes:         axes,
		budget:       budget,
		over:         solver.Over(),
		maxPrecision: solver.MaxPrecision,
		calculus:     numeric.NewCalculus(ctx, space, budget),
		sides:        sides,
		scales:       canonical.Scales(ctx, 0, sides[:]...),
		random:       rand.New(rand.NewPCG(12, 13)),
	}
	s.walker = s.calculus.NewWalker(s.landscape())
	return s
}

// landscape returns the pair in float64, along the axes, with cheaper layers that guide the descent.
func (s *Search) landscape() numeric.Landscape {
	// These are relative to layers of norm about 1, and well above the rounding of float64.
	const negligible, solved, trustedSign = 1e-6, 1e-6, 1e-7
	const axisBits = 64 // more than float64 holds
	v := s.axes.Vectors(s.ctx, axisBits)
	frames := [2][]float64{v[0].Floats(-axisBits), v[1].Floats(-axisBits)}

	c := s.calculus
	layers := c.Layers(s.sides, s.scales)
	layers = append(layers, c.Derived(layers, negligible)...)
	layers = c.Turned(c.Stable(layers), frames)
	for i, l := range layers {
		layers[i] = l.Scaled(c.Balance(l))
	}
	return numeric.Landscape{
		Layers:      layers,
		Frames:      frames,
		Blocks:      s.axes[0].Multiplicities(),
		Proper:      s.pair.Proper,
		Solved:      solved,
		TrustedSign: trustedSign,
	}
}

// best returns the best matrix met, in fixed point, and its precision.
func (s *Search) best() (zmat.Matrix, int) {
	switch {
	case s.finest.Rows > 0:
		return s.finest, s.finestPrec
	case s.walker.Best != nil:
		return zmat.FromFloats(s.pair.N(), s.walker.Best, numeric.FloatBits), numeric.FloatBits
	}
	return zmat.Scalar(s.pair.N(), integer.One), 0
}

// Run searches until the budget has been spent up to until, or beyond that to
// make a solution exact. It reports whether accept has taken a guess.
func (s *Search) Run(until float64, accept Accept) bool {
	for {
		before := s.budget.Spent
		r := s.walker.Next(until)
		if r == nil {
			return false
		}
		if s.Exact(r, s.budget.Spent-before, accept) {
			return true
		}
	}
}

// Each makes one solution after another exact, each for itself, and hands it to isNew. It ends
// when the budget does, or when there has been nothing new for patience solutions in a row.
func (s *Search) Each(patience int, isNew func(numfield.Matrix) bool) {
	idle := 0
	for idle < patience {
		r := s.walker.Next(s.budget.Total)
		if r == nil {
			return
		}
		idle++
		m, ok := s.itself(r)
		if !ok {
			continue
		}
		if isNew(m) {
			idle = 0
		}
	}
}

// nextSolution returns a solution that is known already, or else one from the walker.
func (s *Search) nextSolution(until float64) []float64 {
	if len(s.Known) == 0 {
		return s.walker.Next(until)
	}
	r := s.Known[0]
	s.Known = s.Known[1:]
	return r
}

// gauge returns conditions that leave finitely many solutions, one of which r can be moved to.
func (s *Search) gauge(r []float64) gauge {
	if s.algebras == nil {
		s.algebras = new(s.findAlgebras())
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

// findAlgebras returns the Lie algebras of f and g. They are zero if the budget cannot pay for them.
func (s *Search) findAlgebras() (algebras [2]algebra) {
	// A continuous symmetry is rare, so it is worth ruling out cheaply.
	if s.walker.IsRigid() {
		return algebras
	}
	const typicalPrimes = 4 // for each side
	space, sides := s.pair.Dense(s.ctx)
	if !s.budget.Afford(2 * typicalPrimes * lie.Cost(space)) {
		return algebras
	}
	for i, side := range sides {
		algebras[i] = algebra{space.N, s.pair.Field, lie.Algebra(s.ctx, space, side)}
	}
	return algebras
}
