package certify

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/axial"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/framed"
	"github.com/orthocert/orthocert/internal/route/generic"
	"github.com/orthocert/orthocert/internal/route/large"
	"github.com/orthocert/orthocert/internal/route/motion"
	"github.com/orthocert/orthocert/internal/route/pencil"
	"github.com/orthocert/orthocert/internal/route/plain"
	"github.com/orthocert/orthocert/internal/route/quadric"
	"github.com/orthocert/orthocert/internal/route/renamed"
	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/route/threefold"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/poly"
)

// A namedRoute is a route with the name under which a certificate reports it.
type namedRoute struct {
	name  string
	solve route.Route
}

// routes lists the routes in the order in which they are tried. The first whose proof
// passes its check settles the pair. Each package says when it applies, and why it works.
var routes = []namedRoute{
	{"degrees", plain.Solve},                       // equal pairs, and different degrees
	{"relabelling", renamed.IfSparse},              // sparse, with the variables renamed or negated
	{"large pair", large.Solve},                    // too large for dense forms
	{"low rank", quadric.IfLowRank},                // degree at most 2, and nearly a sphere or a plane
	{"shortcut", generic.Solve},                    // generic pairs, with no eigenvector
	{"quadrics", quadric.Solve},                    // degree at most 2
	{"pca", distinct.Solve},                        // distinct variances: the paper's four steps
	{"further covariants", symmetric.ByCovariants}, // those steps along other axes
	{"about an axis", axial.Solve},                 // in the plane, or with one axis in space
	{"brief search", pencil.BriefSearch},           // most small symmetric pairs
	{"axes", threefold.Solve},                      // all in two or three variables
	{"relabelling", renamed.Solve},                 // now also if they are not sparse
	{"frame", framed.Solve},                        // axes up to order and sign
	{"pencil search", pencil.Search},               // a shorter search, for degree at most 2 with parameters
	{"search", symmetric.BySearch},                 // all the rest, within the effort
}

// Exact finds an orthogonal R with f(Rx) = g(x), or proves that there is none.
// [UpTo] widens the question to f(s·R·x + b) = c·g(x). It returns no verdict but [Undecided]
// unless the check that [Certificate.Verify] runs has passed.
func Exact(ctx context.Context, f, g *poly.Poly, options ...Option) (*Certificate, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	return run(ctx, o, func(ctx context.Context, report func(Progress)) (*Certificate, error) {
		q, err := exactQuestion(ctx, f, g, o)
		if err != nil {
			return nil, err
		}
		return o.decide(ctx, q, report), nil
	})
}

// decide runs the routes on a question.
func (o options) decide(ctx context.Context, q question, report func(Progress)) *Certificate {
	s := o.solver(ctx, q.pair(), report)
	if q.group.UpTo == 0 {
		o.orthogonal(s)
	} else {
		s.Run("motion", motion.Route(o.orthogonal, o.method == MethodAuto))
	}
	return conclude(s, q)
}

// orthogonal runs the routes of the chosen method on a question with no freedom but R.
func (o options) orthogonal(s *route.Solver) {
	if o.method == MethodPCA && s.Pair.Degree() > 0 { // constants have no axes
		s.Run("pca", distinct.SolveAlone)
		return
	}
	pencil.Allow(s, func() {
		for _, r := range routes {
			s.Run(r.name, r.solve)
		}
	})
	s.Run("pencils", pencil.Solve) // all that those have left of degree at most 2
}

// solver returns a solver for a pair, with a budget of its own.
func (o options) solver(ctx context.Context, p *proof.Pair, report func(Progress)) *route.Solver {
	budget := &effort.Budget{Total: o.effort}
	settings := route.Settings{
		StartPrecision: cmp.Or(o.startPrecision, defaultPrecision), MaxPrecision: o.maxPrecision,
		MaxFieldDegree: o.fieldDegree, Places: o.places(),
		Report: func(stage string, prec int) {
			report(Progress{stage, uint(prec), min(1, budget.Spent/budget.Total)})
		},
	}
	return &route.Solver{Settings: settings, Ctx: ctx, Pair: p, Budget: budget}
}

// conclude returns the result of a solver's run.
func conclude(s *route.Solver, q question) *Certificate {
	c := &Certificate{question: q, places: s.Places, findings: s.Findings, steps: s.Steps}
	c.reason = s.Reason() + q.pairing
	c.proven = new(atomic.Pointer[proof.Proof])
	if found := s.Proof(); found != nil {
		c.proven.Store(&found)
		return c
	}
	doubt := s.Doubt()
	if doubt.Best.Rows == 0 {
		return c
	}
	// The bound is for the very decimals that are shown.
	s.Stage("bounding the residual", 0)
	if fit, _ := residual.OfDecimals(s.Ctx, s.Pair, doubt.Best, doubt.Prec, c.places); fit != nil {
		c.decimals, c.residual = proof.Format(doubt.Best, integer.Pow2(doubt.Prec), c.places), integer.Above(fit)
	}
	return c
}
