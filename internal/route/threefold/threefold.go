// Package threefold decides every pair in two or three variables, with no budget and no luck.
//
// Maxwell's axes leave finitely many candidates (package maxwell). As the precision doubles, each
// false one is refuted. If none is left, that refutes the pair. Otherwise those that are left
// become all the solutions, which conjugation permutes, so one can be recognised as exact.
package threefold

import (
	"errors"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/maxwell"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// errRejected says that a guess of R was made, and failed its check.
var errRejected = errors.New("the guess failed its check")

// Solve is the route.
func Solve(s *route.Solver) {
	if s.Pair.N() != 2 && s.Pair.N() != 3 {
		return
	}
	s.Stage("Maxwell's axes", 0)
	candidates, _ := proof.Candidates(s.Ctx, s.Pair)
	var obstacle error // why the last precision did not settle the pair
	mustTest := true
	for prec := range s.Precisions(s.MaxPrecision) {
		s.Stage("candidates from Maxwell's axes", prec)
		// Testing the candidates against f and g is the costly part. Once every term has been
		// seen, it is as a rule enough to compute the earlier survivors to more bits.
		var members []zmat.Matrix
		if mustTest || prec <= 2*s.SmallestTerm() {
			members = candidates.Survivors(s.Ctx, prec, 0)
		} else {
			members = candidates.Matrices(s.Ctx, prec)
		}
		obstacle = conclude(s, candidates, members, prec)
		if obstacle == nil {
			return
		}

		// The pair is still open. More bits cannot shrink the field once every term is visible.
		if recognize.IsTooLarge(obstacle) && prec > s.SmallestTerm() {
			break
		}
		// A difference may lie deeper than the height of the numbers suggests, so test again now and then.
		isSecondDoubling := bits.Len(uint(prec))%2 == 0
		mustTest = errors.Is(obstacle, errRejected) || isSecondDoubling
	}
	giveUp(s, candidates, obstacle)
}

// conclude settles the pair from the candidates that survive, or returns why it cannot.
func conclude(s *route.Solver, c *maxwell.Candidates, members []zmat.Matrix, prec int) error {
	if len(members) == 0 {
		if s.Prove(proof.Maxwell{Precision: prec}) {
			return nil
		}
		return recognize.ErrPrecision
	}
	switch {
	case c.IsFinite():
		coset := s.Over().Listed(members, prec)
		coset.IsWhole = true
		r, err := coset.Best()
		if err != nil {
			return err
		}
		return propose(s, r)
	case c.IsRadial():
		return propose(s, numfield.Identity(s.Pair.N()))
	}
	return matchAxes(s, c)
}

// propose proves r, or returns errRejected.
func propose(s *route.Solver, r numfield.Matrix) error {
	if s.Prove(proof.Matrix{R: r}) {
		return nil
	}
	return errRejected
}

// matchAxes is conclude for solids of revolution. R need only take the axis w of g
// to the axis u of f, one way round or the other.
func matchAxes(s *route.Solver, c *maxwell.Candidates) error {
	u, w := c.Direction(s.Ctx, 0), c.Direction(s.Ctx, 1)
	over := s.Over()
	wToU := over.NewSurd(u.T().Mul(s.Ctx, w), 1)
	partial, err := over.Sum(numfield.Zero(3, 3), []recognize.Surd{wToU})
	if err != nil {
		return err
	}
	plane := w.Kernel(s.Ctx)
	if err := propose(s, isometry.Complete(s.Ctx, partial, plane)); err == nil {
		return nil
	}
	return propose(s, isometry.Complete(s.Ctx, partial.Neg(), plane))
}

// giveUp records why no candidate became exact.
func giveUp(s *route.Solver, c *maxwell.Candidates, err error) {
	const start = "A matrix that keeps Maxwell's axes fits as far as it was computed, but "
	doubt := route.Doubt{Final: true, Prec: s.DoubtPrecision()}
	doubt.Reason = start + route.NotExact(err, s.MaxDegree(), s.MaxPrecision)
	if members := c.Matrices(s.Ctx, doubt.Prec); len(members) > 0 {
		doubt.Best = members[0]
	}
	s.GiveUp(doubt)
}
