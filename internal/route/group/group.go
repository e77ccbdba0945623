// Package group finds the symmetries of a polynomial, and a bound that shows them to be all.
//
// It takes the first way that succeeds. A covariant matrix may leave only signs, and rotations of
// its eigenspaces (blocks.go). In two or three variables Maxwell's axes list the group (axes.go),
// and in more a frame may (frame.go). Otherwise a search finds what it can (search.go).
package group

import (
	"iter"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A finder holds the solver of a centred polynomial against itself.
type finder struct{ *route.Solver }

// A way tries to find the symmetries with one kind of bound, and reports whether it has.
type way func() (proof.Symmetry, bool)

// Find returns the facts of the best proof that it finds for the polynomial on both sides of the
// solver's pair. orthogonal is the route that tells whether f is equivalent to -f.
func Find(s *route.Solver, orthogonal route.Route) (proof.Symmetry, proof.Facts, error) {
	ctx := s.Ctx
	question := s.Pair
	centred, _ := proof.Centred(ctx, question)
	var found proof.Symmetry
	s.Within("", centred, func(inner *route.Solver) { found = finder{inner}.byFirstWay() })

	// Those maps keep f. With a free factor, the group also holds any that negate it.
	negated := proof.Negated(ctx, centred)
	if question.UpTo.Has(proof.Factor) && !negated.Same() {
		s.RenewBudget()
		found.Negation = s.Within("f against -f: ", negated, orthogonal).Proof()
	}

	s.Stage("checking the proof", 0)
	facts, err := proof.Establish(limit.ForCheck(ctx, question.Limits), found, question)
	if err != nil {
		return found, facts, err
	}
	// Beyond this size the algebra's basis is long, and is computed only when it is asked for.
	const maxVariables = 16
	if facts.Dimension > 0 && question.N() <= maxVariables {
		space, sides := centred.Dense(ctx)
		found.Algebra = lie.Algebra(ctx, space, sides[0])
		facts.Algebra = found.Algebra
	}
	return found, facts, nil
}

// byFirstWay returns the result of the first way that succeeds.
func (f finder) byFirstWay() (found proof.Symmetry) {
	for _, try := range []way{f.byCovariance, f.aboutAnAxis, f.byAxes, f.byCovariants, f.byFrame, f.bySearch} {
		done := false
		task.Guess(func() { found, done = try() })
		if done {
			break
		}
	}
	return found
}

// keeps reports whether r is a symmetry.
func (f finder) keeps(r numfield.Matrix) bool {
	return proof.Verify(limit.ForCheck(f.Ctx, f.Pair.Limits), proof.Matrix{R: r}, f.Pair) == nil
}

// lift guesses a matrix that has no known conjugates. Lattice reduction is slow to fail, so it
// waits until every term of the polynomial is likely to have been seen.
func (f finder) lift(m zmat.Matrix, prec int) (numfield.Matrix, bool) {
	r, ok := f.Over().Matrix(m, prec)
	if ok || prec < f.SmallestTerm() {
		return r, ok
	}
	r, err := f.Over().Listed([]zmat.Matrix{m}, prec).ByRelations([]int{0})
	return r, err == nil
}

// lastForRelations returns the precision past which lattice reduction is given up.
func (f finder) lastForRelations() int {
	const least = 4096 // several times what the highest degree that it tries needs for short numbers
	return max(least, f.AmplePrecision())
}

// precisionsForRelations yields the bits to try for a way that may need lattice reduction.
func (f finder) precisionsForRelations() iter.Seq[int] {
	return f.Precisions(min(f.lastForRelations(), f.MaxPrecision))
}
