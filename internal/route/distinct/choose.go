package distinct

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/task"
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
	n := f.pair.N()
	cosines, left, right := make([]float64, n), v[0].Floats(-prec), v[1].Floats(-prec)
	for i, x := range left {
		cosines[i%n] += float64(x * right[i]) // the conversion forbids a fused multiply-add
	}
	score := func(sigma *big.Int) float64 {
		trace, reflects := 0.0, mirrored
		for i, c := range cosines {
			if sigma.Bit(i) == 1 {
				c, reflects = -c, !reflects
			}
			trace += c
		}
		if reflects && f.pair.Proper && f.free.Rows == 0 {
			return math.Inf(-1)
		} else if reflects && f.free.Rows == 0 {
			trace -= 4 * float64(n)
		}
		return trace - 16*float64(n)*float64(degree(sigma))
	}
	best, flips := signs.Solve()
	most := score(best)
	consider := func(sigma *big.Int) bool {
		s := score(sigma)
		if s <= most+1e-9 {
			return false
		}
		best, most = sigma, s
		return true
	}
	if len(flips) <= listed {
		for _, sigma := range span(best, flips) {
			consider(sigma)
		}
		return best
	}
	for improved := true; improved; {
		improved = false
		for i, flip := range flips {
			improved = consider(new(big.Int).Xor(best, flip)) || improved
			for _, other := range flips[max(0, i-16):i] {
				improved = consider(new(big.Int).Xor(best, new(big.Int).Xor(flip, other))) || improved
			}
		}
	}
	return best
}

// fromOrbits lifts a family with blocks of higher degree. Galois conjugation
// permutes the patterns of signs on the irrational blocks.
func (f *Family) fromOrbits(ctx context.Context, v [2]zmat.Matrix, blocks []block, signs *canonical.Signs, mirrored bool, prec int) (r numfield.Matrix, err error) {
	mask := new(big.Int)
	for _, b := range blocks {
		if isWild(b) || b.surd.K.Cmp(integer.One) != 0 {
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
		if len(patterns) > 2*f.maxDegree {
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
	orbits, ok := recognize.Orbits(ctx, members, prec)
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
	if len(conjugates) > f.maxDegree {
		return r, recognize.TooLarge(len(conjugates))
	}
	if r, ok = recognize.FromConjugates(ctx, conjugates, prec); !ok {
		return r, recognize.ErrPrecision
	}
	for _, surd := range f.round {
		if surd.K.Cmp(integer.One) != 0 {
			return r, recognize.TooLarge(0)
		}
		r = r.Add(r.Field.Rational(surd.M))
	}
	return r, nil
}
