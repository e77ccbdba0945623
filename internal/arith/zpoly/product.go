package zpoly

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly {
	// Halving saves a product in four, and takes some sums. That repays only if the coefficients are long.
	const fewTerms, shortBits = 2, 2048
	shorter := min(len(p), len(q))
	if shorter > fewTerms && min(integer.MaxBits(p), integer.MaxBits(q)) > shortBits {
		return p.mulByHalves(q, shorter/2)
	}
	var term big.Int
	return build(len(p)+len(q)-1, func(z *big.Int, k int) {
		for i := max(0, k-len(q)+1); i <= min(k, len(p)-1); i++ {
			z.Add(z, term.Mul(&p[i], &q[k-i]))
		}
	})
}

// mulByHalves is Karatsuba's method. With s = t^cut, (a + bs)(c + ds) is ac + ((a + b)(c + d) - ac - bd)·s + bd·s².
func (p Poly) mulByHalves(q Poly, cut int) Poly {
	a, b, c, d := Trim(p[:cut]), p[cut:], Trim(q[:cut]), q[cut:]
	low, high := a.Mul(c), b.Mul(d)
	middle := a.Add(b).Mul(c.Add(d)).Sub(low).Sub(high)
	timesS := func(x Poly) Poly { return slices.Concat(make(Poly, cut), x) }
	return low.Add(timesS(middle.Add(timesS(high))))
}
