package algnum

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// A Field is Q(t) for a real algebraic number t. The zero value is Q.
type Field struct{ t Number }

// An Element is a member of a [Field]: a polynomial in its generator.
// The zero value is 0. A rational element combines with those of any field.
type Element struct {
	field Field
	value root.Residue
}

// NewField returns the field that t generates.
func NewField(t Number) Field { return Field{t} }

// Degree returns the dimension of f over Q.
func (f Field) Degree() int { return f.t.Degree() }

func (f Field) exact() root.Field { return root.Field{Modulus: f.t.MinPoly().z} }

func (f Field) element(p zpoly.Poly, den *big.Int) Element {
	return Element{f, f.exact().Reduce(p, den)}
}

// Generator returns t.
func (f Field) Generator() Element { return f.element(zpoly.Ints(0, 1), integer.One) }

// Element returns c[0] + c[1]·t + c[2]·t² + ...
func (f Field) Element(c ...*big.Rat) (Element, error) {
	c, err := integer.Copies(c)
	if err != nil {
		return Element{}, fmt.Errorf("algnum: %w", err)
	}
	nums, den := integer.Common(c)
	return f.element(zpoly.Trim(nums), den), nil
}

func (e Element) residue() root.Residue {
	if e.value.Den == nil {
		return root.Residue{Den: integer.One}
	}
	return e.value
}

// Field returns the field of e.
func (e Element) Field() Field { return e.field }

// Coefficients returns the coefficients of 1, t, t², ..., as many as the field's degree.
func (e Element) Coefficients() []*big.Rat {
	out := make([]*big.Rat, e.field.Degree())
	for k := range out {
		out[k] = integer.Fraction(e.value.Num.Coefficient(k), e.residue().Den)
	}
	return out
}

// Number returns the value of e.
func (e Element) Number() Number {
	return Number(e.field.t.exact().Image(unbounded, e.value.Num, e.residue().Den))
}

// String returns e as a polynomial in t.
func (e Element) String() string { return e.value.Num.Text(e.residue().Den, "t") }

// Sign returns -1, 0 or 1.
func (e Element) Sign() int {
	if len(e.value.Num) == 0 {
		return 0
	}
	return e.field.t.exact().SignOfImage(unbounded, e.value.Num)
}

// Equal reports whether e and o have the same value, in whatever fields.
func (e Element) Equal(o Element) bool {
	if difference, err := e.Sub(o); err == nil {
		return difference.Sign() == 0
	}
	return e.Number().Equal(o.Number())
}

func (e Element) combine(o Element, op func(root.Field, root.Residue, root.Residue) root.Residue) (Element, error) {
	f := e.field
	switch {
	case e.value.Num.Degree() < 1 && (o.value.Num.Degree() > 0 || f.Degree() == 1):
		f = o.field
	case o.value.Num.Degree() > 0 && !f.t.Equal(o.field.t):
		return Element{}, errors.New("algnum: the elements are in fields with different generators")
	}
	return Element{f, op(f.exact(), e.residue(), o.residue())}, nil
}

// Add returns e + o.
func (e Element) Add(o Element) (Element, error) { return e.combine(o, root.Field.Add) }

// Sub returns e - o.
func (e Element) Sub(o Element) (Element, error) { return e.combine(o, root.Field.Sub) }

// Mul returns e·o.
func (e Element) Mul(o Element) (Element, error) { return e.combine(o, root.Field.Mul) }

// Neg returns -e.
func (e Element) Neg() Element { return e.field.element(e.value.Num.Neg(), e.residue().Den) }

// Quo returns e/o.
func (e Element) Quo(o Element) (Element, error) {
	if len(o.value.Num) == 0 {
		return Element{}, ErrDivisionByZero
	}
	return e.Mul(Element{o.field, o.field.exact().Inv(unbounded, o.value)})
}

// Pow returns e^k. 0^0 is 1.
func (e Element) Pow(k int) (Element, error) {
	result, left := e.field.element(zpoly.Ints(1), integer.One), uint(k)
	if k < 0 {
		inverse, err := result.Quo(e)
		if err != nil {
			return Element{}, err
		}
		e, left = inverse, -left
	}
	const most = maxBits / 64
	for ; left > 0; left >>= 1 {
		if left&1 == 1 {
			result, _ = result.Mul(e)
		}
		if left == 1 {
			break
		}
		if r := e.residue(); 2*max(integer.MaxBits(r.Num), r.Den.BitLen()) > most/e.field.Degree() {
			return Element{}, fmt.Errorf("%w: the power has more than %d bits", ErrTooLarge, most)
		}
		e, _ = e.Mul(e)
	}
	return result, nil
}
