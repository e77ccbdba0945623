package zpoly

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Reduce returns p with its coefficients in [0, m).
func (p Poly) Reduce(m *big.Int) Poly {
	return build(len(p), func(z *big.Int, k int) { z.Mod(&p[k], m) })
}

// DivMod divides p by a monic q, with coefficients modulo m.
func (p Poly) DivMod(q Poly, m *big.Int) (quo, rem Poly) {
	if len(p) < len(q) {
		return nil, p.Reduce(m)
	}
	rem, quo = p.Add(nil), make(Poly, len(p)-len(q)+1)
	var term big.Int
	for k := len(quo) - 1; k >= 0; k-- {
		quo[k].Mod(&rem[k+len(q)-1], m)
		for i := range len(q) - 1 {
			rem[k+i].Sub(&rem[k+i], term.Mul(&quo[k], &q[i]))
		}
	}
	return Trim(quo), Trim(rem[:len(q)-1]).Reduce(m)
}

// Lift returns a with integer coefficients in [0, P).
func Lift(ring fpoly.Ring, a fpoly.Poly) Poly {
	return build(len(a), func(z *big.Int, k int) { z.SetUint64(ring.F.Lift(a[k])) })
}

// hensel lifts the coprime monic factors of p modulo a prime P to monic
// factors modulo P^e, splitting them in halves. p is monic modulo P^e.
func hensel(ctx context.Context, p Poly, ring fpoly.Ring, factors []fpoly.Poly, e int) []Poly {
	if len(factors) == 1 {
		return []Poly{p}
	}
	halves := [2][]fpoly.Poly{factors[:len(factors)/2], factors[len(factors)/2:]}
	var products [2]fpoly.Poly
	for i, half := range halves {
		products[i] = fpoly.Poly{ring.F.One}
		for _, factor := range half {
			products[i] = ring.Mul(products[i], factor)
		}
	}
	inverse, _ := ring.Inverse(ring.Mod(products[0], products[1]), products[1])
	prime := new(big.Int).SetUint64(ring.F.P)

	// Newton's iteration on h alone: if p = g·h + r and s·g ≡ 1 modulo h to half
	// the precision, then h + (s·r mod h) divides p to the full precision.
	h, s := Lift(ring, products[1]), Lift(ring, inverse)
	var steps []int
	for k := e; k > 1; k = (k + 1) / 2 {
		steps = append(steps, k)
	}
	for i, known := len(steps)-1, prime; i >= 0; i-- {
		task.Check(ctx)
		m := integer.Pow(prime, steps[i])
		times := func(a, b Poly) Poly {
			_, rem := a.Mul(b).DivMod(h, known)
			return rem
		}
		g, r := p.Reduce(m).DivMod(h, m)
		_, g = g.Reduce(known).DivMod(h, known)
		s = times(s, Ints(2).Sub(times(s, g)))
		h, known = h.Add(times(s, r.Quo(known)).Scale(known)).Reduce(m), m
	}
	g, _ := p.DivMod(h, integer.Pow(prime, e))
	var lifted [2][]Poly
	task.Each(ctx, 2, float64(len(p)*len(p))*float64(e*e), func(i int) {
		lifted[i] = hensel(ctx, [2]Poly{g, h}[i], ring, halves[i], e)
	})
	return append(lifted[0], lifted[1]...)
}
