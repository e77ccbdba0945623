package symmetric

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/spectral"
)

// maxSplit bounds the dimension k of a space to be split, which takes a system with about k⁴ entries.
const maxSplit = 16

// pieces splits the invariant subspaces into smaller ones, as far as it can over
// the field, and leaves out what a does not move.
func (a algebra) pieces(ctx context.Context, spaces []numfield.Matrix) (out []numfield.Matrix) {
	still := a.basis.Shaped(a.dimension()*a.n, a.n).Kernel(ctx)
	for _, space := range spaces {
		space = isometry.Without(ctx, space, still)
		if space.Rows() == 0 {
			continue
		}
		if a.isTransitive(ctx, space) || space.Rows() > maxSplit {
			out = append(out, space)
			continue
		}
		move := func(s numfield.Matrix) numfield.Matrix { return space.Mul(ctx, s) }
		for _, piece := range a.split(ctx, space, move) {
			out = append(out, isometry.Span(ctx, piece))
		}
	}
	return out
}

// spins returns the ideals that are the algebra of rotations of 3-space. Each
// moves its own elements over spheres, whatever it does to the variables.
func (a algebra) spins(ctx context.Context) (out []numfield.Matrix) {
	if a.dimension() > maxSplit {
		return nil
	}
	move := func(s numfield.Matrix) numfield.Matrix { return a.brackets(ctx, s) }
	for _, piece := range a.split(ctx, a.basis, move) {
		if piece.Rows() != 3 {
			continue
		}
		// An ideal of dimension 3 is that algebra, unless it is commutative.
		ideal := algebra{a.n, a.field, piece}
		if commutes := ideal.brackets(ctx, ideal.at(0)).IsZero(); !commutes {
			out = append(out, isometry.Span(ctx, piece))
		}
	}
	return out
}

// An action returns how an element of an algebra moves each row of a basis.
type action func(s numfield.Matrix) numfield.Matrix

// split returns the eigenspaces over the field, within the span of the rows of b, of a
// generic symmetric operator that commutes with a.
func (a algebra) split(ctx context.Context, b numfield.Matrix, move action) (out []numfield.Matrix) {
	// The operator is BᵀYB. With G = BBᵀ and A = BSBᵀ, it commutes with S if GYA is antisymmetric.
	random := rand.New(rand.NewPCG(10, 11))
	gram := b.Mul(ctx, b.T())
	k := b.Rows()
	var equations []numfield.Matrix
	for range min(2, a.dimension()) { // two generic elements generate the algebra
		s := randomCombination(ctx, random, a.basis).Shaped(a.n, a.n)
		turn := move(s).Mul(ctx, b.T()).Primitive()
		equations = append(equations, antisymmetryEquations(ctx, gram, turn))
	}
	solutions := numfield.Stack(unknowns(k), equations...).Kernel(ctx)
	y := symmetricMatrix(k, randomCombination(ctx, random, solutions))

	// In the coordinates of b the operator is YG. Its eigenspaces are invariant, because it commutes with a.
	for _, space := range spectral.Subspaces(ctx, y.Mul(ctx, gram).Primitive(), a.field) {
		out = append(out, space.Mul(ctx, b).PrimitiveRows())
	}
	return out
}

// randomCombination returns a generic vector in the span of some rows.
func randomCombination(ctx context.Context, random *rand.Rand, rows numfield.Matrix) numfield.Matrix {
	const reach = 1000 // so that a coincidence is rare
	weights := zmat.New(1, rows.Rows())
	for i := range weights.A {
		weights.A[i].SetInt64(1 + random.Int64N(reach))
	}
	return numfield.Integral(weights).Mul(ctx, rows)
}

// unknowns returns the number of entries of a symmetric k×k matrix on and below its diagonal.
func unknowns(k int) int { return k * (k + 1) / 2 }

// unknownAt returns the place among those, by rows, of entry i,j or of its mirror image.
func unknownAt(i, j int) int { return unknowns(max(i, j)) + min(i, j) }

// symmetricMatrix returns the k×k matrix whose unknowns are given as a row.
func symmetricMatrix(k int, row numfield.Matrix) numfield.Matrix {
	return row.Map(func(values zmat.Matrix) zmat.Matrix {
		y := zmat.New(k, k)
		for i := range k {
			for j := range k {
				y.At(i, j).Set(&values.A[unknownAt(i, j)])
			}
		}
		return y
	})
}

// antisymmetryEquations returns the equations on the unknowns of Y that make GYA antisymmetric.
// That for i,j adds the entries i,j and j,i, which are sums of G[i,p]·Y[p,q]·A[q,j].
func antisymmetryEquations(ctx context.Context, g, a numfield.Matrix) numfield.Matrix {
	k := g.Rows()
	// Entry (i,p),(q,j) of this product is G[i,p]·A[q,j].
	products := g.Shaped(k*k, 1).Mul(ctx, a.Shaped(1, k*k))
	return products.Map(func(products zmat.Matrix) zmat.Matrix {
		equations := zmat.New(unknowns(k), unknowns(k))
		for row := range k * k {
			i, p := row/k, row%k
			for col := range k * k {
				q, j := col/k, col%k
				entry := equations.At(unknownAt(i, j), unknownAt(p, q))
				entry.Add(entry, products.At(row, col))
			}
		}
		return equations
	})
}
