package rational

import (
	"errors"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// Reconstruct returns the fraction of least denominator in the closed interval
// from lo to hi, and of least absolute value among those. If the interval is
// narrower than 1/q² and holds a fraction with denominator q, that is the result.
func Reconstruct(lo, hi *big.Rat) (*big.Rat, error) {
	switch {
	case lo == nil || hi == nil:
		return nil, errors.New("rational: an end of the interval is nil")
	case lo.Cmp(hi) > 0:
		return nil, errors.New("rational: the interval is empty")
	case hi.Sign() < 0:
		x, _ := Reconstruct(new(big.Rat).Neg(hi), new(big.Rat).Neg(lo))
		return x.Neg(x), nil
	case lo.Sign() <= 0:
		return new(big.Rat), nil
	}
	// Follow the continued fractions of a/b and c/d for as long as they agree.
	a, b, c, d := lo.Num(), integer.Denom(lo), hi.Num(), integer.Denom(hi)
	p0, q0, p1, q1 := big.NewInt(0), big.NewInt(1), big.NewInt(1), big.NewInt(0)
	for {
		term := integer.Ceil(a, b, 0)
		last := integer.Mul(term, d).Cmp(c) <= 0
		if !last {
			term.Sub(term, integer.One)
		}
		p0, q0, p1, q1 = p1, q1, p0.Add(p0, integer.Mul(term, p1)), q0.Add(q0, integer.Mul(term, q1))
		if last {
			return integer.Fraction(p1, q1), nil
		}
		a, b, c, d = d, new(big.Int).Sub(c, integer.Mul(term, d)), b, new(big.Int).Sub(a, integer.Mul(term, b))
	}
}
