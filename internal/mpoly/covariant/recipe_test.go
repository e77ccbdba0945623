package covariant_test

import (
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// randomRecipe returns valid steps of every kind, with results of degree at most 6.
func randomRecipe(s sample.Source, n int, ops []covariant.Op) (r covariant.Recipe, plan covariant.Plan) {
	for k := range 5 {
		r = append(r, covariant.Step{Op: covariant.Part, With: []int{k}})
	}
	for len(r) < 25 {
		step := covariant.Step{Op: ops[s.IntN(len(ops))]}
		shape := map[covariant.Op][2]int{covariant.Laplacian: {1, 0}, covariant.Contract: {2, 1}, covariant.Sum: {2, 2}, covariant.Det: {1, 1}, covariant.Jacobian: {n, 0}}[step.Op]
		if step.Op == covariant.Jacobian && s.IntN(2) == 0 {
			shape[0], step.With = n+1, []int{1} // with a Hessian
		}
		for range shape[0] {
			step.Of = append(step.Of, s.IntN(len(r)))
		}
		for range shape[1] {
			step.With = append(step.With, s.IntN(5))
		}
		if next, err := append(r, step).Plan(n); err == nil && next.Degrees[len(r)] <= 6 {
			r, plan = append(r, step), next
		}
	}
	return r, plan
}

func input(t *testing.T, s *dense.Space, p *poly.Poly, field *modular.Field) covariant.Input {
	in, _ := covariant.InputAt(s.FromSparse(t.Context(), 0, (*sparse.Poly)(p), nil), numfield.Place{Field: field})
	return in
}

var polynomialOps = []covariant.Op{covariant.Radius, covariant.Laplacian, covariant.Contract, covariant.Contract, covariant.Contract, covariant.Sum}

// Every proof by an invariant rests on this: a recipe commutes with the group.
func TestRecipesAreEquivariant(t *testing.T) {
	ctx, s, field := t.Context(), sample.New(1), modular.Prime(0)
	for i := range 60 {
		n := 1 + i%4
		f := s.Dense(n, 0, 1, 2, 3, 4)
		g, r := s.Turn(f, 5)
		ops := append(slices.Clone(polynomialOps), covariant.Det)
		if cases.Must(r.Det(ctx)).Sign() > 0 {
			ops = append(ops, covariant.Jacobian)
		}
		recipe, _ := randomRecipe(s, n, ops)
		recipe = cases.Must(covariant.ParseRecipe(recipe.Lines()))
		space := dense.NewSpace(n, 20, limit.Default())
		c := covariant.NewCalculus(ctx, space, field)
		left, right := c.Run(recipe, input(t, space, f, field)), c.Run(recipe, input(t, space, g, field))
		for step, a := range left {
			action, _ := space.ActionMod(ctx, field, numfield.Rational((*zmat.Fraction)(r)).Mod(numfield.Place{Field: field}))
			if a.Coefs != nil && !slices.Equal(action.Apply(ctx, a.Degree, slices.Clone(a.Coefs)), right[step].Coefs) {
				t.Fatalf("step %d of %q is not equivariant for n = %d", step, recipe.Lines(), n)
			}
		}
	}
}

// Matrix takes only as many primes as its bound says. One more prime must agree.
func TestExactMatrixUsesEnoughPrimes(t *testing.T) {
	ctx, s, field := t.Context(), sample.New(2), modular.Prime(5000)
	for i := range 40 {
		n := 2 + i%3
		g, _ := s.Turn(s.Dense(n, 0, 1, 2, 3, 4), 1+i%2*20)
		all, plan := randomRecipe(s, n, polynomialOps)
		space := dense.NewSpace(n, 6, limit.Default())
		p, c := input(t, space, g, field), covariant.NewCalculus(ctx, space, field)
		for step, form := range c.Run(all, p) {
			if plan.Degrees[step] != 2 {
				continue
			}
			recipe := all.Pruned(step)
			m, want := recipe.Matrix(ctx, cases.Must(recipe.Plan(n)), space, p.Forms), slices.Concat(c.Hessian(form)...)
			if !slices.Equal(slices.Concat(m.Mod(numfield.Place{Field: field})...), want) {
				t.Fatalf("the matrix of %q is wrong", recipe.Lines())
			}
		}
	}
}
