// Package expr evaluates the arithmetic in the text of a polynomial. It knows
// no spellings: the lenient reader and the certificates' strict one both call it.
//
// A method returns an error if an operation makes no polynomial, and stops the
// task at a limit.
package expr

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An Evaluator computes with values in the same variables.
type Evaluator struct {
	sparse.Expander
	Names    []string // the variables; more may be appended between operations
	Rounding int      // bits to which irrational constants are rounded; 0 refuses them

	scratch []sparse.Power
}

// A Value is poly if that is not nil, and otherwise one term, which spares an
// expanded text the cost of general arithmetic. Nil integers are 1, so the zero
// Value is 1.
type Value struct {
	poly     *sparse.Poly
	num, den *big.Int
	powers   []sparse.Power
}

// Fraction returns num/den, for den > 0 or nil. It keeps its arguments.
func Fraction(num, den *big.Int) Value { return Value{num: num, den: den} }

// Rat returns x, which it keeps.
func Rat(x *big.Rat) Value { return Value{num: x.Num(), den: integer.Denom(x)} }

// Int returns k.
func Int(k int64) Value { return Value{num: big.NewInt(k)} }

// Product returns a product of powers of variables. It does not change the slice.
func Product(powers []sparse.Power) Value { return Value{powers: slices.Clip(powers)} }

// Own returns v in storage of its own, with room for some more factors.
func (v Value) Own() Value {
	v.powers = append(make([]sparse.Power, 0, 4), v.powers...)
	return v
}

// SplitLast splits a product of several variables before the last one.
func (v Value) SplitLast() (before, last Value, ok bool) {
	n := len(v.powers)
	if n < 2 {
		return before, v, false
	}
	return Product(v.powers[:n-1]), Product(v.powers[n-1:]), true
}

func orOne(x *big.Int) *big.Int {
	if x == nil {
		return integer.One
	}
	return x
}

// term returns a value that is one term.
func (e *Evaluator) term(v Value) sparse.Term {
	degree := 0.0
	for _, power := range v.powers {
		degree += float64(power.Exp)
	}
	task.Require(limit.Check("degree", degree, e.Limits.Degree))
	num, den := orOne(v.num), orOne(v.den)
	e.Spend(float64(num.BitLen()) * float64(den.BitLen()) / 4096)
	e.scratch = append(e.scratch[:0], v.powers...)
	return sparse.Term{Monomial: sparse.NewMonomial(e.scratch), Degree: int(degree), Coef: integer.Fraction(num, den)}
}

// Poly returns v expanded.
func (e *Evaluator) Poly(v Value) *sparse.Poly {
	if v.poly != nil {
		return v.poly.Renamed(e.Names)
	}
	return sparse.New(e.Names, []sparse.Term{e.term(v)}, sparse.Blur{})
}

// constant returns the midpoint and radius of a value without variables.
func (e *Evaluator) constant(v Value) (mid *big.Rat, radius *big.Float, ok bool) {
	if v.poly == nil && len(v.powers) == 0 {
		return e.term(v).Coef, nil, true
	}
	p := e.Poly(v)
	return p.Coefficient(""), p.Blur().Radius, p.Reach() == 0
}

// IsConstant reports whether v has no variable.
func (e *Evaluator) IsConstant(v Value) bool {
	_, _, ok := e.constant(v)
	return ok
}

// Rational returns v if it is exactly a rational number.
func (e *Evaluator) Rational(v Value) (*big.Rat, bool) {
	mid, radius, ok := e.constant(v)
	return mid, ok && radius == nil
}

func (e *Evaluator) mulInts(a, b *big.Int) *big.Int {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	task.Require(limit.Check("number", float64(a.BitLen()+b.BitLen()-1), e.Limits.Number))
	e.Spend(float64(a.BitLen()+64) * float64(b.BitLen()+64) / 4096)
	return new(big.Int).Mul(a, b)
}

// Times returns a·b, and may reuse the storage of a value from [Value.Own].
func (e *Evaluator) Times(a, b Value) Value {
	if a.poly != nil || b.poly != nil {
		return Value{poly: e.Mul(e.Poly(a), e.Poly(b))}
	}
	if len(a.powers) > e.Limits.Degree {
		a.powers = e.term(a).Monomial.Powers(nil)
	}
	return Value{num: e.mulInts(a.num, b.num), den: e.mulInts(a.den, b.den), powers: append(a.powers, b.powers...)}
}

// copyCost is the work of moving one term to another polynomial.
const copyCost = 200

// Negate returns -v.
func (e *Evaluator) Negate(v Value) Value {
	if v.poly != nil {
		e.Spend(copyCost * float64(len(v.poly.Terms())))
		return Value{poly: v.poly.Neg()}
	}
	v.num = new(big.Int).Neg(orOne(v.num))
	return v
}

// A Sum gathers many values, and sorts their terms once.
type Sum struct {
	e     *Evaluator
	terms []sparse.Term
	blur  sparse.Blur
	room  int // the number of terms at which like ones are collected early
}

// NewSum returns the empty sum.
func (e *Evaluator) NewSum() *Sum { return &Sum{e: e, room: e.Limits.Terms} }

// Add adds v to s.
func (s *Sum) Add(v Value) {
	task.Check(s.e.Ctx)
	if v.poly == nil {
		s.terms = append(s.terms, s.e.term(v))
	} else {
		s.e.Spend(copyCost * float64(len(v.poly.Terms())))
		s.terms, s.blur = append(s.terms, v.poly.Terms()...), s.blur.Plus(v.poly.Blur())
	}
	if len(s.terms) > s.room {
		s.terms = s.Value().poly.Terms()
		s.room = len(s.terms) + s.e.Limits.Terms/4
	}
}

// Value returns the total, after which s must not be added to.
func (s *Sum) Value() Value {
	p := s.e.Collect(s.e.Names, s.terms, s.blur)
	return Value{poly: p}
}

// Total returns the sum of values.
func (e *Evaluator) Total(values ...Value) Value {
	sum := e.NewSum()
	for _, v := range values {
		sum.Add(v)
	}
	return sum.Value()
}

// Difference returns a - b.
func (e *Evaluator) Difference(a, b Value) Value { return e.Total(a, e.Negate(b)) }
