// Package distinct is the paper's algorithm, for pairs whose principal variances are distinct.
//
// R takes each principal axis of g to the like axis of f, so it is V_f·diag(σ)·V_gᵀ
// for some signs σ. The four steps find the axes, the canonical forms f(V_f·x) and
// g(V_g·x), the σ that could match those, and R. If no σ fits within the derived
// tolerance, that refutes the pair. Otherwise R is recognised as exact, and checked.
// The precision doubles until one or the other happens.
package distinct

import (
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Solve is the route. It leaves a pair whose variances repeat to other routes.
func Solve(s *route.Solver) { fromCovariances(s, s.Principal(), false) }

// SolveAlone is the route as the only one. It isolates by Sturm sequences, compares
// the forms at every precision, and gives up if the variances repeat.
func SolveAlone(s *route.Solver) {
	principal := s.Diagonalize(nil, spectral.BySturm)
	fromCovariances(s, principal, true)
	if principal.Axes == nil || principal.Axes[0].IsSimple() {
		return
	}
	repeats := "The principal variances are all equal"
	if count := len(principal.Axes[0].Multiplicities()); count > 1 {
		repeats = fmt.Sprintf("Only %d of the %d principal variances are distinct", count, s.Pair.N())
	}
	reason := repeats + ", so the principal axes are not unique and the paper's method does not apply; " +
		"the default method goes on from here."
	s.GiveUp(route.Doubt{Final: true, Reason: reason})
}

// fromCovariances records the result of step 1, and runs the other three if it allows them.
func fromCovariances(s *route.Solver, principal route.Covariant, thorough bool) {
	s.Steps = &route.Steps{Pair: s.Pair, Matrices: principal.Matrices, Axes: principal.Axes}
	if principal.Axes == nil {
		return // the variances differ, which has refuted the pair
	}
	if !principal.Axes[0].IsSimple() {
		s.Note("f and g have the same principal variances, but some repeat, so the axes are not unique")
		return
	}
	along := Along{
		Axes:         *principal.Axes,
		MaxPrecision: s.MaxPrecision,
		MaxDegree:    s.MaxDegree(),
		Last:         true,
		steps:        s.Steps,
		thorough:     thorough,
	}
	along.Run(s)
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

// maxRejections is how many guesses along repeated axes may fail their check. Such axes are
// themselves a guess, so after that the pair is better left to the search.
const maxRejections = 2

// Run reports whether it has settled the pair.
func (a Along) Run(s *route.Solver) bool {
	var (
		forms      proof.Comparison // the last comparison
		family     *Family          // made when step 4 is first reached
		err        error            // why the last lift failed
		rejections int
	)
	isSimple := a.Axes[0].IsSimple()
	mustCompare := true
	for prec := range s.Precisions(a.MaxPrecision) {
		// Steps 2 and 3. Once every term has been seen, comparing again should show nothing new.
		seesAllTerms := prec > s.SmallestTerm()
		if mustCompare || a.thorough || !seesAllTerms {
			forms = a.compare(s, prec)
			if forms.Obstacle != "" {
				return a.refute(s, forms.Obstacle, prec)
			}
		}

		// Some σ fits the forms. Step 4: R = V_f·diag(σ)·V_gᵀ, recognised as exact and then checked.
		s.Stage("recognising R", prec)
		if family == nil {
			family = NewFamily(s.Ctx, s.Pair, a.Axes, a.MaxDegree)
		}
		var r numfield.Matrix
		r, err = family.Lift(s.Ctx, forms, prec)
		mustCompare = false
		if err == nil {
			a.recordSigma(family.sigma)
			if s.Prove(proof.Matrix{R: r}) {
				return true
			}
			// A term too small to see may rule this σ out.
			mustCompare = true
			rejections++
		}

		// The pair is still open. More bits cannot shrink the field once every term is visible.
		fieldTooLarge := recognize.IsTooLarge(err) && seesAllTerms
		wrongAxes := !isSimple && rejections > maxRejections
		if fieldTooLarge || wrongAxes {
			break
		}
	}
	if isSimple && a.Last {
		a.giveUp(s, family, forms, err)
	}
	return false
}

// compare is steps 2 and 3: the canonical forms, and the signs σ that could match them.
func (a Along) compare(s *route.Solver, prec int) proof.Comparison {
	s.Stage("canonical forms", prec)
	forms := a.Axes.Canonical(s.Ctx, s.Pair, prec)
	s.Stage("signflip", prec)
	c := forms.Compare(s.Ctx, s.Pair)
	a.recordTrial(c, prec, s.Pair.Proper)
	return c
}

// refute reports whether an obstacle has refuted the pair. It can do so only if the axes are unique.
func (a Along) refute(s *route.Solver, obstacle canonical.Obstacle, prec int) bool {
	if !a.Axes[0].IsSimple() {
		return false
	}
	return s.Prove(proof.Signflip{Recipe: a.Recipe, Precision: prec, Obstacle: obstacle})
}

// recordTrial adds a comparison to the steps, with the signs that it leaves free.
func (a Along) recordTrial(c proof.Comparison, prec int, proper bool) {
	if a.steps == nil {
		return
	}
	margin := canonical.Measure(c.Forms[0], c.Forms[1])
	a.steps.Trials = append(a.steps.Trials, route.Trial{Precision: prec, Margin: margin, Obstacle: c.Obstacle})
	a.steps.Sigma = nil
	a.steps.Free = nil
	if c.Obstacle != "" {
		return
	}
	signs := c.Signs.Clone()
	if proper {
		signs.RequireProduct(c.Mirrored)
	}
	_, a.steps.Free = signs.Solve()
}

// recordSigma adds the chosen signs to the steps.
func (a Along) recordSigma(sigma *big.Int) {
	if a.steps != nil {
		a.steps.Sigma = sigma
	}
}

// giveUp records why no member of a family became exact.
func (a Along) giveUp(s *route.Solver, family *Family, forms proof.Comparison, err error) {
	const start = "The canonical forms agree as far as they were computed, but "
	doubt := route.Doubt{Final: true, Prec: s.DoubtPrecision()}
	doubt.Reason = start + route.NotExact(err, a.MaxDegree, a.MaxPrecision)
	doubt.Best = family.Approximate(s.Ctx, forms, doubt.Prec)
	s.GiveUp(doubt)
}
