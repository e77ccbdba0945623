package residual

import (
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// A divider finds 2^scale·x/den, for integers x of at most a given height.
type divider struct {
	den   *big.Int
	scale int

	// For a long den, the quotient is found as ((x >> drop)·reciprocal) >> shift.
	reciprocal  *big.Int // nil for a short one
	drop, shift int
}

func newDivider(den *big.Int, scale, height int) divider {
	d := divider{den: den, scale: scale}
	// As den ≥ 2^(its length - 1), the quotient has at most size bits.
	size := height + scale - den.BitLen() + 1
	// For the same reason, dropping this many low bits of x costs under half a unit.
	drop := den.BitLen() - scale - 2
	const longBits = 128 // below which a division is as quick as a product
	if size < 1 || drop < 1 || den.BitLen() < longBits {
		return d
	}
	// What is left of x is at most 2^(size+1), so flooring the reciprocal costs under half a unit too.
	// The last shift costs under one.
	d.drop = drop
	d.shift = size + 2
	d.reciprocal = integer.Floor(integer.One, den, scale+d.drop+d.shift)
	return d
}

// divide sets z to the quotient of x and returns a bound on its error.
func (d divider) divide(z, x *big.Int, scratch *[2]big.Int) int64 {
	switch {
	case x.Sign() == 0:
		z.SetInt64(0)
		return 0
	case d.reciprocal != nil:
		leading := scratch[0].Rsh(x, uint(d.drop))
		product := scratch[1].Mul(leading, d.reciprocal)
		z.Rsh(product, uint(d.shift))
		return 2 // 1/2 + 1/2 + 1
	}
	// Two floors in turn make one floor, which is off by less than 1.
	shiftIsExact := int(x.TrailingZeroBits()) >= -d.scale
	shifted := integer.Shift(&scratch[0], x, d.scale)
	_, remainder := z.DivMod(shifted, d.den, &scratch[1])
	if shiftIsExact && remainder.Sign() == 0 {
		return 0
	}
	return 1
}
