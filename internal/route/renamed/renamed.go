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
	if s.Pair.FitsDense() != nil || isWideAndSparse(s.Pair) {
		Solve(s)
	}
}

func isWideAndSparse(p *proof.Pair) bool { return p.PrefersTerms() && p.N() >= minVariables }

// Solve is the route for any pair.
func Solve(s *route.Solver) {
	s.Stage("looking for a relabelling", 0)
	if m, found := find(s); found {
		if s.Prove(proof.Matrix{R: numfield.Integral(m.Matrix())}) {
			return
		}
	}
	s.Note("no way was found to turn f into g by permuting and negating the variables")
}

// Share is the part of the effort that a search for relabellings may take, if other searches can follow it.
const Share = 1.0 / 8

// find looks for a signed permutation that takes f to g. It prefers a rotation, if one comes cheaply.
func find(s *route.Solver) (m relabel.Map, found bool) {
	// A pair with no other route may take all the effort.
	budget := &effort.Budget{Total: s.Budget.Total}
	if s.Pair.FitsDense() == nil {
		budget.Total *= Share
	}
	m, found = searchWithin(s, budget, s.Pair.Proper)
	if !found || m.Determinant() > 0 {
		return m, found
	}

	// m settles the pair, but it is a reflection.
	const rotationWorth = 4 // times the work that m took
	further := &effort.Budget{Total: min(budget.Left(), rotationWorth*budget.Spent)}
	if rotation, ok := searchWithin(s, further, true); ok {
		return rotation, true
	}
	return m, true
}

// searchWithin is one search. It makes its own arrays, because an array remembers the
// automorphisms found in it, and those of another search may be no rotations.
func searchWithin(s *route.Solver, budget *effort.Budget, proper bool) (m relabel.Map, found bool) {
	arrays := Arrays(s.Ctx, s.Pair)
	search := relabel.Search{Ctx: s.Ctx, Budget: budget, Proper: proper}
	return search.Find(arrays[0], arrays[1], 1)
}

// Arrays returns f and g with one colour for each absolute value of a coefficient.
func Arrays(ctx context.Context, p *proof.Pair) (arrays [2]*relabel.Array) {
	colours := palette{}
	for side, members := range p.Sparse(ctx) {
		var terms []relabel.Term
		for member, f := range members {
			for _, t := range f.Terms() {
				task.Check(ctx)
				term := relabel.Term{Member: member, Monomial: t.Monomial}
				term.Colour, term.Negative = colours.of(ctx, t.Value().In(p.Field))
				terms = append(terms, term)
			}
		}
		arrays[side] = relabel.NewArray(p.N(), terms)
	}
	return arrays
}

// A palette numbers absolute values in the order in which it meets them. Its keys are their texts.
type palette map[string]int

// of returns the colour of a value, and whether the value is negative.
func (p palette) of(ctx context.Context, value numfield.Element) (colour int, negative bool) {
	negative = value.Sign(ctx) < 0
	if negative {
		value = value.Neg()
	}
	size := value.InT()
	if _, seen := p[size]; !seen {
		p[size] = len(p)
	}
	return p[size], negative
}
