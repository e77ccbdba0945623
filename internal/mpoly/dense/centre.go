package dense

import (
	"context"

	"github.com/orthocert/orthocert/internal/numfield"
)

// Centred returns the parts of f(x + c) from a degree up, for the centre c of f, and that row c.
//
// Start with V as all directions. For each k from the top degree down, move by a v in V that
// minimises the Bombieri norm of the parts of degree k-1. Then keep in V only the v with
// ∂_v f_k = 0 in every member. A move in V leaves all higher parts alone, and adds ∂_v f_k
// to f_{k-1}, so each step is linear least squares.
//
// The points that remain after each step are thus an affine subspace that f alone defines,
// and f is constant along the last one. So with lowest = 0 the result commutes with every
// rigid motion, scale and factor.
func (s *Space) Centred(ctx context.Context, forms List, lowest int) (List, numfield.Matrix) {
	centre := numfield.Zero(1, s.N)
	directions := numfield.Identity(s.N)             // a basis of V, as rows
	forms = s.Translated(ctx, forms, centre, lowest) // which only drops the lower parts
	for k := s.D; k > lowest && directions.Rows() > 0; k-- {
		gram, slope := s.normalEquations(ctx, forms, k)
		gram = directions.Mul(ctx, gram).Mul(ctx, directions.T()) // within V
		if gram.IsZero() {
			continue
		}
		// Normal equations always have a solution. Two of them differ by a direction that remains.
		y, _ := gram.Solve(ctx, directions.Mul(ctx, slope).Neg())
		move := y.T().Mul(ctx, directions)
		directions = gram.Kernel(ctx).Mul(ctx, directions)
		if directions.Rows() > 0 && !move.IsZero() {
			// Take the shortest: subtract the projection on those directions.
			along, _ := directions.Mul(ctx, directions.T()).Solve(ctx, directions.Mul(ctx, move.T()))
			move = move.Sub(along.T().Mul(ctx, directions))
		}
		forms = s.Translated(ctx, forms, move, lowest)
		centre = centre.Add(move)
	}
	return forms, centre
}

// normalEquations returns one positive multiple of the products ⟨∂ᵢf_k, ∂ⱼf_k⟩ and of the
// column ⟨∂ᵢf_k, f_{k-1}⟩, summed over the members.
func (s *Space) normalEquations(ctx context.Context, forms List, k int) (gram, slope numfield.Matrix) {
	gram, slope = numfield.Zero(s.N, s.N), numfield.Zero(s.N, 1)
	for _, f := range forms {
		if f.Degree != k {
			continue
		}
		gradient := s.Unfold(ctx, f, 1)
		weighted := s.Weighted(gradient, k-1)
		gram = gram.Add(weighted.Mul(ctx, gradient.T()))
		if i := forms.Find(f.Member, k-1); i >= 0 {
			slope = slope.Add(weighted.Mul(ctx, forms[i].Coefs.T()))
		}
	}
	return gram, slope
}
