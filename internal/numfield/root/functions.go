package root

import (
	"context"
	"math/big"
	"math/bits"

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

func whole(k int64) Interval { return Interval{big.NewInt(k), big.NewInt(k), 0} }

// halvings returns how often x must be halved to bring it below 1/2 in size.
func halvings(x Interval) int { return max(0, max(x.Lo.BitLen(), x.Hi.BitLen())-x.Prec+1) }

// Cos encloses the cosines of the points of x, by halving the angle and doubling it back.
func Cos(x Interval) Interval {
	count := halvings(x)
	x.Prec += count
	value := Series(x.Mul(x).Neg(), func(k int64) int64 { return 2 * k * (2*k - 1) })
	for range count {
		value = value.Mul(value).Mul(whole(2)).Add(whole(-1))
	}
	return value
}

// Exp encloses the exponentials of the points of x.
func Exp(x Interval) Interval {
	count := halvings(x)
	x.Prec += count
	value := Series(x, func(k int64) int64 { return k })
	for range count {
		value = value.Mul(value)
	}
	return value
}

// oddSeries encloses z + s·z³/3 + z⁵/5 + s·z⁷/7 + ..., for |z| ≤ 1/2 and a sign s.
func oddSeries(z Interval, sign int64) Interval {
	sum, power, step := z, z, z.Mul(z).Mul(whole(sign))
	for k := int64(3); ; k += 2 {
		power = power.Mul(step)
		d := big.NewInt(k)
		sum = sum.Add(Interval{integer.Floor(power.Lo, d, 0), integer.Ceil(power.Hi, d, 0), power.Prec})
		// Each later power is at most a quarter of the one before, so together they are below this one.
		const smallBits = 3
		if max(power.Lo.BitLen(), power.Hi.BitLen()) <= smallBits {
			return sum.Add(Interval{big.NewInt(-1 << smallBits), big.NewInt(1 << smallBits), power.Prec})
		}
	}
}

// Log encloses the logarithms of the points of a narrow interval x > 0.
func Log(x Interval) Interval {
	// Square roots bring x between 1/2 and 2, where log x = 2·artanh((x-1)/(x+1)).
	count := 1 + bits.Len(uint(max(x.Hi.BitLen()-x.Prec, x.Prec-x.Lo.BitLen()+1)))
	for range count {
		x = x.Root(2)
	}
	return oddSeries(x.Add(whole(-1)).Mul(x.Add(whole(1)).Inv()), 1).Scale(integer.Pow2(count + 1))
}

// Atan encloses the arctangents of the points of a narrow interval x.
func Atan(x Interval) Interval {
	// x/(1 + √(1 + x²)) has half the angle. Twice leaves at most tan(π/8) < 1/2.
	for range 2 {
		x = x.Mul(x.Mul(x).Add(whole(1)).Root(2).Add(whole(1)).Inv())
	}
	return oddSeries(x, -1).Mul(whole(4))
}
