package symmetric

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// An algebra is a space of antisymmetric n×n matrices, one to a row.
type algebra struct {
	n     int
	basis zmat.Matrix
}

func (a algebra) dimension() int { return a.basis.Rows }

func (a algebra) at(i int) zmat.Matrix { return zmat.Of(a.n, a.n, a.basis.Row(i)) }

// symmetries guesses the Lie algebra of p: the S with (Sx)·∇p = 0.
func symmetries(ctx context.Context, s *dense.Space, p dense.Poly) algebra {
	n, m := s.N, s.N*(s.N-1)/2
	image := func(f *modular.Field) modular.Matrix {
		parts := p.Mod(f)
		if parts == nil {
			return nil
		}
		calculus, random := covariant.NewCalculus(ctx, s, f), rand.New(rand.NewPCG(f.P, 0))
		// A row is the identity at a random point, with a random weight for each part.
		rows, x := modular.NewMatrix(m+1, m), make([]uint64, n)
		for _, row := range rows {
			task.Check(ctx)
			for i := range x {
				x[i] = random.Uint64N(f.P)
			}
			x[0] = f.One
			slope := make([]uint64, n)
			for k := 1; k < len(parts); k++ {
				f.AddScaled(slope, random.Uint64N(f.P), calculus.GradientAt(covariant.Form{Degree: k, Coefs: parts[k]}, x))
			}
			for i, at := 0, 0; i < n; i++ {
				for j := range i {
					row[at], at = f.Sub(f.Mul(slope[i], x[j]), f.Mul(slope[j], x[i])), at+1
				}
			}
		}
		return rows
	}
	witness := modular.FieldOf(1<<60 - 1<<53 - 1)
	for p := uint64(1<<60 - 1<<53 - 1); witness == nil; p -= 2 {
		witness = modular.FieldOf(p)
	}
	var other modular.Matrix
	kernel := zmat.GuessKernel(ctx, m, algebraCost(s), image, func(basis zmat.Matrix) bool {
		if other == nil && basis.Rows > 0 {
			other = image(witness)
		}
		return !slices.ContainsFunc(basis.Mod(witness), func(v []uint64) bool {
			return slices.ContainsFunc(witness.Apply(other, v), func(x uint64) bool { return x != 0 })
		})
	})
	a := algebra{n, zmat.New(kernel.Rows, n*n)}
	for r, row := range kernel.AllRows() {
		for i, at := 0, 0; i < n; i++ {
			for j := range i {
				a.at(r).At(i, j).Set(&row[at])
				a.at(r).At(j, i).Neg(&row[at])
				at++
			}
		}
	}
	return a
}

// algebraCost returns the work of symmetries for one prime.
func algebraCost(s *dense.Space) float64 {
	m := float64(s.N * (s.N - 1) / 2)
	return m*m*m + 4*m*float64(s.N)*float64(s.Size(s.D-1))
}

// motions returns the matrix whose row i is Sᵢ·v for each row v of vectors, end to end.
func (a algebra) motions(ctx context.Context, vectors zmat.Matrix) zmat.Matrix {
	rows := make([][]big.Int, a.dimension())
	for i := range rows {
		rows[i] = vectors.Mul(ctx, a.at(i)).A
	}
	return zmat.Stack(len(vectors.A), rows...)
}

// fixing returns the elements that do not move the rows of vectors.
func (a algebra) fixing(ctx context.Context, vectors zmat.Matrix) algebra {
	if vectors.Rows == 0 || a.dimension() == 0 {
		return a
	}
	return algebra{a.n, a.motions(ctx, vectors).T().Kernel(ctx).Mul(ctx, a.basis).PrimitiveRows()}
}

// reach returns the dimension of the orbit of a vector.
func (a algebra) reach(ctx context.Context, v []big.Int) int {
	f := modular.Prime(0)
	pivots, _ := f.Echelon(ctx, a.motions(ctx, zmat.Of(1, a.n, v)).Mod(f))
	return len(pivots)
}

// isTransitive reports whether the orbits in an invariant subspace are spheres.
func (a algebra) isTransitive(ctx context.Context, space zmat.Matrix) bool {
	return a.reach(ctx, space.Row(0)) == space.Rows-1
}

// isRound reports whether a holds every rotation of a subspace that fixes its complement.
func (a algebra) isRound(ctx context.Context, space zmat.Matrix) bool {
	return a.isTransitive(ctx, space) && a.fixing(ctx, space.Kernel(ctx)).dimension() == space.Rows*(space.Rows-1)/2
}

