// Package numfield is real number fields, their elements and their matrices.
//
// A [Field] is Q(t) for one chosen real root t, so its elements are real numbers
// with signs and digits. The nil *Field is Q. A field may extend another, which
// may extend a third. Values of fields in one such tower combine freely, and the
// result is in the highest of them. Values of unrelated fields are first brought
// into one tower by [Field.Merge].
//
// All values are immutable and safe to share.
package numfield

import (
	"context"
	"math/big"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// A Field is Q(t) for the only root t of an irreducible polynomial in an open interval.
type Field struct {
	minpoly zpoly.Poly  // primitive, of degree at least 2
	root    root.Number // t

	base  *Field  // the field that this one extends
	image Element // the generator of base, in this field
	step  step    // how this field came from base

	lifts  lazy[*zmat.Fraction] // row j is the j-th power of image
	basis  lazy[*basis]
	splits lazy[bool]

	checked atomic.Bool // whether Check has passed
}

// A lazy value is computed when it is first asked for. Unlike sync.Once it keeps
// nothing from a computation that was cancelled.
type lazy[T any] struct{ value atomic.Pointer[T] }

func (l *lazy[T]) get(compute func() T) T {
	if known := l.value.Load(); known != nil {
		return *known
	}
	value := compute()
	l.value.Store(&value)
	return value
}

// Of returns the field that t generates.
func Of(ctx context.Context, t root.Number) *Field {
	minpoly := t.Minimal(ctx)
	if minpoly.Degree() == 1 {
		return nil
	}
	return &Field{minpoly: minpoly, root: t}
}

// Degree returns the degree over Q.
func (k *Field) Degree() int {
	if k == nil {
		return 1
	}
	return k.minpoly.Degree()
}

// Minpoly returns the minimal polynomial of the generator. Q's generator is 0.
func (k *Field) Minpoly() zpoly.Poly {
	if k == nil {
		return zpoly.Ints(0, 1)
	}
	return k.minpoly
}

// Root returns the generator as a number.
func (k *Field) Root() root.Number {
	if k == nil {
		return root.Number{}
	}
	return k.root
}

// Generator returns t.
func (k *Field) Generator() Element { return k.Element(zpoly.Ints(0, 1), integer.One) }

// Interval returns short fractions between which the generator of k ≠ Q is the only root.
func (k *Field) Interval(ctx context.Context) (lo, hi *big.Rat) {
	for prec := 0; ; prec += 1 + prec/2 {
		floor, _ := k.Root().Floor(ctx, integer.Pow2(prec))
		lo, hi = integer.Scaled(floor, -prec), integer.Scaled(new(big.Int).Add(floor, integer.One), -prec)
		if k.minpoly.Descartes(lo, hi) == 1 {
			return lo, hi
		}
	}
}

// Extends reports whether sub is k or lies below k in its tower.
func (k *Field) Extends(sub *Field) bool {
	for k != sub && k != nil {
		k = k.base
	}
	return k == sub
}

// Join returns the higher of two fields in one tower.
func Join(a, b *Field) *Field {
	switch {
	case b == nil || a.Extends(b):
		return a
	case b.Extends(a):
		return b
	}
	panic("numfield: the fields are not in one tower")
}

// MulCost returns the work of multiplying two elements whose coordinates have the given bits.
func (k *Field) MulCost(bits int) float64 {
	const overhead = 200 // of allocating and reducing
	minpoly, degree := k.Minpoly(), float64(k.Degree())
	// Each step of the reduction lengthens the coordinates by the leading coefficient and by the largest root.
	step := minpoly.Lead().BitLen() + max(0, minpoly.RootBits())
	grown := float64(bits) + degree*float64(step)/2
	factor := float64(max(bits, integer.MaxBits(minpoly)))
	return overhead + 2*degree*degree*(8+integer.MulCost(grown, factor))
}
