package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/order"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Symmetry proves facts about the group G of the orthogonal maps that keep a polynomial.
//
// The generators, each checked exactly, give a lower bound on the number of G's components. The
// bound, if there is one, gives an upper one. Where they meet, the generators and the Lie algebra give all of G.
type Symmetry struct {
	Generators []Witness
	Bound      Bound // nil if none is known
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

// A Bound is a reason why a group has at most so many components.
type Bound interface {
	// count returns the dimension and that upper bound. It also returns how many components some symmetries reach.
	count(ctx context.Context, p *Pair, generators []Witness) (counts, error)
	encode(w *writer) Record
}

type counts struct {
	dimension int
	atMost    *big.Int // nil if there is no bound
	reached   order.Chain
}

// meet reports whether the two bounds are one.
func (c counts) meet() bool { return c.atMost != nil && c.reached.Count().Cmp(c.atMost) == 0 }

// Centred returns the pair of f against itself, about f's centre if translation is free, and that centre.
func Centred(ctx context.Context, p *Pair) (*Pair, numfield.Matrix) {
	s, sides := p.Dense(ctx)
	forms, centre := sides[0], numfield.Zero(1, p.N())
	if p.UpTo.Has(Translation) && p.Degree() > 0 {
		forms, centre = s.Centred(ctx, forms, 0)
	}
	return p.keepingField(ctx, forms, forms), centre
}

// Negated returns the pair of f against -g.
func Negated(ctx context.Context, p *Pair) *Pair {
	_, sides := p.Dense(ctx)
	return p.keepingField(ctx, sides[0], sides[1].Map(func(f dense.Form) numfield.Matrix { return f.Coefs.Neg() }))
}

// keepingField is [Pair.With] over all of p's field, so that whatever extends that is in one tower with p's.
func (p *Pair) keepingField(ctx context.Context, f, g dense.List) *Pair {
	q := p.With(ctx, f, g)
	q.Field, q.forms = p.Field, [2]dense.List{q.forms[0].In(p.Field), q.forms[1].In(p.Field)}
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
	c, err := cmp.Or[Bound](s.Bound, unbounded{}).count(ctx, p, f.Generators)
	if err != nil {
		return f, err
	}
	f.Dimension, f.Chain, f.Complete = c.dimension, c.reached, c.meet()
	if err := cmp.Or(f.checkAlgebra(ctx, s.Algebra), f.addNegation(ctx, s.Negation, question.UpTo.Has(Factor))); err != nil {
		return f, err
	}
	if f.Dimension == 0 || f.Complete {
		f.Components = f.Chain.Count()
	}
	if f.Complete && (p.N() == 2 || p.N() == 3) {
		f.Name = f.name(ctx)
	}
	return f, nil
}

func (f *Facts) checkAlgebra(ctx context.Context, basis numfield.Matrix) error {
	if basis.Rows() == 0 {
		return nil
	}
	if err := f.Pair.checkField(ctx, basis.Field); err != nil {
		return err
	}
	s, sides := f.Pair.Dense(ctx)
	if basis.Rows() != f.Dimension || basis.Cols() != s.N*s.N || !lie.IsIndependentIn(ctx, s, sides[0], basis.Reduced()) {
		return errors.New("the matrices are not a basis of the Lie algebra")
	}
	f.Algebra = basis
	return nil
}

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
		f.Chain, f.Generators = f.Chain.Doubled(len(f.Generators)), append(f.Generators, w)
	}
	return nil
}

// name names a complete group in two or three variables.
func (f *Facts) name(ctx context.Context) string {
	n, proper := f.Pair.N(), f.Pair.Proper
	switch {
	case f.Dimension == 0:
		list := List(ctx, n, f.Generators)
		if !f.Components.IsInt64() || int64(len(list.Words)) != f.Components.Int64() {
			return "" // it is too large to list
		}
		return order.Name(list.Matrices)
	case f.Dimension == n*(n-1)/2 && proper:
		return fmt.Sprintf("SO(%d)", n)
	case f.Dimension == n*(n-1)/2:
		return fmt.Sprintf("O(%d)", n)
	case proper:
		return map[int64]string{1: "C∞", 2: "D∞"}[f.Components.Int64()]
	}
	// A polynomial that every turn about an axis keeps is also kept by the mirrors through it.
	return map[int64]string{2: "C∞v", 4: "D∞h"}[f.Components.Int64()]
}

