package poly

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// eachIndex calls f with the position and the monomial of each entry of a tensor, or returns the error of a limit.
func eachIndex(n, order int, f func(at int, m sparse.Monomial) error) error {
	size := math.Pow(float64(n), float64(order))
	if err := cmp.Or(limit.Check("degree", float64(order), limit.Default().Degree), limit.Check("terms", size, limit.Default().Terms)); err != nil {
		return err
	}
	powers := make([]sparse.Power, order)
	for at := range int(size) {
		for i, rest := 0, at; i < order; i, rest = i+1, rest/n {
			powers[i] = sparse.Power{Var: rest % n, Exp: 1}
		}
		if err := f(at, sparse.NewMonomial(powers)); err != nil {
			return err
		}
	}
	return nil
}

// FromTensor returns the form Σ T[i,j,...]·xᵢ·xⱼ··· of a symmetric tensor of the given order.
// Its n^order entries are listed with the last index changing fastest. A tensor that
// is not symmetric is an error, since the form would lose part of it.
func FromTensor(variables []string, order int, entries []*big.Rat) (*Poly, error) {
	names, err := declare(variables)
	if err != nil {
		return nil, err
	}
	if order < 0 || math.Pow(float64(len(names)), float64(order)) != float64(len(entries)) {
		return nil, fmt.Errorf("poly: a list of length %d is no tensor of order %d in %s",
			len(entries), order, variableCount(len(names)))
	}
	if entries, err = integer.Copies(entries); err != nil {
		return nil, fmt.Errorf("poly: %w", err)
	}
	var terms []sparse.Term
	first := map[sparse.Monomial]int{}
	if err := eachIndex(len(names), order, func(at int, m sparse.Monomial) error {
		if _, seen := first[m]; !seen {
			first[m] = at
		}
		if entries[first[m]].Cmp(entries[at]) != 0 {
			return fmt.Errorf("poly: the tensor is not symmetric: entries %d and %d differ", first[m], at)
		}
		terms = append(terms, sparse.Term{Monomial: m, Degree: order, Coef: entries[at]})
		return nil
	}); err != nil {
		return nil, err
	}
	return (*Poly)(sparse.New(names, terms, sparse.Blur{})), nil
}

// Tensor returns the symmetric tensor of the part of p of the given degree, as [FromTensor] takes it.
func (p *Poly) Tensor(order int) ([]*big.Rat, error) {
	if order < 0 {
		return nil, fmt.Errorf("poly: the order %d is negative", order)
	}
	var monomials []sparse.Monomial
	shares := map[sparse.Monomial]int64{} // how many entries make up each coefficient
	if err := eachIndex(len(p.exact().Names()), order, func(_ int, m sparse.Monomial) error {
		monomials = append(monomials, m)
		shares[m]++
		return nil
	}); err != nil {
		return nil, err
	}
	entries := make([]*big.Rat, len(monomials))
	for at, m := range monomials {
		if entries[at] = p.fraction(p.exact().Term(m)); entries[at] == nil {
			return nil, fmt.Errorf("poly: %w; use AlgebraicTerms", ErrIrrational)
		}
		entries[at].Quo(entries[at], big.NewRat(shares[m], 1))
	}
	return entries, nil
}
