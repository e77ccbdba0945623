// Package group finds the symmetries of a polynomial, and a bound that shows them to be all.
//
// It takes the first of four ways that succeeds. A covariant matrix may leave only signs, and
// rotations of its eigenspaces (blocks.go). In two or three variables Maxwell's axes list the
// group, and in more a frame may (finite.go). Otherwise a search finds what it can (search.go).
package group

import (
	"iter"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A finder holds the solver of a centred polynomial against itself.
type finder struct {
	*route.Solver
	over recognize.Over
}

// Find returns the facts of the best proof that it finds for the polynomial on both sides of the
// solver's pair. orthogonal is the route that tells whether f is equivalent to -f.
func Find(s *route.Solver, orthogonal route.Route) (proof.Symmetry, proof.Facts, error) {
	ctx, question := s.Ctx, s.Pair
	centred, _ := proof.Centred(ctx, question)
	var found proof.Symmetry
	s.Within("", centred, func(inner *route.Solver) {
		f := finder{inner, recognize.Over{Ctx: ctx, Field: centred.Field, MaxDegree: inner.MaxDegree()}}
		for _, way := range []func() (proof.Symmetry, bool){f.byCovariance, f.byAxes, f.byCovariants, f.byFrame, f.bySearch} {
			done := false
			task.Guess(func() { found, done = way() })
			if done {
				break
			}
		}
	})
	if negated := proof.Negated(ctx, centred); question.UpTo.Has(proof.Factor) && !negated.Same() {
		s.Budget.Spent = min(s.Budget.Spent, s.Budget.Total/2)
		found.Negation = s.Within("f against -f: ", negated, orthogonal).Proof()
	}
	s.Stage("checking the proof", 0)
	facts, err := proof.Establish(limit.ForCheck(ctx, question.Limits), found, question)
	// Beyond this size the algebra's basis is long, and is computed only when it is asked for.
	const maxVariables = 16
	if err == nil && facts.Dimension > 0 && question.N() <= maxVariables {
		space, sides := centred.Dense(ctx)
		found.Algebra = lie.Algebra(ctx, space, sides[0])
		facts.Algebra = found.Algebra
	}
	return found, facts, err
}

// keeps reports whether r is a symmetry.
func (f finder) keeps(r numfield.Matrix) bool {
	return proof.Verify(limit.ForCheck(f.Ctx, f.Pair.Limits), proof.Matrix{R: r}, f.Pair) == nil
}

// precisions yields the bits to try, doubling up to a last.
func (f finder) precisions(stage string, last int) iter.Seq[int] {
	last = min(last, f.MaxPrecision)
	return func(yield func(int) bool) {
		for prec := min(f.StartPrecision, last); ; prec = min(2*prec, last) {
			f.Stage(stage, prec)
			if !yield(prec) || prec == last {
				return
			}
		}
	}
}

// lift guesses a matrix that has no known conjugates. Lattice reduction is slow to fail, so it
// waits until every term of the polynomial is likely to have been seen.
func (f finder) lift(m zmat.Matrix, prec int) (numfield.Matrix, bool) {
	if r, ok := f.over.Matrix(m, prec); ok || prec < f.SmallestTerm() {
		return r, ok
	}
	r, err := f.over.Listed([]zmat.Matrix{m}, prec).ByRelations([]int{0})
	return r, err == nil
}

// lastForRelations returns the precision past which lattice reduction is given up.
func (f finder) lastForRelations() int { return max(4096, 4*f.SmallestTerm()) }
