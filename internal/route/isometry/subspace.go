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
	const maxLattice = 40 // beyond this dimension, reducing costs more than a long basis does
	k := space.Field
	cols := space.Cols()
	if space.Rows()*k.Degree() > maxLattice {
		return space
	}
	var short []numfield.Matrix
	for _, row := range lattice.Saturate(ctx, overRationals(ctx, space).Span(ctx)).AllRows() {
		v := numfield.Matrix{Field: k, Den: integer.One}
		for coordinates := range slices.Chunk(row, cols) {
			v.Powers = append(v.Powers, zmat.Of(1, cols, coordinates))
		}
		short = append(short, v.Reduced())
	}

	// These span the subspace over Q. The first that are independent over the field are a basis.
	independent := IndependentRows(ctx, k, numfield.Stack(cols, short...))
	if len(independent) != space.Rows() {
		return space
	}
	basis := make([]numfield.Matrix, len(independent))
	for i, at := range independent {
		basis[i] = short[at]
	}
	return numfield.Stack(cols, basis...)
}

// overRationals returns integer rows that span a subspace over Q. A row lists the coefficients
// of 1 in a vector, then those of the field's generator t, then those of t², and so on.
func overRationals(ctx context.Context, space numfield.Matrix) zmat.Matrix {
	k := space.Field
	cols := space.Cols()
	multiples := []numfield.Matrix{space}
	for len(multiples) < k.Degree() {
		last := multiples[len(multiples)-1]
		multiples = append(multiples, last.Scale(ctx, k.Generator()))
	}
	all := numfield.Stack(cols, multiples...)
	flat := zmat.New(all.Rows(), cols*k.Degree())
	for j, power := range all.Powers {
		for i := range power.Rows {
			copy(flat.Row(i)[j*cols:], power.Row(i))
		}
	}
	return flat
}

// IndependentRows returns the indices of the rows over k that earlier ones do not span. It works
// modulo a prime, so by a rare chance it misses one.
func IndependentRows(ctx context.Context, k *numfield.Field, rows numfield.Matrix) []int {
	place, _ := k.FirstPlace(ctx, 0)
	columns := modular.Shape(rows.T().NumeratorsMod(place), rows.Cols(), rows.Rows())
	pivots, _ := place.Echelon(ctx, columns)
	return pivots
}

// Eigenspace returns the kernel of m - value·I.
func Eigenspace(ctx context.Context, m numfield.Matrix, value numfield.Element) numfield.Matrix {
	return m.Sub(numfield.Identity(m.Rows()).Scale(ctx, value)).Kernel(ctx)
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
