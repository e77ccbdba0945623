package poly

import (
	"context"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/rational"
)

// combine applies op to p and q in common variables.
func combine(p, q *Poly, op func(a, b *sparse.Poly) *sparse.Poly) (*Poly, error) {
	return run(context.Background(), func(context.Context) *sparse.Poly {
		names := sparse.Union(p.exact().Names(), q.exact().Names())
		task.Require(limit.Check("variables", float64(len(names)), capacity))
		a, _ := p.exact().Over(names)
		b, _ := q.exact().Over(names)
		return op(a, b)
	})
}

func expander(ctx context.Context) *sparse.Expander {
	return &sparse.Expander{Ctx: ctx, Limits: limit.Default()}
}

// Add returns p + q.
func (p *Poly) Add(q *Poly) (*Poly, error) { return combine(p, q, (*sparse.Poly).Add) }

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
func (p *Poly) Mul(q *Poly) (*Poly, error) { return combine(p, q, expander(context.Background()).Mul) }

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
		return nil, fmt.Errorf("poly: a point of %d entries is given for %d variables", point.Len(), n)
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
