package group

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/order"
	"github.com/orthocert/orthocert/internal/route/axial"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// aboutAnAxis is for a finite group in the plane, or with one main axis in space. Formulas give its
// generators and its order, and Maxwell's axes only have to confirm that.
func (f finder) aboutAnAxis() (found proof.Symmetry, ok bool) {
	maps, _ := axial.Of(f.Solver) // against itself, an axis needs no larger field
	if maps == nil || maps.Order() == 0 {
		return found, false
	}
	var err error
	found.Generators, err = maps.Generators()
	candidates, _ := proof.Candidates(f.Ctx, f.Pair)
	// A value on the circle may be 2^degree times smaller than a coefficient. With fewer bits than that,
	// no candidate fails at a point, and each takes a whole image.
	const spareBits = 24
	enough := min(f.Pair.Degree()+spareBits, f.MaxPrecision)
	for prec := range f.Precisions(f.MaxPrecision) {
		if prec < enough {
			continue
		}
		f.Stage("candidates from Maxwell's axes", prec)
		found.Bound = proof.Maxwell{Precision: prec}
		if len(candidates.Survivors(f.Ctx, prec, maps.Order())) <= maps.Order() {
			f.stoppedBy(err)
			return found, true
		}
	}
	f.stoppedBy(recognize.ErrPrecision)
	return found, true
}

// byAxes is for two and three variables, where the candidates that survive become the group itself.
func (f finder) byAxes() (found proof.Symmetry, ok bool) {
	candidates, err := proof.Candidates(f.Ctx, f.Pair)
	if err != nil {
		return found, false
	}
	if !candidates.IsFinite() {
		return f.byBlocks(proof.Blocks{Source: proof.Axis})
	}
	g := &generated{finder: f, list: proof.List(f.Ctx, f.Pair.N(), nil)}
	survivors := 0
	testedAt := 0 // the last precision at which the candidates were tested against f
	for prec := range f.Precisions(f.MaxPrecision) {
		f.Stage("symmetries from Maxwell's axes", prec)
		members := candidates.Matrices(f.Ctx, prec)
		// A difference may lie deeper than the height of the numbers suggests, so test again now and then.
		mayShowMore := prec <= 2*f.SmallestTerm()
		hasDoubledTwice := prec >= 4*testedAt
		if mayShowMore || hasDoubledTwice {
			members = candidates.Survivors(f.Ctx, prec, len(g.list.Words))
			testedAt = prec
		}
		// The bound states the least precision that leaves so few, which is the cheapest to check.
		if len(members) != survivors {
			survivors = len(members)
			found.Bound = proof.Maxwell{Precision: prec}
		}

		// Every symmetry is among the members, so the group is whole once it has as many.
		tooLarge := g.extend(members, prec)
		found.Generators = g.fewest()
		isWhole := len(g.list.Words) == survivors
		isHopeless := tooLarge != nil && prec >= f.lastForRelations() // by when the other classes have had their turn
		if isWhole {
			return found, true
		}
		if isHopeless {
			f.stoppedBy(tooLarge)
			return found, true
		}
	}
	f.stoppedBy(recognize.ErrPrecision)
	return found, true
}

// generated is the group of the exact symmetries so far.
type generated struct {
	finder
	generators []proof.Witness
	list       *order.List
}

// A guess makes one member of a coset exact, if it can.
type guess func(member int) (numfield.Matrix, bool)

