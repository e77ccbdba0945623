// Package isometry builds isometries between subspaces, with as few square roots as
// it can. A subspace is given by the rows of a basis. It looks for short bases, and over
// Q also for vectors of like length.
package isometry

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// Short returns a short basis of a subspace that is given in echelon form, or as a kernel.
func Short(ctx context.Context, space numfield.Matrix) numfield.Matrix {
	switch {
	case space.Rows() == 0:
		return space
	case space.IsRational():
		return numfield.Integral(lattice.Saturate(ctx, space.Powers[0]))
	}
	return shortOver(ctx, space)
}

// shortOver is Short over a field of degree D. The subspace has D times its dimension
// over Q, and among short vectors of that lattice some are a basis over the field.
func shortOver(ctx context.Context, space numfield.Matrix) numfield.Matrix {
	const maxLattice = 40
	k, cols := space.Field, space.Cols()
	if space.Rows()*k.Degree() > maxLattice {
		return space
	}
	multiples := []numfield.Matrix{space}
	for len(multiples) < k.Degree() {
		multiples = append(multiples, multiples[len(multiples)-1].Scale(ctx, k.Generator()))
	}
	all := numfield.Stack(cols, multiples...)
	flat := zmat.New(all.Rows(), cols*k.Degree())
	for j, power := range all.Powers {
		for i := range power.Rows {
			copy(flat.Row(i)[j*cols:], power.Row(i))
		}
	}
	var rows []numfield.Matrix
	for _, row := range lattice.Saturate(ctx, flat.Span(ctx)).AllRows() {
		v := numfield.Matrix{Field: k, Den: integer.One}
		for coordinates := range slices.Chunk(row, cols) {
			v.Powers = append(v.Powers, zmat.Of(1, cols, coordinates))
		}
		rows = append(rows, v.Reduced())
	}
	place, _ := k.FirstPlace(ctx, 0)
	independent, _ := place.Echelon(ctx, modular.Shape(numfield.Stack(cols, rows...).T().NumeratorsMod(place), cols, len(rows)))
	if len(independent) != space.Rows() {
		return space
	}
	basis := make([]numfield.Matrix, len(independent))
	for i, at := range independent {
		basis[i] = rows[at]
	}
	return numfield.Stack(cols, basis...)
}

// Span returns a short basis of the span of any rows.
func Span(ctx context.Context, rows numfield.Matrix) numfield.Matrix {
	if rows.IsRational() {
		return Short(ctx, numfield.Integral(rows.Powers[0].Span(ctx)))
	}
	return Short(ctx, rows.Kernel(ctx).Kernel(ctx))
}

// Without returns the part of a subspace that is orthogonal to some rows.
func Without(ctx context.Context, space, rows numfield.Matrix) numfield.Matrix {
	return Short(ctx, numfield.Stack(space.Cols(), space.Kernel(ctx), rows).Kernel(ctx))
}

// Pair returns rows from two subspaces whose lengths have a ratio in the field, if it
// finds such, and else short ones.
func Pair(ctx context.Context, a, b numfield.Matrix) (u, w numfield.Matrix) {
	if !a.IsRational() || !b.IsRational() {
		return a.Row(0).Primitive(), b.Row(0).Primitive()
	}
	x, y := rationalPair(ctx, a.Powers[0], b.Powers[0])
	return numfield.Integral(zmat.Of(1, len(x), x)), numfield.Integral(zmat.Of(1, len(y), y))
}

// Match returns an isometry from the subspace b onto a, as a sum of matrices of rank 1.
func Match(o recognize.Over, a, b numfield.Matrix) (surds []recognize.Surd) {
	for a.Rows() > 0 {
		u, w := Pair(o.Ctx, a, b)
		surds = append(surds, o.NewSurd(u.T().Mul(o.Ctx, w), 1))
		a, b = Without(o.Ctx, a, u), Without(o.Ctx, b, w)
	}
	return surds
}

// Complete returns a rotation that agrees with a partial isometry outside the
// subspace free ≠ 0, on which that is zero. It is a product of reflections, so it
// needs no larger field.
func Complete(ctx context.Context, partial, free numfield.Matrix) numfield.Matrix {
	fixed := free.Kernel(ctx)
	r, reflections := Carry(ctx, fixed, fixed.Mul(ctx, partial.T()))
	if reflections%2 == 1 {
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
		if normal := r.Mul(ctx, from.Row(i).T()).Sub(to.Row(i).T()); !normal.IsZero() {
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
