package dense_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/fields"
	"github.com/orthocert/orthocert/poly"
)

func formsOf(ctx context.Context, p *poly.Poly) (*dense.Space, dense.List) {
	f := (*sparse.Poly)(p)
	s := dense.NewSpace(len(f.Names()), f.Degree(), limit.Default())
	return s, s.FromSparse(ctx, 0, f, f.Field())
}

// The twin is poly's substitution, term by term.
func TestTranslatedAndCentred(t *testing.T) {
	ctx := t.Context()
	for _, text := range []string{"x^3/2 + x*y*z - 7*z^2 + 1", "(x + y)^4 + sqrt(2)*(y - z)^2 + x", "(x - y + 2*z)^2 + 3"} {
		f := cases.Must(poly.Parse(text, poly.WithAlgebraic()))
		s, forms := formsOf(ctx, f)
		back := func(forms dense.List) *poly.Poly {
			return (*poly.Poly)(s.Sparse(ctx, f.Variables(), forms, sparse.Blur{}))
		}
		v := fields.Matrix(rand.New(rand.NewPCG(1, 1)), forms.Field(), 1, 3)
		var b []algnum.Number
		for _, e := range v.Entries() {
			b = append(b, algnum.Number(algebraic.OfElement(e)))
		}
		moved := s.Translated(ctx, forms, v, 0)
		if want := cases.Must(f.Translate(ctx, b)); !back(moved).Equal(want) {
			t.Errorf("%s moves to %v; want %v", text, back(moved), want)
		}
		if top := s.Translated(ctx, forms, v, s.D-1); !back(top).Equal(back(moved[s.D-1:])) {
			t.Errorf("the top parts of %s move to %v", text, back(top))
		}
		here, centre := s.Centred(ctx, forms, 0)
		there, _ := s.Centred(ctx, moved, 0)
		if !back(here).Equal(back(there)) || !back(here).Equal(back(s.Translated(ctx, forms, centre, 0))) {
			t.Errorf("%s is centred as %v and as %v", text, back(here), back(there))
		}
	}
}
