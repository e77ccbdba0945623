package spectral

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Exact returns the basis that Vectors approximates, one vector to a row.
func (s *Spectrum) Exact(ctx context.Context) (vectors [][]root.Number, err error) {
	const anyPrecision = 64 // only the picks are wanted
	s.Vectors(ctx, anyPrecision)
	s.mu.Lock()
	picks := s.picks
	s.mu.Unlock()

	exact := s.values.exact(ctx)
	annihilator := exact.annihilator(ctx)
	for i, value := range exact.roots {
		_, lambda, err := s.matrix.Field.AdjoinNumber(ctx, value, numfield.MaxWorkingDegree)
		if err != nil {
			return nil, err
		}
		// Gram-Schmidt on the columns of the projector is Cholesky's method: what is
		// left of column j has its own squared length as its j-th entry.
		var done []numfield.Matrix
		for _, j := range picks[i] {
			v := s.project(ctx, lambda, annihilator, j)
			for l, u := range done {
				v = v.Sub(u.Scale(ctx, u.At(j, 0).Quo(ctx, u.At(picks[i][l], 0))))
			}
			done = append(done, v)
			vectors = append(vectors, normalize(ctx, v.Entries(), v.At(j, 0)))
		}
	}
	return vectors, nil
}

// project returns the projection of the j-th coordinate vector on the eigenspace
// of λ: q(A)·eⱼ/q(λ), with q(x) = annihilator(x)/(x - λ).
func (s *Spectrum) project(ctx context.Context, lambda numfield.Element, annihilator zpoly.Poly, j int) numfield.Matrix {
	n := s.matrix.Rows()
	quotient, _ := numfield.PolyOf(annihilator).DivMod(ctx, numfield.Poly{lambda.Neg(), numfield.Int(1)})
	sum, power := numfield.Zero(n, 1), numfield.Identity(n).Row(j).T()
	for _, c := range quotient {
		sum = sum.Add(power.Scale(ctx, c))
		power = s.matrix.Mul(ctx, power)
	}
	return sum.Scale(ctx, lambda.Eval(ctx, annihilator.Derivative()).Inv(ctx))
}

// normalize returns v over the root of its squared length.
func normalize(ctx context.Context, v []numfield.Element, squaredLength numfield.Element) []root.Number {
	const worthAllCores = 1e6
	inverse := squaredLength.Inv(ctx)
	out := make([]root.Number, len(v))
	task.Each(ctx, len(v), worthAllCores, func(e int) {
		if v[e].IsZero() {
			return
		}
		out[e] = v[e].Mul(v[e]).Mul(inverse).Number(ctx).Root(ctx, 2)
		if v[e].Sign(ctx) < 0 {
			out[e] = out[e].Neg()
		}
	})
	return out
}

// Subspaces returns the sums of eigenspaces of m that belong to the irreducible
// factors, over k, of its characteristic polynomial. Each is a basis, as rows.
// m need not be symmetric, but must be diagonalisable.
func Subspaces(ctx context.Context, m numfield.Matrix, k *numfield.Field) (spaces []numfield.Matrix) {
	factors, shift, weight := k.Factors(ctx, m.CharPoly(ctx).SquareFree(ctx))
	if len(factors) == 1 {
		return []numfield.Matrix{numfield.Identity(m.Rows())}
	}
	moved := m.Scale(ctx, numfield.BigInt(weight)).Add(numfield.Identity(m.Rows()).Scale(ctx, shift))
	for _, factor := range factors {
		spaces = append(spaces, moved.Polynomial(ctx, numfield.PolyOf(factor)).Kernel(ctx))
	}
	return spaces
}