// List lists the group that some witnesses generate.
func List(ctx context.Context, n int, generators []Witness) *order.List {
	const prec = 64
	rough := make([][]float64, len(generators))
	for i, g := range generators {
		rough[i] = g.Fixed(ctx, prec).Floats(-prec)
	}
	return order.NewList(ctx, n, rough)
}

// unbounded stands in for a bound where there is none.
type unbounded struct{}

func (unbounded) encode(*writer) Record { return Record{} }

func (unbounded) count(ctx context.Context, p *Pair, generators []Witness) (c counts, err error) {
	s, sides := p.Dense(ctx)
	if c.dimension = lie.Algebra(ctx, s, sides[0]).Rows(); c.dimension > 0 {
		return c, nil
	}
	if images, field, ok := AtOnePlace(ctx, generators); ok {
		sims := order.NewSims(ctx, field, p.N())
		sims.Add(images, nil)
		c.reached = sims.Chain()
	} else {
		c.reached = order.Chain{List(ctx, p.N(), generators).Words}
	}
	return c, nil
}

// AtOnePlace returns the images of some matrices at a place, if they have exact entries in one tower.
func AtOnePlace(ctx context.Context, generators []Witness) (images []modular.Matrix, field *modular.Field, ok bool) {
	var k *numfield.Field
	for _, g := range generators {
		r, hasEntries := Entries(g)
		if !hasEntries || !k.Extends(r.Field) && !r.Field.Extends(k) {
			return nil, nil, false
		}
		k = numfield.Join(k, r.Field)
	}
	for next := 0; ; {
		var place numfield.Place
		place, next = k.FirstPlace(ctx, next)
		images = nil
		for _, g := range generators {
			r, _ := Entries(g)
			images = append(images, r.In(k).Mod(place))
		}
		if !slices.ContainsFunc(images, func(m modular.Matrix) bool { return m == nil }) {
			return images, place.Field, true
		}
	}
}

// count bounds the group by the candidates that survive, which include all its elements.
func (m Maxwell) count(ctx context.Context, p *Pair, generators []Witness) (c counts, err error) {
	candidates, rungs, err := m.candidates(ctx, p)
	if err != nil {
		return c, err
	}
	if !candidates.IsFinite() {
		return c, errors.New("the polynomial has too few axes for a finite group")
	}
	c.reached = order.Chain{List(ctx, p.N(), generators).Words}
	p.climb(ctx, rungs, func(ctx context.Context, prec int) bool {
		c.atMost = big.NewInt(int64(len(candidates.Survivors(ctx, prec))))
		return c.meet()
	})
	return c, nil
}

// count bounds the group by the signed permutations that keep the coloured form in the frame.
func (f Frame) count(ctx context.Context, p *Pair, generators []Witness) (c counts, err error) {
	rungs, err := p.rungs(f.Precision)
	if err != nil {
		return c, err
	}
	axes, err := f.Axes(ctx, p)
	if err != nil {
		return c, err
	}
	// In the frame a symmetry is exactly a signed permutation, so rounding gives it.
	field, v := modular.Prime(0), axes[0].Vectors(ctx, roughBits)
	images := make([]modular.Matrix, len(generators))
	for i, g := range generators {
		images[i] = inFrame(ctx, v, g).Shift(-roughBits).Mod(field)
	}
	p.climb(ctx, rungs, func(ctx context.Context, prec int) bool {
		array := axes.Canonical(ctx, p, prec).Arrays(ctx, p)[0]
		exhaustively(ctx, p, func(s *relabel.Search) { _, _, c.atMost = s.Group(array) })
		sims := order.NewSims(ctx, field, p.N())
		sims.Add(images, c.atMost)
		c.reached = sims.Chain()
		return c.meet()
	})
	return c, nil
}

// roughBits is the precision of [inFrame]. With fewer than 2^16 variables, the errors of V and R,
// at most n and 2n units in norm, leave its result within 2^-28 of the true one.
const roughBits = 48

// inFrame returns about VᵀRV, in fixed point.
func inFrame(ctx context.Context, v zmat.Matrix, r Witness) zmat.Matrix {
	limit.Charge(ctx, 20*math.Pow(float64(v.Rows), 3), 0)
	return v.T().Mul(ctx, r.Fixed(ctx, roughBits).Mul(ctx, v).Shift(-roughBits)).Shift(-roughBits)
}
