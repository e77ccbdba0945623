package numfield

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An Element is num(t)/den in lowest terms, for the generator t of its field. A
// rational element has no field. The zero value is 0.
type Element struct {
	field *Field
	num   zpoly.Poly // of lower degree than the field
	den   *big.Int   // positive; nil for 1
}

// Element returns p(t)/den, for den > 0.
func (k *Field) Element(p zpoly.Poly, den *big.Int) Element {
	if len(p) > k.Degree() {
		var scale *big.Int
		p, scale = p.Remainder(k.Minpoly())
		den = scale.Mul(scale, den)
	}
	if den.Cmp(integer.One) != 0 {
		if common := integer.Content(den, p); common.Cmp(integer.One) != 0 {
			p, den = p.Quo(common), common.Quo(den, common)
		}
	}
	if len(p) < 2 {
		k = nil
	}
	return Element{k, p, den}
}

// Rat returns x as an element.
func Rat(x *big.Rat) Element { return Element{nil, zpoly.Of(x.Num()), integer.Denom(x)} }

// Int returns x as an element.
func Int(x int64) Element { return Element{num: zpoly.Ints(x)} }

// BigInt returns x as an element.
func BigInt(x *big.Int) Element { return Element{num: zpoly.Of(x)} }

// Field returns the field in whose generator e is written, which is nil if e is rational.
func (e Element) Field() *Field { return e.field }

// Num returns the numerator, which must not be changed.
func (e Element) Num() zpoly.Poly { return e.num }

// Den returns the denominator, which must not be changed.
func (e Element) Den() *big.Int { return cmp.Or(e.den, integer.One) }

// Rat returns the value and true if e is rational.
func (e Element) Rat() (*big.Rat, bool) {
	if e.field != nil {
		return nil, false
	}
	return integer.Fraction(e.num.Coefficient(0), e.Den()), true
}

// IsZero reports whether e is 0.
func (e Element) IsZero() bool { return len(e.num) == 0 }

// Height returns the greatest bit length of a coordinate or of the denominator.
func (e Element) Height() int { return max(integer.MaxBits(e.num), e.Den().BitLen()) }

// In returns e written in the generator of k, which must extend its field.
func (e Element) In(k *Field) Element {
	if e.field == nil || e.field == k {
		return e
	}
	e = e.In(k.base)
	if k.step.sameGenerator {
		return Element{k, e.num, e.den}
	}
	lifts := k.powersOfBase()
	sum := make([]big.Int, k.Degree())
	var term big.Int
	for j := range e.num {
		for i := range sum {
			sum[i].Add(&sum[i], term.Mul(&e.num[j], lifts.Num().At(j, i)))
		}
	}
	return k.Element(zpoly.Trim(sum), integer.Mul(e.Den(), lifts.Den()))
}

// powersOfBase returns the matrix whose row j is the j-th power of the base's generator.
func (k *Field) powersOfBase() *zmat.Fraction {
	return k.lifts.get(func() *zmat.Fraction {
		powers := []Element{Int(1)}
		for len(powers) < k.base.Degree() {
			powers = append(powers, powers[len(powers)-1].Mul(k.image))
		}
		return k.Coordinates(powers)
	})
}

// Coordinates returns the matrix whose row i holds the coordinates of elements[i] in k.
func (k *Field) Coordinates(elements []Element) *zmat.Fraction {
	lifted, den := make([]Element, len(elements)), big.NewInt(1)
	for i, e := range elements {
		lifted[i] = e.In(k)
		integer.LCM(den, lifted[i].Den())
	}
	rows := make([][]big.Int, len(elements))
	for i, e := range lifted {
		rows[i] = e.num.Scale(new(big.Int).Quo(den, e.Den()))
	}
	return zmat.NewFraction(zmat.Stack(k.Degree(), rows...), den)
}

// together returns a and b in one field.
func together(a, b Element) (*Field, Element, Element) {
	k := Join(a.field, b.field)
	return k, a.In(k), b.In(k)
}

// Add returns e + o.
func (e Element) Add(o Element) Element {
	k, e, o := together(e, o)
	if e.Den().Cmp(o.Den()) == 0 {
		return k.Element(e.num.Add(o.num), e.Den())
	}
	return k.Element(e.num.Scale(o.Den()).Add(o.num.Scale(e.Den())), integer.Mul(e.Den(), o.Den()))
}

