package root

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// Floors gives a real number x by its exact floors: it returns that of scale·x, for
// scale > 0, and whether that is all of it.
type Floors func(scale *big.Int) (floor *big.Int, exact bool)

// Floors returns the floors of x.
func (x Number) Floors(ctx context.Context) Floors {
	return func(scale *big.Int) (*big.Int, bool) { return x.Floor(ctx, scale) }
}

// sticky returns an integer that rounds to any coarser grid as 2·scale·x does.
func (x Floors) sticky(scale *big.Int) *big.Int {
	z, exact := x(scale)
	z.Lsh(z, 1)
	if !exact {
		z.Add(z, integer.One)
	}
	return z
}

// Decimal returns x correctly rounded to the given places after the point.
func (x Floors) Decimal(places int) string {
	scale := integer.Pow10(places)
	scale.Lsh(scale, 1)
	return integer.Decimal(x.sticky(scale), new(big.Int).Lsh(scale, 1), places)
}

// Float returns x correctly rounded to prec ≥ 1 bits.
func (x Floors) Float(prec uint) *big.Float {
	z := new(big.Float).SetPrec(prec)
	for k := int(prec) + 16; ; k += max(k/2, 32) {
		s := x.sticky(integer.Pow2(k))
		if s.Sign() == 0 { // only 0 has an exact floor of 0
			return z
		}
		if s.BitLen() > int(prec)+3 {
			return z.Set(integer.Dyadic(s, -k-1))
		}
	}
}
