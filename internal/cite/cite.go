// Package cite states why a pair is inequivalent, in a way that a reader can quote and check by hand.
//
// The verdict keeps its own proof, which is whichever was quickest. Here a second search proposes the
// simplest invariant that differs. It is stated only after [check] has computed its values exactly.
package cite

import (
	"cmp"
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/cite/simplest"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Question is an inequivalent pair, with the proof of that.
type Question struct {
	F, G       *sparse.Poly // in the same variables, with their fields in one tower
	Parameters int          // how many of the variables, at the end, are parameters
	Group      proof.Group
	Limits     limit.Set
	Proof      proof.Proof // which has passed its check
	Remark     string      // a sentence on how f and g were read, or ""
}

func (q Question) pair() *proof.Pair { return proof.NewPair(q.F, q.G, q.Parameters, q.Group, q.Limits) }

// variables returns those that R moves.
func (q Question) variables() []string { return q.F.Names()[:len(q.F.Names())-q.Parameters] }

// pi returns the power of π that multiplies both f and g, or nil. No computation here sees it.
func (q Question) pi() *big.Rat { return cmp.Or(q.F.Pi(), q.G.Pi()) }

// A Finding is an invariant that was shown to tell f from g.
type Finding struct {
	formula.Invariant
	Values  [2]numfield.Element // on f and on g, without their common power of π
	Centres [2]numfield.Matrix  // as rows; the origin unless translation is free
}

// A Statement says why a pair is inequivalent.
type Statement struct {
	proposal     *formula.Invariant
	finding      *Finding
	plain, latex string
}

// Finding returns the invariant, or nil if the statement has only the numbers of the proof.
func (s *Statement) Finding() *Finding { return s.finding }

// Proposal returns the invariant that the search found, even if its exact values took too long, or else nil.
// It is for a script, which computes them itself.
func (s *Statement) Proposal() *formula.Invariant {
	if s == nil {
		return nil
	}
	return s.proposal
}

// Text returns the statement. Each sentence starts a line.
func (s *Statement) Text(style numfield.Style) string {
	if style == numfield.LaTeX {
		return s.latex
	}
	return s.plain
}

// State looks for an invariant with some work, in word operations, and words the result. All that is
// costly runs on accounts of its own, so with no account in the context only its end can stop the task.
func State(ctx context.Context, q Question, work float64) *Statement {
	s := new(Statement)
	s.find(ctx, q, &effort.Budget{Total: work})
	say := func(w *writer) []string { return w.finding(s.finding) }
	if s.finding == nil {
		failure := "No short invariant that differs was found within the effort"
		if s.proposal != nil {
			failure = "The exact values of a short invariant would take more than the effort"
		}
		numbers := evidenceOf(ctx, q)
		say = func(w *writer) []string {
			return append([]string{failure + ", so here is what the proof holds."}, numbers(w)...)
		}
	}
	s.plain, s.latex = write(ctx, q, numfield.Plain, say), write(ctx, q, numfield.LaTeX, say)
	return s
}

// ProofText says what the proof itself holds, with its numbers.
func ProofText(ctx context.Context, q Question) string {
	return write(ctx, q, numfield.Plain, evidenceOf(ctx, q))
}

// find sets the proposal and then the finding, as far as the budget goes.
func (s *Statement) find(ctx context.Context, q Question, budget *effort.Budget) {
	var centred *proof.Pair
	var centres [2]numfield.Matrix
	var values exact.Pair
	if !budget.Try(ctx, 1, func(ctx context.Context) {
		centred, centres = aboutCentres(ctx, q.pair())
		values = exact.NewPair(ctx, centred)
	}) {
		return
	}

	// The rest is kept for the exact values, whose every product costs many of the search's.
	const shareOfSearch = 0.6
	forSearch := &effort.Budget{Total: shareOfSearch * budget.Left()}
	s.proposal = simplest.Find(ctx, simplest.Question{Pair: centred, Group: q.Group, Exact: values}, forSearch)
	if s.proposal == nil {
		return
	}
	budget.Spend(forSearch.Spent)
	budget.Try(ctx, 1, func(ctx context.Context) {
		both, err := check(ctx, *s.proposal, values, q.Group)
		if err != nil { // which happens only if the search's prime divides a value
			s.proposal = nil
			return
		}
		s.finding = &Finding{*s.proposal, both, centres}
	})
}

// aboutCentres moves f and g to their centres, if translation is free. A map takes a centre of g to one of f.
func aboutCentres(ctx context.Context, p *proof.Pair) (*proof.Pair, [2]numfield.Matrix) {
	centres := [2]numfield.Matrix{numfield.Zero(1, p.N()), numfield.Zero(1, p.N())}
	if !p.UpTo.Has(proof.Translation) || p.Degree() == 0 {
		return p, centres
	}
	return p.BothCentred(ctx, 0)
}
