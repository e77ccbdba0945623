package algnum

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/run/task"
)

// compute runs f as a task, and words a field that is too large as this package does.
func compute(ctx context.Context, f func() (algebraic.Number, error)) (Number, error) {
	x, err := task.Get(ctx, f)
	return Number(x), tooLarge(err)
}

func tooLarge(err error) error {
	if e, ok := errors.AsType[*numfield.DegreeError](err); ok {
		return fmt.Errorf("%w: it needs a polynomial of degree %d, and MaxDegree is %d", ErrTooLarge, e.Degree, MaxDegree)
	}
	return err
}

// Neg returns -x.
func (x Number) Neg() Number { return Number(x.held().Neg()) }

// Abs returns |x|.
func (x Number) Abs() Number {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Number) Add(y Number) (Number, error) { return x.AddContext(unbounded, y) }

// AddContext is [Number.Add] with a context that can end it. To subtract, add y.Neg().
func (x Number) AddContext(ctx context.Context, y Number) (Number, error) {
	return compute(ctx, func() (algebraic.Number, error) { return x.held().Add(ctx, y.held()) })
}

// Sub returns x - y.
func (x Number) Sub(y Number) (Number, error) { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Number) Mul(y Number) (Number, error) { return x.MulContext(unbounded, y) }

// MulContext is [Number.Mul] with a context that can end it.
func (x Number) MulContext(ctx context.Context, y Number) (Number, error) {
	return compute(ctx, func() (algebraic.Number, error) { return x.held().Mul(ctx, y.held()) })
}

// Quo returns x/y.
func (x Number) Quo(y Number) (Number, error) { return x.QuoContext(unbounded, y) }

// QuoContext is [Number.Quo] with a context that can end it.
func (x Number) QuoContext(ctx context.Context, y Number) (Number, error) {
	return compute(ctx, func() (algebraic.Number, error) {
		switch {
		case y.held().Sign(ctx) == 0:
			return algebraic.Number{}, ErrDivisionByZero
		case x.held().Cmp(ctx, y.held()) == 0:
			return FromInt(1).held(), nil
		}
		return x.held().Mul(ctx, y.held().Inv(ctx))
	})
}

// Pow returns x^k. 0^0 is 1.
func (x Number) Pow(k int) (Number, error) { return x.PowContext(unbounded, k) }

// PowContext is [Number.Pow] with a context that can end it.
func (x Number) PowContext(ctx context.Context, k int) (Number, error) {
	return compute(ctx, func() (algebraic.Number, error) {
		value, err := power(ctx, x.held().Element(ctx), k)
		if err != nil && ctx.Err() == nil { // x may be shorter in its own field than in the one it came from
			value, err = power(ctx, algebraic.OfRoot(x.held().Root(ctx)).Element(ctx), k)
		}
		return algebraic.OfElement(value), err
	})
}

// Sqrt returns the square root that is not negative.
func (x Number) Sqrt() (Number, error) { return x.Root(2) }

// Root returns the real k-th root of x, for k ≥ 1, with the sign of x.
func (x Number) Root(k int) (Number, error) { return x.RootContext(unbounded, k) }

// RootContext is [Number.Root] with a context that can end it.
func (x Number) RootContext(ctx context.Context, k int) (Number, error) {
	return compute(ctx, func() (none algebraic.Number, err error) {
		sign := x.held().Sign(ctx)
		switch {
		case k < 1:
			return none, fmt.Errorf("algnum: the order of a root must be positive, not %d", k)
		case k == 1 || sign == 0:
			return x.held(), nil
		case sign < 0 && k%2 == 0:
			return none, ErrNotReal
		}
		size := x.held().Root(ctx)
		if degree := size.Minimal(ctx).Degree(); k > MaxDegree/degree {
			return none, fmt.Errorf("%w: it needs a polynomial of degree %d·%d, and MaxDegree is %d", ErrTooLarge, degree, k, MaxDegree)
		}
		if sign < 0 {
			return algebraic.OfRoot(size.Neg().Root(ctx, k).Neg()), nil
		}
		return algebraic.OfRoot(size.Root(ctx, k)), nil
	})
}

// CosPi returns the cosine of angle·π.
func CosPi(ctx context.Context, angle *big.Rat) (Number, error) {
	return ofAngle(ctx, angle, (*numfield.Field).Cos)
}

// SinPi returns the sine of angle·π.
func SinPi(ctx context.Context, angle *big.Rat) (Number, error) {
	return ofAngle(ctx, angle, (*numfield.Field).Sin)
}

type trigonometric func(*numfield.Field, context.Context, *big.Rat, int) (*numfield.Field, numfield.Element, error)

func ofAngle(ctx context.Context, angle *big.Rat, f trigonometric) (Number, error) {
	angle, err := integer.NotNil(angle)
	if err != nil {
		return Number{}, fmt.Errorf("algnum: %w", err)
	}
	return compute(ctx, func() (algebraic.Number, error) {
		_, value, err := f(nil, ctx, angle, MaxDegree)
		return algebraic.OfElement(value), err
	})
}

// Eval returns p(x).
func (p Poly) Eval(x Number) Number {
	return ofElement(x.held().Element(unbounded).Eval(unbounded, p.z))
}
