package distinct

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/task"
)

// merge ties the signs of conjugate blocks wherever that makes their sum rational.
// If the patterns of signs are too many for fromOrbits, it also ties those whose
// sum is a rational matrix times a square root.
func (f *Family) merge(ctx context.Context, blocks []block, signs *canonical.Signs, prec int) error {
	// Members 2i and 2i+1 are a block and its negative.
	var members []zmat.Matrix
	var axes []int
	for _, b := range blocks {
		if isWild(b) {
			members, axes = append(members, b.value, b.value.Neg()), append(axes, b.axes[0])
		}
	}
	orbits, ok := f.over.Orbits(members, prec)
	if !ok {
		return recognize.ErrPrecision
	}
	solution, _ := signs.Solve()
	crowded := len(axes) >= bits.Len(uint(f.maxPatterns()))
	for _, orbit := range orbits {
		if orbit[0]%2 == 1 {
			continue // the negative of another orbit
		}
		if holdsNegatives := slices.Contains(orbit, orbit[0]+1); !holdsNegatives {
			if _, ok := f.over.Matrix(total(members, orbit), prec); !ok {
				return recognize.ErrPrecision
			}
		} else {
			if !crowded {
				continue
			}
			if orbit = f.surdHalf(ctx, members, orbit, prec); orbit == nil {
				continue
			}
		}
		tied, consistent, first := signs.Clone(), true, orbit[0]
		for _, other := range orbit[1:] {
			a, b := axes[first/2], axes[other/2]
			consistent = consistent && tied.Require([]int{a, b}, solution.Bit(a)^solution.Bit(b) != uint(other%2))
		}
		if consistent {
			*signs = *tied
		}
	}
	return nil
}

func total(members []zmat.Matrix, chosen []int) zmat.Matrix {
	sum := members[chosen[0]]
	for _, i := range chosen[1:] {
		sum = sum.Add(members[i])
	}
	return sum
}

// maxHalved bounds the blocks whose signs surdHalf tries in every way.
const maxHalved = 16

// surdHalf returns one of each member and its negative, from an orbit that has both,
// such that their sum is a rational matrix times a square root. It returns nil if it finds none.
func (f *Family) surdHalf(ctx context.Context, members []zmat.Matrix, orbit []int, prec int) []int {
	half := slices.DeleteFunc(slices.Clone(orbit), func(i int) bool { return i%2 == 1 })
	if len(half) > maxHalved {
		return nil
	}
	// One combination of the entries, whose square must be rational, rules out nearly every choice.
	const roughBits, lostBits, reach = 768, 16, 13
	rough, weights := min(prec, roughBits*f.pair.Field.Degree()), make([]big.Int, len(members[0].A))
	for i := range weights {
		weights[i].SetInt64(int64(1 + i*i%reach))
	}
	values, sum := make([]*big.Int, len(members)), new(big.Int)
	for _, i := range orbit {
		values[i] = integer.Round(new(big.Int), integer.Dot(weights, members[i].A), rough-prec)
		if i%2 == 0 {
			sum.Add(sum, values[i])
		}
	}
	for step := uint(1); ; step++ {
		task.Check(ctx)
		if _, ok := f.over.Matrix(zmat.Scalar(1, integer.Mul(sum, sum)).Shift(-rough-lostBits), rough-lostBits); ok {
			if _, ok := f.over.Isometry(total(members, half), prec); ok {
				return half
			}
		}
		next := 1 + bits.TrailingZeros(step) // Gray's code, with the first sign fixed
		if next == len(half) {
			return nil
		}
		half[next] ^= 1
		sum.Add(sum, values[half[next]]).Add(sum, values[half[next]])
	}
}
