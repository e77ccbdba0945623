// Package isometry builds isometries between rational subspaces, with as few
// square roots as it can. A subspace is given by the rows of a basis.
package isometry

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Short returns a short basis of the integer vectors orthogonal to the rows of m.
func Short(ctx context.Context, m zmat.Matrix) zmat.Matrix {
	kernel := m.Kernel(ctx)
	if kernel.Rows == 0 {
		return kernel
	}
	return lattice.Saturate(ctx, kernel)
}

// Without returns the part of a subspace that is orthogonal to v.
func Without(ctx context.Context, space zmat.Matrix, v []big.Int) zmat.Matrix {
	return Short(ctx, space.Kernel(ctx).Over(zmat.Of(1, len(v), v)))
}

// samples returns short vectors of a subspace.
func samples(basis zmat.Matrix, count int) [][]big.Int {
	out := basis.AllRows()
	random := rand.New(rand.NewPCG(5, 6))
	for i := 0; basis.Rows > 1 && i < count; i++ {
		v, size := zmat.New(basis.Cols, 1), int64(1+i/8)
		for _, row := range basis.AllRows()[:min(basis.Rows, 4)] {
			v = v.Add(zmat.Column(row).Scale(big.NewInt(random.Int64N(2*size+1) - size)))
		}
		if !v.IsZero() {
			out = append(out, v.Primitive().A)
		}
	}
	return out
}

// Pair returns vectors of two subspaces whose lengths have a rational ratio, or
// else short ones.
func Pair(ctx context.Context, a, b zmat.Matrix) (u, w []big.Int) {
	if integer.MaxBits(a.A) > integer.MaxBits(b.A) {
		w, u = Pair(ctx, b, a) // the conic below is easier in the space with the shorter basis
		return u, w
	}
	us, ws := samples(a, 24), samples(b, 24)
	for _, u := range us {
		task.Check(ctx)
		for _, w := range ws {
			if _, exact := integer.Root(integer.Mul(integer.Dot(u, u), integer.Dot(w, w)), 2); exact {
				return u, w
			}
		}
	}
	if a.Rows > 1 {
		tries := ws[:1] // planes that are isometric represent the same numbers
		if a.Rows > 2 {
			tries = samples(b, 60)
		}
		for i, w := range tries {
			task.Check(ctx)
			p := us[i%len(us)]
			q := zmat.Reject(us[(i+1)%len(us)], p)
			if zmat.Column(q).IsZero() {
				continue
			}
			if x, y, ok := represent(ctx, integer.Dot(p, p), integer.Dot(q, q), integer.Dot(w, w)); ok {
				return zmat.Column(p).Scale(x).Add(zmat.Column(q).Scale(y)).Primitive().A, w
			}
		}
	}
	return us[0], ws[0]
}

// Match returns an isometry from the subspace b onto a, as a sum of matrices of rank 1.
func Match(ctx context.Context, a, b zmat.Matrix) (surds []recognize.Surd) {
	for a.Rows > 0 {
		u, w := Pair(ctx, a, b)
		surds = append(surds, recognize.NewSurd(zmat.Column(u).Mul(ctx, zmat.Of(1, len(w), w)), 1))
		a, b = Without(ctx, a, u), Without(ctx, b, w)
	}
	return surds
}

// Complete returns a rotation that agrees with a partial isometry outside the
// subspace free ≠ 0, on which that is zero. It is a product of reflections, so it
// needs no larger field.
func Complete(ctx context.Context, partial numfield.Matrix, free zmat.Matrix) numfield.Matrix {
	field := partial.Field
	vector := func(v []big.Int) numfield.Matrix {
		return field.Rational(zmat.NewFraction(zmat.Column(v), integer.One))
	}
	r, count := field.Rational(zmat.NewFraction(zmat.Scalar(free.Cols, integer.One), integer.One)), 0
	for _, v := range free.Kernel(ctx).AllRows() {
		if normal := r.Mul(ctx, vector(v)).Add(partial.Mul(ctx, vector(v)).Neg()); !normal.IsZero() {
			r, count = reflect(ctx, normal, r), count+1
		}
	}
	if count%2 == 1 {
		return reflect(ctx, vector(free.Row(0)), r.T()).T()
	}
	return r
}

// reflect returns (I - 2vvᵀ/vᵀv)·m.
func reflect(ctx context.Context, v, m numfield.Matrix) numfield.Matrix {
	square := v.T().Mul(ctx, v)
	factor := root.Residue{Num: zpoly.Of(square.Den), Den: square.Entry(0).Lead()}
	if len(square.Powers) > 1 {
		factor = root.Field{Modulus: v.Field.Minpoly}.Inv(ctx, root.Residue{Num: square.Entry(0), Den: square.Den})
	}
	factor.Num = factor.Num.Scale(big.NewInt(-2))
	return m.Add(v.Scale(ctx, factor).Mul(ctx, v.T().Mul(ctx, m)))
}
