// Package quadric decides every pair of degree at most 2.
//
// For xᵀHx/2 + bᵀx + c, these invariants are complete: c, the eigenvalues of H, the
// moments bᵀHᵏb and, for rotations, det(b, Hb, ...). If one differs modulo a prime,
// that refutes the pair. If none does, R is sought with exact entries in a small field.
// Failing that, linear algebra gives a matrix T whose polar factor is R.
package quadric

import (
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Solve is the route.
func Solve(s *route.Solver) {
	if !s.Pair.IsQuadric() {
		return
	}
	// A prime may hide a difference, and a random T may be singular. Both are rare,
	// and each attempt has a new prime and a new T.
	next := 0
	for attempt := 0; ; attempt++ {
		s.Stage("invariants of the quadrics", 0)
		var pool *invariant.Pool
		pool, next = invariant.FirstPool(s.Ctx, s.Pair, next)
		if s.Prove(pool.Quadrics(s.Pair.Proper)) {
			return
		}
		if attempt == 0 && withEntries(s) {
			return
		}
		s.Stage("polar proof", 0)
		if s.Prove(proof.Polar{T: Intertwiner(s.Ctx, s.Pair, attempt)}) {
			return
		}
	}
}

// Past these sizes exact entries are longer than they are worth, and a polar proof is quicker.
const (
	maxFieldDegree = 16
	maxConjugates  = 12
	maxPrecision   = 1 << 14
)

// withEntries looks for exact entries in a small field, and reports whether it has settled the pair.
func withEntries(s *route.Solver) (settled bool) {
	f, _ := s.Pair.Quadrics(s.Ctx)
	hasLinearPart := !f.B.IsZero()
	along := distinct.Along{MaxPrecision: min(maxPrecision, s.MaxPrecision), MaxDegree: s.DegreeOver(min(maxFieldDegree, s.MaxFieldDegree))}
	if s.Pair.N() > maxConjugates {
		along.MaxPrecision = min(maxPrecision/8, s.MaxPrecision)
	}
	// An eigenvector of H + w·bbᵀ whose eigenvalue repeats is, but for a chance, in the part of an
	// eigenspace of H that is orthogonal to b. There any isometry will do. A second w covers that chance.
	for _, weight := range []int{1, 7} {
		along.Recipe = covariant.Recipe{
			{Op: covariant.Part, With: []int{2}},
			{Op: covariant.Part, With: []int{1}},
			{Op: covariant.Contract, Of: []int{1, 1}, With: []int{0}},
			{Op: covariant.Sum, Of: []int{0, 2}, With: []int{1, weight}},
		}
		axes := s.Diagonalize(along.Recipe, spectral.Fastest).Axes
		if axes == nil || !hasLinearPart && hasManyConjugates(s, *axes) {
			break
		}
		along.Axes = *axes
		task.Guess(func() { along.Run(s) })
		if s.Proof() != nil || !hasLinearPart || axes[0].IsSimple() {
			break
		}
	}
	return s.Proof() != nil
}

// hasManyConjugates reports whether some eigenvalue has a high degree over the field of the coefficients.
func hasManyConjugates(s *route.Solver, axes proof.Axes) bool {
	return s.Pair.N() > maxConjugates && slices.ContainsFunc(axes[0].Roots(s.Ctx), func(x root.Number) bool {
		return x.Minimal(s.Ctx).Degree() > s.DegreeOver(maxConjugates)
	})
}
