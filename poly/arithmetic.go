package poly

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/rational"
)

// maxFieldDegree bounds the field of a result. It leaves room for the R of a pair.
const maxFieldDegree = algnum.MaxDegree

// combine applies op to p and q in common variables and one field.
func combine(p, q *Poly, op func(ctx context.Context, a, b *sparse.Poly) (*sparse.Poly, error)) (*Poly, error) {
	return try(context.Background(), func(ctx context.Context) (*sparse.Poly, error) {
		names := sparse.Union(p.exact().Names(), q.exact().Names())
		if err := limit.Check("variables", float64(len(names)), capacity); err != nil {
			return nil, err
		}
		a, _ := p.exact().Over(names)
		b, _ := q.exact().Over(names)
		if radius := cmp.Or(a.Blur().Radius, b.Blur().Radius); radius != nil {
			// One is rounded already, so the other is too, and more finely.
			prec := min(max(0, -radius.MantExp(nil)), limit.Default().Number) + 128
			return op(ctx, a.Rounded(ctx, prec), b.Rounded(ctx, prec))
		}
		_, b, err := b.Into(ctx, a.Field(), maxFieldDegree)
		if err != nil {
			return nil, fmt.Errorf("poly: %w", err)
		}
		return op(ctx, a, b)
	})
}

func expander(ctx context.Context) *sparse.Expander {
	return &sparse.Expander{Ctx: ctx, Limits: limit.Default()}
}

// Add returns p + q.
func (p *Poly) Add(q *Poly) (*Poly, error) {
	return combine(p, q, func(_ context.Context, a, b *sparse.Poly) (*sparse.Poly, error) {
		if !sparse.SamePi(a, b) {
			return nil, fmt.Errorf("poly: %w: %v", ErrIrrational, sparse.ErrUnlikePi)
		}
		return a.Add(b), nil
	})
}

// Sub returns p - q.
func (p *Poly) Sub(q *Poly) (*Poly, error) { return p.Add(q.Neg()) }

// Neg returns -p.
func (p *Poly) Neg() *Poly { return (*Poly)(p.exact().Neg()) }

// Scale returns c·p.
func (p *Poly) Scale(c *big.Rat) (*Poly, error) {
	if _, err := integer.NotNil(c); err != nil {
		return nil, fmt.Errorf("poly: %w", err)
	}
	return (*Poly)(p.exact().Scale(c)), nil
}

// Mul returns p·q, within the default [Limits].
func (p *Poly) Mul(q *Poly) (*Poly, error) {
	return combine(p, q, func(ctx context.Context, a, b *sparse.Poly) (*sparse.Poly, error) {
		return expander(ctx).Mul(a, b), nil
	})
}

// Pow returns p^k for k ≥ 0, within the default [Limits].
func (p *Poly) Pow(k int) (*Poly, error) {
	if k < 0 {
		return nil, fmt.Errorf("poly: the power %d is not a polynomial", k)
	}
	return run(context.Background(), func(ctx context.Context) *sparse.Poly { return expander(ctx).Pow(p.exact(), k) })
}

// Eval returns the value of p at a point, which has an entry for each variable.
func (p *Poly) Eval(point *rational.Vector) (*big.Rat, error) {
	if n := len(p.exact().Names()); point.Len() != n {
		return nil, errPoint(point.Len(), n)
	}
	if !p.IsRational() {
		return nil, fmt.Errorf("poly: %w; use EvalAlgebraic", ErrIrrational)
	}
	x, powers := point.Entries(), map[sparse.Power]*big.Rat{}
	values := make([]sparse.Term, p.Len())
	for i, t := range p.exact().Terms() {
		values[i].Coef = new(big.Rat).Set(t.Coef)
		for _, power := range t.Monomial.Powers(nil) {
			if base := x[power.Var]; powers[power] == nil {
				powers[power] = integer.Fraction(integer.Pow(base.Num(), power.Exp), integer.Pow(base.Denom(), power.Exp))
			}
			values[i].Coef.Mul(values[i].Coef, powers[power])
		}
	}
	return sparse.New(nil, values, sparse.Blur{}).Coefficient(""), nil
}

// Homogenize returns h^d·p(x/h) for p of degree d. The variable h comes last.
// It is the next of numbered variables, as x4 after x1, x2, x3, or else is called h.
func (p *Poly) Homogenize() (*Poly, error) {
	names := p.exact().Names()
	if err := limit.Check("variables", float64(len(names)+1), capacity); err != nil {
		return nil, err
	}
	return (*Poly)(p.exact().Homogenize(sparse.FreshName(names))), nil
}
