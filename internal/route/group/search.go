package group

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/order"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/route/renamed"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
)

// bySearch gathers symmetries with no bound: -I, relabellings of the variables as they stand, and
// what a numerical search finds within the effort.
func (f finder) bySearch() (proof.Symmetry, bool) {
	space, sides := f.Pair.Dense(f.Ctx)
	h := &heap{finder: f, field: f.Pair.Field, count: big.NewInt(1), isFinite: lie.Algebra(f.Ctx, space, sides[0]).Rows() == 0}
	h.add(numfield.Identity(f.Pair.N()).Neg())

	f.Stage("looking for relabellings", 0)
	search := relabel.Search{Ctx: f.Ctx, Budget: &effort.Budget{Total: f.Budget.Total / 8}, Proper: f.Pair.Proper}
	maps, _, _ := search.Group(renamed.Arrays(f.Ctx, f.Pair)[0])
	for _, m := range maps {
		h.add(numfield.Integral(m.Matrix()))
	}

	f.Stage("searching for symmetries", 0)
	if axes := f.SearchAxes(); axes != nil {
		// A solution that is not new halves the chance that some are missing.
		patience := 16
		if !h.isFinite {
			patience = 3 // nothing tells a new component from an old one
		}
		task.Guess(func() { symmetric.NewSearch(f.Solver, *axes, f.Budget).Each(patience, h.add) })
	}
	var found proof.Symmetry
	for _, r := range h.matrices {
		found.Generators = append(found.Generators, proof.Matrix{R: r.In(h.field)})
	}
	return found, true
}

// A heap is symmetries in one tower of fields.
type heap struct {
	finder
	field    *numfield.Field
	matrices []numfield.Matrix
	isFinite bool
	count    *big.Int // of the group that they generate, if it is finite
}

// add keeps a matrix if it is a new symmetry, and reports whether it is known to have enlarged the group.
func (h *heap) add(r numfield.Matrix) bool {
	field, into, err := h.field.Merge(h.Ctx, r.Field, h.MaxDegree())
	if err != nil {
		return false
	}
	r = r.MapEntries(into)
	if r.Equal(numfield.Identity(r.Rows())) || slices.ContainsFunc(h.matrices, r.Equal) || !h.keeps(r) {
		return false
	}
	matrices := append(slices.Clip(h.matrices), r)
	if h.isFinite {
		var generators []proof.Witness
		for _, m := range matrices {
			generators = append(generators, proof.Matrix{R: m})
		}
		images, residues, _ := proof.AtOnePlace(h.Ctx, generators)
		sims := order.NewSims(h.Ctx, residues, r.Rows())
		sims.Add(images, nil)
		if sims.Chain().Count().Cmp(h.count) <= 0 {
			return false
		}
		h.count = sims.Chain().Count()
	}
	h.field, h.matrices = field, matrices
	return h.isFinite
}
