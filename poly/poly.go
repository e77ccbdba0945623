package poly

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// A Poly is a polynomial in named variables.
type Poly sparse.Poly

func (p *Poly) exact() *sparse.Poly { return (*sparse.Poly)(p) }

// A Term is a coefficient times a product of powers of the variables.
type Term struct {
	Coefficient *big.Rat // from Terms, nil if it is irrational: see [Poly.AlgebraicTerms]
	Exponents   []int    // one for each variable
}

// IntTerm returns the term with an integer coefficient.
func IntTerm[T constraints.Integer](coefficient T, exponents ...int) Term {
	return Term{integer.FromInt(coefficient), slices.Clone(exponents)}
}

// capacity is what the representation can hold, whatever the limits.
const capacity = 1<<16 - 1

func declare(variables []string) ([]string, error) {
	names, err := syntax.Declare(variables)
	if err != nil {
		return nil, fmt.Errorf("poly: %w", err)
	}
	return names, limit.Check("variables", float64(len(names)), capacity)
}

func variableCount(n int) string { return plural.Count(n, "variable") }

// errPoint is the error for a point of the wrong length.
func errPoint(length, n int) error {
	entries := plural.Choose(length, "entry", "entries")
	return fmt.Errorf("poly: a point of %d %s is given for %s", length, entries, variableCount(n))
}

func monomial(exponents []int, n int) (sparse.Monomial, error) {
	if len(exponents) != n {
		return "", fmt.Errorf("%s %s given for %s",
			plural.Count(len(exponents), "exponent"), plural.Choose(len(exponents), "is", "are"), variableCount(n))
	}
	var powers []sparse.Power
	degree := 0.0
	for v, e := range exponents {
		if e < 0 {
			return "", errors.New("a negative exponent is not a polynomial")
		}
		if e > 0 {
			powers, degree = append(powers, sparse.Power{Var: v, Exp: e}), degree+float64(e)
		}
	}
	if err := limit.Check("degree", degree, capacity); err != nil {
		return "", err
	}
	return sparse.NewMonomial(powers), nil
}

// New returns the sum of terms in the given variables.
func New(variables []string, terms ...Term) (*Poly, error) {
	names, err := declare(variables)
	if err != nil {
		return nil, err
	}
	list := make([]sparse.Term, len(terms))
	for i, t := range terms {
		m, badExponents := monomial(t.Exponents, len(names))
		c, badCoefficient := integer.NotNil(t.Coefficient)
		if err := errors.Join(badExponents, badCoefficient); err != nil {
			return nil, fmt.Errorf("poly: term %d: %w", i, err)
		}
		list[i] = sparse.Term{Monomial: m, Degree: m.Degree(), Coef: c}
	}
	return (*Poly)(sparse.New(names, list, sparse.Blur{})), nil
}

// Variables returns the variables in their order.
func (p *Poly) Variables() []string { return slices.Clone(p.exact().Names()) }

// In returns p in other variables, which must include those that occur.
func (p *Poly) In(variables ...string) (*Poly, error) {
	names, err := declare(variables)
	if err != nil {
		return nil, err
	}
	q, missing := p.exact().Over(names)
	if q == nil {
		return nil, fmt.Errorf("poly: %s is not among the declared variables", missing)
	}
	return (*Poly)(q.WithOrigin(p.exact().Origin())), nil
}

// Degree returns the total degree, which is -1 for zero.
func (p *Poly) Degree() int { return p.exact().Degree() }

// Len returns the number of terms.
func (p *Poly) Len() int { return len(p.exact().Terms()) }

// Terms returns copies of the terms, by falling degree and then lexicographically.
func (p *Poly) Terms() []Term {
	terms := make([]Term, p.Len())
	for i, t := range p.exact().Terms() {
		terms[i] = Term{p.fraction(t), p.exponents(t)}
	}
	return terms
}

// fraction returns a copy of the coefficient of one of p's terms, or nil if that is irrational.
func (p *Poly) fraction(t sparse.Term) *big.Rat {
	if t.Coef == nil || p.exact().Pi() != nil && t.Coef.Sign() != 0 {
		return nil
	}
	return new(big.Rat).Set(t.Coef)
}

func (p *Poly) exponents(t sparse.Term) []int {
	exponents := make([]int, len(p.exact().Names()))
	for _, power := range t.Monomial.Powers(nil) {
		exponents[power.Var] = power.Exp
	}
	return exponents
}

// Coefficient returns the coefficient of the monomial with the given exponents.
func (p *Poly) Coefficient(exponents ...int) (*big.Rat, error) {
	m, err := monomial(exponents, len(p.exact().Names()))
	if err != nil {
		return nil, fmt.Errorf("poly: %w", err)
	}
	if c := p.fraction(p.exact().Term(m)); c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("poly: %w; use AlgebraicCoefficient", ErrIrrational)
}

// IsHomogeneous reports whether all terms have one degree.
func (p *Poly) IsHomogeneous() bool { return p.exact().IsHomogeneous() }

// Equal reports whether p and q have the same terms, matching variables by name.
func (p *Poly) Equal(q *Poly) bool {
	b, _ := q.exact().Over(p.exact().Names())
	if b == nil || !sparse.SamePi(p.exact(), b) {
		return false
	}
	return slices.EqualFunc(p.exact().Terms(), b.Terms(), func(s, t sparse.Term) bool {
		if s.Monomial != t.Monomial || s.Coef != nil || t.Coef != nil {
			return s.Monomial == t.Monomial && s.SameCoefficient(t)
		}
		return number(s.Value()).Equal(number(t.Value())) // their fields may be unrelated
	})
}

// Rounding returns nil if p is exact. If p comes from text read [WithRounding],
// it returns a bound on the sum of the absolute errors of the coefficients.
// Arithmetic keeps the bound true. Printing, evaluation and Equal ignore it.
func (p *Poly) Rounding() *big.Float {
	if radius := p.exact().Blur().Radius; radius != nil {
		return new(big.Float).Copy(radius)
	}
	return nil
}
