// Package distinct turns the solutions σ of a signflip into one exact matrix
// V_f·diag(σ)·V_gᵀ: the one with the smallest field, then determinant 1, then
// the largest trace. It only guesses.
package distinct

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/spectral"
)

// A Family is the matrices that fit a comparison of canonical forms.
//
// It treats a repeated rational eigenvalue as a space in which the polynomial
// depends only on the length, so that any isometry will do there.
type Family struct {
	pair      *proof.Pair
	axes      proof.Axes
	maxDegree int

	moving []int            // the axes outside those spaces
	round  []recognize.Surd // isometries of those spaces, but for the largest
	free   zmat.Matrix      // the largest, on the side of g
}

// New returns the family of a pair's axes.
func New(ctx context.Context, p *proof.Pair, axes proof.Axes, maxDegree int) *Family {
	f := &Family{pair: p, axes: axes, maxDegree: maxDegree}
	var spaces [][2]zmat.Matrix
	first := 0
	for _, r := range axes[0].Roots() {
		first += r.Multiplicity
		if r.Multiplicity > 1 {
			if _, ok := r.Value.Rat(ctx); ok {
				var both [2]zmat.Matrix
				for i, s := range axes {
					both[i] = spectral.Eigenspace(ctx, s.Matrix(), r.Value.Minimal(ctx))
				}
				spaces = append(spaces, both)
				continue
			}
		}
		for i := first - r.Multiplicity; i < first; i++ {
			f.moving = append(f.moving, i)
		}
	}
	slices.SortStableFunc(spaces, func(a, b [2]zmat.Matrix) int { return b[0].Rows - a[0].Rows })
	for i, both := range spaces {
		if i == 0 {
			f.free = both[1]
		} else {
			f.round = append(f.round, isometry.Match(ctx, lattice.Saturate(ctx, both[0]), lattice.Saturate(ctx, both[1]))...)
		}
	}
	return f
}

// A block is the sum of vᵢwᵢᵀ over axes whose signs flip together, with the
// signs of one solution.
type block struct {
	axes  []int
	value zmat.Matrix
	surd  *recognize.Surd // nil if it is not a rational matrix times a square root
}

// blocks returns the blocks of the solutions of signs.
func (f *Family) blocks(ctx context.Context, v [2]zmat.Matrix, signs *canonical.Signs, prec int) (blocks []block) {
	solution, flips := signs.Solve()
	index := map[string]int{}
	for _, axis := range f.moving {
		key := make([]byte, len(flips))
		for i, flip := range flips {
			key[i] = byte(flip.Bit(axis))
		}
		if _, seen := index[string(key)]; !seen {
			index[string(key)], blocks = len(blocks), append(blocks, block{})
		}
		b := &blocks[index[string(key)]]
		b.axes = append(b.axes, axis)
	}
	for i := range blocks {
		b := &blocks[i]
		b.value = signed(ctx, v, b.axes, solution, prec)
		if surd, ok := recognize.Isometry(ctx, b.value, prec); ok {
			b.surd = &surd
		}
	}
	return blocks
}

// signed returns the sum of σᵢ·vᵢwᵢᵀ over some axes.
func signed(ctx context.Context, v [2]zmat.Matrix, axes []int, sigma *big.Int, prec int) zmat.Matrix {
	n := v[0].Rows
	left, right := zmat.New(n, len(axes)), zmat.New(len(axes), n)
	for k, axis := range axes {
		for i := range n {
			if left.At(i, k).Set(v[0].At(i, axis)); sigma.Bit(axis) == 1 {
				left.At(i, k).Neg(left.At(i, k))
			}
			right.At(k, i).Set(v[1].At(i, axis))
		}
	}
	return left.Mul(ctx, right).Shift(-prec)
}

// Approximate returns the preferred member in fixed point, whatever its field.
func (f *Family) Approximate(ctx context.Context, c proof.Comparison, prec int) zmat.Matrix {
	v := f.axes.Vectors(ctx, prec, f.pair.Limits)
	all := make([]int, f.pair.N())
	for i := range all {
		all[i] = i
	}
	return signed(ctx, v, all, f.choose(v, c.Signs, c.Mirrored, prec, func(*big.Int) int { return 1 }), prec)
}

// Lift guesses the preferred member from eigenvectors of the given precision.
// Its errors are those of package recognize.
func (f *Family) Lift(ctx context.Context, c proof.Comparison, prec int) (r numfield.Matrix, err error) {
	n, signs := f.pair.N(), c.Signs.Clone()
	if f.pair.Proper && f.free.Rows == 0 {
		signs.RequireProduct(c.Mirrored)
	}
	v := f.axes.Vectors(ctx, prec, f.pair.Limits)
	blocks := f.blocks(ctx, v, signs, prec)
	if slices.ContainsFunc(blocks, isWild) {
		if err := f.merge(ctx, blocks, signs, prec); err != nil {
			return r, err
		}
		blocks = f.blocks(ctx, v, signs, prec)
	}
	if slices.ContainsFunc(blocks, isWild) {
		r, err = f.fromOrbits(ctx, v, blocks, signs, c.Mirrored, prec)
	} else {
		// The field is that of the blocks' square roots, whatever their signs.
		solution, _ := signs.Solve()
		best := f.choose(v, signs, c.Mirrored, prec, func(*big.Int) int { return 1 })
		surds := append(slices.Clone(f.round), recognize.Surd{M: zmat.NewFraction(zmat.New(n, n), integer.One), K: integer.One})
		for _, b := range blocks {
			if surds = append(surds, *b.surd); best.Bit(b.axes[0]) != solution.Bit(b.axes[0]) {
				surds[len(surds)-1] = b.surd.Neg()
			}
		}
		r, err = recognize.Sum(ctx, surds, f.maxDegree)
	}
	if err == nil && f.free.Rows > 0 {
		r = isometry.Complete(ctx, r, f.free)
	}
	return r, err
}

func isWild(b block) bool { return b.surd == nil }
