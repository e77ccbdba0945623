package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/order"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/table"
	"github.com/orthocert/orthocert/poly"
)

// An Element is an orthogonal matrix: a member of a [Group], or one R of a pair. The zero value has no entries.
type Element struct {
	rough  []float64
	word   *order.Word
	source *generators
}

// generators are the matrices in which an element is a word.
type generators struct {
	n      int
	list   []proof.Witness
	limits limit.Set
}

// fixed returns an evaluator whose results for words of a depth are within 2 units of 2^-prec
// after a shift by the bits that it also returns.
func (g *generators) fixed(ctx context.Context, prec, depth int) (e *order.Evaluator[zmat.Matrix], guard int) {
	// A word has at most 2^depth letters, and each letter and each product adds about 2n units.
	guard = depth + bits.Len(uint(g.n)) + 4
	fine := prec + guard
	e = &order.Evaluator[zmat.Matrix]{Identity: zmat.Scalar(g.n, integer.Pow2(fine)), Transpose: zmat.Matrix.T}
	e.Mul = func(a, b zmat.Matrix) zmat.Matrix { return a.Mul(ctx, b).Shift(-fine) }
	for _, w := range g.list {
		e.Generators = append(e.Generators, w.Fixed(ctx, fine))
	}
	return e, guard
}

// Float64 returns the n² entries, row after row, as gonum's mat.NewDense(n, n, data) takes them.
// They are right to about fourteen places.
func (e Element) Float64() []float64 { return slices.Clone(e.rough) }

// String returns the matrix to six places.
func (e Element) String() string {
	rows, _ := e.Decimal(context.Background(), shownPlaces)
	return table.Matrix(rows, "")
}

// Decimal returns the matrix by rows, rounded to the given places after the point.
func (e Element) Decimal(ctx context.Context, places int) ([][]string, error) {
	if err := checkPlaces(places); err != nil || e.source == nil {
		return nil, cmp.Or(err, ErrNoMatrix)
	}
	return task.Get(ctx, func() ([][]string, error) {
		used, word := e.used()
		return proof.FromFixed(places, func(prec int) zmat.Matrix {
			evaluator, guard := used.fixed(ctx, prec, cmp.Or(word, new(order.Word)).Depth)
			return evaluator.Value(word).Shift(-guard)
		}), nil
	})
}

// used returns the element as a word in as few generators as is plain.
func (e Element) used() (*generators, *order.Word) {
	own := *e.source
	switch {
	case e.word == nil:
		own.list = nil
	case e.word.Left == nil:
		own.list = own.list[e.word.Generator:][:1]
		return &own, new(order.Word)
	}
	return &own, e.word
}

// Algebraic returns the exact entries by rows. Its error matches [ErrNoMatrix] if they are given
// only as a limit, as for a quadric in many variables, and [poly.ErrLimit] if their field is too large.
func (e Element) Algebraic(ctx context.Context) ([][]algnum.Number, error) {
	if e.source == nil {
		return nil, ErrNoMatrix
	}
	ctx = limit.ForSearch(ctx, e.source.limits)
	return task.Get(ctx, func() ([][]algnum.Number, error) {
		used, word := e.used()
		evaluator := order.Evaluator[numfield.Matrix]{Identity: numfield.Identity(used.n), Transpose: numfield.Matrix.T}
		evaluator.Mul = func(a, b numfield.Matrix) numfield.Matrix { return a.Mul(ctx, b) }
		var err error
		if evaluator.Generators, err = inOneTower(ctx, nil, used.list...); err != nil {
			return nil, err
		}
		return numbers(evaluator.Value(word)), nil
	})
}

// inOneTower returns the exact matrices of some witnesses, over extensions of a field.
func inOneTower(ctx context.Context, field *numfield.Field, witnesses ...proof.Witness) (matrices []numfield.Matrix, err error) {
	for _, w := range witnesses {
		r, ok := proof.Entries(w)
		if !ok {
			return nil, fmt.Errorf("%w: a proof of kind %s gives it only as a limit", ErrNoMatrix, w.Kind())
		}
		var into func(numfield.Element) numfield.Element
		if field, into, err = field.Merge(ctx, r.Field, algnum.MaxDegree); err != nil {
			return nil, fmt.Errorf("certify: %w", err)
		}
		matrices = append(matrices, r.MapEntries(into))
	}
	return matrices, nil
}

var errElementNotSaved = errors.New("certify: an element has no JSON form; save its entries, or its group")

