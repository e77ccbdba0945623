package distinct

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// A Family is the matrices V_f·diag(σ)·V_gᵀ that fit a comparison of canonical forms.
// It picks the one with the smallest field, then determinant 1, then the largest trace.
//
// It treats a repeated eigenvalue in the field of the coefficients as a space in
// which the polynomial depends only on the length, so that any isometry will do there.
type Family struct {
	pair *proof.Pair
	axes proof.Axes
	over recognize.Over

	moving []int            // the axes outside those spaces
	round  []recognize.Surd // isometries of those spaces, but for the largest
	free   numfield.Matrix  // the largest, on the side of g

	sigma *big.Int // of the last choice
}

// NewFamily returns the family of a pair's axes, for fields of at most the given degree over Q.
func NewFamily(ctx context.Context, p *proof.Pair, axes proof.Axes, maxDegree int) *Family {
	f := &Family{pair: p, axes: axes, over: recognize.Over{Ctx: ctx, Field: p.Field, MaxDegree: maxDegree}}
	var spaces [][2]numfield.Matrix
	first := 0
	for i, multiplicity := range axes[0].Multiplicities() {
		if both, ok := f.eigenspaces(ctx, i); ok {
			spaces = append(spaces, both)
		} else {
			for axis := range multiplicity {
				f.moving = append(f.moving, first+axis)
			}
		}
		first += multiplicity
	}
	slices.SortStableFunc(spaces, func(a, b [2]numfield.Matrix) int { return b[0].Rows() - a[0].Rows() })
	for i, both := range spaces {
		if i == 0 {
			f.free = both[1]
		} else {
			f.round = append(f.round, isometry.Match(f.over, isometry.Short(ctx, both[0]), isometry.Short(ctx, both[1]))...)
		}
	}
	return f
}

// eigenspaces returns those of f and g for the i-th eigenvalue, if it repeats and lies in the field.
func (f *Family) eigenspaces(ctx context.Context, i int) (both [2]numfield.Matrix, ok bool) {
	if f.axes[0].Multiplicities()[i] == 1 {
		return both, false
	}
	value, ok, _ := f.pair.Field.Express(ctx, f.axes[0].Roots(ctx)[i])
	if !ok {
		return both, false
	}
	for side, s := range f.axes {
		both[side] = s.Matrix().Sub(numfield.Identity(f.pair.N()).Scale(ctx, value)).Kernel(ctx)
	}
	return both, true
}

// A block is the sum of vᵢwᵢᵀ over axes whose signs flip together, with the
// signs of one solution.
type block struct {
	axes  []int
	value zmat.Matrix
	surd  *recognize.Surd // nil if it is not a matrix over the field times a square root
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
		if surd, ok := f.over.Isometry(b.value, prec); ok {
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
			left.At(i, k).Set(v[0].At(i, axis))
			if sigma.Bit(axis) == 1 {
				left.At(i, k).Neg(left.At(i, k))
			}
			right.At(k, i).Set(v[1].At(i, axis))
		}
	}
	return left.Mul(ctx, right).Shift(-prec)
}

// Approximate returns the preferred member in fixed point, whatever its field.
func (f *Family) Approximate(ctx context.Context, c proof.Comparison, prec int) zmat.Matrix {
	v := f.axes.Vectors(ctx, prec)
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
	if f.pair.Proper && f.free.Rows() == 0 {
		signs.RequireProduct(c.Mirrored)
	}
	v := f.axes.Vectors(ctx, prec)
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
		surds := slices.Clone(f.round)
		for _, b := range blocks {
			if flipped := best.Bit(b.axes[0]) != solution.Bit(b.axes[0]); flipped {
				surds = append(surds, b.surd.Neg())
			} else {
				surds = append(surds, *b.surd)
			}
		}
		r, err = f.over.Sum(numfield.Zero(n, n), surds)
	}
	if err == nil && f.free.Rows() > 0 {
		r = isometry.Complete(ctx, r, f.free)
	}
	return r, err
}

// isWild reports whether a block needs more than a square root.
func isWild(b block) bool { return b.surd == nil }