// extend adds members that are not yet in the group, those of the smallest fields first. It returns
// a [recognize.TooLarge] if some need too large a field.
func (g *generated) extend(members []zmat.Matrix, prec int) (tooLarge error) {
	var classes []*recognize.Coset
	for _, class := range byTrace(members, prec) {
		classes = append(classes, g.Over().Listed(class, prec))
	}
	// These guesses take a lattice reduction for each member. Past some bits, the orbits are the cheaper way to them.
	const maxPrecision = 1024
	isCheap := g.Pair.Field == nil || prec <= maxPrecision
	for _, c := range classes {
		tries := 1
		if isCheap {
			tries = len(c.Ranking)
		}
		g.addMissing(c, c.Ranking, tries, c.InField)
	}
	for _, c := range classes {
		if isCheap {
			g.addMissing(c, c.Ranking, 1, c.WithPartner)
		}
	}
	// The other guesses are slow to fail, so they wait until the false members are likely to be gone.
	if prec < g.SmallestTerm() {
		return nil
	}
	for _, c := range classes {
		if slices.ContainsFunc(c.Ranking, func(i int) bool { return g.lacks(c, i) }) {
			tooLarge = cmp.Or(tooLarge, g.extendByOrbits(c))
		}
	}
	return tooLarge
}

// byTrace sorts matrices into classes that conjugation keeps, the smallest first. It keeps the determinant,
// and a trace that is an integer. The polynomial of a class takes far fewer bits than that of them all.
func byTrace(members []zmat.Matrix, prec int) (classes [][]zmat.Matrix) {
	type key struct {
		determinant, trace float64
		isIrrational       bool
	}
	index := map[key]int{}
	for _, m := range members {
		rough := mat.NewDense(m.Rows, m.Cols, m.Floats(-prec))
		k := key{determinant: math.Round(mat.Det(rough)), trace: math.Round(mat.Trace(rough))}
		const rounding = 1e-6 // far above the error, and far below what the least turn takes from a trace
		if math.Abs(k.trace-mat.Trace(rough)) > rounding {
			k.trace, k.isIrrational = 0, true
		}
		if _, isKnown := index[k]; !isKnown {
			index[k] = len(classes)
			classes = append(classes, nil)
		}
		classes[index[k]] = append(classes[index[k]], m)
	}
	slices.SortStableFunc(classes, func(a, b []zmat.Matrix) int { return len(a) - len(b) })
	return classes
}

// extendByOrbits is extend from the orbits of conjugation in a class, the shortest first.
func (g *generated) extendByOrbits(c *recognize.Coset) (tooLarge error) {
	if isBeyondOrbits := len(c.Ranking) > c.MaxFactored(); isBeyondOrbits {
		g.addMissing(c, c.Ranking, 1, func(i int) (numfield.Matrix, bool) {
			r, err := c.ByRelations([]int{i})
			return r, err == nil
		})
		return recognize.TooLarge(0)
	}
	byLength := func(a, b []int) int { return len(a) - len(b) }
	for _, orbit := range slices.SortedStableFunc(slices.Values(c.Orbits()), byLength) {
		g.addMissing(c, orbit, 1, func(i int) (numfield.Matrix, bool) {
			r, err := c.InOrbit(i, orbit)
			if recognize.IsTooLarge(err) {
				tooLarge = cmp.Or(tooLarge, err)
			}
			return r, err == nil
		})
	}
	return tooLarge
}

// fewest returns the generators without those that the others give.
func (g *generated) fewest() []proof.Witness {
	kept := slices.Clone(g.generators)
	for i := 0; i < len(kept); {
		others := slices.Delete(slices.Clone(kept), i, i+1)
		if len(proof.List(g.Ctx, g.Pair.N(), others).Words) == len(g.list.Words) {
			kept = others
		} else {
			i++
		}
	}
	return kept
}

// addMissing adds a generator for each of some members that the group lacks, until the guess
// has failed maxFailures times.
func (g *generated) addMissing(c *recognize.Coset, members []int, maxFailures int, exact guess) {
	failures := 0
	for _, i := range members {
		if failures == maxFailures {
			return
		}
		if !g.lacks(c, i) {
			continue
		}
		r, ok := exact(i)
		if !ok || !g.seemsToKeep(r) {
			failures++
			continue
		}
		g.generators = append(g.generators, proof.Matrix{R: r})
		g.list = proof.List(g.Ctx, g.Pair.N(), g.generators)
	}
}

// lacks reports whether a member of a coset is not yet in the group.
func (g *generated) lacks(c *recognize.Coset, i int) bool {
	return !g.list.Has(c.Member(i).Floats(-c.Prec))
}
