package proof

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Matrix proves equivalence by the exact entries of R.
type Matrix struct{ R numfield.Matrix }

// Kind is "matrix".
func (Matrix) Kind() string { return "matrix" }

// Reason says where the identities were checked.
func (m Matrix) Reason(p *Pair) string {
	return "R is orthogonal and f(Rx) = g(x): both identities were checked exactly over " + fieldName(m.R.Field, p.Field) + "."
}

func fieldName(a, b *numfield.Field) string {
	if degree := numfield.Join(a, b).Degree(); degree > 1 {
		return fmt.Sprintf("a number field of degree %d", degree)
	}
	return "the rationals"
}

// Fixed approximates R.
func (m Matrix) Fixed(ctx context.Context, prec int) zmat.Matrix { return m.R.Fixed(ctx, prec) }

var (
	errNotOrthogonal = errors.New("the matrix R is not orthogonal")
	errNotImage      = errors.New("f(Rx) is not g(x)")
	errReflection    = errors.New("the matrix R has determinant -1, so it is not a rotation")
)

// check tests RᵀR = I and f(Rx) = g(x), and the determinant if it matters.
func (m Matrix) check(ctx context.Context, p *Pair) error {
	if m.R.Rows() != p.N() || m.R.Cols() != p.N() {
		return fmt.Errorf("the matrix R is %d by %d, for %d variables", m.R.Rows(), m.R.Cols(), p.N())
	}
	if m.R.Field == nil && m.R.Den.Cmp(integer.One) == 0 && p.terms[0] != nil {
		if relabelling, ok := relabel.FromMatrix(m.R.Powers[0]); ok {
			return checkRelabelling(ctx, p, relabelling)
		}
	}
	check := checkRational
	if m.R.Field != nil {
		check = checkAlgebraic
	}
	if err := check(ctx, p, m.R); err != nil {
		return err
	}
	if p.Proper && m.R.Orientation(ctx) < 0 {
		return errReflection
	}
	return nil
}

// checkRelabelling checks a signed permutation, term by term. It takes distinct monomials
// to distinct ones, so equal counts leave no term of g unmatched.
func checkRelabelling(ctx context.Context, p *Pair, m relabel.Map) error {
	for member, f := range p.terms[0] {
		g := p.terms[1][member]
		if len(f.Terms()) != len(g.Terms()) {
			return errNotImage
		}
		for _, t := range f.Terms() {
			task.Check(ctx)
			monomial, negated := m.Image(t.Monomial)
			if negated {
				t = t.Neg()
			}
			if !t.SameCoefficient(g.Term(monomial)) {
				return errNotImage
			}
		}
	}
	if p.Proper && m.Determinant() < 0 {
		return errReflection
	}
	return nil
}

// An outcome is what a test modulo one prime found.
type outcome int

const (
	holds outcome = iota
	fails
	declined // the prime is of no use, as when it divides a denominator
)

func outcomeOf(held bool) outcome {
	if held {
		return holds
	}
	return fails
}

// holdsModulo reports whether test holds modulo enough primes for their product to
// exceed 2^size. An integer below 2^size that they all divide is zero. test must
// not decline all the primes from some point on. cost is that of one call.
func holdsModulo(ctx context.Context, size, cost float64, limits limit.Set, test func(*modular.Field) outcome) bool {
	limit.Charge(ctx, (cost+modular.PrimeCost)*(size/modular.Bits+1), 0)
	task.Require(limit.Check("number", size/64, limits.Number))

	var failed atomic.Bool
	next := 0
	for missing := modular.Count(int(size)); missing > 0 && !failed.Load(); {
		var declines atomic.Int64
		task.Each(ctx, missing, cost*float64(missing), func(i int) {
			if failed.Load() {
				return
			}
			switch test(modular.Prime(next + i)) {
			case fails:
				failed.Store(true)
			case declined:
				declines.Add(1)
			}
		})
		next += missing
		missing = int(declines.Load())
		limit.Charge(ctx, modular.PrimeCost*float64(missing), 0)
	}
	return !failed.Load()
}
