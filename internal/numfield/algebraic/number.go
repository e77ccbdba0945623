// Package algebraic is arithmetic on real algebraic numbers from any fields.
//
// A number stays in the field that it came from, where arithmetic is cheap, and gets
// its minimal polynomial only when that is asked for. Numbers of independent fields
// combine in their tensor product (compound.go). Any others combine as roots of
// their minimal polynomials, which takes a factorisation.
package algebraic

import (
	"context"
	"math/big"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// A Number is immutable and safe to share. The zero value is 0.
type Number struct {
	_    [0]func()
	held *held
}

// held has at least one of the two descriptions of a number. The other is added when it is first needed.
type held struct {
	root  atomic.Pointer[root.Number]
	point atomic.Pointer[point]
}

// A point is a number in a field: an element, unless there is a compound.
type point struct {
	element  numfield.Element
	compound *compound // irrational, and in at least two fields
}

// OfRoot returns x as a Number.
func OfRoot(x root.Number) Number {
	h := new(held)
	h.root.Store(&x)
	return Number{held: h}
}

// OfElement returns e as a Number.
func OfElement(e numfield.Element) Number { return ofPoint(point{element: e}) }

func ofPoint(p point) Number {
	h := new(held)
	h.point.Store(&p)
	return Number{held: h}
}

// Root returns x as a root of an integer polynomial.
func (x Number) Root(ctx context.Context) root.Number {
	if x.held == nil {
		return root.Number{}
	}
	if x.held.root.Load() == nil {
		var r root.Number
		if p := x.point(ctx); p.compound != nil {
			r = p.compound.root(ctx)
		} else {
			r = p.element.Number(ctx)
		}
		x.held.root.CompareAndSwap(nil, &r)
	}
	return *x.held.root.Load()
}

// point returns x in a field. A root becomes the generator of its own.
func (x Number) point(ctx context.Context) point {
	if x.held == nil {
		return point{}
	}
	if x.held.point.Load() == nil {
		x.held.point.CompareAndSwap(nil, &point{element: generatorOf(ctx, x.Root(ctx))})
	}
	return *x.held.point.Load()
}

func generatorOf(ctx context.Context, r root.Number) numfield.Element {
	if value, ok := r.Rat(ctx); ok {
		return numfield.Rat(value)
	}
	return numfield.Of(ctx, r).Generator()
}

// Element returns x as an element of one field.
func (x Number) Element(ctx context.Context) numfield.Element {
	if p := x.point(ctx); p.compound == nil {
		return p.element
	}
	return generatorOf(ctx, x.Root(ctx))
}

// knownRoot returns the root, if that takes no work.
func (x Number) knownRoot() (root.Number, bool) {
	if x.held == nil {
		return root.Number{}, true
	}
	if r := x.held.root.Load(); r != nil {
		return *r, true
	}
	return root.Number{}, false
}

// Rat returns the value if it is rational.
func (x Number) Rat(ctx context.Context) (*big.Rat, bool) {
	if p := x.point(ctx); p.compound == nil {
		return p.element.Rat()
	}
	return nil, false
}

// Enclose returns intervals around x that shrink to it as prec ≥ 0 grows.
func (x Number) Enclose(ctx context.Context, prec int) root.Interval {
	if r, known := x.knownRoot(); known {
		return r.Enclose(ctx, prec)
	}
	p := x.point(ctx)
	if p.compound != nil {
		return p.compound.enclose(ctx, prec)
	}
	return p.element.Enclose(ctx, prec)
}

// Floors returns the exact floors of x.
func (x Number) Floors(ctx context.Context) root.Floors {
	if r, known := x.knownRoot(); known {
		return r.Floors(ctx)
	}
	if value, ok := x.Rat(ctx); ok {
		return root.Fraction(value).Floors(ctx)
	}
	return func(scale *big.Int) (*big.Int, bool) {
		// scale·x is irrational, so some enclosure of it holds no integer.
		for guard := 32; ; guard *= 2 {
			around := x.Enclose(ctx, scale.BitLen()+guard).Scale(scale)
			floor := integer.Floor(around.Lo, integer.One, -around.Prec)
			if floor.Cmp(integer.Floor(around.Hi, integer.One, -around.Prec)) == 0 {
				return floor, false
			}
		}
	}
}

// Sign returns -1, 0 or 1.
func (x Number) Sign(ctx context.Context) int {
	floor, exact := x.Floors(ctx)(integer.One)
	if floor.Sign() == 0 && !exact {
		return 1
	}
	return floor.Sign()
}

// Cmp returns the sign of x - y.
func (x Number) Cmp(ctx context.Context, y Number) int {
	a, aIsKnown := x.knownRoot()
	b, bIsKnown := y.knownRoot()
	if aIsKnown && bIsKnown {
		return a.Cmp(ctx, b)
	}
	const tellsMostApart = 64
	if sign := x.Enclose(ctx, tellsMostApart).Add(y.Enclose(ctx, tellsMostApart).Neg()).Sign(); sign != 0 {
		return sign
	}
	if difference, ok := inFields(ctx, x.point(ctx), y.Neg().point(ctx), sum); ok {
		return ofPoint(difference).Sign(ctx)
	}
	return x.Root(ctx).Cmp(ctx, y.Root(ctx))
}

// Together returns a field that extends k by all the numbers, and them in it.
func Together(ctx context.Context, k *numfield.Field, numbers []Number, maxDegree int) (*numfield.Field, []numfield.Element, error) {
	elements := make([]numfield.Element, len(numbers))
	maps := map[*numfield.Field]func(numfield.Element) numfield.Element{}
	for i, x := range numbers {
		e := x.Element(ctx)
		if maps[e.Field()] == nil {
			merged, into, err := k.Merge(ctx, e.Field(), maxDegree)
			if err != nil {
				return nil, nil, err
			}
			k, maps[e.Field()] = merged, into
		}
		elements[i] = maps[e.Field()](e)
	}
	if k.Degree() > maxDegree {
		return nil, nil, &numfield.DegreeError{Degree: k.Degree(), Max: maxDegree}
	}
	return k, elements, nil
}

// Spelled returns x in the radicals and cosines that its field was built from, or
// "" if some step of that field has no such name.
func (x Number) Spelled(ctx context.Context, style numfield.Style) string {
	p := x.point(ctx)
	if p.compound != nil || !p.element.Field().IsNamed() {
		return ""
	}
	return p.element.Text(ctx, style, "pi")
}
