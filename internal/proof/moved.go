package proof

import (
	"context"
	"errors"
	"fmt"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// Moved proves equivalence by a motion, and a witness for the pair that it leads to.
type Moved struct {
	Witness // a Matrix or a Polar
	Motion
}

// matrix returns R, or for a polar proof T.
func (m Moved) matrix() numfield.Matrix {
	if t, isPolar := m.Witness.(Polar); isPolar {
		return t.T
	}
	return m.Witness.(Matrix).R
}

// field returns the lowest field of their tower that holds all the numbers.
func (m Moved) field() (field *numfield.Field) {
	field = m.matrix().Field
	ofMotion := []*numfield.Field{m.Scale.Field(), m.Factor.Field(), m.Translation.Field, m.Origin.Field}
	for _, own := range ofMotion {
		field = numfield.Join(field, own)
	}
	return field
}

// Reason says what was checked.
func (m Moved) Reason(p *Pair) string {
	if _, ok := Entries(m); ok {
		return "R is orthogonal and " + p.UpTo.Claim() + ": both identities were checked exactly over " +
			fieldName(m.field(), p.Field) + "."
	}
	return "After the exact motion, an invertible " + polarReason(p, p.UpTo.Claim())
}

func (m Moved) check(ctx context.Context, p *Pair) error {
	if m.Translation.Cols() != p.N() || m.Origin.Cols() != p.N() {
		return fmt.Errorf("the translation or the origin does not have %s", countOfEntries(p.N()))
	}
	if err := p.checkField(ctx, m.field()); err != nil {
		return err
	}
	if extra := m.Uses() &^ p.UpTo; extra != 0 {
		return fmt.Errorf("it uses a %s, which the question does not allow", extra.Names()[0])
	}
	if m.Scale.Sign(ctx) <= 0 || m.Factor.IsZero() {
		return errors.New("the scale is not positive, or the factor is zero")
	}
	decided, err := m.checkHomogenised(ctx, p)
	if !decided {
		err = m.Witness.check(ctx, m.aboutCentres(ctx, p).Apply(ctx, p))
	}
	if errors.Is(err, errNotImage) {
		left, right := p.UpTo.sides()
		return fmt.Errorf("%s is not %s", left, right)
	}
	return err
}

// MotionOf returns the motion of a witness in n variables.
func MotionOf(w Witness, n int) Motion {
	if m, ok := w.(Moved); ok {
		return m.Motion
	}
	return Still(n)
}

// FixedTranslation returns 2^prec·b as a row, with each entry within 2 of the true one.
func FixedTranslation(ctx context.Context, w Witness, n, prec int) zmat.Matrix {
	m := MotionOf(w, n)
	if m.Origin.IsZero() {
		return m.Translation.Fixed(ctx, prec)
	}
	// An entry of R·v, for v = s·origin, is a sum of n products. R's error of 2 units and v's
	// of 1 leave each within 2·|v| + 2 units. With the floor of the translation, the guard
	// bits keep all that below 1 unit of the result, and rounding adds a half.
	v := m.Origin.Scale(ctx, m.Scale)
	guard := max(0, v.Magnitude(ctx)) + bits.Len(uint(n)) + 3
	fine := prec + guard
	// b = translation - R·v. Both terms are in units of 2^(-2·fine).
	image := v.Fixed(ctx, fine).Mul(ctx, w.Fixed(ctx, fine).T())
	translation := m.Translation.Fixed(ctx, fine).Shift(fine)
	return translation.Sub(image).Shift(prec - 2*fine)
}
