package zpoly

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Chain is the Sturm sequence of a square-free polynomial.
type Chain []Poly

// Sturm returns p, p' and the negated remainders that follow. Each is scaled
// only by positive numbers, so a skipped degree cannot turn a sign.
func (p Poly) Sturm(ctx context.Context) Chain {
	chain := Chain{p}
	for next := p.Derivative(); len(next) > 0; {
		task.Check(ctx)
		// The content takes a gcd or two, and the remainder a few products for each coefficient.
		size := integer.MaxBits(next)
		work := 2*integer.GCDCost(size, size) + 6*float64(len(next))*integer.MulCost(size, size)
		limit.Charge(ctx, work, float64(len(p)*len(next))*integer.Words(size))
		next = next.Quo(integer.Content(next.Lead(), next))
		rest, _ := chain[len(chain)-1].Remainder(next)
		chain, next = append(chain, next), rest.Neg()
	}
	return chain
}

// Above returns the number of roots greater than x.
func (c Chain) Above(x *big.Rat) int {
	return c.changes(func(p Poly) int { return p.Sign(x) }) - c.changes(func(p Poly) int { return p.Lead().Sign() })
}

// Total returns the number of real roots.
func (c Chain) Total() int {
	atMinusInfinity := func(p Poly) int { return p.Lead().Sign() * (1 - 2*(p.Degree()%2)) }
	return c.changes(atMinusInfinity) - c.changes(func(p Poly) int { return p.Lead().Sign() })
}

func (c Chain) changes(sign func(Poly) int) (count int) {
	last := 0
	for _, p := range c {
		if s := sign(p); s != 0 {
			if s == -last {
				count++
			}
			last = s
		}
	}
	return count
}

// RootBits returns e such that every complex root of p ≠ 0 has modulus below 2^e.
// It is Fujiwara's bound, 2·max |p[n-k]/p[n]|^(1/k), rounded up.
func (p Poly) RootBits() int {
	n, e, found := p.Degree(), 0, false
	for k := 1; k <= n; k++ {
		if p[n-k].Sign() == 0 {
			continue
		}
		size := p[n-k].BitLen() - p[n].BitLen() + 1
		if size > 0 {
			size += k - 1
		}
		if !found || size/k > e {
			e, found = size/k, true
		}
	}
	return e + 1
}

// Descartes returns a bound on the number of roots in the open interval
// (lo, hi), of the same parity as that number. So 0 and 1 are exact.
func (p Poly) Descartes(lo, hi *big.Rat) int {
	ends, den := integer.Common([]*big.Rat{lo, hi})
	unit := p.Compose(new(big.Int).Sub(&ends[1], &ends[0]), &ends[0], den)
	positive := unit.Reverse().Compose(integer.One, integer.One, integer.One)
	signs := make(Chain, len(positive))
	for k := range positive {
		signs[k] = positive[k : k+1]
	}
	return signs.changes(func(c Poly) int { return c[0].Sign() })
}
