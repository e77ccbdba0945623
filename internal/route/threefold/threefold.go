// Package threefold decides every pair in two or three variables, with no budget and no luck.
//
// Maxwell's axes leave finitely many candidates (package maxwell). As the precision doubles, each
// false one is refuted. If none is left, that refutes the pair. Otherwise those that are left
// become all the solutions, which conjugation permutes, so one can be recognised as exact.
package threefold

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/maxwell"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// Solve is the route.
func Solve(s *route.Solver) {
	if s.Pair.N() != 2 && s.Pair.N() != 3 {
		return
	}
	s.Stage("Maxwell's axes", 0)
	candidates, _ := proof.Candidates(s.Ctx, s.Pair)
	over := recognize.Over{Ctx: s.Ctx, Field: s.Pair.Field, MaxDegree: s.MaxDegree()}
	for prec, stale := min(s.StartPrecision, s.MaxPrecision), true; ; prec = min(2*prec, s.MaxPrecision) {
		s.Stage("candidates from Maxwell's axes", prec)
		var members []zmat.Matrix
		if stale || prec <= 2*s.SmallestTerm() {
			members, stale = candidates.Survivors(s.Ctx, prec), false
		} else {
			members = candidates.Matrices(s.Ctx, prec)
		}
		if len(members) == 0 && s.Prove(proof.Maxwell{Precision: prec}) {
			return
		}
		err := recognize.ErrPrecision
		if len(members) > 0 {
			var settled bool
			if settled, err = lift(s, over, candidates, members, prec); settled {
				return
			}
		}
		// A difference may lie deeper than the height of the numbers suggests, so test again now and then.
		stale = err == nil || bits.Len(uint(prec))%2 == 0
		fieldTooLarge := errors.As(err, new(recognize.TooLarge)) && prec > s.SmallestTerm()
		if prec == s.MaxPrecision || fieldTooLarge {
			giveUp(s, candidates, cmp.Or(err, recognize.ErrPrecision))
			return
		}
	}
}

// lift tries to make a candidate exact. With no error and no proof, its guess failed the check.
func lift(s *route.Solver, over recognize.Over, c *maxwell.Candidates, members []zmat.Matrix, prec int) (settled bool, err error) {
	if c.IsFinite() {
		r, err := over.Listed(members, prec).Best()
		return err == nil && s.Prove(proof.Matrix{R: r}), err
	}
	if c.IsRadial() {
		return s.Prove(proof.Matrix{R: numfield.Identity(s.Pair.N())}), nil
	}
	// A solid of revolution needs only that one axis goes to the other, one way round or the other.
	u, w := c.Direction(s.Ctx, 0), c.Direction(s.Ctx, 1)
	partial, err := over.Sum(numfield.Zero(3, 3), []recognize.Surd{over.NewSurd(u.T().Mul(s.Ctx, w), 1)})
	if err != nil {
		return false, err
	}
	return slices.ContainsFunc([]numfield.Matrix{partial, partial.Neg()}, func(partial numfield.Matrix) bool {
		return s.Prove(proof.Matrix{R: isometry.Complete(s.Ctx, partial, w.Kernel(s.Ctx))})
	}), nil
}

func giveUp(s *route.Solver, c *maxwell.Candidates, err error) {
	const start, guardBits = "A matrix that keeps Maxwell's axes fits as far as it was computed, but ", 32
	doubt := route.Doubt{Final: true, Prec: integer.PlacesToBits(s.Places) + guardBits}
	doubt.Reason = fmt.Sprintf(start+"it was not recognised at %d bits; a higher maximum precision may help.", s.MaxPrecision)
	if errors.As(err, new(recognize.TooLarge)) {
		doubt.Reason = fmt.Sprintf(start+"%v, and the limit is degree %d; a higher maximum field degree may help.", err, s.MaxDegree())
	}
	if members := c.Matrices(s.Ctx, doubt.Prec); len(members) > 0 {
		doubt.Best = members[0]
	}
	s.GiveUp(doubt)
}
