package distinct

import (
	"math"
	"math/big"
)

// maxListed is the most flips whose combinations are all compared. That makes 4096 of them.
const maxListed = 12

// A degreeOf returns the degree of the field of the member with the signs σ.
type degreeOf func(sigma *big.Int) int

// sameDegree is for a family in which the field does not decide.
func sameDegree(*big.Int) int { return 1 }

// flipped returns σ with the signs of a set of axes changed.
func flipped(sigma, flip *big.Int) *big.Int { return new(big.Int).Xor(sigma, flip) }

// span returns start with each combination of flips applied.
func span(start *big.Int, flips []*big.Int) []*big.Int {
	all := []*big.Int{start}
	for _, flip := range flips {
		for _, sigma := range all {
			all = append(all, flipped(sigma, flip))
		}
	}
	return all
}

// choose returns the solution of least degree, then determinant 1, then largest trace, and
// records it in the family. Beyond maxListed flips it settles for one that no flip or two improve.
func (l *lifting) choose(degree degreeOf) *big.Int {
	start, flips := l.signs.Solve()
	c := contest{score: l.scorer(degree), best: start}
	c.bestScore = c.score(start)
	if len(flips) <= maxListed {
		for _, sigma := range span(start, flips) {
			c.enter(sigma)
		}
	} else {
		c.climb(flips)
	}
	l.sigma = c.best
	return c.best
}

// A contest keeps the σ with the highest score, and the earliest of those that tie.
type contest struct {
	score     func(sigma *big.Int) float64
	best      *big.Int
	bestScore float64
}

func (c *contest) enter(sigma *big.Int) {
	const tie = 1e-9 // so that rounding decides nothing
	score := c.score(sigma)
	if score > c.bestScore+tie {
		c.best = sigma
		c.bestScore = score
	}
}

// climb applies flips to the best σ for as long as that improves it. It also tries them in
// pairs, because a single one may turn a rotation into a reflection.
func (c *contest) climb(flips []*big.Int) {
	const neighbours = 16 // with which a flip is paired, so that a pass stays linear in the flips
	for {
		before := c.bestScore
		for i, flip := range flips {
			c.enter(flipped(c.best, flip))
			for _, other := range flips[max(0, i-neighbours):i] {
				c.enter(flipped(c.best, flipped(flip, other)))
			}
		}
		if c.bestScore == before {
			return
		}
	}
}

// scorer returns a function that is higher for a preferred σ.
func (l *lifting) scorer(degree degreeOf) func(*big.Int) float64 {
	cosines := l.cosines()
	// Traces differ by at most 2n, so each of these outweighs all that comes after it.
	n := float64(l.pair.N())
	degreeCost := 16 * n
	reflectionCost := 4 * n
	return func(sigma *big.Int) float64 {
		// The trace of R is Σ σᵢ·⟨vᵢ,wᵢ⟩, and each σᵢ = -1 changes its determinant.
		score := 0.0
		reflects := l.mirrored
		for i, cosine := range cosines {
			if sigma.Bit(i) == 1 {
				cosine = -cosine
				reflects = !reflects
			}
			score += cosine
		}
		if reflects && !l.hasFreeSpace() {
			if l.pair.Proper {
				return math.Inf(-1)
			}
			score -= reflectionCost
		}
		return score - degreeCost*float64(degree(sigma))
	}
}

// cosines returns ⟨vᵢ,wᵢ⟩ for each axis vᵢ of f and the like axis wᵢ of g.
func (l *lifting) cosines() []float64 {
	n := l.pair.N()
	left, right := l.v[0].Floats(-l.prec), l.v[1].Floats(-l.prec)
	cosines := make([]float64, n)
	for i, x := range left {
		cosines[i%n] += float64(x * right[i]) // the conversion forbids a fused multiply-add
	}
	return cosines
}
