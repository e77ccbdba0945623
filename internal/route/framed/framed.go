// Package framed is for pairs in which a part of degree at least 3 fixes n axes up to order and
// sign, as x₁³ + ... + xₙ³ does in the polynomial of a graph (package frame).
//
// R is then V_f·P·V_gᵀ for a signed permutation P: the paper's signflip, with permutations. A
// search of the canonical forms either shows that there is no P, or gives one to be recognised.
package framed

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	frames "github.com/orthocert/orthocert/internal/proof/frame"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Find returns the first frame of a pair that the limits allow, with its axes. If there is none, it notes why.
func Find(s *route.Solver) (frame proof.Frame, axes proof.Axes, ok bool) {
	space, sides := s.Pair.Dense(s.Ctx)
	byDegree := func(a, b dense.Form) int { return a.Degree - b.Degree }
	forms := slices.SortedStableFunc(slices.Values(sides[0]), byDegree)
	var stopped error // the limit that a part has met
	// The first operator needs only format 2.
	for _, operator := range []frames.Operator{frames.Gram, frames.Linear} {
		for _, f := range forms {
			if !operator.Takes(f.Degree) {
				continue
			}
			// A frame has no share of the effort. It may take what its check may.
			work, words := frames.Cost(space, f.Degree)
			if err := limit.Allows(s.Ctx, work, words); err != nil {
				stopped = err
				continue
			}
			s.Stage("looking for a frame", 0)
			frame = proof.Frame{Member: f.Member, Degree: f.Degree, Operator: operator}
			if axes, err := frame.Axes(s.Ctx, s.Pair); err == nil {
				return frame, axes, true
			}
		}
	}
	if stopped != nil {
		s.Limited("A part was not tried for a frame", stopped)
	} else {
		s.Note("no homogeneous part was found that fixes the axes up to order and sign")
	}
	return frame, axes, false
}

// NewSearch returns a search through the signed permutations of a frame. Like the check of its proof,
// it may take as many operations as the work limit.
func NewSearch(s *route.Solver) *relabel.Search {
	budget := &effort.Budget{Total: float64(s.Pair.Limits.Work)}
	return &relabel.Search{Ctx: s.Ctx, Budget: budget, Proper: s.Pair.Proper}
}

// RanOut reports whether such a search has met that limit, and if so notes it.
func RanOut(s *route.Solver, search *relabel.Search) bool {
	if !search.Exhausted() {
		return false
	}
	work := &limit.Error{Limit: "work", Need: search.Budget.Spent, Max: search.Budget.Total}
	s.Limited("The axes are fixed up to order and sign, but not all orders were tried", work)
	return true
}

// Between returns V_f·P·V_gᵀ in fixed point.
func Between(ctx context.Context, v [2]zmat.Matrix, p relabel.Map, prec int) zmat.Matrix {
	return v[0].Mul(ctx, p.Matrix()).Mul(ctx, v[1].T()).Shift(-prec)
}

// Solve is the route.
func Solve(s *route.Solver) {
	frame, axes, ok := Find(s)
	if !ok {
		return
	}
	// A term that is too small to see may tell the forms apart, so the precision doubles until all are seen.
	last := min(s.MaxPrecision, s.AmplePrecision())
	for prec := range s.Precisions(last) {
		s.Stage("matching the forms in their frames", prec)
		forms := axes.Canonical(s.Ctx, s.Pair, prec)
		arrays := forms.Arrays(s.Ctx, s.Pair)
		search := NewSearch(s)
		p, found := search.Find(arrays[0], arrays[1], forms.Determinant())
		switch {
		case !found && RanOut(s, search):
			return
		case !found:
			frame.Precision = prec
			s.Prove(frame)
			return
		}

		// p matches the forms as far as they are seen. As a rule R is in the field of the coefficients.
		v := axes.Vectors(s.Ctx, prec)
		if r, ok := s.Over().Matrix(Between(s.Ctx, v, p, prec), prec); ok {
			if s.Prove(proof.Matrix{R: r}) {
				return
			}
		}
		if prec == last {
			symmetries, _, _ := search.Group(arrays[1])
			liftAny(s, v, p, symmetries, prec)
		}
	}
}

// liftAny hands the solutions to the search, which looks among them for one in a small field.
// They are the one that p gives, and its products with the symmetries of g in its frame.
func liftAny(s *route.Solver, v [2]zmat.Matrix, p relabel.Map, symmetries []relabel.Map, prec int) {
	axes := s.SearchAxes()
	if axes == nil {
		return
	}
	r := Between(s.Ctx, v, p, prec).Floats(-prec)
	search := symmetric.NewSearch(s, *axes, s.Budget)
	withinG := [2]zmat.Matrix{v[1], v[1]}
	for _, m := range symmetries {
		symmetry := Between(s.Ctx, withinG, m, prec).Floats(-prec)
		search.Known = append(search.Known, numeric.Mul(r, symmetry))
	}
	accept := func(m numfield.Matrix) bool { return s.Prove(proof.Matrix{R: m}) }
	if !search.Exact(r, 0, accept) {
		s.Note("a permutation of the axes fits numerically, but its R was not recognised as exact")
	}
}
