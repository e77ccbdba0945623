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
	nextPrime := 0
	for attempt := 0; ; attempt++ {
		s.Stage("invariants of the quadrics", 0)
		var pool *invariant.Pool
		pool, nextPrime = invariant.FirstPool(s.Ctx, s.Pair, nextPrime)
		if s.Prove(pool.Quadrics(s.Pair.Proper)) {
			return
		}

		// The invariants agree modulo this prime, so the pair is all but surely equivalent.
		if attempt == 0 {
			if withEntries(s) {
				return
			}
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
	maxConjugates  = 12 // of an eigenvalue
	maxPrecision   = 1 << 14
	// With more variables than maxConjugates, each bit costs more and success is less likely.
	maxPrecisionIfWide = maxPrecision / 8
)

// maxDegree returns the greatest degree over Q of a field in which exact entries are sought.
func maxDegree(s *route.Solver) int { return s.DegreeOver(min(maxFieldDegree, s.MaxFieldDegree)) }

// withEntries looks for exact entries in a small field, and reports whether it has settled the pair.
func withEntries(s *route.Solver) (settled bool) {
	f, _ := s.Pair.Quadrics(s.Ctx)
	hasLinearPart := !f.B.IsZero()
	along := distinct.Along{MaxPrecision: min(maxPrecision, s.MaxPrecision), MaxDegree: maxDegree(s)}
	if s.Pair.N() > maxConjugates {
		along.MaxPrecision = min(maxPrecisionIfWide, s.MaxPrecision)
	}
	// An eigenvector of H + w·bbᵀ whose eigenvalue repeats is, but for a chance, in the part of an
	// eigenspace of H that is orthogonal to b. There any isometry will do. A second w covers that chance.
	for _, weight := range []int{1, 7} {
		along.Recipe = hessianAndLinearPart(weight)
		axes := s.Diagonalize(along.Recipe, spectral.Fastest).Axes
		if axes == nil {
			break
		}
		if !hasLinearPart && hasManyConjugates(s, *axes) {
			break
		}
		along.Axes = *axes
		task.Guess(func() { along.Run(s) })
		weightMayHelp := hasLinearPart && !axes[0].IsSimple()
		if s.Proof() != nil || !weightMayHelp {
			break
		}
	}
	return s.Proof() != nil
}

// hessianAndLinearPart returns the recipe of the quadratic part plus weight times the square of the linear part.
func hessianAndLinearPart(weight int) covariant.Recipe {
	const quadratic, linear, square = 0, 1, 2 // the results of the first three steps
	return covariant.Recipe{
		{Op: covariant.Part, With: []int{2}},
		{Op: covariant.Part, With: []int{1}},
		{Op: covariant.Contract, Of: []int{linear, linear}, With: []int{0}},
		{Op: covariant.Sum, Of: []int{quadratic, square}, With: []int{1, weight}},
	}
}

// hasManyConjugates reports whether some eigenvalue has a high degree over the field of the coefficients.
func hasManyConjugates(s *route.Solver, axes proof.Axes) bool {
	if s.Pair.N() <= maxConjugates {
		return false
	}
	hasHighDegree := func(x root.Number) bool { return x.Minimal(s.Ctx).Degree() > s.DegreeOver(maxConjugates) }
	return slices.ContainsFunc(axes[0].Roots(s.Ctx), hasHighDegree)
}
