package simplest

import (
	"context"

	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A termSide computes exactly and term by term, for a pair whose dense forms would be mostly zeros.
// Only the numbers that it gives to the search are residues.
type termSide struct {
	*exact.Calculus
	field *numfield.Field
	place numfield.Place
	// factorials has 0!, 1!, ..., as far as they have been needed.
	factorials []uint64
}

// coefficients returns those of p modulo the prime. The prime divides no denominator of the pair, and so none here.
func (s *termSide) coefficients(ctx context.Context, p exact.Form) []uint64 {
	if len(p.Monomials) == 0 {
		return nil
	}
	limit.Charge(ctx, workPerStep+p.Coefs.ModCost(), 0)
	return p.Coefs.In(s.field).Mod(s.place)[0]
}

func (s *termSide) residue(ctx context.Context, p exact.Form) uint64 { return s.valueAt(ctx, p, nil) }

// product returns Σ α!·p_α·q_α.
func (s *termSide) product(ctx context.Context, p, q exact.Form) (sum uint64) {
	const workPerTerm = 60 // mostly of the map
	limit.Charge(ctx, workPerTerm*float64(len(p.Monomials)+len(q.Monomials)), 0)
	ofQ := make(map[sparse.Monomial]uint64, len(q.Monomials))
	for i, c := range s.coefficients(ctx, q) {
		ofQ[q.Monomials[i]] = c
	}
	for i, c := range s.coefficients(ctx, p) {
		m := p.Monomials[i]
		term := s.place.Mul(c, ofQ[m])
		for j := 0; j < m.Len() && term != 0; j++ {
			term = s.place.Mul(term, s.factorial(m.At(j).Exp))
		}
		sum = s.place.Add(sum, term)
	}
	return sum
}

func (s *termSide) factorial(k int) uint64 {
	for next := len(s.factorials); next <= k; next++ {
		s.factorials = append(s.factorials, s.place.Mul(s.factorials[next-1], s.place.Uint(uint64(next))))
	}
	return s.factorials[k]
}

func (s *termSide) gradientAt(ctx context.Context, p exact.Form, point []uint64) (gradient []uint64) {
	for _, derivative := range s.Gradient(ctx, p) {
		gradient = append(gradient, s.valueAt(ctx, derivative, point))
	}
	return gradient
}

func (s *termSide) valueAt(ctx context.Context, p exact.Form, point []uint64) (sum uint64) {
	for i, term := range s.coefficients(ctx, p) {
		m := p.Monomials[i]
		for j := range m.Len() {
			term = s.place.Mul(term, s.place.Pow(point[m.At(j).Var], uint64(m.At(j).Exp)))
		}
		sum = s.place.Add(sum, term)
	}
	return sum
}
