// Package exact evaluates formulas in exact arithmetic, term by term. It takes no primes and
// needs no bounds, and its work follows the terms that a polynomial has, however many variables there are.
package exact

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Form is a homogeneous polynomial. It is never changed.
type Form struct {
	Monomials []sparse.Monomial // distinct, and in no order
	Coefs     numfield.Matrix   // a row, with an entry for each monomial; some may be 0
}

// IsZero reports whether every coefficient is zero.
func (p Form) IsZero() bool { return p.Coefs.IsZero() }

// Value returns the number that a form of degree 0 is.
func (p Form) Value() numfield.Element {
	if len(p.Monomials) == 0 {
		return numfield.Element{}
	}
	return p.Coefs.At(0, 0)
}

// number returns x as a form of degree 0.
func number(x numfield.Element) Form {
	return Form{[]sparse.Monomial{""}, numfield.NewMatrix(1, 1, []numfield.Element{x})}
}

// numerator returns Den times the i-th coefficient, by the powers of the field's generator t. It shares p's digits.
func (p Form) numerator(i int) []big.Int {
	out := make([]big.Int, len(p.Coefs.Powers))
	for e, power := range p.Coefs.Powers {
		out[e] = power.A[i]
	}
	return out
}

// The work of the bookkeeping, in word operations of about a nanosecond. These are estimates.
const (
	workPerTerm    = 400 // to make a monomial, find it in a map, and allocate its number
	workPerProduct = 30  // to call math/big for a product and a sum
	workPerWord    = 15  // to allocate and later collect it, which also keeps a search's memory near its work in bytes
	wordsPerTerm   = 20  // besides its digits
)

// A sum collects terms whose coefficients are integer polynomials in t.
type sum struct {
	ctx        context.Context
	powers     int // how many each coefficient has
	index      map[sparse.Monomial]int
	monomials  []sparse.Monomial
	numerators [][]big.Int
}

func newSum(ctx context.Context, powers int) *sum {
	limit.Charge(ctx, workPerTerm, 0)
	return &sum{ctx: ctx, powers: powers, index: map[sparse.Monomial]int{}}
}

// add adds factor·numerator·m. The caller has charged for it.
func (s *sum) add(m sparse.Monomial, factor *big.Int, numerator []big.Int) {
	i, known := s.index[m]
	if !known {
		i = len(s.monomials)
		s.index[m] = i
		s.monomials = append(s.monomials, m)
		s.numerators = append(s.numerators, make([]big.Int, s.powers))
	}
	var term big.Int
	for e := range numerator {
		total := &s.numerators[i][e]
		total.Add(total, term.Mul(factor, &numerator[e]))
	}
}

// over returns the sum divided by den, with t as the generator of a field, and without the terms that cancelled.
func (s *sum) over(field *numfield.Field, den *big.Int) Form {
	var monomials []sparse.Monomial
	var numerators [][]big.Int
	for i, numerator := range s.numerators {
		if integer.MaxBits(numerator) > 0 {
			monomials = append(monomials, s.monomials[i])
			numerators = append(numerators, numerator)
		}
	}
	powers := make([]zmat.Matrix, s.powers)
	for e := range powers {
		powers[e] = zmat.New(1, len(monomials))
		for i, numerator := range numerators {
			powers[e].A[i] = numerator[e]
		}
	}
	return Form{monomials, field.Matrix(s.ctx, powers, den)}
}

// chargeTerms charges for making some terms from the coefficients of p, each times a number of some bits.
func chargeTerms(ctx context.Context, p Form, count float64, factorBits int) {
	powers, height := float64(len(p.Coefs.Powers)), p.Coefs.RoughHeight()
	words := powers * integer.Words(height+factorBits)
	work := workPerTerm + workPerWord*words + powers*(workPerProduct+integer.MulCost(height, factorBits))
	limit.Charge(ctx, count*work, count*(wordsPerTerm+words))
}
