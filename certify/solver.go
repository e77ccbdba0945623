package certify

import (
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/generic"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A solver holds one run of Exact. Its steps guess; only prove sets a verdict.
type solver struct {
	options
	ctx    context.Context
	pair   *proof.Pair
	report func(Progress)
	budget effort.Budget

	proof  proof.Proof
	doubt  string // why there is no proof
	best   zmat.Matrix
	bestAt int // the precision of best
}

func (s *solver) stage(name string, prec int) {
	s.report(Progress{name, uint(prec), min(1, s.budget.Spent/s.budget.Total)})
}

// prove keeps a proposed proof if its check passes.
func (s *solver) prove(p proof.Proof) bool {
	if p == nil {
		return false
	}
	s.stage("checking the proof", 0)
	if p.Check(s.limits.ForCheck(s.ctx), s.pair) != nil {
		return false
	}
	s.proof = p
	return true
}

// byDegrees settles pairs that are equal, or have terms of different degrees.
func (s *solver) byDegrees() bool {
	for k := s.pair.Degree(); k >= 0; k-- {
		if p := (proof.Degrees{Degree: k}); p.Check(s.ctx, s.pair) == nil {
			return s.prove(p)
		}
	}
	return s.pair.F.Same(s.pair.G) && s.prove(proof.Matrix{R: numfield.Identity(s.pair.N())})
}

// tooLarge stops at the limit if the pair does not fit dense arrays, unless it is
// short and its variances settle it.
func (s *solver) tooLarge() bool {
	err := s.limits.Dense(s.pair.N(), s.pair.Degree())
	if err == nil {
		return false
	}
	if s.pair.N() <= 200 && max(len(s.pair.F.Terms()), len(s.pair.G.Terms())) <= 500 && s.height() <= 1000 {
		if m, _ := proof.Matrices(s.ctx, s.pair, nil); proof.PlainlyDiffer(s.ctx, m) && s.prove(proof.Variances{}) {
			return true
		}
	}
	task.Stop(err)
	return false
}

// byShortcut settles generic pairs without eigenvectors.
func (s *solver) byShortcut() bool {
	s.stage("covariants modulo primes", 0)
	guess := generic.Guess(s.ctx, s.pair)
	if m, ok := guess.(proof.Matrix); ok && m.R.Field.Degree() > s.fieldDegree {
		return false
	}
	return s.prove(guess)
}

// smallestTerm returns a precision beyond which the canonical forms are unlikely
// to show a term that they did not show before.
func (s *solver) smallestTerm() int { return 4*s.height() + 128 }

func (s *solver) height() int { return max(s.pair.F.Height(), s.pair.G.Height()) }

// giveUpOn records why no member of a family became exact.
func (s *solver) giveUpOn(members *distinct.Family, forms proof.Comparison, err error, most int) bool {
	s.doubt = fmt.Sprintf("The canonical forms agree as far as they were computed, but R was not recognised at %d bits; a higher maximum precision may help.", most)
	if errors.As(err, new(recognize.TooLarge)) {
		s.doubt = fmt.Sprintf("The canonical forms agree as far as they were computed, but %v, and the limit is degree %d; a higher maximum field degree may help.", err, s.fieldDegree)
	}
	s.bestAt = integer.PlacesToBits(s.places()) + 32
	s.best = members.Approximate(s.ctx, forms, s.bestAt)
	return false
}

func (s *solver) places() int {
	if s.digits < 0 {
		return defaultPlaces
	}
	return s.digits
}

// certificate returns the result of the run.
func (s *solver) certificate(q question) *Certificate {
	c := &Certificate{question: q, places: s.places(), proof: s.proof, checked: true}
	if s.proof != nil {
		c.reason = s.proof.Reason(s.pair) + q.pairing
		return c
	}
	// The bound is for the very decimals that are shown.
	s.stage("bounding the residual", 0)
	c.reason = s.doubt + q.pairing
	c.decimals = proof.Format(s.best, integer.Pow2(s.bestAt), c.places)
	if fit, _ := residual.OfDecimals(s.ctx, s.pair, s.best, s.bestAt, c.places); fit != nil {
		c.residual = integer.Above(fit)
	} else {
		c.decimals = nil
	}
	return c
}
