// Package symmetric is for pairs whose principal variances repeat, as symmetry makes them.
//
// A further covariant matrix may have distinct eigenvalues, and then the paper's
// steps apply along its axes. Otherwise two searches take turns until the effort is
// spent. One looks for an invariant that differs. The other looks for R within the
// eigenspaces: in float64 from seeded random starts, then by Newton's method, and
// then as an exact matrix. The general problem contains graph isomorphism, so
// neither is sure to succeed.
package symmetric

import (
	"fmt"
	"math"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
)

// ByCovariants is the route by further covariant matrices.
func ByCovariants(s *route.Solver) {
	s.Stage("further covariants", 0)
	further := s.Further()
	if further.Axes == nil {
		return
	}
	along := distinct.Along{
		Axes:         *further.Axes,
		Recipe:       further.Recipe,
		MaxPrecision: s.MaxPrecision,
		MaxDegree:    s.MaxDegree(),
		Last:         true,
	}
	spectrum := further.Axes[0]
	if spectrum.IsSimple() {
		along.Run(s)
		return
	}

	// The steps now succeed only if f is radial in each eigenspace, which takes few bits to see.
	along.MaxPrecision = min(s.MaxPrecision, s.AmplePrecision())
	if settled := along.Run(s); !settled {
		count := plural.Count(len(spectrum.Multiplicities()), "distinct eigenvalue")
		s.Note(fmt.Sprintf("the best covariant matrix found has %s, and unique axes need %d", count, s.Pair.N()))
	}
}

// Briefly is [BySearch] with an allowance of its own, which is enough for most small pairs.
func Briefly(s *route.Solver) {
	const (
		allowance = 3e8     // about one turn of each search
		maxShare  = 1.0 / 4 // of the effort that is left, so that a small effort keeps it briefer still
	)
	axes := s.SearchAxes() // first, because it may spend from the budget
	if axes == nil {
		return
	}
	budget := &effort.Budget{Total: min(s.Budget.Left()*maxShare, allowance)}
	if doubt := takeTurns(s, *axes, budget); doubt != nil {
		s.Note("no proof within the small effort that it is allowed")
	}
}

// BySearch is the route by the two searches.
func BySearch(s *route.Solver) {
	axes := s.SearchAxes()
	if axes == nil {
		return
	}
	doubt := takeTurns(s, *axes, s.Budget)
	if doubt == nil {
		return
	}
	if principal := s.Principal().Axes; principal != nil && !principal[0].IsSimple() {
		doubt.Reason = "The principal variances repeat, so this pair needs a search. " + doubt.Reason
	}
	s.GiveUp(*doubt)
}

// The search for an invariant starts with firstShare of work, which grows by shareGrowth
// each round. The search for R gets twice as much, and at least one start.
const (
	firstShare  = 1e8
	shareGrowth = 4
	oneStart    = 1e6
)

// takeTurns runs the two searches within a budget. It returns nil if one has settled the pair.
func takeTurns(s *route.Solver, axes proof.Axes, budget *effort.Budget) *route.Doubt {
	search := NewSearch(s, axes, budget)
	accept := func(r numfield.Matrix) bool { return s.Prove(proof.Matrix{R: r}) }
	rounds := 0
	for budget.Left() > 0 {
		s.Stage("searching for an invariant that differs", 0)
		wanted := firstShare * math.Pow(shareGrowth, float64(rounds))
		share := effort.Budget{Total: min(budget.Left()/2, wanted)}
		refutation := invariant.Separate(s.Ctx, s.Pair, rounds, &share)
		budget.Spend(share.Spent)
		if s.Prove(refutation) {
			return nil
		}

		// No invariant has differed so far, so the pair may be equivalent.
		s.Stage("searching for R", 0)
		until := budget.Spent + 2*share.Total + oneStart
		finished := task.Guess(func() { search.Run(until, accept) })
		if !finished { // the turn is charged all the same, or a defect would repeat for ever
			budget.Spent = max(budget.Spent, until)
		}
		if s.Proof() != nil {
			return nil
		}
		rounds++
	}
	return search.doubt(rounds)
}
