// Package large is the last word on a pair that is too large for dense forms.
// Covariances can be summed term by term, so different variances still refute a
// short pair. Any other meets the limit on terms.
package large

import (
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A pair is short within these sizes.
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
	task.Stop(tooLarge)
}
