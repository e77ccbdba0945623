package distinct

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/task"
)

// fromOrbits lifts a family with blocks of higher degree. Galois conjugation
// permutes the patterns of signs on the irrational blocks.
func (f *Family) fromOrbits(ctx context.Context, v [2]zmat.Matrix, blocks []block, signs *canonical.Signs, mirrored bool, prec int) (r numfield.Matrix, err error) {
	mask := new(big.Int)
	for _, b := range blocks {
		if isWild(b) || !b.surd.IsPlain() {
			mask.SetBit(mask, b.axes[0], 1)
		}
	}
	key := func(sigma *big.Int) string { return new(big.Int).And(sigma, mask).Text(62) }
	solution, flips := signs.Solve()
	patterns, index := []*big.Int{solution}, map[string]int{key(solution): 0}
	for _, flip := range flips {
		if _, seen := index[key(new(big.Int).Xor(solution, flip))]; seen {
			continue
		}
		if 2*len(patterns) > f.maxPatterns() {
			return r, recognize.TooLarge(0)
		}
		for _, sigma := range patterns {
			sigma = new(big.Int).Xor(sigma, flip)
			index[key(sigma)], patterns = len(patterns), append(patterns, sigma)
		}
	}
	// member returns the irrational blocks, and the rational ones too if it has signs for them.
	member := func(pattern, rational *big.Int) zmat.Matrix {
		sum := zmat.New(f.pair.N(), f.pair.N())
		for _, b := range blocks {
			sigma, axis := pattern, b.axes[0]
			if mask.Bit(axis) == 0 {
				sigma = rational
			}
			if sigma != nil && sigma.Bit(axis) == solution.Bit(axis) {
				sum = sum.Add(b.value)
			} else if sigma != nil {
				sum = sum.Sub(b.value)
			}
		}
		return sum
	}
	members := make([]zmat.Matrix, len(patterns))
	for i, pattern := range patterns {
		task.Check(ctx)
		members[i] = member(pattern, nil)
	}
	orbits, ok := f.over.Orbits(members, prec)
	if !ok {
		return r, recognize.ErrPrecision
	}
	orbitOf := make([][]int, len(patterns))
	for _, orbit := range orbits {
		for _, i := range orbit {
			orbitOf[i] = orbit
		}
	}
	best := f.choose(v, signs, mirrored, prec, func(sigma *big.Int) int { return len(orbitOf[index[key(sigma)]]) })
	chosen := index[key(best)]
	conjugates := []zmat.Matrix{member(best, best)}
	for _, i := range orbitOf[chosen] {
		if i != chosen {
			conjugates = append(conjugates, member(patterns[i], best))
		}
	}
	if r, err = f.over.FromConjugates(conjugates, prec); err != nil {
		return r, err
	}
	return f.over.Sum(r, f.round)
}

// maxPatterns bounds the patterns of signs that are sorted into orbits. It allows an
// orbit of the greatest degree among a few others.
func (f *Family) maxPatterns() int { return 4 * f.over.MaxDegree / f.pair.Field.Degree() }
