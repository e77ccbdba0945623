// Package lie finds the Lie algebra of the orthogonal symmetries of a list of forms:
// the antisymmetric S with (Sx)·∇f = 0 for each form f.
//
// That identity at some points is a linear system, whose solutions include the
// algebra. Each solution is then tested as an identity of polynomials. So the points
// affect only the time, and the result is exact.
package lie

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Cost returns the work of [Algebra] for one prime.
func Cost(s *dense.Space) float64 {
	planes := float64(s.N * (s.N - 1) / 2)
	return planes*planes*planes + 4*planes*float64(s.N)*float64(s.Size(s.D-1))
}

// Algebra returns a basis, with the n² entries of one matrix in each row.
func Algebra(ctx context.Context, s *dense.Space, forms dense.List) numfield.Matrix {
	system := newSystem(ctx, s, forms)
	if system.dimensionAtMost() == 0 {
		return numfield.Zero(0, s.N*s.N)
	}
	return system.basis()
}

// HasDimension reports whether the algebra has that dimension. It is quick to tell that it has less.
func HasDimension(ctx context.Context, s *dense.Space, forms dense.List, dimension int) bool {
	system := newSystem(ctx, s, forms)
	return system.dimensionAtMost() >= dimension && system.basis().Rows() == dimension
}

func newSystem(ctx context.Context, s *dense.Space, forms dense.List) system {
	planes := s.N * (s.N - 1) / 2
	forms = slices.DeleteFunc(forms.In(forms.Field()), func(f dense.Form) bool { return f.Degree == 0 })
	limit.Charge(ctx, Cost(s), float64(planes)*float64(planes))
	gradients := make([]numfield.Matrix, len(forms))
	for i, f := range forms {
		gradients[i] = s.Unfold(ctx, f, 1)
	}
	return system{ctx, s, forms, gradients, rand.New(rand.NewPCG(1, 1))}
}

// basis returns that of the algebra.
func (y system) basis() numfield.Matrix {
	ctx, n := y.ctx, y.space.N
	planes := n * (n - 1) / 2
	for equations := numfield.Zero(0, planes); ; {
		equations = numfield.Stack(planes, equations, y.exactRows(planes+1))
		basis := equations.Kernel(ctx).Map(func(rows zmat.Matrix) zmat.Matrix { return antisymmetric(n, rows) })
		if y.holdsFor(basis) {
			return basis
		}
	}
}

// A system is the equations for S. Its unknowns are the entries below the diagonal.
type system struct {
	ctx       context.Context
	space     *dense.Space
	forms     dense.List
	gradients []numfield.Matrix // row v is the derivative by x_v
	random    *rand.Rand
}

// sample returns random points as rows, and for each form the values of the
// monomials of its gradient there, times a random weight.
func (y system) sample(count int) (points zmat.Matrix, monomials []zmat.Matrix) {
	// No number is 0. A weight of 0 would waste its equation, and the kernel of too few has huge entries.
	const reach = 16
	draw := func() *big.Int { return big.NewInt((1 + y.random.Int64N(reach)) * (1 - 2*y.random.Int64N(2))) }
	points = zmat.New(count, y.space.N)
	for _, f := range y.forms {
		limit.Charge(y.ctx, 50*float64(count)*float64(y.space.Size(f.Degree-1)), 6*float64(count)*float64(y.space.Size(f.Degree-1)))
		monomials = append(monomials, zmat.New(count, y.space.Size(f.Degree-1)))
	}
	for p := range count {
		task.Check(y.ctx)
		x := make([]*big.Int, y.space.N)
		for v := range x {
			x[v] = points.At(p, v).Set(draw())
		}
		for i, f := range y.forms {
			for j, value := range dense.Monomials(y.space, f.Degree-1, x, draw(), func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }) {
				*monomials[i].At(p, j) = *value
			}
		}
	}
	return points, monomials
}

