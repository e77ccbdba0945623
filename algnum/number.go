package algnum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"golang.org/x/exp/constraints"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Number is a real algebraic number. The zero value is 0.
type Number algebraic.Number

// unbounded is the context of operations whose cost MaxDegree bounds.
var unbounded = context.Background()

func (x Number) held() algebraic.Number { return algebraic.Number(x) }

// exact returns x with its polynomial, which may take a first computation.
func (x Number) exact() root.Number { return x.held().Root(unbounded) }

func (x Number) floors() root.Floors { return x.held().Floors(unbounded) }

func ofRoot(x root.Number) Number { return Number(algebraic.OfRoot(x)) }

func ofElement(e numfield.Element) Number { return Number(algebraic.OfElement(e)) }

func fraction(x *big.Rat) Number { return ofElement(numfield.Rat(x)) }

// FromInt returns x as a Number.
func FromInt[T constraints.Integer](x T) Number { return fraction(integer.FromInt(x)) }

// FromRat returns x as a Number.
func FromRat(x *big.Rat) (Number, error) {
	x, err := integer.NotNil(x)
	if err != nil {
		return Number{}, fmt.Errorf("algnum: %w", err)
	}
	return fraction(x), nil
}

// MinPoly returns the irreducible integer polynomial with root x, without
// content and with a positive leading coefficient.
func (x Number) MinPoly() Poly { return Poly{x.exact().Minimal(unbounded)} }

// Degree returns the degree of the minimal polynomial.
func (x Number) Degree() int { return x.MinPoly().Degree() }

// Rat returns x and true if x is rational.
func (x Number) Rat() (*big.Rat, bool) {
	if value, ok := x.held().Rat(unbounded); ok {
		return new(big.Rat).Set(value), true
	}
	return nil, false
}

// Sign returns -1, 0 or 1.
func (x Number) Sign() int { return x.held().Sign(unbounded) }

// Cmp returns the sign of x - y.
func (x Number) Cmp(y Number) int { return x.held().Cmp(unbounded, y.held()) }

// Equal reports whether x = y.
func (x Number) Equal(y Number) bool { return x.Cmp(y) == 0 }

// Floor returns the greatest integer that is at most x.
func (x Number) Floor() *big.Int {
	floor, _ := x.floors()(integer.One)
	return floor
}

// Ceil returns the least integer that is at least x.
func (x Number) Ceil() *big.Int {
	floor, exact := x.floors()(integer.One)
	if exact {
		return floor
	}
	return floor.Add(floor, integer.One)
}

// Interval returns the closest multiples of 2^-prec with lo ≤ x ≤ hi.
// Like the other roundings, it takes a precision above 2^26 bits as 2^26.
func (x Number) Interval(prec uint) (lo, hi *big.Rat) {
	k := int(min(prec, maxBits))
	floor, exact := x.floors()(integer.Pow2(k))
	lo = integer.Scaled(floor, -k)
	if !exact {
		floor.Add(floor, integer.One)
	}
	return lo, integer.Scaled(floor, -k)
}

// Decimal returns x correctly rounded to the given places after the point, none
// if that is negative. A half goes to the even digit.
func (x Number) Decimal(places int) string {
	return x.floors().Decimal(min(max(places, 0), maxBits*3/10))
}

// Float returns x correctly rounded to prec bits, or to 53 if prec is 0.
func (x Number) Float(prec uint) *big.Float {
	if prec == 0 {
		prec = 53
	}
	return x.floors().Float(min(prec, maxBits))
}

// Float64 returns the float64 nearest to x.
func (x Number) Float64() float64 {
	value, _ := x.Float(53).Float64()
	if math.Abs(value) > 0x1p-1022 {
		return value
	}
	lo, hi := x.Interval(1076) // a subnormal has fewer bits: round only once
	value, _ = lo.Quo(lo.Add(lo, hi), big.NewRat(2, 1)).Float64()
	return value
}

// FromFloat64 returns the exact value of x, which is a fraction over a power of two.
func FromFloat64(x float64) (Number, error) {
	if math.IsNaN(x) {
		return Number{}, errors.New("algnum: the float is not a number")
	}
	return FromFloat(big.NewFloat(x))
}

// FromFloat returns the exact value of x.
func FromFloat(x *big.Float) (Number, error) {
	if x == nil || x.IsInf() {
		return Number{}, errors.New("algnum: the float is nil or infinite")
	}
	if exponent := x.MantExp(nil); exponent > maxBits || exponent < -maxBits {
		return Number{}, fmt.Errorf("%w: the float has the exponent %d", ErrTooLarge, exponent)
	}
	value, _ := x.Rat(nil)
	return fraction(value), nil
}

// Conjugates returns the real roots of x's minimal polynomial in increasing order. x is one of them.
func (x Number) Conjugates(ctx context.Context) ([]Number, error) {
	return task.Get(ctx, func() (conjugates []Number, err error) {
		for _, y := range root.Irreducible(x.held().Root(ctx).Minimal(ctx)).Isolate(ctx, nil) {
			conjugates = append(conjugates, ofRoot(y))
		}
		return conjugates, nil
	})
}

// MinPolyContext is [Number.MinPoly] with a context that can end it. The polynomial is
// kept, so Degree, String and MinPoly then have little left to do.
func (x Number) MinPolyContext(ctx context.Context) (Poly, error) {
	return task.Get(ctx, func() (Poly, error) { return Poly{x.held().Root(ctx).Minimal(ctx)}, nil })
}
