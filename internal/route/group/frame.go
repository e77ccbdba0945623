package group

import (
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/route/framed"
)

// byFrame makes the automorphisms of the form in its frame exact.
func (f finder) byFrame() (proof.Symmetry, bool) {
	frame, axes, ok := framed.Find(f.Solver)
	if !ok {
		return proof.Symmetry{}, false
	}
	budget := f.CheckedBudget()
	for prec := range f.precisionsForRelations() {
		f.Stage("symmetries in the frame", prec)
		arrays := axes.Canonical(f.Ctx, f.Pair, prec).Arrays(f.Ctx, f.Pair)
		search := relabel.Search{Ctx: f.Ctx, Budget: budget, Proper: f.Pair.Proper}
		automorphisms, _, _ := search.Group(arrays[0])
		if search.Exhausted() {
			break
		}
		// These generate every symmetry, and maybe false ones that more bits would rule out.
		if generators, ok := f.liftAll(axes, automorphisms, prec); ok {
			frame.Precision = prec
			return proof.Symmetry{Generators: generators, Bound: frame}, true
		}
	}
	return proof.Symmetry{}, false
}

// liftAll returns the symmetries that signed permutations of the axes give. It reports false
// if one is not recognised, or is no symmetry.
func (f finder) liftAll(axes proof.Axes, automorphisms []relabel.Map, prec int) (generators []proof.Witness, ok bool) {
	v := axes.Vectors(f.Ctx, prec)
	for _, m := range automorphisms {
		r, ok := f.lift(framed.Between(f.Ctx, v, m, prec), prec)
		if !ok || !f.keeps(r) {
			return nil, false
		}
		generators = append(generators, proof.Matrix{R: r})
	}
	return generators, true
}
