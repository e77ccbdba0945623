package root

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
)

// An Interval is the reals from Lo/2^Prec to Hi/2^Prec. The result of each
// operation contains all results on points of its arguments.
type Interval struct {
	Lo, Hi *big.Int
	Prec   int
}

// At returns e rounded outwards to another precision.
func (e Interval) At(prec int) Interval {
	return Interval{integer.Floor(e.Lo, integer.One, prec-e.Prec), integer.Ceil(e.Hi, integer.One, prec-e.Prec), prec}
}

// Sign returns the sign of all points of e, or 0 if it contains 0.
func (e Interval) Sign() int {
	if e.Lo.Sign() != e.Hi.Sign() {
		return 0
	}
	return e.Lo.Sign()
}

// Width returns w such that e is narrower than 2^w.
func (e Interval) Width() int { return new(big.Int).Sub(e.Hi, e.Lo).BitLen() - e.Prec }

// Neg returns -e.
func (e Interval) Neg() Interval {
	return Interval{new(big.Int).Neg(e.Hi), new(big.Int).Neg(e.Lo), e.Prec}
}

// Add returns e + o.
func (e Interval) Add(o Interval) Interval {
	e, o = e.At(max(e.Prec, o.Prec)), o.At(max(e.Prec, o.Prec))
	return Interval{e.Lo.Add(e.Lo, o.Lo), e.Hi.Add(e.Hi, o.Hi), e.Prec}
}

// Mul returns e·o.
func (e Interval) Mul(o Interval) Interval {
	// If neither holds 0, the signs say which ends give the least and the greatest product.
	var ends []*big.Int
	switch e.Sign() * o.Sign() {
	case 1:
		ends = []*big.Int{integer.Mul(e.Lo, o.Lo), integer.Mul(e.Hi, o.Hi)}
	case -1:
		ends = []*big.Int{integer.Mul(e.Lo, o.Hi), integer.Mul(e.Hi, o.Lo)}
	default:
		ends = []*big.Int{integer.Mul(e.Lo, o.Lo), integer.Mul(e.Lo, o.Hi), integer.Mul(e.Hi, o.Lo), integer.Mul(e.Hi, o.Hi)}
	}
	exact := Interval{slices.MinFunc(ends, (*big.Int).Cmp), slices.MaxFunc(ends, (*big.Int).Cmp), e.Prec + o.Prec}
	return exact.At(max(e.Prec, o.Prec))
}

// Inv returns 1/e, for e without 0.
func (e Interval) Inv() Interval {
	if e.Sign() < 0 {
		return e.Neg().Inv().Neg()
	}
	return Interval{integer.Floor(integer.One, e.Hi, 2*e.Prec), integer.Ceil(integer.One, e.Lo, 2*e.Prec), e.Prec}
}

// Root returns the k-th roots of the points of e that are not negative.
func (e Interval) Root(k int) Interval {
	floor := func(x *big.Int) *big.Int {
		if x.Sign() <= 0 {
			return new(big.Int)
		}
		z, _ := integer.Root(new(big.Int).Lsh(x, uint((k-1)*e.Prec)), k)
		return z
	}
	hi := floor(e.Hi)
	return Interval{floor(e.Lo), hi.Add(hi, integer.One), e.Prec}
}

// Image returns p(e)/den, for den > 0.
func (e Interval) Image(p zpoly.Poly, den *big.Int) Interval {
	sum := Interval{new(big.Int), new(big.Int), e.Prec}
	for k := range slices.Backward(p) {
		sum = sum.Mul(e).Add(Interval{&p[k], &p[k], 0})
	}
	return Interval{integer.Floor(sum.Lo, den, 0), integer.Ceil(sum.Hi, den, 0), sum.Prec}
}

// Ends returns the ends of e as fractions.
func (e Interval) Ends() (lo, hi *big.Rat) {
	return integer.Scaled(e.Lo, -e.Prec), integer.Scaled(e.Hi, -e.Prec)
}

// Scale returns c·e.
func (e Interval) Scale(c *big.Int) Interval { return e.Mul(Interval{c, c, 0}) }
