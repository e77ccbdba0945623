// Package large is the last word on a pair that is too large for dense forms.
// Covariances and the products of gradients can be summed term by term, so they can
// still refute it. Any other such pair meets the limit on terms.
package large

import (
	"errors"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// The covariance takes a product for each two terms, so it is tried only within these sizes.
const (
	maxVariables = 200
	maxTerms     = 500
	maxHeight    = 1000
)

// Solve is the route. It stops the task at the limit unless the pair fits or is refuted.
func Solve(s *route.Solver) {
	tooLarge := s.Pair.FitsDense()
	if tooLarge == nil {
		return
	}
	if byVariances(s) {
		return
	}
	if byGradients(s) {
		return
	}
	task.Stop(tooLarge)
}

// byVariances reports whether it has refuted the pair by the principal variances.
func byVariances(s *route.Solver) bool {
	p := s.Pair
	isAffordable := p.N() <= maxVariables && p.Len() <= maxTerms && p.Height() <= maxHeight
	if !isAffordable {
		return false
	}
	covariances, err := proof.Matrices(s.Ctx, p, nil)
	if err != nil || !proof.PlainlyDiffer(s.Ctx, covariances) {
		return false
	}
	return s.Prove(proof.Variances{})
}

// byGradients reports whether it has refuted the pair by the products of gradients.
func byGradients(s *route.Solver) bool {
	s.Stage("invariants term by term", 0)
	place, _ := s.Pair.Field.FirstPlace(s.Ctx, 0)
	// Each Laplacian may multiply the terms, so it tries none, then a few, then all, and ends at a limit.
	const few = 2
	for _, laplacians := range []int{0, few, s.Pair.Degree() / 2} {
		refuted := false
		err := task.Try(func() { refuted = s.Prove(proof.Gram{Prime: place.P, Laplacians: laplacians}) })
		if errors.Is(err, limit.Err) {
			return false
		}
		task.Require(err)
		if refuted {
			return true
		}
	}
	return false
}
