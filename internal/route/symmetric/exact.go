package symmetric

import (
	"errors"
	"math"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

const (
	floatBits      = 60  // at which a float64 enters fixed point
	firstPrecision = 128 // at which recognition starts
	// Past this precision a coset that is too large to factor is cut down to one
	// solution, and one that seemed whole is looked at again.
	patientPrecision = 512
	// A solution that is not new halves the chance that some are missing.
	maxRepeats = 8
)

// Exact tries to turn a float64 solution, which took some work to find, into an exact one that accept takes.
func (s *Search) Exact(r []float64, work float64, accept func(numfield.Matrix) bool) bool {
	e := &exactness{Search: s, gauge: s.gauge(r), work: work}
	if r = e.gauge.fix(s.ctx, r, s.random); r == nil {
		return false
	}
	e.projector, e.equations = e.gauge.projector(s.ctx, s.pair.N()), e.gauge.equations(s.ctx)
	e.solutions, e.refiners = newCoset(e.project(r)), []*numeric.Refiner{e.refiner(r)}

	for prec, gathered := firstPrecision, false; prec <= max(s.maxPrecision, firstPrecision); gathered = true {
		found, converged := e.refine(prec)
		if !converged {
			return false
		}
		m, err := s.recognize(e.solutions.at(s.ctx, found, prec), gathered)
		if err == nil && e.gauge.free.Rows() > 0 {
			m = isometry.Complete(s.ctx, m, e.gauge.free)
		}
		if err == nil && accept(m) {
			return true
		}
		if errors.As(err, new(recognize.TooLarge)) {
			s.Obstacle = err
			s.budget.Spend(s.budget.Total / 4) // another start would most likely end here too
			return false
		}

		if gathered {
			prec += prec / 2
		}
		if !gathered || prec > patientPrecision {
			e.gather()
		}
		if len(e.solutions.members) > min(s.maxFactored(), maxMembers-1) && prec > patientPrecision {
			// The rest is lattice reduction on one solution.
			e.solutions = &coset{found: e.solutions.found[:1], members: e.solutions.members[:1], partial: true}
			e.refiners = e.refiners[:1]
		}
	}
	return false
}

// An exactness is one attempt to make a solution exact.
type exactness struct {
	*Search
	gauge     gauge
	projector numfield.Matrix
	equations []numeric.Pin
	work      float64 // that the first solution took

	solutions *coset
	refiners  []*numeric.Refiner // one for each solution found
}

func (e *exactness) project(r []float64) []float64 {
	return numeric.Mul(r, e.projector.Fixed(e.ctx, floatBits).Floats(-floatBits))
}

func (e *exactness) refiner(r []float64) *numeric.Refiner {
	return e.calculus.NewRefiner(e.sides, e.scales, true, e.equations, zmat.FromFloats(e.pair.N(), r, floatBits), floatBits)
}

// refine returns the solutions found, at a precision, and whether they all converged.
func (e *exactness) refine(prec int) (found []zmat.Matrix, converged bool) {
	projector := e.projector.Fixed(e.ctx, prec)
	for i, refiner := range e.refiners {
		fixed, converged := refiner.At(prec)
		if isBest := i == 0 && (converged && prec > e.Precision || e.Fixed.Rows == 0); isBest {
			e.Fixed, e.Precision, e.Obstacle = fixed, prec, errNotRecognised
			if !converged {
				e.Obstacle = errNear
			}
		}
		if !converged {
			return nil, false
		}
		found = append(found, fixed.Mul(e.ctx, projector).Shift(-prec))
	}
	return found, true
}

var (
	errNear          = errors.New("a matrix fits in floating point, but not at a higher precision")
	errNotRecognised = errors.New("a matrix fits numerically, but its entries were not recognised as algebraic numbers")
)

// gather looks for more solutions. They may give a smaller field, or the conjugates of the first.
func (e *exactness) gather() {
	const solutionsWorth, leastWork = 60, 1e7
	until := e.budget.Spent + min(e.budget.Left()/8, solutionsWorth*e.work+leastWork)
	for repeats := 0; repeats < maxRepeats && !e.gauge.loose && !e.solutions.isFull(); {
		r := e.nextSolution(until)
		if r == nil {
			return
		}
		repeats++
		r = e.gauge.fix(e.ctx, r, e.random)
		if r != nil && e.solutions.add(e.ctx, e.project(r), e.budget) {
			repeats, e.refiners = 0, append(e.refiners, e.refiner(r))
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

// maxFactored is the size of the largest coset that is sorted into orbits.
func (s *Search) maxFactored() int { return 4 * s.over.MaxDegree / s.pair.Field.Degree() }

// recognize guesses the member of the smallest field. Before the coset has been
// gathered, only one over the field of the coefficients will do.
func (s *Search) recognize(c fixedCoset, gathered bool) (r numfield.Matrix, err error) {
	ctx, n, prec, count := s.ctx, s.pair.N(), c.prec, len(c.members)
	words := integer.Words(prec) + 5
	guessCost := 300 * float64(prec) * math.Pow(float64(s.pair.Field.Degree()), 2)
	s.budget.Spend(float64(count) * (float64(n*n)*words*words + guessCost))

	// One vector's image is enough to rule out nearly every member.
	probe := zmat.New(n, 1)
	for i := range probe.A {
		probe.A[i].SetInt64(int64(1 + i*i*7%23)) // small, and with no pattern that a symmetry would have
	}
	images, ranking := c.times(ctx, probe), c.ranking(n)
	for _, i := range ranking {
		if _, ok := s.over.Matrix(images[i], prec); !ok {
			continue
		}
		if m, ok := s.over.Matrix(c.member(ctx, i), prec); ok {
			return m, nil
		}
	}
	if !gathered {
		return r, recognize.ErrPrecision
	}

	if s.pair.Field != nil { // the whole coset's polynomial would take thousands of bits
		if m, ok := s.over.FromPair(images, func(i int) zmat.Matrix { return c.member(ctx, i) }, ranking, prec); ok {
			return m, nil
		}
	}
	if count > 1 && count <= s.maxFactored() {
		s.budget.Spend(float64(count) * float64(count+n*n*n) * words * words)
		members := c.times(ctx, zmat.Scalar(n, integer.One))
		if orbits, ok := s.over.Orbits(members, prec); ok {
			return s.over.Smallest(members, orbits, ranking, prec)
		}
		if enoughForOrbits := (32*count + 256) * s.pair.Field.Degree(); prec < enoughForOrbits {
			return r, recognize.ErrPrecision
		}
	}
	return s.byRelations(c, ranking)
}

// byRelations is for a coset that is too large to factor, or not all there.
func (s *Search) byRelations(c fixedCoset, ranking []int) (numfield.Matrix, error) {
	const minPrecision, maxDegree, bitsPerDegree = 256, 24, 48
	top := min(s.over.MaxDegree, maxDegree, c.prec/bitsPerDegree)
	for degree := 2; degree <= top && c.prec > minPrecision; degree += max(2, degree/2) {
		tries := max(1, 512/(degree*degree*degree)) // about the same work for each degree
		for _, i := range ranking[:min(len(ranking), tries)] {
			s.budget.Spend(10 * math.Pow(float64(degree+4), 3) * float64(c.prec))
			if r, ok := s.over.FromRelations(c.member(s.ctx, i), c.prec, degree); ok {
				return r, nil
			}
		}
	}
	return numfield.Matrix{}, recognize.ErrPrecision
}
