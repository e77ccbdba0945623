package route_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/quadric"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestBrieflyKeepsOnlyAProof(t *testing.T) {
	s := solve.New(t.Context(), solve.Read("x + y", "x - y", proof.Group{}))
	const work = 1e9
	for name, r := range map[string]route.Route{
		"a final doubt": func(s *route.Solver) { s.GiveUp(route.Doubt{Final: true}) },
		"endless work": func(s *route.Solver) {
			for {
				limit.Charge(s.Ctx, work/10, 0)
			}
		},
	} {
		s.Briefly(work, func() { s.Run(name, r) })
		if !s.IsOpen() || s.Ctx != t.Context() {
			t.Errorf("after %s the solver cannot go on", name)
		}
	}
	s.Briefly(work, func() { s.Run("quadrics", quadric.Solve) })
	if solve.Kind(s) != "matrix" {
		t.Errorf("the pair is %s", solve.Kind(s))
	}
}
