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
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An Evaluator computes with values in the same variables.
type Evaluator struct {
	sparse.Expander
	Names []string // the variables; more may be appended between operations

	// An irrational constant is kept exact if Algebraic is set, and else rounded to
	// this many bits. With neither it is refused.
	Algebraic bool
	Rounding  int
	// Field holds every exact constant so far, and grows with each new one.
	Field *numfield.Field

	levels   int  // by which Field has grown
	unlikePi bool // whether some sum had different powers of π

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

// IsNumber reports whether v is held as a fraction, as a written number is. It expands nothing.
func (v Value) IsNumber() bool { return v.poly == nil && len(v.powers) == 0 }

// Is reports whether v is held as the integer k.
func (v Value) Is(k int64) bool {
	num, isWhole := orOne(v.num), orOne(v.den).Cmp(integer.One) == 0
	return v.IsNumber() && isWhole && num.IsInt64() && num.Int64() == k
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
func (e *Evaluator) term(v Value) sparse.Term { return e.termBy(integer.Fraction, v) }

// termBy is term, with a given way to make the coefficient.
func (e *Evaluator) termBy(fraction func(num, den *big.Int) *big.Rat, v Value) sparse.Term {
	degree := 0.0
	for _, power := range v.powers {
		degree += float64(power.Exp)
	}
	task.Require(limit.Check("degree", degree, e.Limits.Degree))
	num, den := orOne(v.num), orOne(v.den)
	e.Spend(float64(num.BitLen()) * float64(den.BitLen()) / 4096)
	e.scratch = append(e.scratch[:0], v.powers...)
	return sparse.Term{Monomial: sparse.NewMonomial(e.scratch), Degree: int(degree), Coef: fraction(num, den)}
}

// Poly returns v expanded.
func (e *Evaluator) Poly(v Value) *sparse.Poly {
	if v.poly != nil {
		return v.poly.Renamed(e.Names)
	}
	return sparse.New(e.Names, []sparse.Term{e.term(v)}, sparse.Blur{})
}

// constant returns the midpoint and radius of a rational or rounded value without variables.
func (e *Evaluator) constant(v Value) (mid *big.Rat, radius *big.Float, ok bool) {
	if v.IsNumber() {
		return e.term(v).Coef, nil, true
	}
	p := e.Poly(v)
	if !p.IsRational() {
		return nil, nil, false
	}
	return p.Coefficient(""), p.Blur().Radius, p.Reach() == 0
}

// IsConstant reports whether v has no variable.
func (e *Evaluator) IsConstant(v Value) bool {
	return v.IsNumber() || e.Poly(v).Reach() == 0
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
	e      *Evaluator
	terms  []sparse.Term
	batch  integer.Batch // of the coefficients of terms
	blur   sparse.Blur
	withPi map[string][]*sparse.Poly // the summands with each power of π
	room   int                       // the number of terms at which like ones are collected early
}

// NewSum returns the empty sum.
func (e *Evaluator) NewSum() *Sum { return &Sum{e: e, room: e.Limits.Terms} }

// Add adds v to s.
func (s *Sum) Add(v Value) {
	task.Check(s.e.Ctx)
	if v.poly == nil {
		s.terms = append(s.terms, s.e.termBy(s.batch.Fraction, v))
	} else if pi := v.poly.Pi(); pi != nil {
		s.e.Spend(copyCost * float64(len(v.poly.Terms())))
		if s.withPi == nil {
			s.withPi = map[string][]*sparse.Poly{}
		}
		s.withPi[pi.String()] = append(s.withPi[pi.String()], v.poly)
	} else {
		s.e.Spend(copyCost * float64(len(v.poly.Terms())))
		s.terms, s.blur = append(s.terms, v.poly.Terms()...), s.blur.Plus(v.poly.Blur())
	}
	if len(s.terms) > s.room {
		s.batch.Reduce(s.e.Ctx)
		s.terms = s.e.Collect(s.e.Names, s.terms, s.blur).Terms()
		s.room = len(s.terms) + s.e.Limits.Terms/4
	}
}

// Value returns the total, after which s must not be added to. If different powers
// of π remain in it, it is of no use, and [Evaluator.Err] says so.
func (s *Sum) Value() Value {
	s.batch.Reduce(s.e.Ctx)
	total := s.e.Collect(s.e.Names, s.terms, s.blur)
	for _, polys := range s.withPi {
		var terms []sparse.Term
		for _, p := range polys {
			terms = append(terms, p.Terms()...)
		}
		if part := s.e.Collect(s.e.Names, terms, sparse.Blur{}); part.Degree() >= 0 {
			s.e.unlikePi = s.e.unlikePi || total.Degree() >= 0
			total = part.TimesPi(polys[0].Pi())
		}
	}
	if s.e.unlikePi {
		return Value{}
	}
	return Value{poly: total}
}

// Err returns an error if some sum could not be kept exact. A reader must ask after each one.
func (e *Evaluator) Err() error {
	if e.unlikePi {
		return transcendental("a sum of terms with different powers of π")
	}
	return nil
}

// Of returns a polynomial in the evaluator's first variables as a value.
func Of(p *sparse.Poly) Value { return Value{poly: p} }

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

// Replace returns p with a power of a variable, and the powers of that, replaced by a value.
// It reports false if the variable occurs to another power.
func (e *Evaluator) Replace(p *sparse.Poly, power sparse.Power, by *sparse.Poly) (*sparse.Poly, bool) {
	var groups [][]sparse.Term // by the power of the value that multiplies them
	for _, t := range p.Terms() {
		powers, exp := t.Monomial.Powers(nil), 0
		if i := slices.IndexFunc(powers, func(own sparse.Power) bool { return own.Var == power.Var }); i >= 0 {
			exp, powers[i].Exp = powers[i].Exp, 0
		}
		if exp%power.Exp != 0 {
			return nil, false
		}
		t.Monomial, t.Degree = sparse.NewMonomial(powers), t.Degree-exp
		groups = append(groups, make([][]sparse.Term, max(0, exp/power.Exp+1-len(groups)))...)
		groups[exp/power.Exp] = append(groups[exp/power.Exp], t)
	}
	total := Int(0)
	for _, terms := range slices.Backward(groups) {
		total = e.Total(e.Times(total, Of(by)), Of(sparse.New(e.Names, terms, sparse.Blur{})))
	}
	result := e.Poly(total).TimesPi(p.Pi())
	if blur := p.Blur(); blur.Radius != nil {
		// Each term of p's error gains at most this many factors of the value.
		count, length := blur.Degree/power.Exp, integer.Up().Add(by.Length(), big.NewFloat(1))
		length.Add(length, cmp.Or(by.Blur().Radius, new(big.Float)))
		result = sparse.New(e.Names, result.Terms(), result.Blur().Plus(blur.Times(integer.UpPow(length, count), count*by.Reach())))
	}
	return result, true
}
