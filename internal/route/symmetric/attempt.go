package symmetric

import (
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// An attempt holds the solutions in one gauge while one of them is made exact.
type attempt struct {
	*Search
	gauge     gauge
	projector numfield.Matrix // along the gauge's free subspace, on which solutions are made zero
	equations []numeric.Pin   // of the gauge

	solutions *coset
	refiners  []*numeric.Refiner // one for each solution found
}

// newAttempt starts from one solution, or returns nil if that cannot be moved into its gauge.
func (s *Search) newAttempt(r []float64) *attempt {
	g := s.gauge(r)
	r = g.fixWithAnySigns(s.ctx, r, s.random)
	if r == nil {
		return nil
	}
	a := &attempt{Search: s, gauge: g, projector: g.projector(s.ctx, s.pair.N()), equations: g.equations(s.ctx)}
	a.solutions = newCoset(a.project(r))
	a.addRefiner(r)
	return a
}

// project returns r made zero on the free subspace.
func (a *attempt) project(r []float64) []float64 {
	return numeric.Mul(r, a.projector.Fixed(a.ctx, numeric.EntryBits).Floats(-numeric.EntryBits))
}

func (a *attempt) addRefiner(r []float64) {
	problem := numeric.Problem{Sides: a.sides, Scales: a.scales, Balanced: true, Pins: a.equations}
	start := zmat.FromFloats(a.pair.N(), r, numeric.EntryBits)
	a.refiners = append(a.refiners, a.calculus.NewRefiner(problem, start, numeric.EntryBits))
}

// refine returns the solutions found, at a precision, and whether they all converged.
func (a *attempt) refine(prec int) (found []zmat.Matrix, converged bool) {
	projector := a.projector.Fixed(a.ctx, prec)
	for i, refiner := range a.refiners {
		fixed, converged := refiner.At(prec)
		if i == 0 {
			a.keepIfFinest(fixed, prec, converged)
		}
		if !converged {
			return nil, false
		}
		found = append(found, fixed.Mul(a.ctx, projector).Shift(-prec))
	}
	return found, true
}

// keepIfFinest records a solution for the doubt, if it is the first or the most precise.
func (s *Search) keepIfFinest(r zmat.Matrix, prec int, converged bool) {
	isFirst := s.finest.Rows == 0
	isFiner := converged && prec > s.finestPrec
	if !isFirst && !isFiner {
		return
	}
	s.finest = r
	s.finestPrec = prec
	s.obstacle = errNotRecognised
	if !converged {
		s.obstacle = errNear
	}
}

// gather looks for more solutions. They may give a smaller field, or the conjugates of the
// first, which took some work to find.
func (a *attempt) gather(work float64) {
	const (
		maxRepeats     = 8       // a solution that is not new halves the chance that some are missing
		solutionsWorth = 60      // of work: enough for a few generators, and those repeats
		leastWork      = 1e7     // in case the first came by luck, or was given
		maxShare       = 1.0 / 8 // of the effort that is left
	)
	if a.gauge.loose {
		return
	}
	until := a.budget.Spent + min(a.budget.Left()*maxShare, solutionsWorth*work+leastWork)
	repeats := 0
	for repeats < maxRepeats && !a.solutions.isFull() {
		r := a.nextSolution(until)
		if r == nil {
			return
		}
		repeats++
		r = a.gauge.fix(a.ctx, r, a.random)
		if r == nil {
			continue
		}
		if isNew := a.solutions.add(a.ctx, a.project(r), a.budget); isNew {
			a.addRefiner(r)
			repeats = 0
		}
	}
}

// dropIfTooMany keeps only the first solution if the coset cannot be sorted into orbits.
// The rest is then lattice reduction on that one.
func (a *attempt) dropIfTooMany() {
	count := len(a.solutions.members)
	if count > a.over.MaxFactored() || count >= maxMembers {
		a.solutions = a.solutions.firstAlone()
		a.refiners = a.refiners[:1]
	}
}

// cosetAt returns all the solutions at a precision, given those that were found.
func (a *attempt) cosetAt(found []zmat.Matrix, prec int) *recognize.Coset {
	const costPerEntry = 20 // in products of numbers, for its share of a member and of the tests on that
	n := a.pair.N()
	c := a.solutions.at(a.ctx, found, prec)
	words := integer.Words(prec)
	a.budget.Spend(float64(len(c.members)*n*n) * costPerEntry * words * words)
	return &recognize.Coset{
		Over:    a.over,
		Prec:    prec,
		Member:  func(i int) zmat.Matrix { return c.member(a.ctx, i) },
		Images:  c.times(a.ctx, recognize.Probe(n)),
		Ranking: c.ranking(n),
		Budget:  a.budget,
	}
}
