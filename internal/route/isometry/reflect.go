package isometry

import (
	"context"

	"github.com/orthocert/orthocert/internal/numfield"
)

// Complete returns a rotation that agrees with a partial isometry outside the
// subspace free ≠ 0, on which that is zero. It is a product of reflections, so it
// needs no larger field.
func Complete(ctx context.Context, partial, free numfield.Matrix) numfield.Matrix {
	fixed := free.Kernel(ctx)
	r, reflections := Carry(ctx, fixed, fixed.Mul(ctx, partial.T()))
	if reflections%2 == 1 { // one more mirror, within the free subspace, makes it a rotation
		return Reflect(ctx, free.Row(0).T(), r.T()).T()
	}
	return r
}

// Carry returns a product of reflections that takes each row of from to the like row
// of to, and their number. The rows must have the same inner products.
func Carry(ctx context.Context, from, to numfield.Matrix) (r numfield.Matrix, reflections int) {
	r = numfield.Identity(from.Cols())
	for i := range from.Rows() {
		// The mirror halfway between the two keeps the earlier rows, which are as far from both.
		normal := r.Mul(ctx, from.Row(i).T()).Sub(to.Row(i).T())
		if !normal.IsZero() {
			r = Reflect(ctx, normal, r)
			reflections++
		}
	}
	return r, reflections
}

// Reflect returns (I - 2vvᵀ/vᵀv)·m, for a column v ≠ 0.
func Reflect(ctx context.Context, v, m numfield.Matrix) numfield.Matrix {
	factor := numfield.Int(-2).Quo(ctx, v.Dot(ctx, v))
	return m.Add(v.Scale(ctx, factor).Mul(ctx, v.T().Mul(ctx, m)))
}
