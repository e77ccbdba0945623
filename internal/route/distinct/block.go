package distinct

import (
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// A block is the sum of σᵢ·vᵢwᵢᵀ over axes whose signs flip together, for the columns v of V_f
// and w of V_g, and the signs of one solution. Each member of a family is a sum of ± its blocks.
type block struct {
	axes  []int
	value zmat.Matrix
	surd  *recognize.Surd // nil if it is not a matrix over the field times a square root
}

// isWild reports whether a block needs more than a square root.
func isWild(b block) bool { return b.surd == nil }

// isInField reports whether a block is a matrix over the field of the coefficients.
func (b block) isInField() bool { return !isWild(b) && b.surd.IsPlain() }

// differs reports whether two solutions give a block opposite signs.
func (b block) differs(sigma, other *big.Int) bool {
	return sigma.Bit(b.axes[0]) != other.Bit(b.axes[0])
}

// blocks returns the blocks of the solutions of the equations for σ.
func (l *lifting) blocks() (blocks []block) {
	solution, flips := l.signs.Solve()
	for _, axes := range flippingTogether(l.moving, flips) {
		b := block{axes: axes, value: l.signedSum(axes, solution)}
		if surd, ok := l.over.Isometry(b.value, l.prec); ok {
			b.surd = &surd
		}
		blocks = append(blocks, b)
	}
	return blocks
}

// flippingTogether sorts axes into the sets of which each flip has all or none.
func flippingTogether(axes []int, flips []*big.Int) (sets [][]int) {
	setOf := map[string]int{} // by the flips that have the axis
	for _, axis := range axes {
		inFlip := make([]byte, len(flips))
		for i, flip := range flips {
			inFlip[i] = byte(flip.Bit(axis))
		}
		set, seen := setOf[string(inFlip)]
		if !seen {
			set = len(sets)
			setOf[string(inFlip)] = set
			sets = append(sets, nil)
		}
		sets[set] = append(sets[set], axis)
	}
	return sets
}

// signedSum returns the sum of σᵢ·vᵢwᵢᵀ over some axes.
func (l *lifting) signedSum(axes []int, sigma *big.Int) zmat.Matrix {
	n := l.pair.N()
	left, right := zmat.New(n, len(axes)), zmat.New(len(axes), n)
	for k, axis := range axes {
		for i := range n {
			left.At(i, k).Set(l.v[0].At(i, axis))
			if sigma.Bit(axis) == 1 {
				left.At(i, k).Neg(left.At(i, k))
			}
			right.At(k, i).Set(l.v[1].At(i, axis))
		}
	}
	return left.Mul(l.ctx, right).Shift(-l.prec)
}
