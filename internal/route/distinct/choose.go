package distinct

import (
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof/canonical"
)

// listed is the most flips whose 2^listed combinations are all compared.
const listed = 12

// span returns start with each combination of flips applied.
func span(start *big.Int, flips []*big.Int) []*big.Int {
	all := []*big.Int{start}
	for _, flip := range flips {
		for _, sigma := range all {
			all = append(all, new(big.Int).Xor(sigma, flip))
		}
	}
	return all
}

// choose returns the solution of least degree, then determinant 1, then largest
// trace. Beyond 2^listed solutions it settles for one that no flip or two improve.
func (f *Family) choose(v [2]zmat.Matrix, signs *canonical.Signs, mirrored bool, prec int, degree func(sigma *big.Int) int) *big.Int {
	score := f.scorer(v, mirrored, prec, degree)
	best, flips := signs.Solve()
	bestScore := score(best)
	consider := func(sigma *big.Int) bool {
		const tie = 1e-9 // so that rounding decides nothing
		s := score(sigma)
		if s <= bestScore+tie {
			return false
		}
		best, bestScore = sigma, s
		return true
	}
	if len(flips) <= listed {
		for _, sigma := range span(best, flips) {
			consider(sigma)
		}
	}
	const neighbours = 16 // with which a flip is also tried together
	for improved := len(flips) > listed; improved; {
		improved = false
		for i, flip := range flips {
			improved = consider(new(big.Int).Xor(best, flip)) || improved
			for _, other := range flips[max(0, i-neighbours):i] {
				improved = consider(new(big.Int).Xor(best, new(big.Int).Xor(flip, other))) || improved
			}
		}
	}
	f.sigma = best
	return best
}

// scorer returns a function that is higher for a preferred σ.
func (f *Family) scorer(v [2]zmat.Matrix, mirrored bool, prec int, degree func(sigma *big.Int) int) func(*big.Int) float64 {
	n := f.pair.N()
	cosines, left, right := make([]float64, n), v[0].Floats(-prec), v[1].Floats(-prec)
	for i, x := range left {
		cosines[i%n] += float64(x * right[i]) // the conversion forbids a fused multiply-add
	}
	// Traces differ by at most 2n, so each of these outweighs all that comes after it.
	degreeCost, reflectionCost := 16*float64(n), 4*float64(n)
	// A free space can absorb a reflection.
	determinantMatters := f.free.Rows() == 0
	return func(sigma *big.Int) float64 {
		score, reflects := 0.0, mirrored
		for i, c := range cosines {
			if sigma.Bit(i) == 1 {
				c, reflects = -c, !reflects
			}
			score += c
		}
		switch {
		case reflects && determinantMatters && f.pair.Proper:
			return math.Inf(-1)
		case reflects && determinantMatters:
			score -= reflectionCost
		}
		return score - degreeCost*float64(degree(sigma))
	}
}
