package symmetric

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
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
	// They are if one vector can move in every direction but its own. The rank is taken modulo a prime.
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

// brackets returns the rows [S, Sᵢ].
func (a algebra) brackets(ctx context.Context, s numfield.Matrix) numfield.Matrix {
	return a.images(a.n*a.n, func(other numfield.Matrix) numfield.Matrix {
		product := s.Mul(ctx, other) // whose transpose is the product in the other order
		return product.Sub(product.T())
	})
}

// commuting returns the elements that commute with S.
func (a algebra) commuting(ctx context.Context, s numfield.Matrix) algebra {
	return a.where(ctx, a.brackets(ctx, s))
}
