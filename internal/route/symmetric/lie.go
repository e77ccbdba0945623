package symmetric

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/spectral"
)

// An algebra is a space of antisymmetric n×n matrices over a field, one to a row.
type algebra struct {
	n     int
	field *numfield.Field
	basis numfield.Matrix
}

func (a algebra) dimension() int { return a.basis.Rows() }

func (a algebra) at(i int) numfield.Matrix { return a.basis.Row(i).Shaped(a.n, a.n) }

// images returns the matrix whose row i lists the entries of f at the i-th element.
func (a algebra) images(size int, f func(s numfield.Matrix) numfield.Matrix) numfield.Matrix {
	rows := make([]numfield.Matrix, a.dimension())
	for i := range rows {
		rows[i] = f(a.at(i)).Shaped(1, size)
	}
	return numfield.Stack(size, rows...)
}

// where returns the elements whose images are zero.
func (a algebra) where(ctx context.Context, images numfield.Matrix) algebra {
	a.basis = images.T().Kernel(ctx).Mul(ctx, a.basis).PrimitiveRows()
	return a
}

// motions returns the matrix whose row i is how the i-th element moves each row of vectors, end to end.
func (a algebra) motions(ctx context.Context, vectors numfield.Matrix) numfield.Matrix {
	return a.images(vectors.Rows()*a.n, func(s numfield.Matrix) numfield.Matrix { return vectors.Mul(ctx, s) })
}

// fixing returns the elements that do not move the rows of vectors.
func (a algebra) fixing(ctx context.Context, vectors numfield.Matrix) algebra {
	if vectors.Rows() == 0 || a.dimension() == 0 {
		return a
	}
	return a.where(ctx, a.motions(ctx, vectors))
}

// isTransitive reports whether the orbits in an invariant subspace are spheres.
func (a algebra) isTransitive(ctx context.Context, space numfield.Matrix) bool {
	place, _ := a.field.FirstPlace(ctx, 0)
	tangents := a.motions(ctx, space.Row(0)).In(a.field)
	pivots, _ := place.Echelon(ctx, modular.Shape(tangents.NumeratorsMod(place), tangents.Rows(), a.n))
	return len(pivots) == space.Rows()-1
}

// isRound reports whether a holds every rotation of a subspace that fixes its complement.
func (a algebra) isRound(ctx context.Context, space numfield.Matrix) bool {
	planes := space.Rows() * (space.Rows() - 1) / 2
	return a.isTransitive(ctx, space) && a.fixing(ctx, space.Kernel(ctx)).dimension() == planes
}

// maxSplit bounds the dimension of a space to be split.
const maxSplit = 16

// pieces splits the invariant subspaces into smaller ones, as far as it can over
// the field, and leaves out what a does not move.
func (a algebra) pieces(ctx context.Context, spaces []numfield.Matrix) (out []numfield.Matrix) {
	still := a.basis.Shaped(a.dimension()*a.n, a.n).Kernel(ctx)
	for _, space := range spaces {
		space = isometry.Without(ctx, space, still)
		switch {
		case space.Rows() == 0:
		case a.isTransitive(ctx, space) || space.Rows() > maxSplit:
			out = append(out, space)
		default:
			for _, piece := range a.split(ctx, space, func(s numfield.Matrix) numfield.Matrix { return space.Mul(ctx, s) }) {
				out = append(out, isometry.Span(ctx, piece))
			}
		}
	}
	return out
}

// brackets returns the rows [S, Sᵢ].
func (a algebra) brackets(ctx context.Context, s numfield.Matrix) numfield.Matrix {
	return a.images(a.n*a.n, func(other numfield.Matrix) numfield.Matrix {
		product := s.Mul(ctx, other)
		return product.Sub(product.T())
	})
}

// commuting returns the elements that commute with S.
func (a algebra) commuting(ctx context.Context, s numfield.Matrix) algebra {
	return a.where(ctx, a.brackets(ctx, s))
}

// spins returns the ideals that are the algebra of rotations of 3-space. Each
// moves its own elements over spheres, whatever it does to the variables.
func (a algebra) spins(ctx context.Context) (out []numfield.Matrix) {
	if a.dimension() > maxSplit {
		return nil
	}
	for _, piece := range a.split(ctx, a.basis, func(s numfield.Matrix) numfield.Matrix { return a.brackets(ctx, s) }) {
		ideal := algebra{a.n, a.field, piece}
		if piece.Rows() == 3 && !ideal.brackets(ctx, ideal.at(0)).IsZero() {
			out = append(out, isometry.Span(ctx, piece))
		}
	}
	return out
}

// split returns the eigenspaces over the field, within the span of the rows of b, of a
// generic symmetric operator that commutes with a. move applies an element to the rows.
func (a algebra) split(ctx context.Context, b numfield.Matrix, move func(s numfield.Matrix) numfield.Matrix) (out []numfield.Matrix) {
	k, random := b.Rows(), rand.New(rand.NewPCG(10, 11))
	combine := func(rows numfield.Matrix) numfield.Matrix {
		const reach = 1000
		weights := zmat.New(1, rows.Rows())
		for i := range weights.A {
			weights.A[i].SetInt64(1 + random.Int64N(reach))
		}
		return numfield.Integral(weights).Mul(ctx, rows)
	}

	// The operator is BᵀYB. With G = BBᵀ and A = BSBᵀ, it commutes with S if GYA is antisymmetric.
	// A symmetric Y has one unknown for each pair i ≥ j.
	unknown := func(i, j int) int { return max(i, j)*(max(i, j)+1)/2 + min(i, j) }
	gram, count := b.Mul(ctx, b.T()), k*(k+1)/2
	var equations []numfield.Matrix
	for range min(2, a.dimension()) { // two generic elements generate the algebra
		turn := move(combine(a.basis).Shaped(a.n, a.n)).Mul(ctx, b.T()).Primitive()
		// Entry (i,p),(q,j) of this product is G[i,p]·A[q,j].
		products := gram.Shaped(k*k, 1).Mul(ctx, turn.Shaped(1, k*k))
		equations = append(equations, products.Map(func(products zmat.Matrix) zmat.Matrix {
			rows := zmat.New(count, count)
			for at := range products.A {
				i, p, q, j := at/(k*k*k), at/(k*k)%k, at/k%k, at%k
				entry := rows.At(unknown(i, j), unknown(p, q))
				entry.Add(entry, &products.A[at])
			}
			return rows
		}))
	}
	y := combine(numfield.Stack(count, equations...).Kernel(ctx)).Map(func(solution zmat.Matrix) zmat.Matrix {
		y := zmat.New(k, k)
		for at := range y.A {
			y.A[at].Set(&solution.A[unknown(at/k, at%k)])
		}
		return y
	})
	for _, space := range spectral.Subspaces(ctx, y.Mul(ctx, gram).Primitive(), a.field) {
		out = append(out, space.Mul(ctx, b).PrimitiveRows())
	}
	return out
}

// orthonormal returns an orthonormal basis of the span of the rows of m.
func orthonormal(ctx context.Context, m numfield.Matrix) [][]float64 {
	rows := make([][]float64, m.Rows())
	for i := range rows {
		rows[i] = m.Row(i).Floats(ctx)
	}
	return numeric.Orthonormalize(rows)
}
