package symmetric

import (
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// The obstacles of a solution that has not become exact, beside [recognize.TooLarge].
var (
	errNear          = errors.New("it could not be refined to a higher precision")
	errNotRecognised = errors.New("its entries were not recognised as algebraic numbers")
)

// doubt says what the two searches have tried, once the budget is spent.
func (s *Search) doubt(rounds int) *route.Doubt {
	best, prec := s.best()
	return &route.Doubt{Reason: s.reason(rounds), Best: best, Prec: prec}
}

func (s *Search) reason(rounds int) string {
	ranOut := fmt.Sprintf("The effort of %.2g ran out", s.budget.Total)
	if rounds == 0 {
		return ranOut + " before the search began; " + route.MoreEffort + " may help."
	}
	return fmt.Sprintf("%s. No invariant differed in %s, and %s; %s may help.",
		ranOut, plural.Count(rounds, "round"), s.outcome(), s.remedy())
}

// outcome says how far the search for R has come.
func (s *Search) outcome() string {
	starts := plural.Count(s.walker.Starts(), "random start")
	switch {
	case s.walker.Starts() == 0:
		return "the search for R made no start"
	case s.obstacle == nil:
		return starts + " led to no exact matrix"
	}
	return fmt.Sprintf("%s led to a matrix that fits in floating point, but %v", starts, s.obstacle)
}

// remedy names the setting that stood in the way.
func (s *Search) remedy() string {
	switch {
	case recognize.IsTooLarge(s.obstacle):
		return route.HigherFieldDegree
	case errors.Is(s.obstacle, errNotRecognised):
		return route.MoreEffort + ", " + route.HigherPrecision + " or " + route.HigherFieldDegree
	}
	return route.MoreEffort
}
