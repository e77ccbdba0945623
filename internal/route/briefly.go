package route

import (
	"context"

	"github.com/orthocert/orthocert/internal/run/limit"
)

// Briefly runs routes that a later one can do without. They are stopped once they have
// charged some work, or at any limit. A proof is kept, and a doubt is not, even a final one.
func (s *Solver) Briefly(work float64, routes func()) {
	ctx := s.Ctx
	finished := limit.Capped(ctx, work, func(within context.Context) {
		s.Ctx = within
		routes()
	})
	s.Ctx, s.doubt = ctx, nil
	if !finished {
		s.Note("no proof within the work that it is allowed")
	}
}
