package root

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// Pi returns an interval around π.
func Pi(prec int) Interval {
	pi, two := integer.Pi(prec), big.NewInt(2)
	return Interval{new(big.Int).Sub(pi, two), pi.Add(pi, two), prec}
}

// Cosine returns an interval around cos(2π·turn), for |turn| ≤ 1/4. It shrinks to a point as prec grows.
func Cosine(turn *big.Rat, prec int) Interval {
	prec += 32
	angle := Pi(prec).Mul(Fraction(new(big.Rat).Add(turn, turn)).Enclose(context.Background(), prec))
	return Series(angle.Mul(angle).Neg(), func(k int64) int64 { return 2 * k * (2*k - 1) })
}

// Series encloses 1 + x/d(1) + x²/(d(1)·d(2)) + ..., where d grows and d(2) ≥ 2|x|.
// With x = -θ² and d(k) = 2k(2k-1) that is cos θ. With d(k) = k it is exp x.
func Series(x Interval, divisor func(k int64) int64) Interval {
	one := integer.Pow2(x.Prec)
	sum, term := Interval{one, one, x.Prec}, Interval{one, one, x.Prec}
	for k := int64(1); ; k++ {
		term = term.Mul(x)
		d := big.NewInt(divisor(k))
		term.Lo, term.Hi = integer.Floor(term.Lo, d, 0), integer.Ceil(term.Hi, d, 0)
		sum = sum.Add(term)
		// Each later term is at most half of the one before, so together they are at most this one.
		const smallBits = 3
		if max(term.Lo.BitLen(), term.Hi.BitLen()) <= smallBits {
			return sum.Add(Interval{big.NewInt(-1 << smallBits), big.NewInt(1 << smallBits), x.Prec})
		}
	}
}
