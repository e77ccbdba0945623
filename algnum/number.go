package algnum

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"golang.org/x/exp/constraints"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// A Number is a real algebraic number. The zero value is 0.
type Number root.Number

// unbounded is the context of operations whose cost MaxDegree bounds.
var unbounded = context.Background()

func (x Number) exact() root.Number { return root.Number(x) }

func fraction(x *big.Rat) Number { return Number(root.Fraction(x)) }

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
	if value, ok := x.exact().Rat(unbounded); ok {
		return new(big.Rat).Set(value), true
	}
	return nil, false
}

// Sign returns -1, 0 or 1.
func (x Number) Sign() int { return x.exact().Sign() }

// Cmp returns the sign of x - y.
func (x Number) Cmp(y Number) int { return x.exact().Cmp(unbounded, y.exact()) }

// Equal reports whether x = y.
func (x Number) Equal(y Number) bool { return x.Cmp(y) == 0 }

// Floor returns the greatest integer that is at most x.
func (x Number) Floor() *big.Int {
	floor, _ := x.exact().Floor(unbounded, integer.One)
	return floor
}

// Ceil returns the least integer that is at least x.
func (x Number) Ceil() *big.Int {
	floor, exact := x.exact().Floor(unbounded, integer.One)
	if exact {
		return floor
	}
	return floor.Add(floor, integer.One)
}

// Interval returns the closest multiples of 2^-prec with lo ≤ x ≤ hi.
// Like the other roundings, it takes a precision above 2^26 bits as 2^26.
func (x Number) Interval(prec uint) (lo, hi *big.Rat) {
	k := int(min(prec, maxBits))
	floor, exact := x.exact().Floor(unbounded, integer.Pow2(k))
	lo = integer.Scaled(floor, -k)
	if !exact {
		floor.Add(floor, integer.One)
	}
	return lo, integer.Scaled(floor, -k)
}

// Decimal returns x correctly rounded to the given places after the point, none
// if that is negative. A half goes to the even digit.
func (x Number) Decimal(places int) string {
	return x.exact().Decimal(unbounded, min(max(places, 0), maxBits*3/10))
}

// Float returns x correctly rounded to prec bits, or to 53 if prec is 0.
func (x Number) Float(prec uint) *big.Float {
	if prec == 0 {
		prec = 53
	}
	return x.exact().Float(unbounded, min(prec, maxBits))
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
