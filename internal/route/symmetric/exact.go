package symmetric

import (
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

const (
	// Recognition starts at this precision, even if the user's maximum is lower.
	firstPrecision = 128
	// Past this precision a coset that is too large to factor is cut down to one
	// solution, and one that seemed whole is looked at again.
	patientPrecision = 512
)

// An outcome is how one try at recognising ended.
type outcome int

const (
	accepted  outcome = iota // the guess is R
	hopeless                 // more bits would not help
	needsMore                // bits, or solutions
)

// Exact tries to turn a float64 solution, which took some work to find, into an exact one that accept takes.
func (s *Search) Exact(r []float64, work float64, accept Accept) bool {
	a := s.newAttempt(r)
	if a == nil {
		return false
	}

	// The first phase has only this solution. It is often in the field of the coefficients, and
	// then no other could be better.
	if result := a.try(firstPrecision, onlyInField, accept); result != needsMore {
		return result == accepted
	}

	// The second phase has all the solutions that it can find, and looks for the one of the smallest field.
	a.gather(work)
	prec := firstPrecision
	for prec <= s.lastPrecision() {
		if result := a.try(prec, (*recognize.Coset).Best, accept); result != needsMore {
			return result == accepted
		}
		prec += prec / 2 // not twice as many, because the work grows faster than the bits
		if prec > patientPrecision {
			// So many bits should have been enough, so conjugates may be missing.
			a.gather(work)
			a.dropIfTooMany()
		}
	}
	return false
}

func (s *Search) lastPrecision() int { return max(s.maxPrecision, firstPrecision) }

// A pick guesses one member of a coset.
type pick func(*recognize.Coset) (numfield.Matrix, error)

// onlyInField is the pick that takes no member outside the field of the coefficients.
func onlyInField(c *recognize.Coset) (numfield.Matrix, error) {
	if m, ok := c.FirstInField(); ok {
		return m, nil
	}
	return numfield.Matrix{}, recognize.ErrPrecision
}

// try refines the solutions to a precision, and offers one guess to accept.
func (a *attempt) try(prec int, guess pick, accept Accept) outcome {
	found, converged := a.refine(prec)
	if !converged {
		return hopeless
	}
	m, err := guess(a.cosetAt(found, prec))
	switch {
	case recognize.IsTooLarge(err):
		// Another start would most likely end here too, so only a few are allowed.
		const fewStarts = 4
		a.obstacle = err
		a.budget.Spend(a.budget.Total / fewStarts)
		return hopeless
	case err != nil:
		return needsMore
	}
	if accept(a.gauge.complete(a.ctx, m)) {
		return accepted
	}
	return needsMore
}

// itself recognises one solution, after moving it into the gauge.
func (s *Search) itself(r []float64) (m numfield.Matrix, ok bool) {
	const maxPrecision = 1024 // it is one solution of many, so it gets few bits
	a := s.newAttempt(r)
	if a == nil {
		return m, false
	}
	for prec := firstPrecision; prec <= min(maxPrecision, s.lastPrecision()); prec *= 2 {
		found, converged := a.refine(prec)
		if !converged {
			break
		}
		alone := s.over.Listed(found, prec)
		alone.Budget = s.budget
		if m, err := alone.Best(); err == nil {
			return a.gauge.complete(s.ctx, m), true
		}
	}
	return m, false
}
