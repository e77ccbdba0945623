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
	"errors"
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Field is Q(t) for the only root t of an irreducible polynomial in an open interval.
type Field struct {
	minpoly zpoly.Poly // primitive, of degree at least 2
	lo, hi  *big.Rat
	root    func() root.Number // t; made on first use, as a claimed field must be checked first

	base  *Field  // the field that this one extends
	image Element // the generator of base, in this field
	step  step    // how this field came from base

	lifts  lazy[*zmat.Fraction] // row j is the j-th power of image
	basis  lazy[*basis]
	splits lazy[bool]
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

// Claim returns the field of the root of minpoly between lo and hi, on trust.
// Until [Field.CheckInterval] and [Field.CheckIrreducible] have passed,
// its elements can only be added and multiplied.
func Claim(minpoly zpoly.Poly, lo, hi *big.Rat) *Field {
	return &Field{minpoly: minpoly, lo: lo, hi: hi, step: step{claimed: true}, root: sync.OnceValue(func() root.Number {
		return root.Irreducible(minpoly).Between(lo, hi)
	})}
}

// Of returns the field that t generates.
func Of(ctx context.Context, t root.Number) *Field {
	minpoly := t.Minimal(ctx)
	if minpoly.Degree() == 1 {
		return nil
	}
	lo, hi := t.Isolating()
	return &Field{minpoly: minpoly, lo: lo, hi: hi, root: func() root.Number { return t }}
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
	return k.root()
}

// Generator returns t.
func (k *Field) Generator() Element { return k.Element(zpoly.Ints(0, 1), integer.One) }

// Interval returns short fractions between which the generator of k ≠ Q is the only root.
func (k *Field) Interval(ctx context.Context) (lo, hi *big.Rat) {
	if k.step.claimed {
		return k.lo, k.hi
	}
	for prec := 0; ; prec += 1 + prec/2 {
		floor, _ := k.Root().Floor(ctx, integer.Pow2(prec))
		lo, hi = integer.Scaled(floor, -prec), integer.Scaled(new(big.Int).Add(floor, integer.One), -prec)
		if k.minpoly.Descartes(lo, hi) == 1 {
			return lo, hi
		}
	}
}

// ClaimedBase returns the field that a claimed field was said to extend, and whether k is claimed.
func (k *Field) ClaimedBase() (*Field, bool) {
	if k == nil || !k.step.claimed {
		return nil, false
	}
	return k.base, true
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

// CheckCost returns the work of checking a field with a minimal polynomial and an interval.
func CheckCost(minpoly zpoly.Poly, lo, hi *big.Rat) float64 {
	ends := lo.Num().BitLen() + hi.Num().BitLen() + lo.Denom().BitLen() + hi.Denom().BitLen()
	// Descartes's rule shifts the polynomial to the interval: D² steps, on numbers
	// that grow to D times the length of the ends.
	descartes := 4 * float64(len(minpoly)) * minpoly.ValueCost(ends)
	// Factoring has no sharp bound. These powers are an estimate, and it is charged again as it runs.
	factoring := math.Pow(float64(minpoly.Degree()), 3.6) * math.Pow(integer.Words(integer.MaxBits(minpoly)+ends), 1.6)
	return max(descartes, factoring)
}

// CheckInterval tests that the interval of k ≠ Q holds exactly one root of its polynomial.
func (k *Field) CheckInterval(ctx context.Context) error {
	lo, hi := k.Interval(ctx)
	limit.Charge(ctx, CheckCost(k.minpoly, lo, hi), 0)
	if lo.Cmp(hi) >= 0 || countRoots(ctx, k.minpoly, lo, hi) != 1 {
		return errors.New("the interval does not hold exactly one root of the minimal polynomial")
	}
	return nil
}

// CheckIrreducible tests that the polynomial of k ≠ Q has no factor.
func (k *Field) CheckIrreducible(ctx context.Context) error {
	m := k.minpoly
	if m.SquareFree(ctx).Degree() != m.Degree() || len(m.Factor(ctx)) != 1 {
		return errors.New("the minimal polynomial is reducible")
	}
	return nil
}

// countRoots returns the number of roots of an irreducible m between lo < hi.
func countRoots(ctx context.Context, m zpoly.Poly, lo, hi *big.Rat) int {
	if count := m.Descartes(lo, hi); count <= 1 {
		return count // above 1, Descartes's rule is only a bound
	}
	chain := m.Sturm(ctx)
	limit.Charge(ctx, 2*chain.Cost(max(lo.Num().BitLen(), lo.Denom().BitLen(), hi.Num().BitLen(), hi.Denom().BitLen())), 0)
	return chain.Above(lo) - chain.Above(hi)
}

// MulCost returns the work of multiplying two elements whose coordinates have the given bits.
func (k *Field) MulCost(bits int) float64 {
	const overhead = 200 // of allocating and reducing
	degree := float64(k.Degree())
	grown := float64(bits) + degree*float64(integer.MaxBits(k.Minpoly()))/2
	return overhead + 2*degree*degree*(8+integer.MulCost(grown, grown))
}
