package integer

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/run/task"
)

// A Batch makes many fractions, and reduces them together. The zero value is empty.
//
// A printed polynomial has few denominators, and its fractions are in lowest terms already. One
// gcd shows that for all the numerators over a denominator, from their product modulo it.
type Batch struct {
	groups         map[big.Word]*group // by the lowest word of the denominator
	wide, quotient big.Int
}

type group struct {
	den, product big.Int
	members      []*big.Rat
}

// Fraction returns a/b, for b > 0. It must not be used before [Batch.Reduce].
func (batch *Batch) Fraction(a, b *big.Int) *big.Rat {
	// Below this many bits a gcd costs no more than the bookkeeping.
	const worthABatch = 256
	if b.BitLen() < worthABatch {
		return Fraction(a, b)
	}
	if batch.groups == nil {
		batch.groups = map[big.Word]*group{}
	}
	g := batch.groups[b.Bits()[0]]
	switch {
	case g == nil:
		g = new(group)
		g.den.Set(b)
		g.product.Set(a)
		batch.groups[b.Bits()[0]] = g
	case g.den.Cmp(b) != 0:
		return Fraction(a, b)
	default:
		batch.quotient.QuoRem(batch.wide.Mul(&g.product, a), b, &g.product)
	}
	x := new(big.Rat).SetInt(a)
	x.Denom().Set(b) // once a Rat is set, Denom is a reference into it
	g.members = append(g.members, x)
	return x
}

// Reduce brings the fractions so far to lowest terms, and empties the batch.
func (batch *Batch) Reduce(ctx context.Context) {
	for _, g := range batch.groups {
		task.Check(ctx)
		if g.product.GCD(nil, nil, &g.product, &g.den).Cmp(One) == 0 {
			continue
		}
		for _, x := range g.members {
			task.Check(ctx)
			x.Set(Fraction(x.Num(), &g.den))
		}
	}
	batch.groups = nil
}
