package certify

import (
	"cmp"
	"context"
	"errors"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
)

// Exact finds an orthogonal R with f(Rx) = g(x), or proves that there is none.
// It returns no verdict but [Undecided] unless the check that [Certificate.Verify]
// runs has passed.
func Exact(ctx context.Context, f, g *poly.Poly, options ...Option) (*Certificate, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	var c *Certificate
	ctx = o.limits.ForSearch(ctx)
	if err := o.run(ctx, func(report func(Progress)) {
		q, err := align(f, g, o)
		task.Require(err)
		if f.Rounding() != nil || g.Rounding() != nil {
			task.Stop(errRounded)
		}
		s := &solver{ctx: ctx, options: o, pair: q.pair(), report: report, budget: effort.Budget{Total: o.effort}}
		s.solve()
		c = s.certificate(q)
	}); err != nil {
		return nil, err
	}
	return c, nil
}

// solve is the paper's algorithm, between a shortcut for generic pairs and the
// searches for symmetric ones. Each step reports whether it has the answer.
func (s *solver) solve() bool {
	if s.byDegrees() || s.tooLarge() || s.byShortcut() {
		return true
	}
	if s.pair.Degree() <= 2 {
		return s.quadrics()
	}
	axes, cospectral := s.principalAxes(nil)
	switch {
	case !cospectral:
		return s.prove(proof.Variances{})
	case !axes[0].IsSimple():
		return s.repeated()
	}
	return s.alongAxes(axes, nil, s.most, s.fieldDegree)
}

// principalAxes is step 1, PW-PCA: exact matrices, and their isolated eigenvalues.
// A recipe gives other matrices in place of the covariances.
func (s *solver) principalAxes(recipe covariant.Recipe) (axes proof.Axes, cospectral bool) {
	s.stage("principal variances", 0)
	matrices, err := proof.Matrices(s.ctx, s.pair, recipe)
	task.Require(err)
	if !proof.Cospectral(s.ctx, matrices, s.limits) {
		return axes, false
	}
	return proof.NewAxes(s.ctx, matrices), true
}

// alongAxes is steps 2 to 4, at precisions that double up to most.
func (s *solver) alongAxes(axes proof.Axes, recipe covariant.Recipe, most, fieldDegree int) bool {
	var members *distinct.Family
	var forms proof.Comparison
	simple, rejected := axes[0].IsSimple(), 0
	for prec, stale := min(cmp.Or(s.start, 64), most), true; ; prec = min(2*prec, most) {
		// Steps 2 and 3: the canonical forms, and the signs σ that could match them.
		if stale || prec <= s.smallestTerm() {
			s.stage("canonical forms", prec)
			if forms, stale = axes.Compare(s.ctx, s.pair, prec), false; forms.Obstacle != "" {
				return simple && s.prove(proof.Signflip{Recipe: recipe, Precision: prec, Obstacle: forms.Obstacle})
			}
		}
		// Step 4: R = V_f·diag(σ)·V_gᵀ, recognised as exact and then checked.
		s.stage("recognising R", prec)
		if members == nil {
			members = distinct.New(s.ctx, s.pair, axes, fieldDegree)
		}
		r, err := members.Lift(s.ctx, forms, prec)
		if err == nil {
			if s.prove(proof.Matrix{R: r}) {
				return true
			}
			stale, rejected = true, rejected+1 // a term too small to see may rule this σ out
		}
		if prec == most || errors.As(err, new(recognize.TooLarge)) && prec > s.smallestTerm() || !simple && rejected > 2 {
			return simple && s.pair.Degree() > 2 && s.giveUpOn(members, forms, err, most)
		}
	}
}
