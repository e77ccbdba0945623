// Package group finds the symmetries of a polynomial, and a bound that shows them to be all.
//
// It takes the first way that succeeds. A covariant matrix may leave only signs, and rotations of
// its eigenspaces (blocks.go). In two or three variables Maxwell's axes bound the group (axes.go),
// and in more a frame may (frame.go), also once unused directions are split off (unused.go).
// Otherwise a search finds what it can (search.go).
package group

import (
	"cmp"
	"iter"
	"slices"
	"strings"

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
	// isCareful says to check each generator as it is found. Otherwise the costly ones that
	// are all but certain are left to the check of the whole proof.
	isCareful bool
	obstacle  *error // from package recognize: why some generator is missing
}

// stoppedBy records why a way has not found all the generators, unless that is nil.
func (f finder) stoppedBy(obstacle error) { *f.obstacle = cmp.Or(obstacle, *f.obstacle) }

// A way tries to find the symmetries with one kind of bound, and reports whether it has.
type way func() (proof.Symmetry, bool)

// A Result is the best proof that was found.
type Result struct {
	Proof proof.Symmetry
	Facts proof.Facts
	Doubt string // why the group is not complete, if it is not
}

// Find returns the result for the polynomial on both sides of the solver's pair. orthogonal is the
// route that tells whether f is equivalent to -f.
func Find(s *route.Solver, orthogonal route.Route) (Result, error) {
	ctx := s.Ctx
	question := s.Pair
	centred, _ := proof.Centred(ctx, question)
	result := search(s, centred, false)

	// Those maps keep f. With a free factor, the group also holds any that negate it.
	var negation proof.Proof
	var openNegation string
	negated := proof.Negated(ctx, centred)
	if question.UpTo.Has(proof.Factor) && !negated.Same() {
		s.RenewBudget()
		against := s.Within("f against -f: ", negated, orthogonal)
		if negation = against.Proof(); negation == nil {
			openNegation = "It is undecided whether some map takes f to -f. " + against.Reason()
		}
	}

	establish := func() (err error) {
		s.Stage("checking the proof", 0)
		result.Proof.Negation = negation
		result.Facts, err = proof.Establish(limit.ForCheck(ctx, question.Limits), result.Proof, question)
		return err
	}
	if establish() != nil { // a term that was too small to see has ruled a generator out
		result = search(s, centred, true)
		if err := establish(); err != nil {
			return result, err
		}
	}
	result.Doubt = strings.TrimSpace(result.Doubt + " " + openNegation)

	// Beyond this size the algebra's basis is long, and is computed only when it is asked for.
	const maxVariables = 16
	if result.Facts.Dimension > 0 && question.N() <= maxVariables {
		space, sides := centred.Dense(ctx)
		result.Proof.Algebra = lie.Algebra(ctx, space, sides[0])
		result.Facts.Algebra = result.Proof.Algebra
	}
	return result, nil
}

// search returns the proof of the first way that succeeds, and any doubt.
func search(s *route.Solver, centred *proof.Pair, isCareful bool) (result Result) {
	var obstacle error
	inner := s.Within("", centred, func(inner *route.Solver) {
		f := finder{inner, isCareful, &obstacle}
		result.Proof, _ = first(f.ways())
	})
	sentences := inner.Limits()
	if obstacle != nil {
		why := route.NotExact(obstacle, s.MaxDegree(), s.MaxPrecision)
		sentences = append(sentences, "Some R fits as far as it was computed, but "+why)
	}
	switch {
	case result.Proof.Bound != nil && obstacle == nil:
		return result
	case result.Proof.Bound == nil && sentences == nil:
		sentences = []string{"No covariant matrix or frame bounds the group, so its generators come from a search; " +
			route.MoreEffort + " may find more, but cannot prove that they are all."}
	}
	result.Doubt = strings.Join(sentences, " ")
	return result
}

// ways returns them all, in the order in which they are tried.
func (f finder) ways() []way {
	// Used directions need format 3, so they come late. But many unused ones make the others slow, since
	// those list the Lie algebra.
	const manyUnused = 8
	mayHaveMany := f.Pair.N() > manyUnused && !f.Pair.IsQuadric()
	if mayHaveMany && proof.Unused(f.Ctx, f.Pair).Rows() >= manyUnused {
		return slices.Concat([]way{f.byUsedDirections}, f.bounded(), []way{f.bySearch})
	}
	return append(f.bounded(), f.byUsedDirections, f.bySearch)
}

// bounded returns the ways that bound the group of the polynomial as it is.
func (f finder) bounded() []way {
	return []way{f.byTopPart, f.byCovariance, f.aboutAnAxis, f.byAxes, f.byCovariants, f.byFrame}
}

// first returns the result of the first way that succeeds.
func first(ways []way) (found proof.Symmetry, ok bool) {
	for _, try := range ways {
		task.Guess(func() { found, ok = try() })
		if ok {
			break
		}
	}
	return found, ok
}

// keeps reports whether r is a symmetry.
func (f finder) keeps(r numfield.Matrix) bool {
	return proof.Verify(limit.ForCheck(f.Ctx, f.Pair.Limits), proof.Matrix{R: r}, f.Pair) == nil
}

// seemsToKeep is [finder.keeps], but takes a matrix over a large field on trust unless the finder is careful.
// Such a matrix is costly to check, and has hardly been made exact by chance.
func (f finder) seemsToKeep(r numfield.Matrix) bool {
	const cheapDegree = 2 // over the field of the coefficients
	isCostly := r.Field.Degree() > cheapDegree*f.Pair.Field.Degree()
	return isCostly && !f.isCareful || f.keeps(r)
}

// lift guesses a matrix that has no known conjugates. Lattice reduction is slow to fail, so it
// waits until every term of the polynomial is likely to have been seen.
// Its errors are those of package recognize.
func (f finder) lift(m zmat.Matrix, prec int) (numfield.Matrix, error) {
	r, ok := f.Over().Matrix(m, prec)
	switch {
	case ok:
		return r, nil
	case prec < f.SmallestTerm():
		return r, recognize.ErrPrecision
	}
	r, err := f.Over().Listed([]zmat.Matrix{m}, prec).ByRelations([]int{0})
	if err != nil && prec >= f.lastForRelations() {
		return r, recognize.TooLarge(0)
	}
	return r, err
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
