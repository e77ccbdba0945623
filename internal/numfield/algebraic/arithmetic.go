package algebraic

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// An operation is a sum or a product, in each description of its operands.
type operation struct {
	ofElements  func(a, b numfield.Element) numfield.Element
	ofCompounds func(a *compound, ctx context.Context, b *compound) *compound
	ofRoots     func(a root.Number, ctx context.Context, b root.Number) root.Number
}

var (
	sum     = operation{numfield.Element.Add, (*compound).add, root.Number.Add}
	product = operation{numfield.Element.Mul, (*compound).mul, root.Number.Mul}
)

// Add returns x + y. Its error is a [numfield.DegreeError].
func (x Number) Add(ctx context.Context, y Number) (Number, error) { return x.combine(ctx, y, sum) }

// Mul returns x·y. Its error is a [numfield.DegreeError].
func (x Number) Mul(ctx context.Context, y Number) (Number, error) { return x.combine(ctx, y, product) }

func (x Number) combine(ctx context.Context, y Number, op operation) (Number, error) {
	if p, ok := inFields(ctx, x.point(ctx), y.point(ctx), op); ok {
		return ofPoint(p), nil
	}
	a, b := x.Root(ctx), y.Root(ctx)
	// A number and its negative share a field, wherever they came from.
	for _, sign := range []int64{1, -1} {
		if a.Cmp(ctx, b) == 0 {
			e := generatorOf(ctx, a)
			return OfElement(op.ofElements(e, e.Mul(numfield.Int(sign)))), nil
		}
		b = b.Neg()
	}
	m, n := a.Minimal(ctx).Degree(), b.Minimal(ctx).Degree()
	if min(m, n) > 1 && m*n > numfield.MaxWorkingDegree {
		return Number{}, &numfield.DegreeError{Degree: m * n, Max: numfield.MaxWorkingDegree}
	}
	return OfRoot(op.ofRoots(a, ctx, b)), nil
}

// inFields applies op without a minimal polynomial, if the fields of a and b allow it.
func inFields(ctx context.Context, a, b point, op operation) (point, bool) {
	if a.compound == nil && b.compound == nil {
		k, l := a.element.Field(), b.element.Field()
		if k.Extends(l) || l.Extends(k) {
			return point{element: op.ofElements(a.element, b.element)}, true
		}
		if sameGenerator(ctx, k, l) {
			return point{element: op.ofElements(a.element, k.Element(b.element.Num(), b.element.Den()))}, true
		}
	}
	x, y, ok := align(ctx, compoundOf(a), compoundOf(b))
	if !ok {
		return point{}, false
	}
	return op.ofCompounds(x, ctx, y).shrunk(), true
}

// sameGenerator reports whether two fields other than Q are one that was made twice.
func sameGenerator(ctx context.Context, k, l *numfield.Field) bool {
	return k == l || zpoly.Compare(k.Minpoly(), l.Minpoly()) == 0 && k.Root().Cmp(ctx, l.Root()) == 0
}

// Neg returns -x.
func (x Number) Neg() Number {
	if x.held == nil {
		return x
	}
	h := new(held)
	if r := x.held.root.Load(); r != nil {
		h.root.Store(new(r.Neg()))
	}
	if p := x.held.point.Load(); p != nil && p.compound != nil {
		h.point.Store(&point{compound: p.compound.neg()})
	} else if p != nil {
		h.point.Store(&point{element: p.element.Neg()})
	}
	return Number{held: h}
}

// Inv returns 1/x, for x ≠ 0.
func (x Number) Inv(ctx context.Context) Number { return OfElement(x.Element(ctx).Inv(ctx)) }
