package pencil

import (
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

// pairOf returns the pair of two polynomials whose last variable is a parameter.
func pairOf(f, g *poly.Poly, proper bool) *proof.Pair {
	g = cases.Must(cases.Must(f.Add(g)).Sub(f)) // which puts its field into one tower with f's
	return proof.NewPair((*sparse.Poly)(f), (*sparse.Poly)(g), 1, proof.Group{Proper: proper}, limit.Default())
}

// read returns the pair of two texts in some variables and the parameter a.
func read(variables, f, g string, proper bool) *proof.Pair {
	options := []poly.Option{poly.WithAlgebraic(), poly.WithVariables(strings.Fields(variables + " a")...)}
	return pairOf(cases.Must(poly.Parse(f, options...)), cases.Must(poly.Parse(g, options...)), proper)
}

func TestSmallPencils(t *testing.T) {
	prime := modular.Prime(0).P
	for _, c := range []struct {
		variables, f, g string
		proper          bool
		kind            string
	}{
		{"x y", "x^2 - y^2 + 2*a*x*y", "2*x*y + a*(x^2 - y^2)", false, "polar"},
		{"x y", "x^2 - y^2 + 2*a*x*y", "2*x*y + a*(x^2 - y^2)", true, "products"},
		{"x y z", "x^2 - y^2 + 2*a*x*y", "2*x*y + a*(x^2 - y^2)", true, "polar"},
		{"x y", "x^2 + a*x^2", "x^2 + a*y^2", false, "products"},
		{"x y z", "x + a*y + a^2*z", "y + a*x + a^2*z", true, "products"},
		{"x y z w", "x + a*y + a^2*z", "y + a*x + a^2*z", true, "polar"},
		{"x y", "2^(1/3)*x^2 + a*(y + 1)", "2^(1/3)*y^2 + a*(1 - x)", true, "polar"},
		{"x", "x + a", "-x + a", true, "products"},
		{"", "1 + a", "1 + 2*a", true, "products"},

		// The first prime is of no use.
		{"x y", "x^2 + a*y^2", fmt.Sprintf("x^2 + a*y^2 + %d*a*x*y", prime), false, "products"},
		{"x y", fmt.Sprintf("x^2 + %d*a*x*y", prime), fmt.Sprintf("y^2 + %d*a*x*y", prime), false, "polar"},
		{"x y", fmt.Sprintf("x^2 + a*x*y/%d", prime), fmt.Sprintf("y^2 + a*x*y/%d", prime), true, "products"},

		// These are no pencils.
		{"x y", "a*x^2", "a*y^2", false, "undecided"},
		{"x y", "x^3 + a*x", "y^3 + a*y", false, "undecided"},
	} {
		s := solve.By(t.Context(), read(c.variables, c.f, c.g, c.proper), Solve)
		if solve.Kind(s) != c.kind {
			t.Errorf("%+v: the pair is %s. %v", c, solve.Kind(s), s.Findings)
		}
	}
}

func TestTheRouteAloneDecidesAFamily(t *testing.T) {
	for i, p := range sample.New(2).Pencils(40, 12) {
		p.IsMoved = false
		f, g := sample.New(uint64(i)).Pencil(p)
		want := "products"
		if p.IsEquivalent() {
			want = "polar"
		}
		if s := solve.By(t.Context(), pairOf(f, g, p.IsProper), Solve); solve.Kind(s) != want {
			t.Errorf("%+v: the pair is %s; want %s", p, solve.Kind(s), want)
		}
	}
}

// Two paths of 12 vertices differ only in the sign of an edge that closes each to a cycle.
func TestLaterAttemptsSeeLongerWords(t *testing.T) {
	const n = 12
	path := ""
	for i := 1; i < n; i++ {
		path += fmt.Sprintf("a^%d*x%d*x%d + ", i, i, i+1)
	}
	p := read(strings.Join(sample.Names(n), " "), path+"x1*x12", path+"(-x1*x12)", false)
	found, _ := solve.By(t.Context(), p, Solve).Proof().(proof.Products)
	if len(found.Weights) != 2 {
		t.Errorf("the proof is %+v; want that of the second attempt", found)
	}
}

func TestBalancedChoicesGiveBothSigns(t *testing.T) {
	ctx := t.Context()
	// R is near the identity, so that the unit vectors nearly lie in the invariant subspaces.
	const u, w = "(99999999*x + 20000*z)/100000001", "(99999999*z - 20000*x)/100000001"
	text := func(x, z string) string { return fmt.Sprintf("(%s)^2 + a*(y + %s)^2 + a*(y - %[2]s)^2", x, z) }
	p := read("x y z", text("x", "z"), text(u, w), false)
	place, _ := p.Field.FirstPlace(ctx, 0)
	signs := map[int]int{}
	const attempts = 40
	for attempt := range attempts {
		c := newChoice(p.N(), attempt)
		c.isBalanced = true
		m, _ := guessT(ctx, p, place, c)
		if proof.Verify(ctx, proof.Polar{T: m}, p) == nil {
			signs[m.DetSign(ctx)]++
		}
	}
	if min(signs[1], signs[-1]) < attempts/4 {
		t.Errorf("the signs of det T are %v", signs)
	}
}

func TestSearchPrefersEntriesAndRecipes(t *testing.T) {
	const f = "x^2 - y^2 + 2*a*x*y"
	allowed := func(s *route.Solver) { Allow(s, func() { s.Run("search", Search) }) }
	for g, want := range map[string]string{"2*x*y + a*(x^2 - y^2)": "matrix", "x^2 - y^2 + a*x*y": "invariant"} {
		p := read("x y", f, g, false)
		if s := solve.By(t.Context(), p, allowed, Solve); solve.Kind(s) != want {
			t.Errorf("against %s the pair is %s; want %s", g, solve.Kind(s), want)
		}

		// With no effort, the search gives up, and the route goes on all the same.
		s := solve.New(t.Context(), p)
		s.Budget.Total = 0
		allowed(s)
		s.Run("pencils", Solve)
		if s.Proof() == nil {
			t.Errorf("against %s with no effort: %s", g, s.Reason())
		}
	}
}
