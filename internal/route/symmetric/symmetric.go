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
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// ByCovariants is the route by further covariant matrices. It leaves the best axes that it finds in the solver.
func ByCovariants(s *route.Solver) {
	s.Stage("further covariants", 0)
	recipe, differs := invariant.Split(s.Ctx, s.Pair, s.Budget)
	if s.Prove(differs) {
		return
	}
	_, axes := s.PrincipalAxes(recipe, spectral.Fastest)
	if axes == nil {
		return
	}
	s.Axes, s.Recipe = axes, recipe
	along := distinct.Along{Axes: *axes, Recipe: recipe, MaxPrecision: s.MaxPrecision, MaxDegree: s.MaxDegree(), Last: true}
	if !axes[0].IsSimple() {
		// This succeeds only if f is radial in each eigenspace, which takes few bits to see.
		along.MaxPrecision = min(s.MaxPrecision, 4*s.SmallestTerm())
	}
	if !along.Run(s) && !axes[0].IsSimple() {
		s.Note(fmt.Sprintf("the best covariant matrix has %d distinct eigenvalues of %d", len(axes[0].Multiplicities()), s.Pair.N()))
	}
}

// The search for an invariant starts with firstShare of work, which grows by shareGrowth
// each round. The search for R gets twice as much, and at least one start.
const (
	firstShare  = 1e8
	shareGrowth = 4
	oneStart    = 1e6
)

// Briefly is [BySearch] with an allowance of its own, which is enough for most small pairs.
func Briefly(s *route.Solver) {
	const allowance = 3e8
	brief := s.Within("", s.Pair, func(brief *route.Solver) {
		brief.Budget, brief.Axes, brief.Recipe = &effort.Budget{Total: min(s.Budget.Left()/4, allowance)}, s.Axes, s.Recipe
		brief.Run("brief search", BySearch)
	})
	s.Adopt(brief)
}

// BySearch is the route by the two searches.
func BySearch(s *route.Solver) {
	if s.Axes == nil {
		return
	}
	finder := NewSearch(s)
	accept := func(r numfield.Matrix) bool { return s.Prove(proof.Matrix{R: r}) }
	level := 0
	for ; s.Budget.Left() > 0; level++ {
		s.Stage("searching for an invariant that differs", 0)
		share := effort.Budget{Total: min(s.Budget.Left()/2, firstShare*math.Pow(shareGrowth, float64(level)))}
		differs := invariant.Separate(s.Ctx, s.Pair, level, &share)
		s.Budget.Spend(share.Spent)
		if s.Prove(differs) {
			return
		}

		s.Stage("searching for R", 0)
		until := s.Budget.Spent + 2*share.Total + oneStart
		if !task.Guess(func() { finder.Run(until, accept) }) {
			s.Budget.Spent = max(s.Budget.Spent, until)
		}
		if s.Proof() != nil {
			return
		}
	}
	outcome := "no matrix fits"
	if finder.Obstacle != nil {
		outcome = finder.Obstacle.Error()
	}
	best, prec := finder.Best()
	s.GiveUp(route.Doubt{Best: best, Prec: prec, Reason: fmt.Sprintf("The principal variances repeat, and the effort of %.2g operations ran out. "+
		"No invariant differed in %d rounds, and after %d random starts %s; more effort may help.", s.Budget.Total, level, finder.Starts(), outcome)})
}
