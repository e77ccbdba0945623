package proof

import (
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Matrix proves equivalence by the exact entries of R.
type Matrix struct{ R numfield.Matrix }

// Kind is "matrix".
func (Matrix) Kind() string { return "matrix" }

// Reason says where the identities were checked.
func (m Matrix) Reason(p *Pair) string {
	return "R is orthogonal and f(Rx) = g(x): both identities were checked exactly over " +
		fieldName(m.R.Field, p.Field) + "."
}

// fieldName describes the larger of two fields of one tower.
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
		return fmt.Errorf("the matrix R is %d by %d, for %s", m.R.Rows(), m.R.Cols(), plural.Count(p.N(), "variable"))
	}
	isIntegral := m.R.Field == nil && m.R.Den.Cmp(integer.One) == 0
	if isIntegral && p.hasTerms() {
		if relabelling, isSignedPermutation := relabel.FromMatrix(m.R.Powers[0]); isSignedPermutation {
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
