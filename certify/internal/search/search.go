// Package search looks for R where no covariant matrix has distinct eigenvalues:
// in float64 from seeded random starts, then by Newton's method, and then as an
// exact matrix. It only guesses.
package search

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/certify/internal/canonical"
	"github.com/orthocert/orthocert/certify/internal/effort"
	"github.com/orthocert/orthocert/certify/internal/fieldmat"
	"github.com/orthocert/orthocert/certify/internal/isometry"
	"github.com/orthocert/orthocert/certify/internal/numeric"
	"github.com/orthocert/orthocert/certify/internal/proof"
	"github.com/orthocert/orthocert/certify/internal/recognize"
	"github.com/orthocert/orthocert/internal/dense"
	"github.com/orthocert/orthocert/internal/ratio"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/internal/zmat"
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
	layers := c.Turned(numeric.Parts(space, sides, s.scales), frames)
	layers = append(layers, c.Derived(layers, 1e-6)...)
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
	return zmat.Scalar(s.pair.N(), ratio.One), 0
}

// Run searches until the budget has been spent up to until, or beyond that to
// make a solution exact. It returns the first guess that accept takes.
func (s *Search) Run(until float64, accept func(fieldmat.Matrix) bool) bool {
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
	s.budget.Spend(100 * math.Pow(float64(space.N), 5))
	return newGauge(s.ctx, *s.algebras, spaces, r)
}

// exact tries to turn a float64 solution, which took some work to find, into an exact one.
func (s *Search) exact(r []float64, work float64, accept func(fieldmat.Matrix) bool) bool {
	ctx, n := s.ctx, s.pair.N()
	g := s.gauge(r)
	if r = g.fix(r, s.random); r == nil {
		return false
	}
	projector, equations := g.projector(ctx, n), g.equations(ctx)
	project := projector.Fixed(60).Floats(-60)
	finish := func(m fieldmat.Matrix) bool {
		if g.free.Rows > 0 {
			m = isometry.Complete(ctx, m, g.free)
		}
		return accept(m)
	}
	refiner := func(r []float64) *numeric.Refiner {
		return s.calculus.NewRefiner(s.sides, s.scales, true, equations, zmat.FromFloats(n, r, 60), 60)
	}
	solutions, refiners := newCoset(numeric.Mul(r, project)), []*numeric.Refiner{refiner(r)}
	for prec, gathered := 128, false; prec <= max(s.MaxPrecision, 128); {
		found := make([]zmat.Matrix, len(refiners))
		for i, refiner := range refiners {
			fixed, converged := refiner.At(prec)
			if i == 0 && (prec > s.Precision && converged || s.Fixed.Rows == 0) {
				s.Fixed, s.Precision, s.Obstacle = fixed, prec, errNotRecognised
				if !converged {
					s.Obstacle = errNear
				}
			}
			if !converged {
				return false
			}
			found[i] = fixed.Mul(ctx, projector.Num()).Quo(projector.Den())
		}
		m, err := s.recognize(solutions.at(ctx, found, prec), gathered)
		switch {
		case err == nil && finish(m):
			return true
		case errors.As(err, new(recognize.TooLarge)):
			s.Obstacle = err
			s.budget.Spend(s.budget.Total / 4)
			return false
		}
		if gathered {
			prec += prec / 2
		}
		// More solutions may give a smaller field, or the conjugates of this one.
		// Each that is not new halves the chance that some are missing.
		until := s.budget.Spent + min(s.budget.Left()/8, 60*work+1e7)
		for known := 0; known < 8 && !g.loose && !solutions.isFull() && (!gathered || prec > 512); {
			if r = s.walker.Next(until); r == nil {
				break
			}
			if known++; len(g.pins) > 0 || g.free.Rows > 0 {
				r = g.fix(r, s.random)
			}
			if r != nil && solutions.add(ctx, numeric.Mul(r, project), s.budget) {
				known, refiners = 0, append(refiners, refiner(r))
			}
		}
		if gathered = true; len(solutions.members) > min(4*s.MaxDegree, mostMembers-1) && prec > 512 {
			// The rest is lattice reduction on one solution.
			solutions, refiners = &coset{found: solutions.found[:1], members: solutions.members[:1], partial: true}, refiners[:1]
		}
	}
	return false
}

var (
	errNear          = errors.New("a matrix fits in floating point, but not at a higher precision")
	errNotRecognised = errors.New("a matrix fits numerically, but its entries were not recognised as algebraic numbers")
)

// recognize guesses the member of the smallest field. Before the coset has been
// gathered, only a rational rotation will do.
func (s *Search) recognize(c fixedCoset, gathered bool) (r fieldmat.Matrix, err error) {
	ctx, n, prec, count := s.ctx, s.pair.N(), c.prec, len(c.members)
	words := float64(prec)/64 + 6
	s.budget.Spend(float64(count) * (float64(n*n)*words*words + 300*float64(prec)))
	// One vector's image is enough to rule out nearly every member.
	probe := zmat.New(n, 1)
	for i := range probe.A {
		probe.A[i].SetInt64(int64(1 + i*i*7%23))
	}
	images, ranking := c.times(ctx, probe), c.ranking(n)
	for _, i := range ranking {
		if _, ok := recognize.Rational(ctx, images[i], prec); ok {
			if m, ok := recognize.Rational(ctx, c.member(ctx, i), prec); ok {
				return fieldmat.Field{}.Rational(m), nil
			}
		}
	}
	if !gathered {
		return r, recognize.ErrPrecision
	}
	if count > 1 && count <= 4*s.MaxDegree {
		s.budget.Spend(float64(count) * float64(count+n*n*n) * words * words)
		members := c.times(ctx, zmat.Scalar(n, ratio.One))
		if orbits, ok := recognize.Orbits(ctx, members, prec); ok {
			return s.smallest(members, orbits, ranking, prec)
		}
		if prec < 32*count+256 {
			return r, recognize.ErrPrecision
		}
	}
	// The coset is too large to factor, or not all there.
	for degree := 2; degree <= min(s.MaxDegree, 24, prec/48) && prec > 256; degree += max(2, degree/2) {
		for _, i := range ranking[:min(count, max(1, 512/(degree*degree*degree)))] {
			s.budget.Spend(10 * math.Pow(float64(degree+4), 3) * float64(prec))
			if r, ok := recognize.FromRelations(ctx, c.member(ctx, i), prec, degree); ok {
				return r, nil
			}
		}
	}
	return r, recognize.ErrPrecision
}

// smallest guesses the best-ranked member among those of the shortest orbits.
func (s *Search) smallest(members []zmat.Matrix, orbits [][]int, ranking []int, prec int) (r fieldmat.Matrix, err error) {
	degree := len(slices.MinFunc(orbits, func(a, b []int) int { return len(a) - len(b) }))
	if degree > s.MaxDegree {
		return r, recognize.TooLarge(degree)
	}
	for _, i := range ranking {
		orbit := orbits[slices.IndexFunc(orbits, func(orbit []int) bool { return slices.Contains(orbit, i) })]
		if len(orbit) > degree {
			continue
		}
		conjugates := []zmat.Matrix{members[i]}
		for _, j := range orbit {
			if j != i {
				conjugates = append(conjugates, members[j])
			}
		}
		if r, ok := recognize.FromConjugates(s.ctx, conjugates, prec); ok {
			return r, nil
		}
		break
	}
	return r, recognize.ErrPrecision
}
