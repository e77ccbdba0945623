package symmetric_test

import (
	"math"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

// newSearch returns a solver with a search for its pair, and what proves a guess.
func newSearch(t *testing.T, p *proof.Pair) (*route.Solver, *symmetric.Search, symmetric.Accept) {
	s := solve.New(t.Context(), p)
	accept := func(r numfield.Matrix) bool { return s.Prove(proof.Matrix{R: r}) }
	return s, symmetric.NewSearch(s, *s.SearchAxes(), s.Budget), accept
}

func TestASolutionInFloatsBecomesExact(t *testing.T) {
	s, search, accept := newSearch(t, solve.Read("x^4 + y^4", "((3*x - 4*y)^4 + (4*x + 3*y)^4)/625", anyMap))
	search.Exact([]float64{0.6 + 1e-9, -0.8, 0.8, 0.6}, 0, accept)
	solve.WantR(t, s, []float64{0.6, -0.8}, []float64{0.8, 0.6})
}

func TestANearMissDoesNotBecomeExact(t *testing.T) {
	// In float64 the identity fits this pair, which is not equivalent.
	s := solve.New(t.Context(), solve.Read("x^4 + y^4", "x^4 + (1 + 1e-20)*y^4", anyMap))
	identity := numfield.Identity(2)
	wholePlane := proof.NewAxes(t.Context(), [2]numfield.Matrix{identity, identity}, spectral.Fastest)
	search := symmetric.NewSearch(s, wholePlane, s.Budget)
	if search.Exact(numeric.Identity(2), 0, func(numfield.Matrix) bool { return true }) {
		t.Error("a guess was offered")
	}
}

func TestKnownSolutionsServeAsConjugates(t *testing.T) {
	s, search, accept := newSearch(t, solve.Read("x^3 - 3*x*y^2", triangle, rotations))
	turn := func(k float64) []float64 {
		sin, cos := math.Sincos((math.Atan2(4, 3) + 2*math.Pi*k) / 3)
		return []float64{cos, -sin, sin, cos}
	}
	// Two of the three rotations generate the third. The one nearest the identity is preferred.
	search.Known = [][]float64{turn(2)}
	search.Exact(turn(1), 0, accept)
	solve.WantR(t, s, turn(0))
	if len(search.Known) > 0 || solve.R(t, s).Field.Degree() != 3 {
		t.Errorf("%v is unused, or R has degree %d", search.Known, solve.R(t, s).Field.Degree())
	}
}

func TestEachListsTheSymmetriesOfASquare(t *testing.T) {
	_, search, _ := newSearch(t, solve.Read("x^4 + y^4", "x^4 + y^4", anyMap))
	var found []numfield.Matrix
	search.Each(40, func(r numfield.Matrix) bool {
		if slices.ContainsFunc(found, r.Equal) {
			return false
		}
		found = append(found, r)
		return true
	})
	for _, r := range found {
		if !r.IsRational() || r.Reduced().Den.Cmp(integer.One) != 0 {
			t.Errorf("%v is no signed permutation", r.Floats(t.Context()))
		}
	}
	if len(found) != 8 {
		t.Errorf("there are %d symmetries; want 8", len(found))
	}
}

func TestARunEndsWithItsShareAndCanBeResumed(t *testing.T) {
	s, search, accept := newSearch(t, solve.Turned(cube, cube, anyMap))
	if search.Run(s.Budget.Spent, accept) {
		t.Error("a run with no work finds R")
	}
	if !search.Run(s.Budget.Total, accept) || solve.Kind(s) != "matrix" {
		t.Error("the resumed run finds no R")
	}
}
