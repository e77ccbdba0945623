// Package solve runs single routes for their tests.
package solve

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// Pair returns the pair of two polynomials in the variables of f.
func Pair(f, g *poly.Poly, group proof.Group) *proof.Pair {
	a := (*sparse.Poly)(f)
	b, _ := (*sparse.Poly)(g).Over(a.Names())
	return proof.NewPair(a, b, 0, group, limit.Default())
}

// Read returns the pair of two texts. It panics if either is no polynomial.
func Read(f, g string, group proof.Group) *proof.Pair {
	return Pair(cases.Must(poly.Parse(f)), cases.Must(poly.Parse(g)), group)
}

// Turned is [Read] with g turned by a seeded rational rotation, so that no route can read R off the terms.
func Turned(f, g string, group proof.Group) *proof.Pair {
	first := cases.Must(poly.Parse(f))
	second := cases.Must(cases.Must(poly.Parse(g)).In(first.Variables()...))
	return Pair(first, sample.New(1).Rotated(second), group)
}

// New returns a solver with the default settings, which a test may change before it runs a route.
func New(ctx context.Context, p *proof.Pair) *route.Solver {
	settings := route.Settings{StartPrecision: 64, MaxPrecision: 1 << 14, MaxFieldDegree: 64, Places: 10}
	return &route.Solver{Settings: settings, Ctx: ctx, Pair: p, Budget: &effort.Budget{Total: 4e9}}
}

// By returns a [New] solver after it has run the routes.
func By(ctx context.Context, p *proof.Pair, routes ...route.Route) *route.Solver {
	s := New(ctx, p)
	for _, r := range routes {
		s.Run("test", r)
	}
	return s
}

// R returns the exact matrix that a solver has proven, and ends the test if there is none.
func R(t *testing.T, s *route.Solver) numfield.Matrix {
	t.Helper()
	found, ok := s.Proof().(proof.Matrix)
	if !ok {
		t.Fatalf("there is no matrix: %s %v", s.Reason(), s.Findings)
	}
	return found.R
}

// WantR fails the test unless a solver has proven the matrix with the given rows, to 12 places.
func WantR(t *testing.T, s *route.Solver, rows ...[]float64) {
	t.Helper()
	const bits = 60
	WantNear(t, R(t, s).Fixed(s.Ctx, bits).Floats(-bits), 1e-12, rows...)
}

// WantNear fails the test unless each entry of a matrix, listed by rows, is within a distance of the wanted one.
func WantNear(t *testing.T, got []float64, distance float64, rows ...[]float64) {
	t.Helper()
	isNear := func(x, y float64) bool { return math.Abs(x-y) <= distance }
	if !slices.EqualFunc(got, slices.Concat(rows...), isNear) {
		t.Errorf("the matrix is %v; want %v", got, rows)
	}
}

// WantDoubt fails the test unless a solver has no proof, for a reason that has all the given phrases.
func WantDoubt(t *testing.T, s *route.Solver, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if s.Proof() != nil || !strings.Contains(s.Reason(), phrase) {
			t.Errorf("the pair is %s: %q; want a doubt with %q", Kind(s), s.Reason(), phrase)
		}
	}
}

// Kind returns the kind of a solver's proof, or "undecided".
func Kind(s *route.Solver) string {
	if s.Proof() == nil {
		return "undecided"
	}
	return s.Proof().Kind()
}

// A Case is a pair, the second of which is to be turned, with the kind of proof that a route should find.
type Case struct {
	F, G   string
	Proper bool
	Kind   string
}

// Cases tests the routes on each case. g is turned by a seeded rotation.
func Cases(t *testing.T, list []Case, routes ...route.Route) {
	t.Helper()
	source := sample.New(1)
	for _, c := range list {
		f := cases.Must(poly.Parse(c.F))
		g := cases.Must(cases.Must(poly.Parse(c.G)).In(f.Variables()...))
		r := source.Orthogonal(len(f.Variables()), 2)
		g = cases.Must(g.Act(t.Context(), cases.Must(r.Mul(r))))
		s := By(t.Context(), Pair(f, g, proof.Group{Proper: c.Proper}), routes...)
		if Kind(s) != c.Kind {
			t.Errorf("%s against %s: %s; want %s. %v", c.F, c.G, Kind(s), c.Kind, s.Findings)
		}
	}
}
