package invariant

import (
	"context"
	"math"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// Separate looks for an invariant that differs. Each level goes to higher
// degrees and orders than the one before, for about six times the work.
func Separate(ctx context.Context, p *proof.Pair, level int, budget *effort.Budget) proof.Proof {
	const (
		maxDegree    = 64      // of any covariant
		perTerm      = 100     // the work that any step may take for reading the forms
		firstStep    = 2e5     // the further work that one step of level 0 may take
		levelGrowth  = 6       // of that work
		largeWeights = 1 << 20 // so that a random combination is generic
		firstRounds  = 3       // at level 0, with one more at each level
		maxRounds    = 7       // by which the order of an invariant is in the hundreds
	)
	s, sides := p.Dense(ctx)
	// Level 0 stays with quartics. Each level adds 2, and the next two also add the degree of the pair.
	top := min(4+2*level+s.D*min(level, 2), maxDegree)
	// A determinant multiplies n gradients, of up to about twice the degree of the pair.
	jacobianDegree := min(2*s.N*s.D, maxDegree)
	g := newGenerator(ctx, p, uint64(level), bounds{
		maxWeight: largeWeights,
		maxDegree: max(top, jacobianDegree),
		maxWork:   perTerm*float64(sides[0].Terms()) + firstStep*math.Pow(levelGrowth, float64(level)),
	}, budget)
	if p.Proper { // x itself is a gradient that a determinant may use
		g.keep(g.Add(covariant.Radius, nil))
	}

	// A determinant needs later rounds to become a number, so the last rounds add none.
	jacobianRounds := firstRounds - 1 + level
	for round := range min(firstRounds+level, maxRounds) {
		g.round(top)
		if found := g.difference(); found != nil {
			return found
		}
		if p.Proper && round < jacobianRounds {
			g.jacobian()
		}
	}
	// Nothing more will be built on the last round, so it makes only numbers.
	g.round(0)
	return g.difference()
}

// Split returns the recipe of a quadratic covariant with as many distinct
// eigenvalues as it finds. If it meets an invariant that
// differs, it returns that proof instead.
func Split(ctx context.Context, p *proof.Pair, budget *effort.Budget) (covariant.Recipe, proof.Proof) {
	// The matrix will be computed exactly, so its weights and the degrees on the way stay small.
	const smallWeights, maxDegree = 30, 4
	// A step may take a few times the work of PW-PCA's matrix, or anything that is quick.
	const perEntry, quick = 20, 1e6
	s, sides := p.Dense(ctx)
	g := newGenerator(ctx, p, 0, bounds{
		maxWeight: smallWeights,
		maxDegree: maxDegree,
		maxWork:   perEntry*float64(s.N*s.N)*float64(sides[0].Terms()) + quick,
	}, budget)

	best := g.Add(covariant.Radius, nil)
	most := 1  // the distinct eigenvalues of best
	tried := 0 // of the quadratic members
	// The last round makes no degree above 2, since nothing will be built on it.
	for _, top := range []int{maxDegree, maxDegree, 2} {
		if most >= s.N {
			break
		}
		g.round(top)
		if found := g.difference(); found != nil {
			return nil, found
		}
		for _, candidate := range g.members[2][tried:] {
			// A random sum with the best keeps what that has told apart.
			if most > 1 {
				candidate = g.Add(covariant.Sum, []int{best, candidate}, g.randomWeight(), g.randomWeight())
			}
			if count := g.distinctEigenvalues(candidate); count > most {
				best = candidate
				most = count
			}
		}
		tried = len(g.members[2])
		g.maxWork /= 2 // later results have longer exact numbers, so their steps must be smaller
	}
	return g.Recipe.Pruned(best), nil
}

// distinctEigenvalues counts those of a quadratic result, modulo the prime.
func (g *generator) distinctEigenvalues(i int) int {
	const charPolyCost = 3 // times n³
	g.budget.Spend(charPolyCost * math.Pow(float64(g.space().N), 3))
	charPoly := g.Field.CharPoly(g.ctx, g.Hessian(0, i))
	return fpoly.Ring{F: g.Field}.DistinctRoots(charPoly)
}
