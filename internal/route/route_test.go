package route_test

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/quadric"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestOnlyACheckedProofIsKept(t *testing.T) {
	p := solve.Pair(cases.Must(poly.Parse("x + y")), cases.Must(poly.Parse("x - y")), proof.Group{})
	s := solve.By(t.Context(), p,
		func(s *route.Solver) { s.Prove(proof.Matrix{R: numfield.Identity(2)}) },
		func(s *route.Solver) { s.Prove(proof.Degrees{Degree: 1}) },
		func(*route.Solver) { panic("a broken guess") })
	if s.Proof() != nil || !strings.Contains(s.Doubt().Reason, "internal error") {
		t.Errorf("the proof is %v, and the doubt %v", s.Proof(), s.Doubt())
	}
	s.Run("quadrics", quadric.Solve)
	if solve.Kind(s) != "matrix" {
		t.Errorf("after a broken route the pair is %s", solve.Kind(s))
	}
}
