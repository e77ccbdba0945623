package spectral

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Exact returns the basis that Vectors approximates, one vector to a row.
func (s *Spectrum) Exact(ctx context.Context) (vectors [][]root.Number) {
	s.Vectors(ctx, 64)
	s.mu.Lock()
	picks := s.picks
	s.mu.Unlock()
	minimal := s.charPoly.SquareFree(ctx)
	for i, r := range s.roots {
		field := root.Field{Modulus: r.Value.Minimal(ctx)}
		// Gram-Schmidt on the columns of the projector P is Cholesky's method: what
		// is left of column j has its own squared length as its j-th entry.
		var done [][]root.Residue
		for k, j := range picks[i] {
			v := s.project(ctx, field, minimal, j)
			for l, u := range done {
				c := field.Mul(u[j], field.Inv(ctx, u[picks[i][l]]))
				for e := range v {
					v[e] = field.Sub(v[e], field.Mul(c, u[e]))
				}
			}
			done = append(done, v)
			vectors = append(vectors, normalize(ctx, field, r.Value, v, v[picks[i][k]]))
		}
	}
	return vectors
}

// project returns the projection of the j-th coordinate vector on the eigenspace
// of t: q(A)·eⱼ/q(t), with q(x) = minimal(x)/(x - t).
func (s *Spectrum) project(ctx context.Context, field root.Field, minimal zpoly.Poly, j int) []root.Residue {
	n := s.matrix.Num().Rows
	v := make([]root.Residue, n)
	for e := range v {
		v[e].Den = integer.One
	}
	unit := zmat.New(n, 1)
	unit.A[j].SetInt64(1)
	power := zmat.NewFraction(unit, integer.One)
	for k := 1; k < len(minimal); k++ {
		task.Check(ctx)
		for e := range v {
			v[e] = field.Add(v[e], field.Reduce(minimal[k:].Scale(&power.Num().A[e]), power.Den()))
		}
		power = s.matrix.Mul(ctx, power)
	}
	scale := field.Inv(ctx, field.Reduce(minimal.Derivative(), integer.One))
	for e := range v {
		v[e] = field.Mul(v[e], scale)
	}
	return v
}

func normalize(ctx context.Context, field root.Field, t root.Number, v []root.Residue, square root.Residue) []root.Number {
	inverse := field.Inv(ctx, square)
	out := make([]root.Number, len(v))
	task.Each(ctx, len(v), 1e6, func(e int) {
		if len(v[e].Num) == 0 {
			return
		}
		entry := field.Mul(field.Mul(v[e], v[e]), inverse)
		if out[e] = t.Image(ctx, entry.Num, entry.Den).Root(ctx, 2); t.SignOfImage(ctx, v[e].Num) < 0 {
			out[e] = out[e].Neg()
		}
	})
	return out
}

// Eigenspace returns a basis, as rows, of the sum of the eigenspaces of m for the roots of p.
func Eigenspace(ctx context.Context, m *zmat.Fraction, p []big.Int) zmat.Matrix {
	return m.Polynomial(ctx, p).Num().Kernel(ctx)
}
