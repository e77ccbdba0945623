package expr

import (
	"errors"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// The functions in this file take constants. Each is exact where its value is algebraic
// for a plain reason. Elsewhere it is rounded, with a radius that covers both the
// enclosure of the value and the radius of the argument.

var errNotConstant = errors.New("a function of a variable is not a polynomial")

// enclosed returns the number in an interval, with a further error that may be nil.
func (e *Evaluator) enclosed(around root.Interval, further *big.Float) Value {
	radius := integer.UpAbs(new(big.Int).Sub(around.Hi, around.Lo), -around.Prec)
	if further != nil {
		radius.Add(radius, further)
	}
	return e.blurred(integer.Scaled(around.Lo, -around.Prec), radius)
}

// argument returns the midpoint and radius of the argument of a function that must be
// rounded, and the bits to work with.
func (e *Evaluator) argument(name string, v Value) (mid *big.Rat, radius *big.Float, prec int, err error) {
	switch {
	case !e.IsConstant(v):
		return nil, nil, 0, errNotConstant
	case e.Rounding == 0 || e.Algebraic:
		return nil, nil, 0, transcendental("this " + name)
	}
	mid, radius, _ = e.constant(v)
	// A tiny argument may have a tiny value, and a large one loses bits in its reduction.
	size := mid.Num().BitLen() - mid.Denom().BitLen()
	prec = e.Rounding + 3*max(size, -size) + 64
	e.SpendOnNumber(float64(prec))
	e.Spend(8 * float64(prec) * integer.MulCost(prec, prec))
	return mid, radius, prec, nil
}

func (e *Evaluator) is(v Value, k int64) bool {
	value, ok := e.Rational(v)
	return ok && value.Cmp(big.NewRat(k, 1)) == 0
}

// Cos returns the cosine of v.
func (e *Evaluator) Cos(v Value) (Value, error) {
	if angle, ok := e.angle(v); ok {
		return e.adjoined(e.Field.Cos(e.Ctx, angle, sparse.MaxFieldDegree))
	}
	if e.is(v, 0) {
		return Int(1), nil
	}
	mid, radius, prec, err := e.argument("cosine", v)
	if err != nil {
		return v, err
	}
	return e.enclosed(root.Cos(root.Fraction(mid).Enclose(e.Ctx, prec)), radius), nil // the slope is at most 1
}

// Sin returns the sine of v.
func (e *Evaluator) Sin(v Value) (Value, error) {
	if angle, ok := e.angle(v); ok {
		return e.adjoined(e.Field.Sin(e.Ctx, angle, sparse.MaxFieldDegree))
	}
	if e.is(v, 0) {
		return Int(0), nil
	}
	mid, radius, prec, err := e.argument("sine", v)
	if err != nil {
		return v, err
	}
	halfPi := root.Pi(prec)
	halfPi.Prec++
	return e.enclosed(root.Cos(halfPi.Add(root.Fraction(mid).Enclose(e.Ctx, prec).Neg())), radius), nil
}

// Exp returns e^v.
func (e *Evaluator) Exp(v Value) (Value, error) {
	if e.is(v, 0) {
		return Int(1), nil
	}
	mid, radius, prec, err := e.argument("exponential", v)
	if err != nil {
		return v, err
	}
	size, _ := new(big.Rat).Abs(mid).Float64()
	e.SpendOnNumber(2 * size) // the bits of the value, or of its inverse
	around := root.Exp(root.Fraction(mid).Enclose(e.Ctx, prec+2*int(size)))
	if radius == nil {
		return e.enclosed(around, nil), nil
	}
	if radius.Cmp(big.NewFloat(1)) > 0 {
		return v, errors.New("this exponent is too uncertain at the precision in use")
	}
	// |e^δ - 1| ≤ 2|δ| for |δ| ≤ 1.
	return e.enclosed(around, integer.UpMul(radius, integer.UpAbs(around.Hi, 1-around.Prec))), nil
}

// Log returns the natural logarithm of v.
func (e *Evaluator) Log(v Value) (Value, error) {
	if e.is(v, 1) {
		return Int(0), nil
	}
	mid, radius, prec, err := e.argument("logarithm", v)
	if err != nil {
		return v, err
	}
	if mid.Sign() <= 0 {
		return v, errors.New("the logarithm of a number that is not positive is not real")
	}
	if radius != nil { // above c/2 the slope is at most 2/c
		if radius, err = relative(mid, radius); err != nil {
			return v, err
		}
	}
	return e.enclosed(root.Log(root.Fraction(mid).Enclose(e.Ctx, prec)), radius), nil
}

// Atan returns the arctangent of v.
func (e *Evaluator) Atan(v Value) (Value, error) {
	if e.is(v, 0) {
		return Int(0), nil
	}
	mid, radius, prec, err := e.argument("angle", v)
	if err != nil {
		return v, err
	}
	return e.enclosed(root.Atan(root.Fraction(mid).Enclose(e.Ctx, prec)), radius), nil // the slope is at most 1
}

// irrationalPower returns a constant to a power that is not known to be rational.
func (e *Evaluator) irrationalPower(base, exponent Value) (Value, error) {
	if e.Rounding == 0 || e.Algebraic {
		return base, transcendental("a power with an irrational exponent")
	}
	log, err := e.Log(base)
	if err != nil {
		return base, err
	}
	return e.Exp(e.Times(log, exponent))
}
