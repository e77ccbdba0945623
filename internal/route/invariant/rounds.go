package invariant

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// A generator makes covariants in rounds. Each round contracts random
// combinations of what it has in each degree. That stands for all products of
// earlier results at once, so the order of the invariants doubles each round.
type generator struct {
	*Pool
	random  *rand.Rand
	members [][]int // by degree, the results that span what has been made
	weights int     // bound on a random weight
	top     int     // greatest degree to make
	each    float64 // most work for one step
	budget  *effort.Budget
}

func newGenerator(ctx context.Context, p *proof.Pair, seed uint64, weights, top int, each float64, budget *effort.Budget) *generator {
	pool, _ := FirstPool(ctx, p, 0)
	g := &generator{pool, rand.New(rand.NewPCG(seed, 1)), make([][]int, max(top, pool.space().D)+1), weights, top, each, budget}
	for _, i := range pool.Parts() {
		for k := pool.Degree(i); k > 0; k -= 2 {
			g.keep(i)
			if k > 2 {
				i = g.Add(covariant.Laplacian, []int{i})
			}
		}
	}
	return g
}

func (g *generator) keep(i int) {
	if k := g.degrees[i]; !g.Results[0][i].IsZero() || !g.Results[1][i].IsZero() {
		g.members[k] = append(g.members[k], i)
	}
}

// try adds a step if it takes at most the given work, and keeps its result.
func (g *generator) try(op covariant.Op, of []int, most float64, with ...int) {
	degree, work := g.cost(covariant.Step{Op: op, Of: of, With: with})
	if degree <= g.top && work <= most && g.budget.Afford(work) {
		g.keep(g.Add(op, of, with...))
	}
}

// generic returns a random combination of the first count members of a degree.
func (g *generator) generic(k, count int) int {
	of := slices.Clone(g.members[k][:count])
	if count == 1 {
		return of[0]
	}
	with := make([]int, count)
	for i := range with {
		with[i] = 1 + g.random.IntN(g.weights)
	}
	g.budget.Spend(4 * float64(count) * float64(g.space().Size(k)))
	return g.Add(covariant.Sum, of, with...)
}

// round makes the next results, of degree at most top.
func (g *generator) round(top int) {
	var degrees, left, right []int
	for k := 1; k < len(g.members); k++ {
		if count := len(g.members[k]); count > 0 {
			degrees, left, right = append(degrees, k), append(left, g.generic(k, count)), append(right, g.generic(k, count))
		}
	}
	for i, a := range degrees {
		if a >= 2 && a-2 <= top && len(g.members[a]) > 1 {
			g.try(covariant.Laplacian, []int{left[i]}, g.each)
		}
		for j, b := range degrees[:i+1] {
			for k := b; k >= 0 && a+b-2*k <= top; k-- {
				g.try(covariant.Contract, []int{left[i], right[j]}, g.each, k)
			}
		}
	}
}

// jacobian adds a determinant of gradients, which tells mirror images apart. It takes the
// forms of lowest degree whose gradients are independent at a random point. With a continuous
// symmetry there are too few, and it makes up the rest by Hessians times gradients.
func (g *generator) jacobian() {
	n, calculus := g.space().N, g.calculus[0]
	point := make([]uint64, n)
	for i := range point {
		point[i] = g.random.Uint64N(g.Field.P)
	}
	var chosen, further []int
	var columns modular.Matrix
	extends := func(column []uint64) bool {
		columns = append(columns, column)
		pivots, _ := g.Field.Echelon(g.ctx, columns)
		independent := len(pivots) == len(columns)
		columns = columns[:len(pivots)]
		return independent
	}
	wants := func(k int) bool {
		return len(chosen) < n && k < len(g.members) && len(g.members[k]) > 0 && g.budget.Afford(10*float64(n)*float64(g.space().Size(k)))
	}
	draw := func(k int) int { return g.generic(k, len(g.members[k])) }
	gradient := func(i int) []uint64 { return calculus.GradientAt(g.Results[0][i], point) }

	for k := 1; k < len(g.members); k++ {
		for wants(k) {
			i := draw(k)
			if !extends(gradient(i)) {
				break
			}
			chosen = append(chosen, i)
		}
	}
	// The degrees of a form and of one for a Hessian, by the degree of the product.
	for _, degrees := range [][2]int{{1, 3}, {2, 2}, {1, 4}, {2, 3}, {3, 2}, {2, 4}, {3, 3}, {3, 4}, {4, 4}} {
		for wants(degrees[0]) && wants(degrees[1]) {
			i, h := draw(degrees[0]), draw(degrees[1])
			if !extends(g.Field.Apply(calculus.HessianAt(g.Results[0][h], point), gradient(i))) {
				break
			}
			chosen, further = append(chosen, i), append(further, h)
		}
	}
	if len(further) == 0 {
		g.try(covariant.Jacobian, chosen, 64*g.each)
	} else {
		g.try(covariant.Jacobian, append(chosen, further...), 64*g.each, len(further))
	}
}

