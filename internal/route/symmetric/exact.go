package symmetric

import (
	"errors"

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
	e := s.newExactness(r, work)
	if e == nil {
		return false
	}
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
		if len(e.solutions.members) > min(s.over.MaxFactored(), maxMembers-1) && prec > patientPrecision {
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

// recognize guesses the member of the smallest field. Before the coset has been
// gathered, only one over the field of the coefficients will do.
func (s *Search) recognize(c fixedCoset, gathered bool) (numfield.Matrix, error) {
	n, count, words := s.pair.N(), len(c.members), integer.Words(c.prec)
	s.budget.Spend(float64(count*n*n) * 20 * words * words)
	coset := &recognize.Coset{
		Over: s.over, Prec: c.prec, Ranking: c.ranking(n), Budget: s.budget,
		Images: c.times(s.ctx, recognize.Probe(n)), Member: func(i int) zmat.Matrix { return c.member(s.ctx, i) },
	}
	if gathered {
		return coset.Best()
	}
	if m, ok := coset.FirstInField(); ok {
		return m, nil
	}
	return numfield.Matrix{}, recognize.ErrPrecision
}

// Each makes one solution after another exact, each for itself, and hands it to found. It ends
// when the budget does, or when found has reported nothing new for patience solutions in a row.
func (s *Search) Each(patience int, found func(numfield.Matrix) bool) {
	for idle := 0; idle < patience; idle++ {
		r := s.walker.Next(s.budget.Total)
		if r == nil {
			return
		}
		if m, ok := s.itself(r); ok && found(m) {
			idle = -1
		}
	}
}

// itself recognises one solution, after moving it into the gauge.
func (s *Search) itself(r []float64) (m numfield.Matrix, ok bool) {
	e := s.newExactness(r, 0)
	const lastPrecision = 1024
	for prec := firstPrecision; e != nil && !ok && prec <= min(lastPrecision, max(s.maxPrecision, firstPrecision)); prec *= 2 {
		found, converged := e.refine(prec)
		if !converged {
			break
		}
		coset := s.over.Listed(found, prec)
		coset.Budget = s.budget
		var err error
		m, err = coset.Best()
		ok = err == nil
	}
	if ok && e.gauge.free.Rows() > 0 {
		m = isometry.Complete(s.ctx, m, e.gauge.free)
	}
	return m, ok
}

// newExactness starts an attempt, or returns nil if r cannot be moved into its gauge.
func (s *Search) newExactness(r []float64, work float64) *exactness {
	e := &exactness{Search: s, gauge: s.gauge(r), work: work}
	// Some signs lead to a point where a later pin has no pull. Other signs cost far less than
	// another gauge, so try as many as the pins allow.
	const mostSigns = 5
	var fixed []float64
	for try := 0; fixed == nil && try < 1<<min(len(e.gauge.pins), mostSigns); try++ {
		fixed = e.gauge.fix(s.ctx, r, s.random)
	}
	if r = fixed; r == nil {
		return nil
	}
	e.projector, e.equations = e.gauge.projector(s.ctx, s.pair.N()), e.gauge.equations(s.ctx)
	e.solutions, e.refiners = newCoset(e.project(r)), []*numeric.Refiner{e.refiner(r)}
	return e
}
