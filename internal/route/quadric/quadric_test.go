package quadric_test

import (
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/quadric"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/fields"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestEveryQuadricIsDecided(t *testing.T) {
	solve.Cases(t, []solve.Case{
		{F: "x^2 - y^2", G: "2*x*y", Kind: "matrix"},
		{F: "x^2 + y^2 + z", G: "y^2 + z^2 - x", Proper: true, Kind: "matrix"},
		{F: "x^2 + 2*y^2 + x + y", G: "x^2 + 2*y^2 + x - y", Proper: true, Kind: "invariant"},
		{F: "x^2 + y^2 + 1", G: "x^2 + y^2 + 2", Kind: "invariant"},
		{F: "x^3 + y", G: "x^3 + y", Kind: "undecided"},
	}, quadric.Solve)
}

func TestIntertwinerOverEachField(t *testing.T) {
	ctx := t.Context()
	random := rand.New(rand.NewPCG(1, 1))
	for _, kind := range fields.Kinds[:5] {
		k := fields.Named(kind)
		f := cases.Must(poly.Parse("x^2 + y^2 + 3*z^2 + 3*w^2 + x + 1"))
		p := solve.Pair(f, f, proof.Group{})
		s, sides := p.Dense(ctx)
		scaled := sides[0].Map(func(f dense.Form) numfield.Matrix {
			return f.Coefs.Scale(ctx, fields.Element(random, k))
		})
		r := (*zmat.Fraction)(sample.New(1).Orthogonal(4, 3))
		turned := scaled.Map(func(f dense.Form) numfield.Matrix { return s.ActOver(ctx, f, numfield.Rational(r)) })
		p = p.With(t.Context(), scaled, turned)
		if err := proof.Verify(ctx, proof.Polar{T: quadric.Intertwiner(ctx, p, 0)}, p); err != nil {
			t.Errorf("%s: %v", kind, err)
		}
	}
}
