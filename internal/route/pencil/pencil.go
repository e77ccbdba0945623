// Package pencil decides every pair of degree at most 2 that has parameters: two lists of quadrics, with one R for all.
//
// The pair is equivalent just if the linear identities of a polar proof have an invertible solution T, and then
// a random solution is invertible. If it is not equivalent, some word in its bordered matrices has different traces
// or, if only reflections fit, some sum of words has different Pfaffians, and a random sum of long products shows that.
// docs/proofs.md has both arguments. So attempts at the two take turns, and one of them ends it.
//
// Both are quick, but a polar proof has no exact entries and a proof by products needs the newest format.
// So the other routes come first, within an allowance.
package pencil

import (
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
)

// isPencil reports whether the pair is for this package. One that is past the limit on terms is left to meet it.
func isPencil(p *proof.Pair) bool { return p.Members() > 1 && p.Degree() <= 2 && p.FitsDense() == nil }

// Solve is the route.
func Solve(s *route.Solver) {
	if !isPencil(s.Pair) {
		return
	}
	for attempt := 0; ; attempt++ {
		place := placeOf(s, attempt)
		if s.Prove(refutation(s, place, attempt)) {
			return
		}
		s.Stage("polar proof", 0)
		t, ok := guessT(s.Ctx, s.Pair, place, newChoice(s.Pair.N(), attempt))
		if ok && s.Prove(proof.Polar{T: t}) {
			return
		}
	}
}

// placeOf returns a place of the pair's field, at another prime for each attempt.
func placeOf(s *route.Solver, attempt int) (place numfield.Place) {
	next := 0
	for range attempt + 1 {
		place, next = s.Pair.Field.FirstPlace(s.Ctx, next)
	}
	return place
}
