package exact

import (
	"context"

	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Pair has the calculus of f and that of g.
type Pair [2]*Calculus

// SuitsDense reports whether a pair is best worked on as dense forms. Making those does not change the answer.
func SuitsDense(p *proof.Pair) bool {
	if p.N() == 0 || p.FitsDense() != nil {
		return false
	}
	// The lower degrees count for little here: the Laplacians of a full form fill them all.
	const sparsity = 10 // monomials of the top degree for each term
	topIsFull := limit.Binomial(p.N()-1+p.Degree(), p.Degree()) <= sparsity*float64(p.Len())
	return topIsFull || !p.PrefersTerms()
}

// NewPair returns the calculi of a pair. It makes the pair's dense forms, if those suit it.
func NewPair(ctx context.Context, p *proof.Pair) (pair Pair) {
	for side := range pair {
		c := &Calculus{n: p.N(), values: map[*formula.Formula]Form{}}
		if SuitsDense(p) {
			space, lists := p.Dense(ctx)
			c.part = func(ctx context.Context, member, degree int) Form {
				return densePart(ctx, space, lists[side], member, degree)
			}
		} else {
			members := p.Sparse(ctx)[side]
			c.part = func(ctx context.Context, member, degree int) Form {
				return sparsePart(ctx, members[member], degree, p.Field)
			}
		}
		pair[side] = c
	}
	return pair
}

// Values returns those of a formula of degree 0, on f and on g.
func (p Pair) Values(ctx context.Context, f *formula.Formula) (values [2]numfield.Element) {
	const cost = 1e6 // it is not known here, and is often enough to repay a second core
	task.Each(ctx, len(p), cost, func(side int) { values[side] = p[side].Evaluate(ctx, f).Value() })
	return values
}

func densePart(ctx context.Context, s *dense.Space, forms dense.List, member, degree int) Form {
	i := forms.Find(member, degree)
	if i < 0 {
		return Form{Coefs: numfield.Zero(1, 0)}
	}
	p := Form{make([]sparse.Monomial, s.Size(degree)), forms[i].Coefs}
	limit.Charge(ctx, workPerTerm/4*float64(len(p.Monomials)), 0) // there is no map, and no number
	var powers []sparse.Power
	for j := range p.Monomials {
		powers = s.Powers(powers[:0], degree, j)
		p.Monomials[j] = sparse.NewMonomial(powers)
	}
	return p
}

func sparsePart(ctx context.Context, member *sparse.Poly, degree int, field *numfield.Field) (p Form) {
	limit.Charge(ctx, float64(len(member.Terms())), 0)
	var values []numfield.Element
	for _, t := range member.Terms() {
		if t.Degree == degree {
			limit.Charge(ctx, workPerTerm, 0)
			p.Monomials = append(p.Monomials, t.Monomial)
			values = append(values, t.Value())
		}
	}
	p.Coefs = numfield.Gather(ctx, 1, len(values), values).In(field)
	return p
}
