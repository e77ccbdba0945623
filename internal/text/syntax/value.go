package syntax

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// ErrIrrational marks a coefficient that only approximate mode reads.
var ErrIrrational = errors.New("a coefficient is irrational")

// A value is poly if that is not nil, and otherwise one term, which spares
// an expanded text the cost of general arithmetic. Nil integers are 1.
type value struct {
	poly     *sparse.Poly
	num, den *big.Int
	powers   []sparse.Power
}

func orOne(x *big.Int) *big.Int {
	if x == nil {
		return integer.One
	}
	return x
}

func rat(x *big.Rat) value { return value{num: x.Num(), den: integer.Denom(x)} }

// term returns a value that is one term.
func (p *parser) term(v value) sparse.Term {
	degree := 0.0
	for _, power := range v.powers {
		degree += float64(power.Exp)
	}
	task.Require(limit.Check("degree", degree, p.Limits.Degree))
	num, den := orOne(v.num), orOne(v.den)
	p.Spend(float64(num.BitLen()) * float64(den.BitLen()) / 4096)
	p.scratch = append(p.scratch[:0], v.powers...)
	return sparse.Term{Monomial: sparse.NewMonomial(p.scratch), Degree: int(degree), Coef: integer.Fraction(num, den)}
}

func (p *parser) expand(v value) *sparse.Poly {
	if v.poly != nil {
		return v.poly.Renamed(p.names)
	}
	return sparse.New(p.names, []sparse.Term{p.term(v)}, sparse.Blur{})
}

// constant returns the midpoint and radius of a value without variables.
func (p *parser) constant(v value) (mid *big.Rat, radius *big.Float, ok bool) {
	if v.poly == nil && len(v.powers) == 0 {
		return p.term(v).Coef, nil, true
	}
	q := p.expand(v)
	return q.Coefficient(""), q.Blur().Radius, q.Reach() == 0
}

func (p *parser) blurred(mid *big.Rat, radius *big.Float) value {
	return value{poly: sparse.New(p.names, []sparse.Term{{Coef: mid}}, sparse.Blur{Radius: radius})}
}

func (p *parser) mulInts(a, b *big.Int) *big.Int {
	if a == nil || b == nil {
		if a == nil {
			return b
		}
		return a
	}
	task.Require(limit.Check("number", float64(a.BitLen()+b.BitLen()-1), p.Limits.Number))
	p.Spend(float64(a.BitLen()+64) * float64(b.BitLen()+64) / 4096)
	return new(big.Int).Mul(a, b)
}

// mul returns a·b, and may reuse the storage of a.
func (p *parser) mul(a, b value) value {
	if a.poly != nil || b.poly != nil {
		return value{poly: p.Mul(p.expand(a), p.expand(b))}
	}
	if len(a.powers) > p.Limits.Degree {
		a.powers = p.term(a).Monomial.Powers(nil)
	}
	return value{num: p.mulInts(a.num, b.num), den: p.mulInts(a.den, b.den), powers: append(a.powers, b.powers...)}
}

func (p *parser) negate(v value) value {
	if v.poly != nil {
		p.Spend(200 * float64(len(v.poly.Terms())))
		return value{poly: v.poly.Neg()}
	}
	v.num = new(big.Int).Neg(orOne(v.num))
	return v
}

// relative returns 2·radius/|mid|, and fails unless that is below 1.
func (p *parser) relative(mid *big.Rat, radius *big.Float, at int) *big.Float {
	if mid.Sign() != 0 {
		z := integer.Up().SetRat(new(big.Rat).Abs(new(big.Rat).Inv(mid)))
		if z.Mul(z, radius).SetMantExp(z, 1).Cmp(big.NewFloat(1)) < 0 {
			return z
		}
	}
	p.fail(at, "this number cannot be told from zero at the precision in use")
	return nil
}

// invert returns 1/v. at is the place to blame.
func (p *parser) invert(v value, at int) value {
	if v.poly == nil && len(v.powers) == 0 && orOne(v.num).Sign() > 0 {
		return value{num: v.den, den: v.num}
	}
	mid, radius, ok := p.constant(v)
	switch {
	case !ok:
		p.fail(at, "dividing by a variable, or a negative power of one, is not a polynomial")
	case radius != nil:
		// |1/(c+δ) - 1/c| ≤ 2r/c² for r ≤ |c|/2.
		slack := p.relative(mid, radius, at)
		inverse := new(big.Rat).Inv(mid)
		return p.blurred(inverse, slack.Mul(slack, integer.Up().SetRat(new(big.Rat).Abs(inverse))))
	case mid.Sign() == 0:
		p.fail(at, "division by zero")
	}
	return rat(new(big.Rat).Inv(mid))
}

