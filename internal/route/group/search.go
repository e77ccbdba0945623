package group

import (
	"context"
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

// The numerical search ends after this many solutions in a row that are not known to be new.
const (
	finitePatience     = 16 // each of them halves the chance that some symmetries are missing
	continuousPatience = 3  // nothing tells a new component from an old one
)

// bySearch gathers symmetries with no bound: -I, relabellings of the variables as they stand, and
// what a numerical search finds within the effort.
func (f finder) bySearch() (proof.Symmetry, bool) {
	space, sides := f.Pair.Dense(f.Ctx)
	dimension := lie.Algebra(f.Ctx, space, sides[0]).Rows()
	h := &heap{finder: f, field: f.Pair.Field, count: big.NewInt(1), isFinite: dimension == 0}
	h.add(numfield.Identity(f.Pair.N()).Neg())

	f.Stage("looking for relabellings", 0)
	budget := &effort.Budget{Total: f.Budget.Total * renamed.Share}
	search := relabel.Search{Ctx: f.Ctx, Budget: budget, Proper: f.Pair.Proper}
	relabellings, _, _ := search.Group(renamed.Arrays(f.Ctx, f.Pair)[0])
	for _, m := range relabellings {
		h.add(numfield.Integral(m.Matrix()))
	}

	f.Stage("searching for symmetries", 0)
	if axes := f.SearchAxes(); axes != nil {
		patience := continuousPatience
		if h.isFinite {
			patience = finitePatience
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
	isKnown := r.Equal(numfield.Identity(r.Rows())) || slices.ContainsFunc(h.matrices, r.Equal)
	if isKnown || !h.keeps(r) {
		return false
	}

	// r is a symmetry. In a finite group, the order tells whether the others already generate it.
	matrices := append(slices.Clip(h.matrices), r)
	if h.isFinite {
		count := orderOf(h.Ctx, matrices)
		if count.Cmp(h.count) <= 0 {
			return false
		}
		h.count = count
	}
	h.field = field
	h.matrices = matrices
	return h.isFinite
}

// orderOf returns the order of the finite group that some matrices generate, from its image modulo a prime.
func orderOf(ctx context.Context, matrices []numfield.Matrix) *big.Int {
	var generators []proof.Witness
	for _, m := range matrices {
		generators = append(generators, proof.Matrix{R: m})
	}
	images, residues, _ := proof.AtOnePlace(ctx, generators)
	sims := order.NewSims(ctx, residues, matrices[0].Rows())
	sims.Add(images, nil)
	return sims.Chain().Count()
}
