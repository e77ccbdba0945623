package symmetric

import (
	"errors"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// exact tries to turn a float64 solution, which took some work to find, into an exact one.
func (s *Search) exact(r []float64, work float64, accept func(numfield.Matrix) bool) bool {
	ctx, n := s.ctx, s.pair.N()
	g := s.gauge(r)
	if r = g.fix(r, s.random); r == nil {
		return false
	}
	projector, equations := g.projector(ctx, n), g.equations(ctx)
	project := projector.Fixed(60).Floats(-60)
	finish := func(m numfield.Matrix) bool {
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
func (s *Search) recognize(c fixedCoset, gathered bool) (r numfield.Matrix, err error) {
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
				return numfield.Field{}.Rational(m), nil
			}
		}
	}
	if !gathered {
		return r, recognize.ErrPrecision
	}
	if count > 1 && count <= 4*s.MaxDegree {
		s.budget.Spend(float64(count) * float64(count+n*n*n) * words * words)
		members := c.times(ctx, zmat.Scalar(n, integer.One))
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
func (s *Search) smallest(members []zmat.Matrix, orbits [][]int, ranking []int, prec int) (r numfield.Matrix, err error) {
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
