package pencil

import (
	"math"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// This file bounds what the other routes take on a pencil. Solve is sure to succeed after them, so
// they are not worth a long wait. Any other pair is left to them as it is.

// For a pencil of the usual size, each of these is a few seconds.
const (
	chargedWork  = 6e9 // of all the other routes, as their exact kernels charge it: mostly for recognising R
	searchEffort = 4e9 // of the search, as that counts it: the default effort, all of which some exact R need
)

// timesTheUsual returns how the work of a route grows with a pencil that is larger than usual.
// It takes about n³ products, of numbers whose length grows with n and with the height.
func timesTheUsual(p *proof.Pair) float64 {
	const usualVariables, usualHeight = 16, 512
	wider := max(1, float64(p.N())/usualVariables)
	higher := max(1, float64(p.Height())/usualHeight)
	return math.Pow(wider, 4) * higher
}

// Allow runs the other routes, and on a pencil stops them once they have had their allowance.
func Allow(s *route.Solver, others func()) {
	if !isPencil(s.Pair) {
		others()
		return
	}
	s.Briefly(chargedWork*timesTheUsual(s.Pair), others)
}

// BriefSearch is the route [symmetric.Briefly], but not for a pencil on which [Search] would repeat its work.
func BriefSearch(s *route.Solver) {
	const byAxes = 3 // in so many variables, the route by Maxwell's axes settles a pair before Search
	if !isPencil(s.Pair) || s.Pair.N() <= byAxes {
		symmetric.Briefly(s)
	}
}

// Search is the route that stands in for the general search on a pencil. Products all but surely tell
// the verdict, so it needs only one of the two searches. It leaves the pair to no later route but [Solve].
func Search(s *route.Solver) {
	if !isPencil(s.Pair) {
		return
	}
	budget := &effort.Budget{Total: min(s.Budget.Left(), searchEffort*timesTheUsual(s.Pair))}
	if refutation(s, placeOf(s, 0), 0) != nil {
		searchForRecipe(s, budget)
	} else {
		searchForEntries(s, budget)
	}
	s.Budget.Spend(budget.Spent)
	if s.Proof() == nil {
		s.GiveUp(route.Doubt{Final: true, Reason: "A short search has not settled the pencil."})
	}
}

// searchForRecipe looks for an invariant that differs, as far as that is quick.
func searchForRecipe(s *route.Solver, budget *effort.Budget) {
	const levels = 3 // the next would take seconds
	s.Stage("searching for an invariant that differs", 0)
	for level := range levels {
		if s.Prove(invariant.Separate(s.Ctx, s.Pair, level, budget)) {
			return
		}
	}
}

// searchForEntries looks for an exact R. Solutions in floating point are easy to find, and if the first few do not
// become exact then hardly any will. So it soon takes no new one, though each may use all the budget.
func searchForEntries(s *route.Solver, budget *effort.Budget) {
	const (
		leastForStarts = 3e8 // of effort, which is what the brief search has
		perEntry       = 3e6 // for each of the n² entries of R, where that is more
	)
	axes := s.SearchAxes()
	if axes == nil {
		return
	}
	s.Stage("searching for R", 0)
	n := float64(s.Pair.N())
	accept := func(r numfield.Matrix) bool { return s.Prove(proof.Matrix{R: r}) }
	forStarts := min(budget.Total, max(leastForStarts, perEntry*n*n))
	symmetric.NewSearch(s, *axes, budget).Run(forStarts, accept)
}
