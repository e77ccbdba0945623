package proof_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestFloatsAreThoseOfTheDenseForms(t *testing.T) {
	ctx := t.Context()
	read := func(text string) *poly.Poly { return cases.Must(poly.Parse(text, poly.WithAlgebraic())) }
	f, g := read("x^4/3 + y*z*x^2 - 5*y + 2*z"), read("x*y*z/7 + x^3 + y + 4")
	plain := solve.Pair(f, g, proof.Group{})
	_, forms := plain.Dense(ctx)
	for name, p := range map[string]*proof.Pair{
		"terms":       solve.Pair(f, g, proof.Group{}),
		"a parameter": proof.NewPair((*sparse.Poly)(f), (*sparse.Poly)(g), 1, proof.Group{}, limit.Default()),
		"forms":       plain.With(ctx, forms[1], forms[0]),
		"a root":      solve.Pair(read("sqrt(2)*x^2 + y + z"), g, proof.Group{}),
	} {
		_, floats := p.Floats(ctx)
		_, exact := p.Dense(ctx)
		isNear := func(x, y float64) bool { return math.Abs(x-y) < 1e-14 }
		for side := range exact {
			if len(floats[side]) != len(exact[side]) {
				t.Fatalf("with %s, side %d has %d forms; want %d", name, side, len(floats[side]), len(exact[side]))
			}
			for i, want := range exact[side] {
				got := floats[side][i]
				isAligned := got.Member == want.Member && got.Degree == want.Degree
				if !isAligned || !slices.EqualFunc(got.Scaled(0), want.Floats(ctx, 0), isNear) {
					t.Errorf("with %s, form %d of side %d is %v", name, i, side, got)
				}
			}
		}
	}
}

func TestRationalTermsAreRoundedOnceAndWithoutExactForms(t *testing.T) {
	f := cases.Must(poly.Parse("x^20*y*z"))
	p := solve.Pair(f, f, proof.Group{})
	_, first := p.Floats(t.Context())
	_, second := p.Floats(t.Context())
	if &first[0][0] != &second[0][0] {
		t.Error("the floats are made twice")
	}
	if !p.PrefersTerms() {
		t.Error("the exact forms are made")
	}
}

func TestFloatsThatWouldNotFitAreNotMade(t *testing.T) {
	f := cases.Must(poly.Parse("x^100*y*z"))
	budget := limit.Budget{Work: 1e10, Words: 40_000, Heap: 1e9}
	err := limit.Within(t.Context(), limit.Default(), budget, limit.Budget{}, func(ctx context.Context) {
		solve.Pair(f, f, proof.Group{}).Floats(ctx)
	})
	cases.Refused(t, err, "terms limit")
}
