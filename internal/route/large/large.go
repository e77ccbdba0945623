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
	p := s.Pair
	tooLarge := p.FitsDense()
	if tooLarge == nil {
		return
	}
	if p.N() <= maxVariables && p.Len() <= maxTerms && p.Height() <= maxHeight {
		m, err := proof.Matrices(s.Ctx, p, nil)
		if err == nil && proof.PlainlyDiffer(s.Ctx, m) && s.Prove(proof.Variances{}) {
			return
		}
	}
	s.Stage("invariants term by term", 0)
	place, _ := p.Field.FirstPlace(s.Ctx, 0)
	// Each Laplacian may multiply the terms, so they come last and end at a limit.
	for _, laplacians := range []int{0, 2, p.Degree() / 2} {
		refuted := false
		if err := task.Try(func() { refuted = s.Prove(proof.Gram{Prime: place.P, Laplacians: laplacians}) }); errors.Is(err, limit.Err) {
			break
		} else if err != nil {
			task.Stop(err)
		}
		if refuted {
			return
		}
	}
	task.Stop(tooLarge)
}
