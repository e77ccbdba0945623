package route

import (
	"iter"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// Settings are the user's choices for the routes.
type Settings struct {
	StartPrecision, MaxPrecision int
	MaxFieldDegree               int // of R's field, over that of the coefficients
	Places                       int // of the decimals of an undecided pair

	// Report is told of each stage as it starts, and of the bits in use, or 0.
	Report func(stage string, prec int)
}

// Precisions yields the bits to try: the starting precision, and then twice as many each time.
// It ends with last, and yields nothing above it. From 64 to 300 that is 64, 128, 256 and 300.
func (s Settings) Precisions(last int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for prec := s.StartPrecision; prec < last; prec *= 2 {
			if !yield(prec) {
				return
			}
		}
		yield(last)
	}
}

// DoubtPrecision returns the bits that the best matrix of a [Doubt] needs for its decimals.
func (s Settings) DoubtPrecision() int {
	const guardBits = 32 // more than a computed matrix has wrong
	return integer.PlacesToBits(s.Places) + guardBits
}

// MaxDegree returns the greatest degree over Q that R's field may have.
func (s *Solver) MaxDegree() int { return s.DegreeOver(s.MaxFieldDegree) }

// DegreeOver turns a degree over the field of the coefficients into one over Q.
func (s *Solver) DegreeOver(degree int) int {
	return min(degree*s.Pair.Field.Degree(), numfield.MaxWorkingDegree)
}

// Over returns what guesses matrices over the field of the coefficients, and the extensions that are allowed.
func (s *Solver) Over() recognize.Over {
	return recognize.Over{Ctx: s.Ctx, Field: s.Pair.Field, MaxDegree: s.MaxDegree()}
}

// SmallestTerm returns a precision beyond which f and g are unlikely to show a term
// that they did not show before. It is a rule of thumb, which only decides when to stop guessing.
func (s *Solver) SmallestTerm() int {
	const (
		heights   = 4   // a small term comes from products and quotients of a few coefficients
		spareBits = 128 // for pairs whose coefficients are all short
	)
	return heights*s.Pair.Height() + spareBits
}

// AmplePrecision returns a precision that is well beyond [Solver.SmallestTerm]. A route that
// only needs to see every term stops there.
func (s *Solver) AmplePrecision() int {
	const margin = 4 // two more doublings
	return margin * s.SmallestTerm()
}

// RenewBudget gives back what has been spent beyond half of the budget. A second
// question on one pair must not find all the effort gone.
func (s *Solver) RenewBudget() { s.Budget.Spent = min(s.Budget.Spent, s.Budget.Total/2) }
