package sparse

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// MaxFieldDegree bounds the degree of the number field of a text's coefficients, and of a pair's.
const MaxFieldDegree = 64

// ErrUnlikePi says that two polynomials cannot be added or compared exactly.
var ErrUnlikePi = errors.New("only a power of π that multiplies every term can be kept exact")

// mapValues returns p with change applied to each coefficient.
func (p *Poly) mapValues(change func(Term) numfield.Element) *Poly {
	terms := make([]Term, len(p.Terms()))
	for i, t := range p.Terms() {
		terms[i] = NewTerm(change(t), t.Monomial)
	}
	return New(p.Names(), terms, p.Blur()).TimesPi(p.Pi())
}

// ScaleDegrees returns an exact p with its part of each degree k times factor(k).
func (p *Poly) ScaleDegrees(factor func(k int) numfield.Element) *Poly {
	return p.mapValues(func(t Term) numfield.Element { return t.Value().Mul(factor(t.Degree)) })
}

// Into returns a field that extends k by p's, and p with its coefficients in that tower.
func (p *Poly) Into(ctx context.Context, k *numfield.Field, maxDegree int) (*numfield.Field, *Poly, error) {
	merged, into, err := k.Merge(ctx, p.Field(), maxDegree)
	switch {
	case err != nil:
		return nil, nil, err
	case merged.Degree() > maxDegree:
		return nil, nil, &numfield.DegreeError{Degree: merged.Degree(), Max: maxDegree}
	case merged.Extends(p.Field()):
		return merged, p, nil
	}
	limit.Charge(ctx, float64(len(p.terms))*merged.MulCost(p.Height()), 0)
	return merged, p.mapValues(func(t Term) numfield.Element { return into(t.Value()) }), nil
}

// Rounded returns a rational polynomial near p, to about prec bits in each coefficient.
// Its blur covers the difference.
func (p *Poly) Rounded(ctx context.Context, prec int) *Poly {
	if p.IsRational() {
		return p
	}
	factor := piPower(p.pi, prec)
	terms, radius := slices.Clone(p.terms), integer.Up()
	for i, t := range terms {
		value := t.Value()
		around := value.Enclose(ctx, max(0, prec-value.Magnitude(ctx)))
		around = around.At(around.Prec + factor.Prec).Mul(factor)
		terms[i] = Term{Monomial: t.Monomial, Degree: t.Degree, Coef: integer.Scaled(around.Lo, -around.Prec)}
		radius.Add(radius, integer.UpAbs(new(big.Int).Sub(around.Hi, around.Lo), -around.Prec))
	}
	return New(p.names, terms, Blur{radius, p.Degree()})
}

// piPower encloses π to a power, or to none, with about prec bits.
func piPower(power *big.Rat, prec int) root.Interval {
	result := root.Interval{Lo: integer.One, Hi: integer.One}
	if power == nil {
		return result
	}
	count, order := int(new(big.Int).Abs(power.Num()).Int64()), int(power.Denom().Int64())
	base := root.Pi(prec + 2*count + 32).Root(order)
	if power.Sign() < 0 {
		base = base.Inv()
	}
	for range count {
		result = result.Mul(base)
	}
	return result
}

// maxPiPower bounds the numerator and the denominator of a power of π.
const maxPiPower = 1000

// WithPi returns p times a power of π, within the limit on those.
func WithPi(p *Poly, power *big.Rat) *Poly {
	p = p.TimesPi(power)
	if pi := p.Pi(); pi != nil {
		task.Require(limit.Check("degree", max(math.Abs(integer.Float(pi.Num(), 0)), integer.Float(pi.Denom(), 0)), maxPiPower))
	}
	return p
}

// mulOver returns the product of the terms of p and q, which are not both rational.
func (e *Expander) mulOver(p, q *Poly) *Poly {
	k := numfield.Join(p.field, q.field)
	a, b := e.coordinates(p, k), e.coordinates(q, k)
	pairs, width := float64(len(p.terms))*float64(len(q.terms)), len(a.Powers)+len(b.Powers)-1
	count := min(pairs, monomials(len(p.names), p.terms[len(p.terms)-1].Degree+q.terms[len(q.terms)-1].Degree, p.Degree()+q.Degree()))
	size := a.Height() + b.Height()
	e.admit(count, float64(size), float64(a.Den.BitLen()+b.Den.BitLen()))
	e.Make(count*k.MulCost(size), count*float64(width)*float64(256+size))
	e.Spend(pairs * float64(len(a.Powers)*len(b.Powers)) * pairCost(float64(a.Height()), float64(b.Height())))

	// Products gather as polynomials in the generator, and each is reduced once.
	index := map[Monomial]int{}
	var order []Monomial
	var sums [][]big.Int
	var key []byte
	var term big.Int
	for i, s := range p.terms {
		task.Check(e.Ctx)
		for j, t := range q.terms {
			key = appendProduct(key[:0], s.Monomial, t.Monomial)
			at, found := index[Monomial(key)]
			if !found {
				at = len(sums)
				order, sums = append(order, Monomial(key)), append(sums, make([]big.Int, width))
				index[order[at]] = at
			}
			for u, x := range a.Powers {
				for v, y := range b.Powers {
					sums[at][u+v].Add(&sums[at][u+v], term.Mul(&x.A[i], &y.A[j]))
				}
			}
		}
	}
	terms, den := make([]Term, len(sums)), integer.Mul(a.Den, b.Den)
	for i, sum := range sums {
		task.Check(e.Ctx)
		terms[i] = NewTerm(k.Element(zpoly.Trim(sum), den), order[i])
	}
	return New(p.names, terms, Blur{})
}

// coordinates returns the coefficients of p as a row over k.
func (e *Expander) coordinates(p *Poly, k *numfield.Field) numfield.Matrix {
	values := make([]numfield.Element, len(p.terms))
	for i, t := range p.terms {
		values[i] = t.Value().In(k)
	}
	return numfield.Gather(e.Ctx, 1, len(values), values)
}

// powOver returns the terms of an irrational p to a power k ≥ 1.
func (e *Expander) powOver(p *Poly, k int) *Poly {
	if len(p.terms) == 1 && k > 1 { // squaring pays only if the terms do not multiply
		half := e.powOver(p, k/2)
		square := e.mulOver(half, half)
		if k%2 == 1 {
			return e.mulOver(square, p)
		}
		return square
	}
	// The result is refused at once if it must be too large.
	count := min(limit.Binomial(len(p.terms)-1+k, len(p.terms)-1), monomials(len(p.Used()), k*p.terms[len(p.terms)-1].Degree, k*p.Degree()))
	task.Require(limit.Check("terms", count, e.Limits.Terms))
	power := New(p.names, slices.Clone(p.terms), Blur{})
	for range k - 1 {
		power = e.mulOver(power, p)
	}
	return power
}
