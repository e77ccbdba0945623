package proof

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Matrices returns symmetric matrices C_f and C_g with RᵀC_f·R = C_g for every
// certificate R: those of PW-PCA, or the Hessians of a recipe's quadratic forms.
func Matrices(ctx context.Context, p *Pair, recipe covariant.Recipe) (m [2]*zmat.Fraction, err error) {
	if p.N() == 0 || p.F.Degree() != p.G.Degree() {
		return m, errors.New("f and g have no variables, or different degrees")
	}
	if recipe == nil {
		task.Each(ctx, 2, 500*float64(len(p.F.Terms())), func(i int) {
			m[i] = covariant.Principal(ctx, []*sparse.Poly{p.F, p.G}[i], p.Limits)
		})
		return m, nil
	}
	s, sides := p.Dense(ctx)
	plan, err := recipe.Plan(s.N)
	if err != nil {
		return m, err
	}
	if order, _ := recipe.Size(plan, sides[0]); plan.Degrees[len(recipe)-1] != 2 || math.IsInf(order, 0) {
		return m, errors.New("the recipe does not end in a quadratic form, or uses det or jacobian")
	}
	for i, side := range sides {
		m[i] = recipe.Matrix(ctx, plan, s, side)
	}
	return m, nil
}

// PlainlyDiffer reports whether the matrices' characteristic polynomials differ
// modulo one prime. If they differ at all, they nearly always do.
func PlainlyDiffer(ctx context.Context, m [2]*zmat.Fraction) bool {
	f := modular.Prime(0)
	var polynomials [2][]uint64
	task.Each(ctx, 2, math.Pow(float64(m[0].Num().Rows), 3), func(i int) {
		scaled, den := m[i].Num().Mod(f), f.Reducer().Int(m[1-i].Den()) // over a common denominator
		for _, row := range scaled {
			f.Scale(row, den)
		}
		polynomials[i] = f.CharPoly(ctx, scaled)
	})
	return !slices.Equal(polynomials[0], polynomials[1])
}

// Cospectral reports whether the matrices have one characteristic polynomial.
func Cospectral(ctx context.Context, m [2]*zmat.Fraction, limits limit.Set) bool {
	if PlainlyDiffer(ctx, m) {
		return false
	}
	task.Require(Affordable(ctx, m[0], m[1]))
	return slices.EqualFunc(m[0].CharPoly(ctx), m[1].CharPoly(ctx), func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// Affordable checks the cost of the matrices' spectra against the limits. Isolating
// and factoring hold about n² numbers as long as the characteristic polynomial's.
func Affordable(ctx context.Context, matrices ...*zmat.Fraction) error {
	work, words := 0.0, math.Inf(1)
	for _, m := range matrices {
		work += m.Num().CharPolyCost()
		words = min(words, math.Pow(float64(m.Num().Rows), 3)*float64(integer.MaxBits(m.Num().A)+m.Den().BitLen()+8)/32)
	}
	return limit.Allows(ctx, work, words)
}

// Variances proves inequivalence by the eigenvalues of [Matrices].
type Variances struct{ Recipe covariant.Recipe }

// Check compares the characteristic polynomials.
func (v Variances) Check(ctx context.Context, p *Pair) error {
	m, err := Matrices(ctx, p, v.Recipe)
	if err == nil && Cospectral(ctx, m, p.Limits) {
		return errors.New("f and g have the same principal variances")
	}
	return err
}

// Reason says what differs.
func (v Variances) Reason(*Pair) string {
	if v.Recipe != nil {
		return "A symmetric matrix built alike from f and from g, whose eigenvalues every orthogonal map keeps, has different characteristic polynomials."
	}
	return "f and g have different principal variances: the characteristic polynomials of their covariances differ."
}
