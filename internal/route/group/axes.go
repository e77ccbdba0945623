package group

import (
	"slices"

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
		tooLarge := g.extend(f.Over().Listed(members, prec))
		found.Generators = g.generators
		isWhole := len(g.list.Words) == survivors
		isHopeless := tooLarge && prec > f.SmallestTerm()
		if isWhole {
			return found, true
		}
		if isHopeless {
			f.stoppedBy(recognize.TooLarge(0))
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

// extend adds members of a coset that are not yet in the group, those of the smallest fields
// first. It reports whether some need too large a field.
func (g *generated) extend(c *recognize.Coset) (tooLarge bool) {
	const fewFailures = 4 // each tries every other member as the partner
	g.addMissing(c, c.Ranking, len(c.Ranking), c.InField)
	g.addMissing(c, c.Ranking, fewFailures, c.WithPartner)
	// The other guesses are slow to fail, so they wait until the false members are likely to be gone.
	lacks := func(i int) bool { return g.lacks(c, i) }
	if c.Prec < g.SmallestTerm() || !slices.ContainsFunc(c.Ranking, lacks) {
		return false
	}

	// Some member is missing, and seems to have a field of degree above 2.
	if orbits := c.Orbits(); len(orbits) > 0 {
		return g.extendByOrbits(c, orbits)
	}
	isBeyondOrbits := len(c.Ranking) > c.MaxFactored()
	if !isBeyondOrbits && c.Field == nil {
		return false // more bits will give the orbits
	}
	g.addMissing(c, c.Ranking, 1, func(i int) (numfield.Matrix, bool) {
		r, err := c.ByRelations([]int{i})
		return r, err == nil
	})
	return isBeyondOrbits && c.Prec >= g.lastForRelations()
}

// extendByOrbits is extend from the orbits of conjugation, the shortest first.
func (g *generated) extendByOrbits(c *recognize.Coset, orbits [][]int) (tooLarge bool) {
	byLength := func(a, b []int) int { return len(a) - len(b) }
	for _, orbit := range slices.SortedStableFunc(slices.Values(orbits), byLength) {
		g.addMissing(c, orbit, 1, func(i int) (numfield.Matrix, bool) {
			r, err := c.InOrbit(i, orbit)
			tooLarge = recognize.IsTooLarge(err)
			return r, err == nil
		})
	}
	return tooLarge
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
		if !ok || !g.keeps(r) {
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
