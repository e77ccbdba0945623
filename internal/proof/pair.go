package proof

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Pair is the question: does one map of the group take each member of the list f
// to the like member of the list g? A polynomial is a list of one member. One with
// parameters is the list of the coefficients of its monomials in them.
//
// A pair is held as terms, as dense forms or as both, and makes the one from the
// other on demand. It is not safe to share until it has both.
type Pair struct {
	Group
	Field  *numfield.Field // holds every coefficient
	Limits limit.Set
	Blur   [2]sparse.Blur // how far f and g are from what was meant, for approximate mode

	names   []string
	members int
	terms   [2][]*sparse.Poly // the members of f and of g; nil until they are made
	space   *dense.Space      // nil until the forms are made
	forms   [2]dense.List     // aligned, and written in the generator of Field
	floats  *floatPair        // nil until it is made
}

// NewPair returns the pair of f and g. They are in the same variables, of which the last
// so many are parameters, and their fields are in one tower.
func NewPair(f, g *sparse.Poly, parameters int, group Group, limits limit.Set) *Pair {
	lists, _ := sparse.ByParameters(parameters, f, g)
	return &Pair{
		Group:   group,
		Field:   numfield.Join(f.Field(), g.Field()),
		Limits:  limits,
		Blur:    [2]sparse.Blur{f.Blur(), g.Blur()},
		names:   lists[0][0].Names(),
		members: len(lists[0]),
		terms:   [2][]*sparse.Poly{lists[0], lists[1]},
	}
}

// With returns the pair of other forms of p's dense space, for the group of p's matrices.
func (p *Pair) With(ctx context.Context, f, g dense.List) *Pair {
	q := &Pair{Group: Group{Proper: p.Proper}, Limits: p.Limits, Blur: p.Blur, names: p.names, space: p.space}
	q.Field = numfield.Join(f.Field(), g.Field())
	q.forms = p.space.Align(ctx, f.In(q.Field), g.In(q.Field))
	q.members = p.members
	for _, form := range q.forms[0] {
		q.members = max(q.members, form.Member+1)
	}
	return q
}

// WithTerms is [Pair.With] for other members, as terms.
func (p *Pair) WithTerms(f, g []*sparse.Poly) *Pair {
	q := &Pair{
		Group:   Group{Proper: p.Proper},
		Limits:  p.Limits,
		Blur:    p.Blur,
		names:   f[0].Names(),
		members: len(f),
		terms:   [2][]*sparse.Poly{f, g},
	}
	for _, member := range slices.Concat(f, g) {
		q.Field = numfield.Join(q.Field, member.Field())
	}
	return q
}

// checkField tests the field of a proof's numbers, unless the pair's own field holds it.
func (p *Pair) checkField(ctx context.Context, field *numfield.Field) error {
	if p.Field.Extends(field) {
		return nil
	}
	return field.Check(ctx)
}

// hasTerms reports whether the pair is held as terms. If not, it is held as dense forms.
func (p *Pair) hasTerms() bool { return p.terms[0] != nil }

// N returns the number of variables.
func (p *Pair) N() int { return len(p.names) }

// Members returns the length of each list.
func (p *Pair) Members() int { return p.members }

// Degree returns the greatest degree, and at least 0.
func (p *Pair) Degree() (degree int) {
	for _, member := range slices.Concat(p.terms[0], p.terms[1]) {
		degree = max(degree, member.Degree())
	}
	for _, form := range p.forms[0] {
		degree = max(degree, form.Degree)
	}
	return degree
}

// Has reports whether a member of f, on side 0, or of g, on side 1, has terms of a degree.
func (p *Pair) Has(side, member, degree int) bool {
	if p.hasTerms() {
		return member < p.members && p.terms[side][member].HasDegree(degree)
	}
	i := p.forms[side].Find(member, degree)
	return i >= 0 && !p.forms[side][i].Coefs.IsZero()
}

// Same reports whether f and g are equal.
func (p *Pair) Same() bool {
	if p.hasTerms() {
		return slices.EqualFunc(p.terms[0], p.terms[1], (*sparse.Poly).Same)
	}
	return slices.EqualFunc(p.forms[0], p.forms[1], func(a, b dense.Form) bool { return a.Coefs.Equal(b.Coefs) })
}

// Height returns the greatest bit length of a number in a coefficient.
func (p *Pair) Height() (size int) {
	if !p.hasTerms() {
		return max(p.forms[0].Height(), p.forms[1].Height())
	}
	for _, member := range slices.Concat(p.terms[0], p.terms[1]) {
		size = max(size, member.Height())
	}
	return size
}

// Len returns the greater of the numbers of terms that are stored for f and for g.
func (p *Pair) Len() int {
	if !p.hasTerms() {
		return p.forms[0].Terms()
	}
	var counts [2]int
	for side, list := range p.terms {
		for _, member := range list {
			counts[side] += len(member.Terms())
		}
	}
	return max(counts[0], counts[1])
}

// IsQuadric reports whether the pair is of two single polynomials of degree at most 2.
func (p *Pair) IsQuadric() bool { return p.members == 1 && p.Degree() <= 2 }

// FitsDense returns the error of the limit that [Pair.Dense] would pass, if any.
func (p *Pair) FitsDense() error { return p.Limits.Dense(p.N(), p.Degree()) }

// Sparse returns the members of f and of g as terms.
func (p *Pair) Sparse(ctx context.Context) [2][]*sparse.Poly {
	if p.hasTerms() {
		return p.terms
	}
	var terms [2][]*sparse.Poly
	for side, forms := range p.forms {
		for member := range p.members {
			own := slices.DeleteFunc(slices.Clone(forms), func(f dense.Form) bool { return f.Member != member })
			terms[side] = append(terms[side], p.space.Sparse(ctx, p.names, own, sparse.Blur{}))
		}
	}
	p.terms = terms
	return terms
}

// Dense returns f and g as aligned lists of forms, or stops the task at a limit.
func (p *Pair) Dense(ctx context.Context) (*dense.Space, [2]dense.List) {
	if p.space != nil {
		return p.space, p.forms
	}
	s := p.newSpace()
	var forms [2]dense.Builder
	const costPerTerm = 100
	task.Each(ctx, 2, costPerTerm*float64(p.Len()), func(side int) {
		for member, poly := range p.terms[side] {
			forms[side].Add(ctx, s.FromSparse(ctx, member, poly, p.Field)...)
		}
	})
	p.forms = s.Align(ctx, forms[0].List, forms[1].List)
	p.space = s
	return p.space, p.forms
}

// newSpace returns a space for the pair's forms, or stops the task at a limit.
func (p *Pair) newSpace() *dense.Space {
	// Every space has a variable and holds the quadratic forms, which recipes make from nothing.
	return dense.NewSpace(max(p.N(), 1), max(p.Degree(), 2), p.Limits)
}

// PrefersTerms reports whether the pair has no dense forms yet, and they would be mostly zeros.
func (p *Pair) PrefersTerms() bool {
	const sparsity = 100 // monomials for each term
	return p.space == nil && p.monomials() > sparsity*float64(p.Len())
}

// monomials returns how many there are of at most the pair's degree.
func (p *Pair) monomials() float64 { return limit.Binomial(p.N()+p.Degree(), p.N()) }
