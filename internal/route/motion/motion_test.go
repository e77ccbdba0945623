package motion

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/generic"
	"github.com/orthocert/orthocert/internal/route/plain"
	"github.com/orthocert/orthocert/internal/route/quadric"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestRouteFindsTheMotionOrRefutes(t *testing.T) {
	orthogonal := func(s *route.Solver) {
		for _, r := range []route.Route{plain.Solve, generic.Solve, quadric.Solve, distinct.Solve} {
			s.Run("test", r)
		}
	}
	for _, c := range []struct{ f, g, kind string }{
		{"x^3 + x*y + y^2 + 1", "-3*((2*y + 1)^3 + (2*y + 1)*(2*x - 5) + (2*x - 5)^2 + 1)", "matrix"},
		{"x^3 + x*y + y^2 + 1", "x^3 + x*y + y^2 + 2", "reduced"},
		{"x^2 + y^2 - 1", "x^2 + y^2 + 1", "reduced"},
	} {
		for _, shortcut := range []bool{false, true} {
			p := solve.Read(c.f, c.g, proof.Group{UpTo: proof.AllFreedoms})
			if s := solve.By(t.Context(), p, Route(orthogonal, shortcut)); solve.Kind(s) != c.kind {
				t.Errorf("%s against %s: %v", c.f, c.g, s.Findings)
			}
		}
	}
}

// Laplacians change the factor by a power of the scale. No other route is given, so a mistake there shows.
func TestLaplaciansGuessTheWholeMap(t *testing.T) {
	const text = "x^8 + 3*x^5*y^3 - 2*x*y^7 + 5*x^6*y^2 + 7*x^4*y^3 - y^7 + x + 1"
	moved := "-3*(" + strings.NewReplacer("x", "(2*y + 1)", "y", "(2*x - 5)").Replace(text) + ")"
	p := solve.Read(text, moved, proof.Group{UpTo: proof.AllFreedoms})
	if s := solve.By(t.Context(), p, func(s *route.Solver) { afterLaplacians(s, 2) }); solve.Kind(s) != "matrix" {
		t.Error(s.Findings)
	}
}
