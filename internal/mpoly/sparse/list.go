package sparse

import (
	"cmp"
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// ByParameters collects polynomials by their monomials in the last count variables,
// the parameters. Entry j of each list belongs to the j-th of the monomials that
// occur in any of them, in rising order, and is a polynomial in the other variables.
func ByParameters(count int, polys ...*Poly) (lists [][]*Poly, monomials []Monomial) {
	lists = make([][]*Poly, len(polys))
	if count == 0 {
		for i, p := range polys {
			lists[i] = []*Poly{p}
		}
		return lists, []Monomial{""}
	}
	names := polys[0].Names()
	names = names[:len(names)-count]
	collected := make([]map[Monomial][]Term, len(polys))
	for i, p := range polys {
		collected[i] = map[Monomial][]Term{}
		for _, t := range p.Terms() {
			var tail Monomial
			t.Monomial, tail = t.Monomial.Cut(len(names))
			t.Degree -= tail.Degree()
			collected[i][tail] = append(collected[i][tail], t)
		}
		monomials = slices.AppendSeq(monomials, maps.Keys(collected[i]))
	}
	slices.SortFunc(monomials, func(a, b Monomial) int { return cmp.Or(a.Degree()-b.Degree(), cmp.Compare(a, b)) })
	if monomials = slices.Compact(monomials); monomials == nil {
		monomials = []Monomial{""}
	}
	for i := range polys {
		for _, m := range monomials {
			lists[i] = append(lists[i], New(names, collected[i][m], Blur{}))
		}
	}
	return lists, monomials
}

// Specialised returns p with the integer t for the generator of k, a field that holds its coefficients.
func (p *Poly) Specialised(k *numfield.Field, t *big.Int) *Poly {
	if p.Field() == nil {
		return p
	}
	terms := slices.Clone(p.terms)
	for i, term := range terms {
		if term.irrational != nil {
			c := term.irrational.In(k)
			terms[i] = Term{Monomial: term.Monomial, Degree: term.Degree, Coef: integer.Fraction(c.Num().Value(t, integer.One), c.Den())}
		}
	}
	return New(p.names, terms, Blur{})
}

// SquaredNorms returns k! times the square of Bombieri's norm of the part of each degree k that p has.
func (p *Poly) SquaredNorms(ctx context.Context) map[int]numfield.Element {
	norms := map[int]numfield.Element{}
	for _, t := range p.Terms() {
		task.Check(ctx)
		size := t.Height() + norms[t.Degree].Height()
		limit.Charge(ctx, p.field.MulCost(size)+integer.GCDCost(size, size), 0)
		square := t.Value().Mul(t.Value())
		for i := range t.Monomial.Len() {
			square = square.Mul(numfield.BigInt(new(big.Int).MulRange(1, int64(t.Monomial.At(i).Exp))))
		}
		norms[t.Degree] = norms[t.Degree].Add(square)
	}
	return norms
}
