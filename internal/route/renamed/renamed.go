// Package renamed is for a pair in which g is f with its variables permuted or negated. That is
// the likeliest way for a pair that is too large for dense forms to be equivalent.
//
// It needs only the terms, and so does the check of its matrix. If it finds no such map, nothing follows.
package renamed

import (
	"context"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
)

// minVariables is the least number at which this route comes before the others. With fewer,
// those are as quick, and choose among all the matrices.
const minVariables = 10

// IfSparse is the route for a pair whose dense forms would be mostly zeros, or too large.
func IfSparse(s *route.Solver) {
	if s.Pair.FitsDense() != nil || s.Pair.PrefersTerms() && s.Pair.N() >= minVariables {
		Solve(s)
	}
}

// Solve is the route for any pair.
func Solve(s *route.Solver) {
	s.Stage("looking for a relabelling", 0)
	arrays := Arrays(s.Ctx, s.Pair)
	// A pair with no other route may take all the effort.
	budget := effort.Budget{Total: s.Budget.Total}
	if s.Pair.FitsDense() == nil {
		budget.Total /= 8
	}
	search := relabel.Search{Ctx: s.Ctx, Budget: &budget, Proper: s.Pair.Proper}
	m, found := search.Find(arrays[0], arrays[1], 1)
	if found && m.Determinant() < 0 { // a rotation is preferred, if one comes cheaply
		search = relabel.Search{Ctx: s.Ctx, Budget: &effort.Budget{Total: min(budget.Left(), 4*budget.Spent)}, Proper: true}
		fresh := Arrays(s.Ctx, s.Pair) // the old ones remember automorphisms that are no rotations
		if rotation, ok := search.Find(fresh[0], fresh[1], 1); ok {
			m = rotation
		}
	}
	if !found || !s.Prove(proof.Matrix{R: numfield.Integral(m.Matrix())}) {
		s.Note("no renaming of the variables was found")
	}
}

// Arrays returns f and g with one colour for each absolute value of a coefficient.
func Arrays(ctx context.Context, p *proof.Pair) (arrays [2]*relabel.Array) {
	colours := map[string]int{}
	for side, members := range p.Sparse(ctx) {
		var terms []relabel.Term
		for member, f := range members {
			for _, t := range f.Terms() {
				task.Check(ctx)
				value := t.Value().In(p.Field)
				negative := value.Sign(ctx) < 0
				if negative {
					value = value.Neg()
				}
				size := value.InT()
				if _, seen := colours[size]; !seen {
					colours[size] = len(colours)
				}
				terms = append(terms, relabel.Term{Member: member, Monomial: t.Monomial, Colour: colours[size], Negative: negative})
			}
		}
		arrays[side] = relabel.NewArray(p.N(), terms)
	}
	return arrays
}