// pieces splits the invariant subspaces into smaller ones, as far as it can over
// Q, and leaves out what a does not move.
func (a algebra) pieces(ctx context.Context, spaces []zmat.Matrix) (out []zmat.Matrix) {
	still := zmat.Of(a.dimension()*a.n, a.n, a.basis.A).Kernel(ctx)
	for _, space := range spaces {
		switch space = isometry.Short(ctx, space.Kernel(ctx).Over(still)); {
		case space.Rows == 0:
		case a.isTransitive(ctx, space) || space.Rows > mostSplit:
			out = append(out, space)
		default:
			for _, piece := range a.split(ctx, space, func(s zmat.Matrix) zmat.Matrix { return space.Mul(ctx, s) }) {
				out = append(out, lattice.Saturate(ctx, piece.Span(ctx)))
			}
		}
	}
	return out
}

// brackets returns the rows [S, Sᵢ].
func (a algebra) brackets(ctx context.Context, s zmat.Matrix) zmat.Matrix {
	rows := make([][]big.Int, a.dimension())
	for i := range rows {
		product := s.Mul(ctx, a.at(i))
		rows[i] = product.Sub(product.T()).A
	}
	return zmat.Stack(a.n*a.n, rows...)
}

// commuting returns the elements that commute with S.
func (a algebra) commuting(ctx context.Context, s zmat.Matrix) algebra {
	return algebra{a.n, a.brackets(ctx, s).T().Kernel(ctx).Mul(ctx, a.basis).PrimitiveRows()}
}

// spins returns the ideals that are the algebra of rotations of 3-space. Each
// moves its own elements over spheres, whatever it does to the variables.
func (a algebra) spins(ctx context.Context) (out []zmat.Matrix) {
	if a.dimension() > mostSplit {
		return nil
	}
	for _, piece := range a.split(ctx, a.basis, func(s zmat.Matrix) zmat.Matrix { return a.brackets(ctx, s) }) {
		if ideal := (algebra{a.n, piece}); piece.Rows == 3 && !ideal.brackets(ctx, ideal.at(0)).IsZero() {
			out = append(out, lattice.Saturate(ctx, piece.Span(ctx)))
		}
	}
	return out
}

// mostSplit bounds the dimension of a space to be split.
const mostSplit = 16

// split returns the rational eigenspaces, within the span of the rows of b, of a
// generic symmetric operator that commutes with a. move applies an element to the rows.
func (a algebra) split(ctx context.Context, b zmat.Matrix, move func(s zmat.Matrix) zmat.Matrix) (out []zmat.Matrix) {
	// The operator is BᵀYB. With G = BBᵀ and A = BSBᵀ, it commutes with S if GYA is antisymmetric.
	k, random := b.Rows, rand.New(rand.NewPCG(10, 11))
	combine := func(rows zmat.Matrix) []big.Int {
		weights := zmat.New(1, rows.Rows)
		for i := range weights.A {
			weights.A[i].SetInt64(1 + random.Int64N(1000))
		}
		return weights.Mul(ctx, rows).A
	}
	// A symmetric Y has one unknown for each pair i ≥ j.
	unknown := func(i, j int) int { return max(i, j)*(max(i, j)+1)/2 + min(i, j) }
	gram, count := b.Mul(ctx, b.T()), k*(k+1)/2
	var equations [][]big.Int
	for range min(2, a.dimension()) { // two generic elements generate the algebra
		turn := move(zmat.Of(a.n, a.n, combine(a.basis))).Mul(ctx, b.T()).Primitive()
		for i := range k {
			task.Check(ctx)
			for j := range i + 1 {
				e := make([]big.Int, count)
				for at := range k * k {
					x := &e[unknown(at/k, at%k)]
					x.Add(x, integer.Mul(gram.At(i, at/k), turn.At(at%k, j))).Add(x, integer.Mul(gram.At(j, at/k), turn.At(at%k, i)))
				}
				equations = append(equations, e)
			}
		}
	}
	solution, y := combine(zmat.Stack(count, equations...).Kernel(ctx)), zmat.New(k, k)
	for at := range y.A {
		y.A[at].Set(&solution[unknown(at/k, at%k)])
	}
	operator := zmat.NewFraction(y.Mul(ctx, gram).Primitive(), integer.One)
	for _, factor := range zpoly.FromRats(operator.CharPoly(ctx)).SquareFree(ctx).Factor(ctx) {
		out = append(out, spectral.Eigenspace(ctx, operator, factor).Mul(ctx, b).PrimitiveRows())
	}
	return out
}

// floats returns an orthonormal basis of a.
func (a algebra) floats() [][]float64 { return orthonormal(a.basis) }

func orthonormal(m zmat.Matrix) [][]float64 {
	rows := make([][]float64, m.Rows)
	for i := range rows {
		rows[i] = zmat.Column(m.Row(i)).Floats(-integer.MaxBits(m.Row(i)))
	}
	return numeric.Orthonormalize(rows)
}
