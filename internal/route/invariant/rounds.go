package invariant

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// A generator makes covariants in rounds. Each round contracts random
// combinations of what it has in each degree. That stands for all products of
// earlier results at once, so the order of the invariants doubles each round.
type generator struct {
	*Pool
	bounds
	random  *rand.Rand
	members [][]int // by degree, the results that span what has been made
	budget  *effort.Budget
}

// bounds say how far a generator may go.
type bounds struct {
	maxWeight int     // of a random combination
	maxDegree int     // of a result
	maxWork   float64 // of one step
}

// newGenerator starts from the forms of the pair and their iterated Laplacians.
func newGenerator(ctx context.Context, p *proof.Pair, seed uint64, b bounds, budget *effort.Budget) *generator {
	pool, _ := FirstPool(ctx, p, 0)
	g := &generator{
		Pool:    pool,
		bounds:  b,
		random:  rand.New(rand.NewPCG(seed, 1)),
		members: make([][]int, max(b.maxDegree, pool.space().D)+1),
		budget:  budget,
	}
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

// keep makes a result a member, unless it is zero on both sides.
func (g *generator) keep(i int) {
	if g.Results[0][i].IsZero() && g.Results[1][i].IsZero() {
		return
	}
	k := g.degrees[i]
	g.members[k] = append(g.members[k], i)
}

// has reports whether there is a member of degree k.
func (g *generator) has(k int) bool { return k < len(g.members) && len(g.members[k]) > 0 }

// try adds a step if it takes at most the given work, and keeps its result.
func (g *generator) try(op covariant.Op, of []int, most float64, with ...int) {
	degree, work := g.cost(covariant.Step{Op: op, Of: of, With: with})
	if isInBounds := degree <= g.maxDegree && work <= most; !isInBounds {
		return
	}
	if g.budget.Afford(work) {
		g.keep(g.Add(op, of, with...))
	}
}

func (g *generator) randomWeight() int { return 1 + g.random.IntN(g.maxWeight) }

// generic returns a random combination of the members of degree k, of which there must be one.
func (g *generator) generic(k int) int {
	of := slices.Clone(g.members[k])
	if len(of) == 1 {
		return of[0]
	}
	with := make([]int, len(of))
	for i := range with {
		with[i] = g.randomWeight()
	}
	const perCoefficient = 4 // a product and a sum, on each side
	g.budget.Spend(perCoefficient * float64(len(of)) * float64(g.space().Size(k)))
	return g.Add(covariant.Sum, of, with...)
}

// operands are two independent random combinations of one degree.
type operands struct{ degree, left, right int }

// round makes the next results, of degree at most top.
func (g *generator) round(top int) {
	// All the operands are drawn first, so that this round's results wait for the next.
	var drawn []operands
	for k := 1; k < len(g.members); k++ {
		if g.has(k) {
			left := g.generic(k)
			right := g.generic(k)
			drawn = append(drawn, operands{k, left, right})
		}
	}
	for i, a := range drawn {
		// The Laplacian of a single member is most often there already.
		laplacianFits := a.degree >= 2 && a.degree-2 <= top
		if laplacianFits && len(g.members[a.degree]) > 1 {
			g.try(covariant.Laplacian, []int{a.left}, g.maxWork)
		}
		for _, b := range drawn[:i+1] {
			// Contracting k indices leaves the degree a + b - 2k.
			for k := b.degree; k >= 0 && a.degree+b.degree-2*k <= top; k-- {
				g.try(covariant.Contract, []int{a.left, b.right}, g.maxWork, k)
			}
		}
	}
}

// difference returns a proof from the numbers and spectra made so far, or nil.
func (g *generator) difference() proof.Proof {
	for _, i := range g.members[0] {
		if found := g.Differs(i); found != nil {
			return found
		}
	}
	if g.has(2) {
		return g.Spectra(g.generic(2))
	}
	return nil
}