// difference returns a proof from the numbers and spectra made so far, or nil.
func (g *generator) difference() proof.Proof {
	for _, i := range g.members[0] {
		if found := g.Differs(i); found != nil {
			return found
		}
	}
	if count := len(g.members[2]); count > 0 {
		return g.Spectra(g.generic(2, count))
	}
	return nil
}

// Separate looks for an invariant that differs. Each level goes to higher
// degrees and orders than the one before, for about six times the work.
func Separate(ctx context.Context, p *proof.Pair, level int, budget *effort.Budget) proof.Proof {
	s, sides := p.Dense(ctx)
	const (
		maxDegree    = 64      // of any covariant
		firstStep    = 2e5     // the work that one step of level 0 may take, beside reading the forms
		levelGrowth  = 6       // of that work
		largeWeights = 1 << 20 // so that a random combination is generic
	)
	each := 100*float64(sides[0].Terms()) + firstStep*math.Pow(levelGrowth, float64(level))
	top := min(4+2*level+s.D*min(level, 2), maxDegree)
	jacobianDegree := min(2*s.N*s.D, maxDegree)
	g := newGenerator(ctx, p, uint64(level), largeWeights, max(top, jacobianDegree), each, budget)
	if p.Proper {
		g.keep(g.Add(covariant.Radius, nil))
	}
	for r := range 3 + min(level, 4) {
		g.round(top)
		if found := g.difference(); found != nil {
			return found
		}
		if p.Proper && r < 2+level {
			g.jacobian()
		}
	}
	g.round(0)
	return g.difference()
}

// Split returns the recipe of a quadratic covariant with as many distinct
// eigenvalues as it finds. If it meets an invariant that
// differs, it returns that proof instead.
func Split(ctx context.Context, p *proof.Pair, budget *effort.Budget) (covariant.Recipe, proof.Proof) {
	s, sides := p.Dense(ctx)
	// The matrix will be computed exactly, so its weights and the degrees on the way stay small.
	const smallWeights, maxDegree = 30, 4
	each := 20*float64(s.N*s.N)*float64(sides[0].Terms()) + 1e6
	g := newGenerator(ctx, p, 0, smallWeights, maxDegree, each, budget)
	best, most, seen := g.Add(covariant.Radius, nil), 1, 0
	for r := 0; r < 3 && most < s.N; r++ {
		g.round([]int{maxDegree, maxDegree, 2}[r])
		if found := g.difference(); found != nil {
			return nil, found
		}
		for _, i := range g.members[2][seen:] {
			if most > 1 {
				i = g.Add(covariant.Sum, []int{best, i}, 1+g.random.IntN(smallWeights), 1+g.random.IntN(smallWeights))
			}
			budget.Spend(3 * math.Pow(float64(s.N), 3))
			if count := (fpoly.Ring{F: g.Field}).DistinctRoots(g.Field.CharPoly(ctx, g.Hessian(0, i))); count > most {
				best, most = i, count
			}
		}
		seen, g.each = len(g.members[2]), g.each/2
	}
	return g.Recipe.Pruned(best), nil
}
