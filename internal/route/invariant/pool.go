// Package invariant looks for covariants of a pair modulo a prime: numbers that
// tell f from g, and quadratic forms with many distinct eigenvalues. It only
// proposes; package proof checks.
package invariant

import (
	"context"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Pool is a growing recipe with its results on f and on g, at one place.
type Pool struct {
	Field   *modular.Field
	Recipe  covariant.Recipe
	Results [2][]covariant.Form

	ctx      context.Context
	calculus [2]*covariant.Calculus
	inputs   [2]covariant.Input
	degrees  []int
}

// NewPool returns an empty pool, or nil if the prime divides a denominator.
// The pair must already be dense if pools are made on several goroutines.
func NewPool(ctx context.Context, p *proof.Pair, place numfield.Place) *Pool {
	s, sides := p.Dense(ctx)
	pool := &Pool{Field: place.Field, ctx: ctx}
	for i, side := range sides {
		var ok bool
		pool.inputs[i], ok = covariant.InputAt(side, place)
		if !ok {
			return nil
		}
	}
	pool.use(s)
	return pool
}

// FirstPool returns the pool of the first usable prime from an index on, and the index after it.
func FirstPool(ctx context.Context, p *proof.Pair, from int) (*Pool, int) {
	for {
		var place numfield.Place
		place, from = p.Field.FirstPlace(ctx, from)
		if pool := NewPool(ctx, p, place); pool != nil {
			return pool, from
		}
	}
}

// use moves the pool to a space that has room for its results.
func (p *Pool) use(s *dense.Space) {
	for i := range p.calculus {
		p.calculus[i] = covariant.NewCalculus(p.ctx, s, p.Field)
	}
}

func (p *Pool) space() *dense.Space { return p.calculus[0].Space }

// cost returns the degree of a step's result and its work on both sides,
// which is infinite if the step is invalid or too large.
func (p *Pool) cost(step covariant.Step) (degree int, work float64) {
	s := p.space()
	degree, work, words, ok := step.Plan(s.N, p.degrees)
	needsTooLargeASpace := degree > s.D && s.Limits.Dense(s.N, degree) != nil
	const checkOverhead = 20 // as the check of an invariant charges it
	if !ok || needsTooLargeASpace || limit.Allows(p.ctx, checkOverhead*work, 2*words) != nil {
		return degree, math.Inf(1)
	}
	return degree, 2 * work
}

// Add runs a valid step and returns its index.
func (p *Pool) Add(op covariant.Op, of []int, with ...int) int {
	step := covariant.Step{Op: op, Of: of, With: with}
	s := p.space()
	degree, work, words, _ := step.Plan(s.N, p.degrees)
	limit.Charge(p.ctx, work, 2*words)
	if degree > s.D {
		p.use(dense.NewSpace(s.N, degree, s.Limits))
	}
	task.Each(p.ctx, 2, work/2, func(i int) {
		p.Results[i] = append(p.Results[i], p.calculus[i].Apply(step, p.Results[i], p.inputs[i]))
	})
	p.Recipe = append(p.Recipe, step)
	p.degrees = append(p.degrees, degree)
	return len(p.Recipe) - 1
}

// None stands for the index of a result that does not exist.
const None = -1

// Sum adds the sum of results of one degree. It returns [None] for none.
func (p *Pool) Sum(of []int) int {
	switch len(of) {
	case 0:
		return None
	case 1:
		return of[0]
	}
	return p.Add(covariant.Sum, of, slices.Repeat([]int{1}, len(of))...)
}

// Parts adds the forms of the pair, and returns their indices.
func (p *Pool) Parts() (indices []int) {
	for _, form := range p.inputs[0].Forms {
		indices = append(indices, p.Add(covariant.Part, nil, covariant.PartStep(form).With...))
	}
	return indices
}

// Degree returns the degree of a result.
func (p *Pool) Degree(i int) int { return p.degrees[i] }

// Hessian returns the matrix of the quadratic result i on one side.
func (p *Pool) Hessian(side, i int) modular.Matrix {
	return p.calculus[side].Hessian(p.Results[side][i])
}