// Neg returns -e.
func (e Element) Neg() Element { return Element{e.field, e.num.Neg(), e.den} }

// Sub returns e - o.
func (e Element) Sub(o Element) Element { return e.Add(o.Neg()) }

// Mul returns e·o.
func (e Element) Mul(o Element) Element {
	k, e, o := together(e, o)
	return k.Element(e.num.Mul(o.num), integer.Mul(e.Den(), o.Den()))
}

// Inv returns 1/e, for e ≠ 0.
func (e Element) Inv(ctx context.Context) Element {
	if e.field == nil {
		sign := big.NewInt(int64(e.num[0].Sign()))
		return Element{nil, zpoly.Of(sign.Mul(sign, e.Den())), new(big.Int).Abs(&e.num[0])}
	}
	inverse, den := e.num.InverseMod(ctx, e.field.minpoly)
	return e.field.Element(inverse.Scale(e.Den()), den)
}

// Quo returns e/o, for o ≠ 0.
func (e Element) Quo(ctx context.Context, o Element) Element { return e.Mul(o.Inv(ctx)) }

// Pow returns e^k, for k ≥ 0.
func (e Element) Pow(ctx context.Context, k int) Element {
	power := Int(1)
	for bit := bits.Len(uint(k)) - 1; bit >= 0; bit-- {
		task.Check(ctx)
		limit.Charge(ctx, 2*e.field.MulCost(power.Height()), 0)
		power = power.Mul(power)
		if k>>bit&1 == 1 {
			power = power.Mul(e)
		}
	}
	return power
}

// Equal reports whether e = o.
func (e Element) Equal(o Element) bool {
	_, e, o = together(e, o)
	return e.Den().Cmp(o.Den()) == 0 && zpoly.Compare(e.num, o.num) == 0
}

// Eval returns p(e).
func (e Element) Eval(ctx context.Context, p zpoly.Poly) (value Element) {
	for k := range slices.Backward(p) {
		task.Check(ctx)
		limit.Charge(ctx, e.field.MulCost(max(value.Height(), e.Height())), 0)
		value = value.Mul(e).Add(BigInt(&p[k]))
	}
	return value
}

// Sign returns -1, 0 or 1.
func (e Element) Sign(ctx context.Context) int {
	if e.field == nil {
		return e.num.Coefficient(0).Sign()
	}
	return e.field.Root().SignOfImage(ctx, e.num)
}

// Enclose returns an interval around e that is narrower than 2^-prec, for prec ≥ 0.
func (e Element) Enclose(ctx context.Context, prec int) root.Interval {
	if e.field == nil {
		num := e.num.Coefficient(0)
		return root.Interval{Lo: integer.Floor(num, e.Den(), prec+1), Hi: integer.Ceil(num, e.Den(), prec+1), Prec: prec + 1}
	}
	return e.field.Root().EncloseImage(ctx, e.num, e.Den(), prec)
}

// Floor returns the floor of 2^k·e. Unlike an enclosure it depends only on the
// number, and not on the field in which that is written.
func (e Element) Floor(ctx context.Context, k int) *big.Int {
	if e.field == nil {
		return integer.Floor(e.num.Coefficient(0), e.Den(), k)
	}
	// 2^k·e is irrational, so some enclosure of it holds no integer.
	for guard := 16; ; guard *= 2 {
		around := e.Enclose(ctx, max(k, 0)+guard)
		floor := integer.Floor(around.Lo, integer.One, k-around.Prec)
		if floor.Cmp(integer.Floor(around.Hi, integer.One, k-around.Prec)) == 0 {
			return floor
		}
	}
}

// Magnitude returns the m with 2^(m-1) ≤ |e| < 2^m, for e ≠ 0.
func (e Element) Magnitude(ctx context.Context) int {
	if e.Sign(ctx) < 0 {
		e = e.Neg()
	}
	for k := 0; ; k = 2*k + 64 {
		if floor := e.Floor(ctx, k); floor.Sign() > 0 {
			return floor.BitLen() - k
		}
	}
}

// Number returns e with its minimal polynomial.
func (e Element) Number(ctx context.Context) root.Number {
	if value, ok := e.Rat(); ok {
		return root.Fraction(value)
	}
	return e.field.Root().Image(ctx, e.num, e.Den())
}

// InT returns e as a polynomial in t.
func (e Element) InT() string { return e.num.Text(e.Den(), "t") }
