package group

import (
	"errors"
	"slices"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/order"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/route/framed"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/effort"
)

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
	count, tested := 0, 0
	for prec := range f.precisions("symmetries from Maxwell's axes", f.MaxPrecision) {
		members := candidates.Matrices(f.Ctx, prec)
		// A difference may lie deeper than the height of the numbers suggests, so test again now and then.
		if prec <= 2*f.SmallestTerm() || prec >= 4*tested {
			members, tested = candidates.Survivors(f.Ctx, prec), prec
		}
		if len(members) != count {
			count, found.Bound = len(members), proof.Maxwell{Precision: prec}
		}
		tooLarge := g.extend(f.over.Listed(members, prec))
		if found.Generators = g.generators; len(g.list.Words) == count || tooLarge && prec > f.SmallestTerm() {
			break
		}
	}
	return found, true
}

// generated is the group of the exact symmetries so far.
type generated struct {
	finder
	generators []proof.Witness
	list       *order.List
}

// extend adds members of a coset that are not yet in the group, those of the smallest fields
// first. It reports whether some need too large a field.
func (g *generated) extend(c *recognize.Coset) (tooLarge bool) {
	isMissing := func(i int) bool { return !g.list.Has(c.Member(i).Floats(-c.Prec)) }
	try := func(members []int, tries int, guess func(i int) (numfield.Matrix, bool)) {
		for _, i := range members {
			if tries == 0 || !isMissing(i) {
				continue
			}
			if r, ok := guess(i); ok && g.keeps(r) {
				g.generators = append(g.generators, proof.Matrix{R: r})
				g.list = proof.List(g.Ctx, g.Pair.N(), g.generators)
			} else {
				tries--
			}
		}
	}
	const fewTries = 4
	try(c.Ranking, len(c.Ranking), c.InField)
	try(c.Ranking, fewTries, c.WithPartner)
	if c.Prec < g.SmallestTerm() || !slices.ContainsFunc(c.Ranking, isMissing) {
		return false
	}
	orbits := slices.SortedStableFunc(slices.Values(c.Orbits()), func(a, b []int) int { return len(a) - len(b) })
	for _, orbit := range orbits {
		try(orbit, 1, func(i int) (numfield.Matrix, bool) {
			r, err := c.InOrbit(i, orbit)
			tooLarge = errors.As(err, new(recognize.TooLarge))
			return r, err == nil
		})
	}
	if isBeyondOrbits := len(c.Ranking) > c.MaxFactored(); orbits == nil && (isBeyondOrbits || c.Field != nil) {
		try(c.Ranking, 1, func(i int) (numfield.Matrix, bool) {
			r, err := c.ByRelations([]int{i})
			return r, err == nil
		})
		return isBeyondOrbits && c.Prec >= g.lastForRelations()
	}
	return tooLarge
}

// byFrame makes the automorphisms of the form in its frame exact.
func (f finder) byFrame() (found proof.Symmetry, ok bool) {
	frame, axes, ok := framed.Find(f.Solver)
	if !ok {
		return found, false
	}
	budget := effort.Budget{Total: min(f.Budget.Total, float64(f.Pair.Limits.Work))}
	for prec := range f.precisions("symmetries in the frame", f.lastForRelations()) {
		search := relabel.Search{Ctx: f.Ctx, Budget: &budget, Proper: f.Pair.Proper}
		maps, _, _ := search.Group(axes.Canonical(f.Ctx, f.Pair, prec).Arrays(f.Ctx, f.Pair)[0])
		if search.Exhausted() {
			break
		}
		frame.Precision = prec
		found = proof.Symmetry{Bound: frame}
		v := axes.Vectors(f.Ctx, prec)
		for _, m := range maps {
			r, ok := f.lift(framed.Between(f.Ctx, v, m, prec), prec)
			if !ok || !f.keeps(r) {
				break
			}
			found.Generators = append(found.Generators, proof.Matrix{R: r})
		}
		if len(found.Generators) == len(maps) {
			return found, true
		}
	}
	return proof.Symmetry{}, false
}
