package certify

import (
	"fmt"
	"math"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
)

// repeated decides a pair whose principal variances repeat, within the effort.
func (s *solver) repeated() bool {
	s.stage("further covariants", 0)
	recipe, differs := invariant.Split(s.ctx, s.pair, &s.budget)
	if s.prove(differs) {
		return true
	}
	axes, cospectral := s.principalAxes(recipe)
	switch {
	case !cospectral:
		return s.prove(proof.Variances{Recipe: recipe})
	case axes[0].IsSimple():
		return s.alongAxes(axes, recipe, s.most, s.fieldDegree)
	case s.alongAxes(axes, recipe, min(s.most, 4*s.smallestTerm()), s.fieldDegree):
		return true // f is radial in each eigenspace
	}

	// Two searches take turns, with growing effort. Either can end with a proof.
	finder := symmetric.New(s.ctx, s.pair, axes, &s.budget)
	finder.MaxDegree, finder.MaxPrecision = s.fieldDegree, s.most
	level := 0
	for ; s.budget.Left() > 0; level++ {
		s.stage("searching for an invariant that differs", 0)
		share := effort.Budget{Total: min(s.budget.Left()/2, 1e8*math.Pow(4, float64(level)))}
		differs := invariant.Separate(s.ctx, s.pair, level, &share)
		if s.budget.Spend(share.Spent); s.prove(differs) {
			return true
		}
		s.stage("searching for R", 0)
		until := s.budget.Spent + 2*share.Total + 1e6
		if !task.Guess(func() { finder.Run(until, func(r numfield.Matrix) bool { return s.prove(proof.Matrix{R: r}) }) }) {
			s.budget.Spent = max(s.budget.Spent, until)
		}
		if s.proof != nil {
			return true
		}
	}
	outcome := "no matrix fits"
	if finder.Obstacle != nil {
		outcome = finder.Obstacle.Error()
	}
	s.doubt = fmt.Sprintf("The principal variances repeat, and the effort of %.2g operations ran out. No invariant differed in %d rounds, and after %d random starts %s; more effort may help.", s.budget.Total, level, finder.Starts(), outcome)
	s.best, s.bestAt = finder.Best()
	return false
}
