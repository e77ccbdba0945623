package algnum

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Field is Q(t) for a real algebraic number t. The zero value is Q.
type Field struct {
	t     Number
	exact *numfield.Field
}

// An Element is a member of a [Field]: a polynomial in its generator.
// The zero value is 0. A rational element combines with those of any field.
type Element struct {
	field Field
	value numfield.Element // written in the field's own generator
}

// NewField returns the field that t generates.
func NewField(t Number) Field { return Field{t, numfield.Of(unbounded, t.exact())} }

// Degree returns the dimension of f over Q.
func (f Field) Degree() int { return f.exact.Degree() }

// Generator returns t.
func (f Field) Generator() Element {
	if value, ok := f.t.Rat(); ok {
		return Element{f, numfield.Rat(value)}
	}
	return Element{f, f.exact.Generator()}
}

// Element returns c[0] + c[1]·t + c[2]·t² + ...
func (f Field) Element(c ...*big.Rat) (Element, error) {
	c, err := integer.Copies(c)
	if err != nil {
		return Element{}, fmt.Errorf("algnum: %w", err)
	}
	nums, den := integer.Common(c)
	if f.exact == nil {
		return Element{f, f.Generator().value.Eval(unbounded, nums).Quo(unbounded, numfield.BigInt(den))}, nil
	}
	return Element{f, f.exact.Element(zpoly.Trim(nums), den)}, nil
}

// Field returns the field of e.
func (e Element) Field() Field { return e.field }

// Coefficients returns the coefficients of 1, t, t², ..., as many as the field's degree.
func (e Element) Coefficients() []*big.Rat {
	out := make([]*big.Rat, e.field.Degree())
	for k := range out {
		out[k] = integer.Fraction(e.value.Num().Coefficient(k), e.value.Den())
	}
	return out
}

// Number returns the value of e.
func (e Element) Number() Number { return ofElement(e.value) }

// String returns e as a polynomial in t.
func (e Element) String() string { return e.value.InT() }

// Sign returns -1, 0 or 1.
func (e Element) Sign() int { return e.value.Sign(unbounded) }

// Equal reports whether e and o have the same value, in whatever fields.
func (e Element) Equal(o Element) bool {
	if difference, err := e.Sub(o); err == nil {
		return difference.Sign() == 0
	}
	return e.Number().Equal(o.Number())
}

// combine applies op to e and o in one field.
func (e Element) combine(o Element, op func(a, b numfield.Element) numfield.Element) (Element, error) {
	eIsRational, oIsRational := e.value.Field() == nil, o.value.Field() == nil
	switch {
	case eIsRational && (!oIsRational || e.field.Degree() == 1):
		return Element{o.field, op(e.value, o.value)}, nil
	case oIsRational || e.field.exact == o.field.exact:
		return Element{e.field, op(e.value, o.value)}, nil
	case e.field.t.Equal(o.field.t): // one field, made twice
		return Element{e.field, op(e.value, e.field.exact.Element(o.value.Num(), o.value.Den()))}, nil
	}
	return Element{}, errors.New("algnum: the elements are in fields with different generators")
}

// Add returns e + o.
func (e Element) Add(o Element) (Element, error) { return e.combine(o, numfield.Element.Add) }

// Sub returns e - o.
func (e Element) Sub(o Element) (Element, error) { return e.combine(o, numfield.Element.Sub) }

// Mul returns e·o.
func (e Element) Mul(o Element) (Element, error) { return e.combine(o, numfield.Element.Mul) }

// Neg returns -e.
func (e Element) Neg() Element { return Element{e.field, e.value.Neg()} }

// Quo returns e/o.
func (e Element) Quo(o Element) (Element, error) {
	if o.value.IsZero() {
		return Element{}, ErrDivisionByZero
	}
	return e.Mul(Element{o.field, o.value.Inv(unbounded)})
}

// Pow returns e^k. 0^0 is 1.
func (e Element) Pow(k int) (Element, error) {
	value, err := power(unbounded, e.value, k)
	if err != nil {
		return Element{}, err
	}
	return Element{e.field, value}, nil
}

// power returns base^k, unless that would be too long.
func power(ctx context.Context, base numfield.Element, k int) (numfield.Element, error) {
	result, left := numfield.Int(1), uint(k)
	if k < 0 {
		if base.IsZero() {
			return result, ErrDivisionByZero
		}
		base, left = base.Inv(ctx), -left
	}
	const maxPowerBits = maxBits / 64
	for ; left > 0; left >>= 1 {
		task.Check(ctx)
		if left&1 == 1 {
			result = result.Mul(base)
		}
		if left == 1 {
			break
		}
		if 2*base.Height() > maxPowerBits/base.Field().Degree() {
			return result, fmt.Errorf("%w: the power has more than %d bits", ErrTooLarge, maxPowerBits)
		}
		base = base.Mul(base)
	}
	return result, nil
}

// String returns f as in "Q(sqrt(2))".
func (f Field) String() string {
	if f.exact == nil {
		return "Q"
	}
	return "Q(" + f.t.String() + ")"
}

// Express returns x as an element of f. Its error matches [ErrNotInField] if it is proven that x is not one.
func (f Field) Express(ctx context.Context, x Number) (Element, error) {
	return task.Get(ctx, func() (Element, error) {
		if own := x.held().Element(ctx); f.exact.Extends(own.Field()) {
			return Element{f, own.In(f.exact)}, nil
		}
		value, found, err := f.exact.Express(ctx, x.held().Root(ctx))
		if err == nil && !found {
			err = ErrNotInField
		}
		return Element{f, value.In(f.exact)}, tooLarge(err)
	})
}

// CommonField returns the smallest field that holds all the numbers, and each as an element of it.
func CommonField(ctx context.Context, numbers ...Number) (Field, []Element, error) {
	elements, err := task.Get(ctx, func() ([]numfield.Element, error) {
		// A number's own minimal polynomial leaves out whatever larger field it came from.
		var k *numfield.Field
		values := make([]numfield.Element, len(numbers))
		for i, x := range numbers {
			var err error
			if k, values[i], err = k.AdjoinNumber(ctx, x.held().Root(ctx), MaxDegree); err != nil {
				return nil, tooLarge(err)
			}
		}
		return values, nil
	})
	if err != nil {
		return Field{}, nil, err
	}
	k := numfield.Poly(elements).Field()
	f, out := Field{ofRoot(k.Root()), k}, make([]Element, len(elements))
	for i, e := range elements {
		out[i] = Element{f, e.In(k)}
	}
	return f, out, nil
}
