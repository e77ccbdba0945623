package route_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/framed"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

// Both sides of this pair have the symmetries of a cube, so all their variances are equal.
const cubic = "x^4 + y^4 + z^4"

// askers are the routes that need a shared result.
var askers = map[string]route.Route{
	"pca":                distinct.Solve,
	"further covariants": symmetric.ByCovariants,
	"brief search":       symmetric.Briefly,
	"frame":              framed.Solve,
	"search":             symmetric.BySearch,
}

// The stages at which the two shared covariants are diagonalised.
const principalStage, furtherStage = "principal variances", "eigenvalues of a covariant matrix"

// countStages makes a solver count how often each stage starts.
func countStages(s *route.Solver) map[string]int {
	counts := map[string]int{}
	s.Report = func(stage string, _ int) { counts[stage]++ }
	return counts
}

func TestEachRouteWorksAlone(t *testing.T) {
	const generic = "x^3 + 2*x^2*y + y"
	for _, c := range []struct{ route, f, g, kind string }{
		{"pca", generic, generic, "matrix"},
		{"pca", cubic, "2*x^4 + y^4 + z^4", "variances"},
		{"further covariants", generic, generic, "matrix"},
		{"further covariants", cubic, "-x^4 - y^4 - z^4", "invariant"},
		{"brief search", cubic, cubic, "matrix"},
		{"brief search", cubic, "-x^4 - y^4 - z^4", "invariant"},
		{"search", cubic, cubic, "matrix"},
		{"search", cubic, "-x^4 - y^4 - z^4", "invariant"},
		// R is irrational, so the frame asks for axes to hand its solutions to the search.
		{"frame", "x^4 + y^4 + z^4", "((x + y)^4 + (x - y)^4)/4 + z^4", "matrix"},
	} {
		s := solve.By(t.Context(), solve.Turned(c.f, c.g, proof.Group{}), askers[c.route])
		if solve.Kind(s) != c.kind {
			t.Errorf("%s on %s against %s: %s; want %s", c.route, c.f, c.g, solve.Kind(s), c.kind)
		}
	}
}

func TestAnyOrderSettlesThePairAndSharesTheAxes(t *testing.T) {
	random := sample.New(1)
	names := slices.Sorted(maps.Keys(askers))
	for range 20 {
		random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		s := solve.New(t.Context(), solve.Turned(cubic, cubic, proof.Group{}))
		stages := countStages(s)
		for _, name := range names {
			s.Run(name, askers[name])
		}
		if solve.Kind(s) != "matrix" || stages[principalStage] > 1 || stages[furtherStage] > 1 {
			t.Errorf("in the order %q: %s, after the stages %v", names, solve.Kind(s), stages)
		}
	}
}

func TestSharedResultsAreComputedOnce(t *testing.T) {
	s := solve.New(t.Context(), solve.Turned(cubic, cubic, proof.Group{}))
	stages := countStages(s)
	principal := s.Principal()
	further := s.Further()
	spent := s.Budget.Spent
	if principal.Axes == nil || further.Axes == nil || spent == 0 {
		t.Fatalf("the axes are %v and %v, for the work %v", principal.Axes, further.Axes, spent)
	}

	s.FurtherRecipe()
	if s.Principal().Axes != principal.Axes || s.Further().Axes != further.Axes || s.SearchAxes() != further.Axes {
		t.Error("asking again gives other axes")
	}
	if stages[principalStage] != 1 || stages[furtherStage] != 1 || s.Budget.Spent != spent {
		t.Errorf("asking again took the work %v, and the stages are %v", s.Budget.Spent-spent, stages)
	}
}

func TestASearchTakesThePrincipalAxesIfTheFurtherOnesFail(t *testing.T) {
	s := solve.New(t.Context(), solve.Turned(cubic, cubic, proof.Group{}))
	s.Report = func(string, int) { panic("a defect") }
	s.Run("broken", func(s *route.Solver) { s.Further() })
	s.Report = nil
	if axes := s.SearchAxes(); axes == nil || axes != s.Principal().Axes {
		t.Errorf("the axes are %v", axes)
	}
}

func TestARefutedPairHasNoAxes(t *testing.T) {
	s := solve.New(t.Context(), solve.Read(cubic, "2*x^4 + y^4 + z^4", proof.Group{}))
	if axes := s.SearchAxes(); axes != nil || solve.Kind(s) != "invariant" {
		t.Errorf("the axes are %v, and the pair is %s", axes, solve.Kind(s))
	}
}

func TestASentenceIsKeptOnlyWithItsProof(t *testing.T) {
	p := solve.Read("x^2 + y", "x^2 + y^2", proof.Group{})
	s := solve.New(t.Context(), p)
	s.Prove(proof.Degrees{Degree: 2}, "This proof is false.")
	if got := s.Reason(); got != "No route applies." {
		t.Errorf("with no proof the reason is %q", got)
	}
	sound := proof.Degrees{Degree: 1}
	s.Prove(sound, "It is y.", "That is all.")
	if got, want := s.Reason(), sound.Reason(p)+" It is y. That is all."; got != want {
		t.Errorf("the reason is %q; want %q", got, want)
	}
}