// MarshalJSON returns an error: save the result of Algebraic or Decimal.
func (Element) MarshalJSON() ([]byte, error) { return nil, errElementNotSaved }

// UnmarshalJSON returns an error.
func (*Element) UnmarshalJSON([]byte) error { return errElementNotSaved }

// Generators returns matrices that generate the group, together with its Lie algebra. With [Factor]
// the last may take f to -f.
func (g *Group) Generators(ctx context.Context) ([]Element, error) {
	return fromFacts(ctx, g, func(ctx context.Context, f *proof.Facts) (list []Element, err error) {
		source := &generators{f.Pair.N(), f.Generators, g.limits}
		for i, w := range f.Generators {
			list = append(list, Element{float64s(w.Fixed(ctx, roughPrecision), roughPrecision), &order.Word{Generator: i}, source})
		}
		return list, nil
	})
}

const roughPrecision = 64

// A lister holds one level of factors for each stabiliser. Their products are the elements.
type lister struct{ levels [][]Element }

func newLister(ctx context.Context, source *generators, chain order.Chain) *lister {
	depth, l := 0, new(lister)
	for _, word := range slices.Concat(chain...) {
		depth = max(depth, cmp.Or(word, new(order.Word)).Depth)
	}
	evaluator, guard := source.fixed(ctx, roughPrecision, depth)
	for _, words := range append(order.Chain{{nil}}, chain...) {
		level := make([]Element, len(words))
		for i, word := range words {
			level[i] = Element{float64s(evaluator.Value(word), roughPrecision+guard), word, source}
		}
		l.levels = append(l.levels, level)
	}
	return l
}

// each yields the products of start with one factor from each level, and reports whether to go on.
func each(ctx context.Context, start Element, levels [][]Element, yield func(Element, error) bool) bool {
	if len(levels) == 0 {
		if err := ctx.Err(); err != nil {
			yield(Element{}, err)
			return false
		}
		return yield(start, nil)
	}
	for _, factor := range levels[0] {
		product := Element{order.Product(start.source.n, start.rough, factor.rough), order.Times(start.word, factor.word), start.source}
		if !each(ctx, product, levels[1:], yield) {
			return false
		}
	}
	return true
}

// listing yields the elements of a finite group, each after a further matrix if there is one.
func (g *Group) listing(ctx context.Context, first proof.Witness, yield func(Element, error) bool) {
	l, err := fromFacts(ctx, g, func(ctx context.Context, f *proof.Facts) (*lister, error) {
		if f.Dimension > 0 {
			return nil, errors.New("certify: the group is continuous, so its elements cannot be listed")
		}
		source, chain := &generators{f.Pair.N(), f.Generators, g.limits}, f.Chain
		if first != nil {
			chain = append(order.Chain{{&order.Word{Generator: len(source.list)}}}, chain...)
			source.list = append(slices.Clip(source.list), first)
		}
		return newLister(ctx, source, chain), nil
	})
	if err != nil {
		yield(Element{}, err)
		return
	}
	each(ctx, l.levels[0][0], l.levels[1:], yield)
}

// Elements yields each of the Components elements of a finite group once, the identity first,
// without storing them. An error, as for a continuous group, is the last thing yielded.
func (g *Group) Elements(ctx context.Context) iter.Seq2[Element, error] {
	return func(yield func(Element, error) bool) { g.listing(ctx, nil, yield) }
}

// All yields every R of an equivalent pair: the certificate's own, times each symmetry of g. It yields
// only an error unless that group is finite and complete. The options are for [Symmetry], which is
// given the certificate's own variables, parameters, group and freedoms.
func (c *Certificate) All(ctx context.Context, more ...Option) iter.Seq2[Element, error] {
	return func(yield func(Element, error) bool) {
		w, err := c.witness(ctx)
		var group *Group
		if err == nil {
			own := func(o *options) error {
				o.variables, o.parameters = c.variables(), c.parameterNames()
				o.group = proof.Group{Proper: c.group.Proper, UpTo: c.group.UpTo &^ proof.Scale}
				return nil
			}
			group, err = Symmetry(ctx, (*poly.Poly)(c.g), slices.Concat([]Option{WithLimits(c.limits)}, more, []Option{own})...)
		}
		if err == nil && !group.Complete() {
			err = errors.New("certify: the symmetry group of g is not proven complete, so there may be other matrices")
		}
		if err != nil {
			yield(Element{}, err)
			return
		}
		group.listing(ctx, w, yield)
	}
}
