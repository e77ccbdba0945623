package proof

import (
	"fmt"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// A pair answers alike as terms and as dense forms.
func TestAPairInBothForms(t *testing.T) {
	ctx := t.Context()
	asTerms := setting("x y a").pair(t, "x + a*y^2", "x + y + a*(x^2 + 1000*x*y + y^2)")
	inBoth := *asTerms
	_, sides := inBoth.Dense(ctx)
	asForms := inBoth.With(ctx, sides[0], sides[1])
	for name, p := range map[string]*Pair{"terms": asTerms, "forms": asForms} {
		got := fmt.Sprint(p.N(), p.Members(), p.Degree(), p.Height(), p.Len(), p.Same(), p.Has(0, 1, 2), p.Has(0, 1, 1))
		if want := "2 2 2 10 5 false true false"; got != want {
			t.Errorf("as %s: %s; want %s", name, got, want)
		}
	}
	for side, members := range asForms.Sparse(ctx) {
		if !slices.EqualFunc(members, asTerms.terms[side], (*sparse.Poly).Same) {
			t.Errorf("side %d does not come back as its terms", side)
		}
	}
}

func TestAPairOfOtherMembers(t *testing.T) {
	ctx := t.Context()
	p, other := setting("x").pair(t, "x", "x"), setting("x a").pair(t, "x + a*x", "x + sqrt(2)*a*x")
	p.Dense(ctx)
	_, sides := other.Dense(ctx)
	for _, q := range []*Pair{p.With(ctx, sides[0], sides[1]), p.WithTerms(other.terms[0], other.terms[1])} {
		if q.Members() != 2 || q.Field != other.Field {
			t.Errorf("it has %d members, over a field of degree %d", q.Members(), q.Field.Degree())
		}
	}
}

func TestOnlyASparsePairPrefersTerms(t *testing.T) {
	for f, want := range map[string]bool{"x^90 + y": true, "x^3 + y": false} {
		if got := setting("x y").pair(t, f, f).PrefersTerms(); got != want {
			t.Errorf("%s gives %v", f, got)
		}
	}
}
