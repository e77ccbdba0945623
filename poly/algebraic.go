package poly

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
)

// An AlgebraicTerm is a [Term] whose coefficient may be irrational.
type AlgebraicTerm struct {
	Coefficient algnum.Number
	Exponents   []int // one for each variable
}

func number(e numfield.Element) algnum.Number { return algnum.Number(algebraic.OfElement(e)) }

// withNumbers runs f on numbers that it has brought into the tower of p's field.
func (p *Poly) withNumbers(ctx context.Context, numbers []algnum.Number, f func(context.Context, []numfield.Element) *sparse.Poly) (*Poly, error) {
	if p.Rounding() != nil {
		return nil, errors.New("poly: a polynomial that was read with rounding does not combine with algebraic numbers")
	}
	held := make([]algebraic.Number, len(numbers))
	for i, x := range numbers {
		held[i] = algebraic.Number(x)
	}
	return try(ctx, func(ctx context.Context) (*sparse.Poly, error) {
		_, elements, err := algebraic.Together(ctx, p.exact().Field(), held, maxFieldDegree)
		if err != nil {
			return nil, fmt.Errorf("poly: %w", err)
		}
		return f(ctx, elements), nil
	})
}

// NewAlgebraic returns the sum of terms in the given variables.
func NewAlgebraic(ctx context.Context, variables []string, terms ...AlgebraicTerm) (*Poly, error) {
	names, err := declare(variables)
	if err != nil {
		return nil, err
	}
	coefficients, monomials := make([]algnum.Number, len(terms)), make([]sparse.Monomial, len(terms))
	for i, t := range terms {
		coefficients[i] = t.Coefficient
		if monomials[i], err = monomial(t.Exponents, len(names)); err != nil {
			return nil, fmt.Errorf("poly: term %d: %w", i, err)
		}
	}
	return new(Poly).withNumbers(ctx, coefficients, func(_ context.Context, values []numfield.Element) *sparse.Poly {
		list := make([]sparse.Term, len(values))
		for i, c := range values {
			list[i] = sparse.NewTerm(c, monomials[i])
		}
		return sparse.New(names, list, sparse.Blur{})
	})
}

// IsRational reports whether every coefficient is.
func (p *Poly) IsRational() bool { return p.exact().IsRational() }

// SplitPi writes p as π^power·q, where q has algebraic coefficients. The power is 0
// unless p comes from a text such as sqrt(15/pi)*x*y.
func (p *Poly) SplitPi() (power *big.Rat, q *Poly) {
	power = new(big.Rat).Set(cmp.Or(p.exact().Pi(), new(big.Rat)))
	return power, (*Poly)(p.exact().TimesPi(new(big.Rat).Neg(power)))
}

// checkAlgebraic returns an error if p has a power of π.
func (p *Poly) checkAlgebraic() error {
	if p.exact().Pi() != nil {
		return fmt.Errorf("poly: %w, and has a power of π; use SplitPi", ErrIrrational)
	}
	return nil
}

// AlgebraicTerms returns the terms in the order of [Poly.Terms].
func (p *Poly) AlgebraicTerms() ([]AlgebraicTerm, error) {
	if err := p.checkAlgebraic(); err != nil {
		return nil, err
	}
	terms := make([]AlgebraicTerm, p.Len())
	for i, t := range p.exact().Terms() {
		terms[i] = AlgebraicTerm{number(t.Value()), p.exponents(t)}
	}
	return terms, nil
}

// AlgebraicCoefficient returns the coefficient of the monomial with the given exponents.
func (p *Poly) AlgebraicCoefficient(exponents ...int) (algnum.Number, error) {
	m, err := monomial(exponents, len(p.exact().Names()))
	if err != nil {
		return algnum.Number{}, fmt.Errorf("poly: %w", err)
	}
	if err := p.checkAlgebraic(); err != nil {
		return algnum.Number{}, err
	}
	return number(p.exact().Term(m).Value()), nil
}

// ScaleAlgebraic returns c·p.
func (p *Poly) ScaleAlgebraic(ctx context.Context, c algnum.Number) (*Poly, error) {
	return p.withNumbers(ctx, []algnum.Number{c}, func(_ context.Context, values []numfield.Element) *sparse.Poly {
		return p.exact().ScaleDegrees(func(int) numfield.Element { return values[0] })
	})
}

// EvalAlgebraic returns the value of p at a point, which has an entry for each variable.
func (p *Poly) EvalAlgebraic(ctx context.Context, point []algnum.Number) (algnum.Number, error) {
	if n := len(p.exact().Names()); len(point) != n {
		return algnum.Number{}, errPoint(len(point), n)
	}
	value, err := p.withNumbers(ctx, point, func(ctx context.Context, x []numfield.Element) *sparse.Poly {
		constants := make([]*sparse.Poly, len(x))
		for i, c := range x {
			constants[i] = sparse.New(nil, []sparse.Term{sparse.NewTerm(c, "")}, sparse.Blur{})
		}
		return expander(ctx).Substitute(p.exact(), nil, constants).TimesPi(p.exact().Pi())
	})
	if err != nil {
		return algnum.Number{}, err
	}
	return value.AlgebraicCoefficient()
}