// dimensionAtMost returns that of the solutions of some equations at a place, which can only add to them.
func (y system) dimensionAtMost() int {
	n, planes := y.space.N, y.space.N*(y.space.N-1)/2
	place, _ := y.forms.Field().FirstPlace(y.ctx, 0)
	const spare = 2
	points, monomials := y.sample(planes + spare)
	slopes := modular.NewMatrix(points.Rows, n)
	for i, gradient := range y.gradients {
		// Scaling a form keeps its symmetries, so its denominator can be left out.
		image := modular.Shape(gradient.NumeratorsMod(place), n, gradient.Cols())
		for p, values := range monomials[i].Mod(place.Field) {
			place.AddScaled(slopes[p], place.One, place.Apply(image, values))
		}
	}
	var rows modular.Matrix
	for p, x := range points.Mod(place.Field) {
		row := make([]uint64, 0, planes)
		for i := range n {
			for j := range i {
				row = append(row, place.Sub(place.Mul(slopes[p][i], x[j]), place.Mul(slopes[p][j], x[i])))
			}
		}
		rows = append(rows, row)
	}
	pivots, _ := place.Echelon(y.ctx, rows)
	return planes - len(pivots)
}

// exactRows returns the equations at count new points.
func (y system) exactRows(count int) numfield.Matrix {
	n := y.space.N
	points, monomials := y.sample(count)
	slopes := numfield.Zero(count, n)
	for i, gradient := range y.gradients {
		slopes = slopes.Add(gradient.Primitive().Mul(y.ctx, numfield.Integral(monomials[i].T())).T())
	}
	return slopes.Map(func(slopes zmat.Matrix) zmat.Matrix {
		rows := zmat.New(count, n*(n-1)/2)
		for p := range count {
			at := 0
			for i := range n {
				for j := range i {
					rows.At(p, at).Sub(integer.Mul(slopes.At(p, i), points.At(p, j)), integer.Mul(slopes.At(p, j), points.At(p, i)))
					at++
				}
			}
		}
		return rows
	})
}

// antisymmetric returns, for each row of entries below the diagonal, the whole matrix.
func antisymmetric(n int, rows zmat.Matrix) zmat.Matrix {
	out := zmat.New(rows.Rows, n*n)
	for r := range rows.Rows {
		at := 0
		for i := range n {
			for j := range i {
				out.At(r, i*n+j).Set(rows.At(r, at))
				out.At(r, j*n+i).Neg(rows.At(r, at))
				at++
			}
		}
	}
	return out
}

// holdsFor reports whether (Sx)·∇f is the zero polynomial for each S of a basis and each form.
func (y system) holdsFor(basis numfield.Matrix) bool {
	n := y.space.N
	for r := range basis.Rows() {
		transposed := basis.Row(r).Shaped(n, n).T()
		for i, f := range y.forms {
			// Row j of Sᵀ·∇f is the form that x_j multiplies.
			motion := transposed.Mul(y.ctx, y.gradients[i]).Map(func(rows zmat.Matrix) zmat.Matrix {
				sum := zmat.New(1, y.space.Size(f.Degree))
				for m := range rows.Cols {
					for j, at := range y.space.Up(m) {
						sum.A[at].Add(&sum.A[at], rows.At(j, m))
					}
				}
				return sum
			})
			if !motion.IsZero() {
				return false
			}
		}
	}
	return true
}

// IsIndependentIn reports whether the rows of basis are independent members of the algebra of some forms.
func IsIndependentIn(ctx context.Context, s *dense.Space, forms dense.List, basis numfield.Matrix) bool {
	y := system{ctx: ctx, space: s}
	for _, f := range forms {
		if f.Degree > 0 {
			y.forms, y.gradients = append(y.forms, f), append(y.gradients, s.Unfold(ctx, f, 1))
		}
	}
	for i := range basis.Rows() {
		if m := basis.Row(i).Shaped(s.N, s.N); !m.Equal(m.T().Neg()) {
			return false
		}
	}
	return y.holdsFor(basis) && basis.T().Kernel(ctx).Rows() == 0
}
