package proof

import (
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Budget returns what the size of a question adds to the budget of a certificate. It counts the
// monomials of dense forms or, if those do not fit, those that Laplacians can reach term by term.
// A question that is past the limits in both ways adds nothing.
func (p *Pair) Budget() limit.Budget {
	n, d := p.N(), p.Degree()
	monomials := limit.Binomial(n+d, d)
	if p.FitsDense() != nil {
		monomials = sparseWeight * max(laplacianReach(p.terms[0]), laplacianReach(p.terms[1]))
	}
	if monomials > float64(p.Limits.Terms) {
		return limit.Budget{}
	}
	return limit.OfQuestion(p.members, monomials, n, d, p.Field.Degree())
}

// explainedFieldDegree returns the degree up to which the pair may call for a field with a short minimal polynomial.
// That is the field of a radical: a ratio of norms has a square root, and a scale s is known by a power of s² up to
// the degree. Other fields of a high degree take a long text to state, which pays for their check.
func (p *Pair) explainedFieldDegree() int {
	order := 2
	if p.UpTo.Has(Scale) {
		order *= max(p.Degree(), 1)
	}
	return order * p.Field.Degree()
}

// sparseWeight is about how many coefficients in an array take the memory of one in a map.
const sparseWeight = 4

// laplacianReach bounds the terms of all the Laplacians of some polynomials. Each takes 2 from one exponent.
func laplacianReach(members []*sparse.Poly) (total float64) {
	for _, member := range members {
		for _, t := range member.Terms() {
			reach := 1.0
			for i := range t.Monomial.Len() {
				reach *= float64(t.Monomial.At(i).Exp/2 + 1)
			}
			total += reach
		}
	}
	return total
}
