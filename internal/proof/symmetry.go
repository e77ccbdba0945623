package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/order"
)

// A Symmetry proves facts about the group G of the orthogonal maps that keep a polynomial.
//
// The generators, each checked exactly, give a lower bound on the number of G's components. The
// bound, if there is one, gives an upper one. Where they meet, the generators and the Lie algebra give all of G.
type Symmetry struct {
	Generators []Witness
	Bound      Bound // nil if none is known
	// Used, if it has rows, is an orthonormal basis of the directions that the polynomial depends on.
	// The bound is then for the polynomial in those alone.
	Used numfield.Matrix
	// Negation settles whether some R has f(Rx) = -f(x), if the factor is free. It is nil if that
	// is open. Such matrices, if there are any, are one more coset of G.
	Negation Proof
	Algebra  numfield.Matrix // a basis, with the n² entries of a matrix in each row; it may be left out
}

// Facts are what a [Symmetry] proves.
type Facts struct {
	Pair      *Pair           // the centred polynomial against itself
	Centre    numfield.Matrix // a row
	Dimension int
	// Components counts those that the generators reach. It is nil for a continuous group with no bound.
	Components *big.Int
	Complete   bool
	Name       string          // of a complete group in two or three variables
	Generators []Witness       // with any negation last
	Chain      order.Chain     // lists that many elements, if the group is finite
	Algebra    numfield.Matrix // the proof's basis, if it has one
}

// Centred returns the pair of f against itself, about f's centre if translation is free, and that centre.
func Centred(ctx context.Context, p *Pair) (*Pair, numfield.Matrix) {
	s, sides := p.Dense(ctx)
	forms := sides[0]
	centre := numfield.Zero(1, p.N())
	if p.UpTo.Has(Translation) && p.Degree() > 0 {
		forms, centre = s.Centred(ctx, forms, 0)
	}
	return p.keepingField(ctx, forms, forms), centre
}

// Negated returns the pair of f against -g.
func Negated(ctx context.Context, p *Pair) *Pair {
	_, sides := p.Dense(ctx)
	minusG := sides[1].Map(func(f dense.Form) numfield.Matrix { return f.Coefs.Neg() })
	return p.keepingField(ctx, sides[0], minusG)
}

// keepingField is [Pair.With] over all of p's field, so that whatever extends that is in one tower with p's.
func (p *Pair) keepingField(ctx context.Context, f, g dense.List) *Pair {
	q := p.With(ctx, f, g)
	q.Field = p.Field
	q.forms = [2]dense.List{q.forms[0].In(p.Field), q.forms[1].In(p.Field)}
	return q
}

// Establish checks a proof about the polynomial that is both sides of a pair, and returns what it shows.
func Establish(ctx context.Context, s Symmetry, question *Pair) (f Facts, err error) {
	if question.N() == 0 || question.UpTo.Has(Scale) {
		return f, errors.New("a symmetry group needs a variable, and takes no scale")
	}
	f.Pair, f.Centre = Centred(ctx, question)
	p := f.Pair
	if f.Generators, err = withAxes(ctx, p, s.Generators); err != nil {
		return f, err
	}
	for i, g := range f.Generators {
		if err := g.check(ctx, p); err != nil {
			return f, fmt.Errorf("generator %d: %w", i+1, err)
		}
	}
	c, err := s.count(ctx, p, f.Generators)
	if err != nil {
		return f, err
	}
	f.Dimension = c.dimension
	f.Chain = c.reached
	f.Complete = c.meet()

	errAlgebra := f.checkAlgebra(ctx, s.Algebra)
	errNegation := f.addNegation(ctx, s.Negation, question.UpTo.Has(Factor))
	if err := cmp.Or(errAlgebra, errNegation); err != nil {
		return f, err
	}
	if f.Dimension == 0 || f.Complete {
		f.Components = f.Chain.Count()
	}
	isInPlaneOrSpace := p.N() == 2 || p.N() == 3
	if f.Complete && isInPlaneOrSpace {
		f.Name = f.name(ctx)
	}
	return f, nil
}

// count returns what the proof's bound shows, if it has one, given its checked generators.
func (s Symmetry) count(ctx context.Context, p *Pair, generators []Witness) (counts, error) {
	if s.Used.Rows() > 0 {
		return countWithin(ctx, p, s.Used, s.Bound, generators)
	}
	return cmp.Or[Bound](s.Bound, unbounded{}).count(ctx, p, generators)
}

// checkAlgebra adds the proof's basis of the Lie algebra to the facts, if it has one and that is one.
func (f *Facts) checkAlgebra(ctx context.Context, basis numfield.Matrix) error {
	if basis.Rows() == 0 {
		return nil
	}
	if err := f.Pair.checkField(ctx, basis.Field); err != nil {
		return err
	}
	s, sides := f.Pair.Dense(ctx)
	// As many independent members as the algebra has dimensions are a basis.
	hasTheRightSize := basis.Rows() == f.Dimension && basis.Cols() == s.N*s.N
	if !hasTheRightSize || !lie.IsIndependentIn(ctx, s, sides[0], basis.Reduced()) {
		return errors.New("the matrices are not a basis of the Lie algebra")
	}
	f.Algebra = basis
	return nil
}

// addNegation checks what the proof says of f(Rx) = -f(x), and adds the coset of such an R to the facts.
// isFree says whether the question allows a factor.
func (f *Facts) addNegation(ctx context.Context, negation Proof, isFree bool) error {
	negated := Negated(ctx, f.Pair)
	if !isFree || negated.Same() { // 0 is its own negative, and gains nothing
		if negation != nil {
			return errors.New("it has a negation, which the question does not take")
		}
		return nil
	}
	if negation == nil {
		f.Complete = false
		return nil
	}
	if err := Verify(ctx, negation, negated); err != nil {
		return fmt.Errorf("the negation: %w", err)
	}
	if w, ok := negation.(Witness); ok {
		f.Chain = f.Chain.Doubled(len(f.Generators))
		f.Generators = append(f.Generators, w)
	}
	return nil
}

// name names a complete group in two or three variables.
func (f *Facts) name(ctx context.Context) string {
	n := f.Pair.N()
	hasAllRotations := f.Dimension == rotationDimension(n)
	switch {
	case f.Dimension == 0:
		list := List(ctx, n, f.Generators)
		isListedInFull := f.Components.IsInt64() && int64(len(list.Words)) == f.Components.Int64()
		if !isListedInFull {
			return ""
		}
		return order.Name(list.Matrices)
	case hasAllRotations && f.Pair.Proper:
		return fmt.Sprintf("SO(%d)", n)
	case hasAllRotations:
		return fmt.Sprintf("O(%d)", n)
	case f.Pair.Proper:
		return properAxialNames[f.Components.Int64()]
	}
	return axialNames[f.Components.Int64()]
}

// The names of the groups of solids of revolution, by their number of components. A polynomial that
// every turn about an axis keeps is also kept by the mirrors through it, so only rotations can give one component.
var (
	properAxialNames = map[int64]string{1: "C∞", 2: "D∞"}
	axialNames       = map[int64]string{2: "C∞v", 4: "D∞h"}
)
