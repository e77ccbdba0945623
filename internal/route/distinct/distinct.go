// Package distinct is the paper's algorithm, for pairs whose principal variances are distinct.
//
// R takes each principal axis of g to the like axis of f, so it is V_f·diag(σ)·V_gᵀ
// for some signs σ. The four steps find the axes, the canonical forms f(V_f·x) and
// g(V_g·x), the σ that could match those, and R. If no σ fits within the derived
// tolerance, that refutes the pair. Otherwise R is recognised as exact, and checked.
// The precision doubles until one or the other happens.
package distinct

import (
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Solve is the route. It does nothing more if the variances repeat.
func Solve(s *route.Solver) { solve(s, s.Principal(), false) }

// SolveAlone is the route as the only one. It isolates by Sturm sequences, compares
// the forms at every precision, and gives up if the variances repeat.
func SolveAlone(s *route.Solver) {
	principal := s.Diagonalize(nil, spectral.BySturm)
	solve(s, principal, true)
	if principal.Axes != nil && !principal.Axes[0].IsSimple() {
		s.GiveUp(route.Doubt{Final: true, Reason: fmt.Sprintf("Only %d of the %d principal variances are distinct, so the "+
			"principal axes are not unique and the paper's method does not apply; the default method goes on from here.",
			len(principal.Axes[0].Multiplicities()), s.Pair.N())})
	}
}

func solve(s *route.Solver, principal route.Covariant, thorough bool) {
	s.Steps = &route.Steps{Pair: s.Pair, Matrices: principal.Matrices, Axes: principal.Axes}
	switch {
	case principal.Axes == nil:
	case !principal.Axes[0].IsSimple():
		s.Note("the principal variances agree, and some repeat")
	default:
		Along{Axes: *principal.Axes, MaxPrecision: s.MaxPrecision, MaxDegree: s.MaxDegree(), Last: true, steps: s.Steps, thorough: thorough}.Run(s)
	}
}

// Along runs steps 2 to 4 along given axes. If their eigenvalues repeat, it can
// refute nothing, but may still find an R that is free in the eigenspaces.
type Along struct {
	Axes                    proof.Axes
	Recipe                  covariant.Recipe // of the axes; nil for PW-PCA
	MaxPrecision, MaxDegree int
	Last                    bool // whether to give the pair up if distinct axes do not settle it

	steps    *route.Steps // where to record, or nil
	thorough bool         // whether to compare the forms even when more bits should show nothing new
}

// maxRejections is how many guesses along repeated axes may fail their check.
const maxRejections = 2

// Run reports whether it has settled the pair.
func (a Along) Run(s *route.Solver) bool {
	var family *Family
	var forms proof.Comparison
	simple, rejected, stale := a.Axes[0].IsSimple(), 0, true
	for prec := min(s.StartPrecision, a.MaxPrecision); ; prec = min(2*prec, a.MaxPrecision) {
		if stale || a.thorough || prec <= s.SmallestTerm() {
			forms, stale = a.compare(s, prec), false
			if forms.Obstacle != "" {
				return simple && s.Prove(proof.Signflip{Recipe: a.Recipe, Precision: prec, Obstacle: forms.Obstacle})
			}
		}

		// Step 4: R = V_f·diag(σ)·V_gᵀ, recognised as exact and then checked.
		s.Stage("recognising R", prec)
		if family == nil {
			family = NewFamily(s.Ctx, s.Pair, a.Axes, a.MaxDegree)
		}
		r, err := family.Lift(s.Ctx, forms, prec)
		if a.steps != nil && err == nil {
			a.steps.Sigma = family.sigma
		}
		if err == nil && s.Prove(proof.Matrix{R: r}) {
			return true
		}
		if err == nil { // a term too small to see may rule this σ out
			stale = true
			rejected++
		}

		// More bits cannot shrink the field once every term of the forms is visible.
		fieldTooLarge := errors.As(err, new(recognize.TooLarge)) && prec > s.SmallestTerm()
		// With repeated variances these axes are only a guess, so leave the rest to the search.
		wrongAxes := !simple && rejected > maxRejections
		if prec == a.MaxPrecision || fieldTooLarge || wrongAxes {
			if simple && a.Last {
				a.giveUp(s, family, forms, err)
			}
			return false
		}
	}
}

// compare is steps 2 and 3: the canonical forms, and the signs σ that could match them.
func (a Along) compare(s *route.Solver, prec int) proof.Comparison {
	s.Stage("canonical forms", prec)
	forms := a.Axes.Canonical(s.Ctx, s.Pair, prec)
	s.Stage("signflip", prec)
	c := forms.Compare(s.Ctx, s.Pair)
	if a.steps == nil {
		return c
	}
	a.steps.Trials = append(a.steps.Trials, route.Trial{Precision: prec, Margin: canonical.Measure(forms.Forms[0], forms.Forms[1]), Obstacle: c.Obstacle})
	a.steps.Sigma, a.steps.Free = nil, nil
	if c.Obstacle == "" {
		signs := c.Signs.Clone()
		if s.Pair.Proper {
			signs.RequireProduct(c.Mirrored)
		}
		_, a.steps.Free = signs.Solve()
	}
	return c
}

// giveUp records why no member of a family became exact.
func (a Along) giveUp(s *route.Solver, family *Family, forms proof.Comparison, err error) {
	const start = "The canonical forms agree as far as they were computed, but "
	reason := fmt.Sprintf(start+"R was not recognised at %d bits; a higher maximum precision may help.", a.MaxPrecision)
	if errors.As(err, new(recognize.TooLarge)) {
		reason = fmt.Sprintf(start+"%v, and the limit is degree %d; a higher maximum field degree may help.", err, a.MaxDegree)
	}
	const guardBits = 32
	prec := integer.PlacesToBits(s.Places) + guardBits
	s.GiveUp(route.Doubt{Reason: reason, Best: family.Approximate(s.Ctx, forms, prec), Prec: prec, Final: true})
}