// raise returns v^exponent.
func (p *parser) raise(v, exponent value, at int) value {
	k, radius, ok := p.constant(exponent)
	if !ok || radius != nil {
		p.fail(at, "an exponent must be a rational number; this is not a polynomial")
	}
	if !k.IsInt() {
		v = p.root(v, k.Denom(), at)
	}
	if k.Sign() < 0 {
		v = p.invert(v, at)
	}
	n := math.Abs(integer.Float(k.Num(), 0))
	if v.poly == nil && v.num == nil && v.den == nil && len(v.powers) == 1 {
		task.Require(limit.Check("degree", n*float64(v.powers[0].Exp), p.Limits.Degree))
		return value{powers: []sparse.Power{{Var: v.powers[0].Var, Exp: v.powers[0].Exp * int(min(n, math.MaxUint16))}}}
	}
	base := p.expand(v)
	if base.Reach() > 0 {
		task.Require(limit.Check("degree", n*float64(base.Reach()), p.Limits.Degree))
	}
	task.Require(limit.Check("number", n, min(p.Limits.Number, 1<<30)))
	return value{poly: p.Pow(base, int(n))}
}

func (p *parser) needRounding(at int, what string) {
	if p.Rounding == 0 {
		task.Stop(p.errorAt(at, ErrIrrational, what+" is irrational, and exact mode takes rational coefficients; approximate mode (--approx, or poly.WithRounding and certify.Approx) reads it"))
	}
}

// root returns the real root of the given order of a constant.
func (p *parser) root(v value, order *big.Int, at int) value {
	mid, radius, ok := p.constant(v)
	switch {
	case !ok:
		p.fail(at, "a root or fractional power of a variable is not a polynomial")
	case order.Sign() <= 0 || order.Cmp(big.NewInt(1000)) > 0:
		p.fail(at, "the order of a root must be from 1 to 1000")
	case mid.Sign() < 0:
		p.fail(at, "a root of a negative number is not real, or could be complex; take the sign out")
	}
	k := int(order.Int64())
	p.SpendOnNumber(float64(max(mid.Num().BitLen(), integer.Denom(mid).BitLen())))
	if radius == nil {
		num, exactNum := integer.Root(mid.Num(), k)
		if den, exactDen := integer.Root(integer.Denom(mid), k); exactNum && exactDen {
			return value{num: num, den: den}
		}
	}
	p.needRounding(at, "this root")
	scale := p.Rounding + 2 - (mid.Num().BitLen()-integer.Denom(mid).BitLen())/k
	p.SpendOnNumber(float64(k) * float64(p.Rounding+2))
	floor, _ := integer.Root(integer.Floor(mid.Num(), integer.Denom(mid), k*scale), k)
	slack := integer.UpAbs(integer.One, -scale)
	if radius != nil { // the slope of the root above c/2 is at most 2·root(c)/c
		drift := p.relative(mid, radius, at)
		slack.Add(slack, drift.Mul(drift, integer.UpAbs(new(big.Int).Add(floor, integer.One), -scale)))
	}
	return p.blurred(integer.Scaled(floor, -scale), slack)
}

func (p *parser) pi(at int) value {
	p.needRounding(at, "π")
	p.SpendOnNumber(float64(p.Rounding))
	p.Spend(float64(p.Rounding) * float64(p.Rounding) / 16)
	return p.blurred(integer.Scaled(integer.Pi(p.Rounding), -p.Rounding), integer.UpAbs(integer.One, 1-p.Rounding))
}

// number returns the exact value of a number token.
func (p *parser) number(t token) value {
	mantissa, exponent, scaled := strings.Cut(t.text, " ")
	whole, part, _ := strings.Cut(mantissa, ".")
	power := -float64(len(part))
	if scaled {
		letter, digits := exponent[:1], exponent[1:]
		if p.couldBeVariable(letter, digits) {
			p.fail(t.at, quote(p.text[t.at:t.to])+" could be a number with an exponent or a product with the variable "+letter+"; write *10^ or *")
		}
		e, _ := strconv.ParseFloat(digits, 64)
		power += e
	}
	task.Require(limit.Check("number", (float64(len(whole)+len(part))+max(power, 0))*math.Log2(10)-4, p.Limits.Number))
	v := value{num: integer.Digits(whole + part)}
	if power != 0 {
		p.SpendOnNumber(math.Abs(power) * math.Log2(10))
	}
	if power > 0 {
		v.num.Mul(v.num, integer.Pow10(int(power)))
	} else if power < 0 {
		v.den = integer.Pow10(int(-power))
	}
	return v
}

// couldBeVariable reports whether the letter of an exponent, as in 2e-1, is
// also a variable of a text that leaves out product signs.
func (p *parser) couldBeVariable(letter, digits string) bool {
	if p.star && !p.glued {
		return false
	}
	same := func(name string) bool {
		return name == letter || isDigit(digits[0]) && strings.TrimRight(name, "0123456789") == letter
	}
	if p.declared != nil {
		return slices.ContainsFunc(p.names, same)
	}
	return p.letters[letter] > 0 || isDigit(digits[0]) && p.letters[letter+digits]+p.letters[letter+"0"]+p.letters[letter+"1"]+p.letters[letter+"2"] > 0
}

// total returns the sum of values.
func (p *parser) total(values []value) value {
	var terms []sparse.Term
	var blur sparse.Blur
	for _, v := range values {
		q := p.expand(v)
		p.Spend(200 * float64(len(q.Terms())))
		terms, blur = append(terms, q.Terms()...), blur.Plus(q.Blur())
	}
	return value{poly: p.collect(terms, blur)}
}
