package exact

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Calculus is the [formula.Calculus] of one polynomial. It is not safe to share.
type Calculus struct {
	n      int
	part   func(ctx context.Context, member, degree int) Form
	values map[*formula.Formula]Form
}

// Evaluate returns the value of a formula. It remembers that, and those of the steps on the way.
func (c *Calculus) Evaluate(ctx context.Context, f *formula.Formula) Form {
	if value, known := c.values[f]; known {
		return value
	}
	operands := make([]Form, len(f.Of))
	for i, operand := range f.Of {
		operands[i] = c.Evaluate(ctx, operand)
	}
	c.values[f] = formula.Apply(ctx, c, c.n, f, operands)
	return c.values[f]
}

// Part returns the part of a degree of a member.
func (c *Calculus) Part(ctx context.Context, member, degree int) Form {
	return c.part(ctx, member, degree)
}

// SquaredRadius returns x·x.
func (c *Calculus) SquaredRadius(ctx context.Context) Form {
	limit.Charge(ctx, workPerTerm*float64(c.n), 0)
	total := newSum(ctx, 1)
	for v := range c.n {
		total.add(sparse.NewMonomial([]sparse.Power{{Var: v, Exp: 2}}), integer.One, []big.Int{*big.NewInt(1)})
	}
	return total.over(nil, integer.One)
}

// Add returns p + sign·q.
func (c *Calculus) Add(ctx context.Context, p, q Form, sign int) Form {
	field := numfield.Join(p.Coefs.Field, q.Coefs.Field)
	p.Coefs, q.Coefs = p.Coefs.In(field), q.Coefs.In(field)
	total := newSum(ctx, max(len(p.Coefs.Powers), len(q.Coefs.Powers)))
	addAll := func(form Form, factor *big.Int) {
		chargeTerms(ctx, form, float64(len(form.Monomials)), factor.BitLen())
		for i, m := range form.Monomials {
			total.add(m, factor, form.numerator(i))
		}
	}
	addAll(p, q.Coefs.Den)
	addAll(q, integer.Mul(p.Coefs.Den, big.NewInt(int64(sign))))
	return total.over(field, integer.Mul(p.Coefs.Den, q.Coefs.Den))
}

// Divide returns p over a positive integer.
func (c *Calculus) Divide(_ context.Context, p Form, by *big.Int) Form {
	p.Coefs.Den = integer.Mul(p.Coefs.Den, by)
	return p
}

// Gradient returns the first derivatives.
func (c *Calculus) Gradient(ctx context.Context, p Form) []Form {
	sums := make([]*sum, c.n)
	for v := range sums {
		sums[v] = newSum(ctx, len(p.Coefs.Powers))
	}
	differentiate(ctx, p, 1, func(v int) *sum { return sums[v] })
	out := make([]Form, c.n)
	for v, total := range sums {
		out[v] = total.over(p.Coefs.Field, p.Coefs.Den)
	}
	return out
}

// Laplacian returns Δp.
func (c *Calculus) Laplacian(ctx context.Context, p Form) Form {
	total := newSum(ctx, len(p.Coefs.Powers))
	differentiate(ctx, p, 2, func(int) *sum { return total })
	return total.over(p.Coefs.Field, p.Coefs.Den)
}

// differentiate adds the numerators of p's derivative of an order by each variable v to into(v).
func differentiate(ctx context.Context, p Form, order int, into func(v int) *sum) {
	count := 0.0
	for _, m := range p.Monomials {
		for j := range m.Len() {
			if m.At(j).Exp >= order {
				count++
			}
		}
	}
	const factorBits = 32 // an exponent has at most 16
	chargeTerms(ctx, p, count, factorBits)

	var powers []sparse.Power
	var factor big.Int
	for i, m := range p.Monomials {
		task.Check(ctx)
		for j := range m.Len() {
			power := m.At(j)
			if power.Exp < order {
				continue
			}
			powers = m.Powers(powers[:0])
			powers[j].Exp -= order
			factor.MulRange(int64(power.Exp-order+1), int64(power.Exp))
			into(power.Var).add(sparse.NewMonomial(powers), &factor, p.numerator(i))
		}
	}
}
