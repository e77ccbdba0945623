package zpoly

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/task"
)

// PowerSums returns the sums of the 0th to the count-th powers of the algebraic
// integers scale·α, over the roots α of p. Lead(p) must divide scale.
func (p Poly) PowerSums(ctx context.Context, scale *big.Int, count int) []big.Int {
	n := p.Degree()
	monic := p.Compose(integer.One, new(big.Int), scale).Quo(p.Lead())
	sums := make([]big.Int, count+1)
	sums[0].SetInt64(int64(n))
	var term big.Int
	for k := 1; k <= count; k++ { // Newton's identities
		task.Check(ctx)
		if k <= n {
			sums[k].Mul(&monic[n-k], big.NewInt(int64(-k)))
		}
		for i := 1; i <= min(n, k-1); i++ {
			sums[k].Sub(&sums[k], term.Mul(&monic[n-i], &sums[k-i]))
		}
	}
	return sums
}

// FromPowerSums returns the monic polynomial of degree len(sums) - 1 whose roots,
// algebraic integers, have the given sums of their 0th, 1st, ... powers.
func FromPowerSums(ctx context.Context, sums []big.Int) Poly {
	n := len(sums) - 1
	monic := make(Poly, n+1)
	monic[n].SetInt64(1)
	for k := 1; k <= n; k++ { // Newton's identities, solved for the coefficients
		task.Check(ctx)
		monic[n-k].Quo(integer.Dot(monic[n-k+1:], sums[1:]), big.NewInt(int64(-k)))
	}
	return monic
}
