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
	var err error // why the last precision gave no generators
	for prec := range f.precisionsForRelations() {
		f.Stage("symmetries in the frame", prec)
		arrays := axes.Canonical(f.Ctx, f.Pair, prec).Arrays(f.Ctx, f.Pair)
		search := framed.NewSearch(f.Solver)
		automorphisms, _, _ := search.Group(arrays[0])
		if framed.RanOut(f.Solver, search) {
			break
		}
		// These generate every symmetry, and maybe false ones that more bits would rule out.
		var generators []proof.Witness
		if generators, err = f.liftAll(axes, automorphisms, prec); err == nil {
			frame.Precision = prec
			return proof.Symmetry{Generators: generators, Bound: frame}, true
		}
	}
	f.stoppedBy(err)
	return proof.Symmetry{}, false
}

// liftAll returns the symmetries that signed permutations of the axes give, unless one is not
// recognised, or is no symmetry.
func (f finder) liftAll(
	axes proof.Axes, automorphisms []relabel.Map, prec int,
) (generators []proof.Witness, err error) {
	v := axes.Vectors(f.Ctx, prec)
	for _, m := range automorphisms {
		r, err := f.lift(framed.Between(f.Ctx, v, m, prec), prec)
		if err != nil {
			return nil, err
		}
		if !f.keeps(r) {
			return nil, errNoSymmetry
		}
		generators = append(generators, proof.Matrix{R: r})
	}
	return generators, nil
}
