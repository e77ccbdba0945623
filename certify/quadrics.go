package certify

import (
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/route/quadric"
)

// quadrics decides any pair of degree at most 2.
func (s *solver) quadrics() bool {
	for next, attempt := 0, 0; ; attempt++ {
		s.stage("invariants of the quadrics", 0)
		var pool *invariant.Pool
		if pool, next = invariant.FirstPool(s.ctx, s.pair, next); s.prove(pool.Quadrics(s.proper)) {
			return true
		}
		// The invariants are complete, so unless this prime hides a difference, T exists.
		if attempt == 0 && s.quadricMatrix() {
			return true
		}
		s.stage("polar proof", 0)
		if s.prove(proof.Polar{T: quadric.Intertwiner(s.ctx, s.pair, attempt)}) {
			return true
		}
	}
}

// quadricMatrix looks for exact entries in a small field.
func (s *solver) quadricMatrix() bool {
	// An eigenvector of A + bbᵀ whose eigenvalue repeats is, but for a chance, in
	// the part of an eigenspace of A that is orthogonal to b. There any isometry will do.
	const mostDegree, mostConjugates, mostBits = 16, 12, 1 << 14
	for _, weight := range []int{1, 7} {
		recipe := covariant.Recipe{
			{Op: covariant.Part, With: []int{2}},
			{Op: covariant.Part, With: []int{1}},
			{Op: covariant.Contract, Of: []int{1, 1}, With: []int{0}},
			{Op: covariant.Sum, Of: []int{0, 2}, With: []int{1, weight}},
		}
		axes, cospectral := s.principalAxes(recipe)
		linear := !proof.NewQuadric(s.ctx, s.pair.F).B.Num().IsZero()
		if !cospectral || !linear && slices.ContainsFunc(axes[0].Roots(), func(r root.Root) bool { return r.Value.Minimal(s.ctx).Degree() > mostConjugates }) {
			return false
		}
		most := mostBits
		if s.pair.N() > mostConjugates {
			most /= 8
		}
		if s.alongAxes(axes, recipe, min(most, s.most), min(mostDegree, s.fieldDegree)) {
			return true
		}
		if !linear || axes[0].IsSimple() {
			break
		}
	}
	return false
}
