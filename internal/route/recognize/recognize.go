// Package recognize guesses exact matrices from fixed-point ones. A matrix m at
// precision prec stands for m/2^prec, and its last Noise bits may be wrong.
package recognize

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// Noise is the number of bits that an input may have wrong.
const Noise = 24

// Over guesses matrices over a number field, or over extensions of it.
type Over struct {
	Ctx       context.Context
	Field     *numfield.Field
	MaxDegree int // of an extension, over Q
}

// A TooLarge says that R needs a field of at least this degree, or of unknown
// degree if it is 0.
type TooLarge int

// Error gives the degree.
func (d TooLarge) Error() string {
	if d == 0 {
		return "there are too many certificates to find the field of one"
	}
	return fmt.Sprintf("R needs a number field of degree at least %d", int(d))
}

// tooLarge turns the error of extending a field into a TooLarge.
func tooLarge(err error) error {
	if e := new(numfield.DegreeError); errors.As(err, &e) {
		return TooLarge(e.Degree)
	}
	return err
}

// ErrPrecision means that more bits may help.
var ErrPrecision = errors.New("the precision is too low to recognise R")

// Matrix guesses a matrix over the field itself.
func (o Over) Matrix(m zmat.Matrix, prec int) (numfield.Matrix, bool) {
	return o.withNoise(m, prec, Noise)
}

func (o Over) withNoise(m zmat.Matrix, prec, noise int) (out numfield.Matrix, ok bool) {
	// Rational entries are the cheapest to find, and need the fewest bits.
	if nums, den, ok := integer.FromFixed(o.Ctx, m.A, prec, noise); ok {
		return numfield.Rational(zmat.NewFraction(zmat.Of(m.Rows, m.Cols, nums), den)), true
	}
	if o.Field == nil || prec <= noise {
		return out, false
	}
	entries := make([]numfield.Element, len(m.A))
	for i, x := range m.Shift(-noise).A {
		if entries[i], ok = o.Field.Recognize(o.Ctx, &x, prec-noise); !ok {
			return out, false
		}
	}
	return numfield.NewMatrix(m.Rows, m.Cols, entries), true
}

// A Surd is M·√K, for M and K > 0 in the field. If they are rational, K is 1 or an integer that is no square.
type Surd struct {
	M numfield.Matrix
	K numfield.Element
}

// IsPlain reports whether s has no square root.
func (s Surd) IsPlain() bool { return s.K.Equal(numfield.Int(1)) }

// Neg returns -s.
func (s Surd) Neg() Surd { return Surd{s.M.Neg(), s.K} }

// NewSurd returns the positive multiple of m ≠ 0 whose squared norm is rank.
func (o Over) NewSurd(m numfield.Matrix, rank int64) Surd {
	m = m.Primitive()
	square := m.Dot(o.Ctx, m)
	m, under := m.Scale(o.Ctx, square.Inv(o.Ctx)), square.Mul(numfield.Int(rank))
	if value, ok := under.Rat(); ok {
		s, k := integer.SplitSquare(value.Num())
		m, under = m.Scale(o.Ctx, numfield.BigInt(s)), numfield.BigInt(k)
	}
	if o.Field != nil {
		if root, ok := o.Field.SqrtWithin(o.Ctx, under); ok {
			return Surd{m.Scale(o.Ctx, root), numfield.Int(1)}
		}
	}
	return Surd{m, under}
}

// Isometry guesses a partial isometry that is a matrix over the field times one square root.
func (o Over) Isometry(m zmat.Matrix, prec int) (Surd, bool) {
	rank := integer.Round(new(big.Int), integer.Dot(m.A, m.A), -2*prec)
	if rank.Sign() == 0 {
		return Surd{}, false
	}
	largest := slices.MaxFunc(m.A, func(x, y big.Int) int { return x.CmpAbs(&y) })
	ratios, ok := o.Matrix(m.Shift(prec).Quo(new(big.Int).Abs(&largest)), prec)
	if !ok {
		return Surd{}, false
	}
	return o.NewSurd(ratios, rank.Int64()), true
}

// Sum returns start plus the surds, over the field that their roots generate.
func (o Over) Sum(start numfield.Matrix, surds []Surd) (numfield.Matrix, error) {
	// Small radicands first, so that the generator is short.
	surds = slices.Clone(surds)
	slices.SortStableFunc(surds, func(a, b Surd) int { return a.K.Sub(b.K).Sign(o.Ctx) })
	field := numfield.Join(o.Field, start.Field)
	for _, s := range surds {
		field = numfield.Join(field, s.M.Field)
	}
	roots := make([]numfield.Element, len(surds))
	for i, s := range surds {
		var err error
		if field, roots[i], err = field.Sqrt(o.Ctx, s.K, o.MaxDegree); err != nil {
			return start, tooLarge(err)
		}
	}
	for i, s := range surds {
		start = start.Add(s.M.Scale(o.Ctx, roots[i]))
	}
	return start, nil
}
