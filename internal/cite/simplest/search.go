package simplest

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// A side is the calculus of f or of g, with the residues that the search compares.
type side[F formula.Form] interface {
	formula.Calculus[F]
	// residue returns that of a form of degree 0.
	residue(ctx context.Context, p F) uint64
	// product returns Bombieri's product of two forms, times a factor that depends only on their degree.
	product(ctx context.Context, p, q F) uint64
	// gradientAt takes a point whose first coordinate is 1.
	gradientAt(ctx context.Context, p F, point []uint64) []uint64
}

// A search makes several passes over one pair, with different bounds on the degree of the covariants.
type search[F formula.Form] struct {
	ctx   context.Context
	n, d  int
	sides [2]side[F]
	field *modular.Field
	// proper says whether determinants may be used.
	proper bool
	radius *result[F] // nil until a determinant needs it

	budget *effort.Budget
	// pause is the work, as the budget counts it, at which the present pass ends.
	pause float64
	// dearest is the work that one step of it may take.
	dearest float64
	// skipped says whether the present pass has left out a step for its work.
	skipped bool

	tally *tally
	best  *formula.Invariant
}

func newSearch[F formula.Form](
	ctx context.Context, q Question, sides [2]side[F], field *modular.Field, budget *effort.Budget,
) *search[F] {
	return &search[F]{
		ctx: ctx, n: q.Pair.N(), d: q.Pair.Degree(), sides: sides, field: field, proper: q.Group.Proper,
		budget: budget, tally: newTally(field, q.Group.UpTo, q.Exact),
	}
}

// brief is the work of the first pass, and also of looking for a simpler invariant once there is one.
// It is a few hundredths of a second, and takes most pairs in three variables to the end of a pass.
const brief = 3e7

// leastStep is the work below which no step is worth trying.
const leastStep = 10_000

func (s *search[F]) run(parts []*formula.Formula) *formula.Invariant {
	s.startPass(s.budget.Left(), fewSteps)
	first := newPool[F]()
	for _, part := range parts {
		s.consider(first, part, 1)
	}
	s.judge()

	// Nearly every invariant of low order has a formula whose steps keep within the degree of the pair.
	const quadratic, quartic = 2, 4
	bound := max(s.d, quartic)
	triedAll := s.pass(first, bound, brief, fewSteps)
	for _, plan := range []struct {
		bound        int
		share, steps float64
	}{
		{quadratic, 0.25, fewSteps}, // a large pair can afford only vectors and matrices
		{bound, 0.7, manySteps},     // a graph needs a long chain of cheap steps
		{bound, 1, fewSteps},
	} {
		if s.best == nil && !triedAll {
			triedAll = s.pass(first, plan.bound, plan.share*s.budget.Left(), plan.steps) && plan.bound == bound
		}
	}
	// A very symmetric pair may need a higher degree. Each pass takes some work, so the budget ends this.
	for s.best == nil && triedAll {
		bound += 2
		triedAll = s.budget.Afford(float64(bound)*leastStep) && s.pass(first, bound, s.budget.Left(), fewSteps)
	}
	return s.best
}

// A pass leaves out any step that would take more of its work than one of so many.
const fewSteps, manySteps = 2, 20

func (s *search[F]) startPass(work, steps float64) {
	work = min(work, s.budget.Left())
	s.pause, s.dearest, s.skipped = s.budget.Spent+work, work/steps, false
}

// pass adds levels to a copy of the first, with covariants up to a degree. It reports whether it tried them all.
func (s *search[F]) pass(first *pool[F], bound int, work, steps float64) bool {
	if s.startPass(work, steps); s.isOver(1) {
		return false
	}
	p := first.clone()
	for _, c := range first.levels[1] {
		s.matrixDeterminants(p, c)
	}
	// Once a level is twice the highest that holds anything, no pair is left.
	for level := 2; level <= 2*p.highest()+2; level++ {
		s.jacobian(p, level-1)
		if s.judge(); s.isOver(level - 1) {
			return false
		}
		s.powers(p, level)
		for _, c := range s.contractions(p, level, bound) {
			if s.judge(); s.isOver(level - 1) {
				return false
			}
			s.consider(p, formula.Contract(c.left.Formula, c.right.Formula, c.k), level, c.left, c.right)
		}
	}
	s.judge()
	return !s.skipped
}

// isOver reports whether a pass should end, when it has finished a level: it is out of work, or
// no later level can give an invariant of lower order than the best.
func (s *search[F]) isOver(level int) bool {
	if s.best != nil && s.best.Product[0].Order <= level+1 {
		return true
	}
	return s.pause-s.budget.Spent < leastStep
}

// try runs one step, if the pass can afford it.
func (s *search[F]) try(step func(ctx context.Context)) {
	allowed := min(s.pause-s.budget.Spent, s.dearest)
	finished := allowed > 0 && s.budget.Try(s.ctx, allowed/s.budget.Left(), step)
	s.skipped = s.skipped || !finished
}

// judge takes the simplest invariant from the tally. The first shortens the pass.
func (s *search[F]) judge() {
	if !s.tally.hasNews {
		return
	}
	var found *formula.Invariant
	s.budget.Try(s.ctx, 1, func(ctx context.Context) { found = s.tally.difference(ctx) })
	if found == nil {
		return
	}
	if s.best == nil {
		s.pause = min(s.pause, s.budget.Spent+brief)
	}
	s.best = found
}
