package expr

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

func (e *Evaluator) blurred(mid *big.Rat, radius *big.Float) Value {
	return Value{poly: sparse.New(e.Names, []sparse.Term{{Coef: mid}}, sparse.Blur{Radius: radius})}
}

// relative returns 2·radius/|mid|, or an error unless that is below 1.
func relative(mid *big.Rat, radius *big.Float) (*big.Float, error) {
	if mid.Sign() != 0 {
		z := integer.Up().SetRat(new(big.Rat).Abs(new(big.Rat).Inv(mid)))
		z = integer.UpMul(z, radius)
		if z.SetMantExp(z, 1).Cmp(big.NewFloat(1)) < 0 {
			return z, nil
		}
	}
	return nil, errors.New("this number cannot be told from zero at the precision in use")
}

// Invert returns 1/v.
func (e *Evaluator) Invert(v Value) (Value, error) {
	if v.IsNumber() && orOne(v.num).Sign() > 0 {
		return Value{num: v.den, den: v.num}, nil
	}
	if c, pi, ok := e.irrationalConstant(v); ok {
		e.Spend(4 * float64(c.Field().Degree()) * c.Field().MulCost(c.Field().Degree()*c.Height()))
		return e.exactly(c.Inv(e.Ctx), pi.Neg(pi)), nil
	}
	mid, radius, ok := e.constant(v)
	switch {
	case !ok:
		return v, errors.New("dividing by a variable, or a negative power of one, is not a polynomial")
	case radius != nil:
		// |1/(c+δ) - 1/c| ≤ 2r/c² for |δ| ≤ r ≤ |c|/2.
		slack, err := relative(mid, radius)
		if err != nil {
			return v, err
		}
		inverse := new(big.Rat).Inv(mid)
		return e.blurred(inverse, integer.UpMul(slack, integer.Up().SetRat(new(big.Rat).Abs(inverse)))), nil
	case mid.Sign() == 0:
		return v, ErrDivisionByZero
	}
	return Rat(new(big.Rat).Inv(mid)), nil
}

// Raise returns v^exponent.
func (e *Evaluator) Raise(v, exponent Value) (_ Value, err error) {
	k, ok := e.Rational(exponent)
	if !ok && e.IsConstant(v) && e.IsConstant(exponent) {
		return e.irrationalPower(v, exponent)
	}
	if !ok {
		return v, errors.New("an exponent must be a rational number; this is not a polynomial")
	}
	if !k.IsInt() {
		if v, err = e.Root(v, k.Denom()); err != nil {
			return v, err
		}
	}
	if k.Sign() < 0 {
		if v, err = e.Invert(v); err != nil {
			return v, err
		}
	}
	return e.Power(v, math.Abs(integer.Float(k.Num(), 0))), nil
}

// Power returns v^n, for a whole number n ≥ 0.
func (e *Evaluator) Power(v Value, n float64) Value {
	if isVariable := v.poly == nil && v.num == nil && v.den == nil && len(v.powers) == 1; isVariable {
		x := v.powers[0]
		task.Require(limit.Check("degree", n*float64(x.Exp), e.Limits.Degree))
		return Value{powers: []sparse.Power{{Var: x.Var, Exp: x.Exp * int(min(n, math.MaxUint16))}}}
	}
	base := e.Poly(v)
	if base.Reach() > 0 {
		task.Require(limit.Check("degree", n*float64(base.Reach()), e.Limits.Degree))
	}
	task.Require(limit.Check("number", n, min(e.Limits.Number, 1<<30)))
	return Value{poly: e.Pow(base, int(n))}
}

// maxRootOrder bounds the order of a root.
const maxRootOrder = 1000

// Root returns the real root of the given order of a constant.
func (e *Evaluator) Root(v Value, order *big.Int) (Value, error) {
	switch {
	case !e.IsConstant(v):
		return v, errors.New("a root or fractional power of a variable is not a polynomial")
	case order.Sign() <= 0 || order.Cmp(big.NewInt(maxRootOrder)) > 0:
		return v, fmt.Errorf("the order of a root must be from 1 to %d", maxRootOrder)
	}
	k := int(order.Int64())
	if c, pi, ok := e.irrationalConstant(v); ok {
		return e.exactRoot(c, pi, k)
	}
	mid, radius, _ := e.constant(v)
	if mid.Sign() < 0 {
		return v, ErrNegativeRoot
	}
	e.SpendOnNumber(float64(max(mid.Num().BitLen(), integer.Denom(mid).BitLen())))
	if radius == nil {
		num, exactNum := integer.Root(mid.Num(), k)
		den, exactDen := integer.Root(integer.Denom(mid), k)
		if exactNum && exactDen {
			return Value{num: num, den: den}, nil
		}
	}
	if e.Algebraic {
		return e.exactRoot(numfield.Rat(mid), new(big.Rat), k)
	}
	if e.Rounding == 0 {
		return v, irrational("this root")
	}
	scale := e.Rounding + 2 - (mid.Num().BitLen()-integer.Denom(mid).BitLen())/k
	e.SpendOnNumber(float64(k) * float64(e.Rounding+2))
	floor, _ := integer.Root(integer.Floor(mid.Num(), integer.Denom(mid), k*scale), k)
	slack := integer.UpAbs(integer.One, -scale)
	if radius != nil {
		// Above c/2 the slope of the root is at most 2·root(c)/c.
		drift, err := relative(mid, radius)
		if err != nil {
			return v, err
		}
		slack.Add(slack, integer.UpMul(drift, integer.UpAbs(new(big.Int).Add(floor, integer.One), -scale)))
	}
	return e.blurred(integer.Scaled(floor, -scale), slack), nil
}

// Pi returns π.
func (e *Evaluator) Pi() (Value, error) {
	if e.Algebraic {
		return e.exactly(numfield.Int(1), big.NewRat(1, 1)), nil
	}
	if e.Rounding == 0 {
		return Value{}, irrational("π")
	}
	e.SpendOnNumber(float64(e.Rounding))
	e.Spend(float64(e.Rounding) * float64(e.Rounding) / 16)
	return e.blurred(integer.Scaled(integer.Pi(e.Rounding), -e.Rounding), integer.UpAbs(integer.One, 1-e.Rounding)), nil
}
