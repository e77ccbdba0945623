// Package route is what the routes have in common. A route is a way to guess a
// proof for some kind of pair, by any means. Each is a package below this one, with
// a function of the type [Route]. The packages numeric, recognize, isometry and
// invariant are their tools.
//
// A route may run alone, or among others in any order. It asks the [Solver] for a
// result that routes share, such as [Solver.Principal], and gets it computed once.
//
// Nothing below this folder is trusted. A route can only hand a proof to
// [Solver.Prove], which keeps it if [proof.Verify] accepts it.
package route

import (
	"cmp"
	"context"
	"math/big"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Route tries to settle the solver's pair. It returns at once if it does not apply.
type Route func(*Solver)

// A Solver holds one pair while the routes work on it. It is not safe to share.
type Solver struct {
	Settings
	Ctx    context.Context
	Pair   *proof.Pair
	Budget *effort.Budget

	// These are for the user, who may ask for an explanation. No route reads them.
	Findings []Finding
	Steps    *Steps // of the paper's method, if it ran

	proof   proof.Proof
	because []string // the sentences that came with the proof
	doubt   *Doubt
	limits  []string // sentences on those that routes have met
	route   string   // the name of the one that is running
	shared  shared
}

// A Finding says what one route found.
type Finding struct{ Route, Found string }

// A Doubt says why a pair is undecided.
type Doubt struct {
	Reason string
	Best   zmat.Matrix // 2^Prec times the best R found, or no rows
	Prec   int
	Final  bool // whether later routes would meet the same obstacle
}

// Steps are the results of the paper's four steps.
type Steps struct {
	Pair     *proof.Pair // on which they ran: with freedoms, the centred and scaled one
	Matrices [2]numfield.Matrix
	Axes     *proof.Axes // nil if the variances differ
	Trials   []Trial
	Sigma    *big.Int   // bit i is set if σᵢ = -1; nil if none was chosen
	Free     []*big.Int // sets of axes whose signs can flip together
}

// A Trial is one comparison of the canonical forms.
type Trial struct {
	Precision int
	canonical.Margin
	Obstacle canonical.Obstacle
}

// Run runs a route under a name, unless the pair is settled or given up.
func (s *Solver) Run(name string, route Route) {
	if !s.IsOpen() {
		return
	}
	s.route = name
	finished := task.Guess(func() { route(s) })
	if !finished {
		s.Note("an internal error ended this route; no verdict rests on it")
		s.doubt = cmp.Or(s.doubt, &Doubt{Reason: "A route failed with an internal error."})
	}
}

// Stage reports what is about to be done.
func (s *Solver) Stage(name string, prec int) {
	if s.Report != nil {
		s.Report(name, prec)
	}
}

// Note records what the running route has found.
func (s *Solver) Note(found string) { s.Findings = append(s.Findings, Finding{s.route, found}) }

// Prove keeps a proposed proof, which may be nil, and reports true if its check passes.
// This is the only way to a verdict. Any further sentences are added to the proof's own
// reason, which has only the pair to go by. They are kept or dropped with the proof.
func (s *Solver) Prove(p proof.Proof, because ...string) bool {
	if p == nil {
		return false
	}
	s.Stage("checking the proof", 0)
	if proof.Verify(limit.ForCheck(s.Ctx, s.Pair.Limits), p, s.Pair) != nil {
		return false
	}
	s.proof = p
	s.because = because
	s.Note("a proof of kind " + p.Kind() + ", which passed its check")
	return true
}

// Proof returns the proof that has passed its check, or nil.
func (s *Solver) Proof() proof.Proof { return s.proof }

// Reason says what the proof has shown, or why there is none.
func (s *Solver) Reason() string {
	if s.proof == nil {
		return strings.Join(append([]string{s.Doubt().Reason}, s.limits...), " ")
	}
	sentences := append([]string{s.proof.Reason(s.Pair)}, s.because...)
	return strings.Join(sentences, " ")
}

// GiveUp records why the running route could not finish.
func (s *Solver) GiveUp(d Doubt) {
	s.doubt = &d
	s.Note("no proof")
}

// Doubt returns why there is no proof.
func (s *Solver) Doubt() Doubt {
	if s.doubt == nil {
		return Doubt{Reason: "No route applies."}
	}
	return *s.doubt
}

// Within runs a route on another pair that this one has led to, with the same budget.
// Its findings become this solver's, under a label.
func (s *Solver) Within(label string, p *proof.Pair, route Route) *Solver {
	inner := &Solver{Settings: s.Settings, Ctx: s.Ctx, Pair: p, Budget: s.Budget}
	route(inner)
	for _, f := range inner.Findings {
		s.Findings = append(s.Findings, Finding{label + f.Route, f.Found})
	}
	s.Steps = cmp.Or(inner.Steps, s.Steps)
	return inner
}

// IsOpen reports whether a further route would be run.
func (s *Solver) IsOpen() bool {
	givenUp := s.doubt != nil && s.doubt.Final
	return s.proof == nil && !givenUp
}
