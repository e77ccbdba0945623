package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Motion is the numbers besides R in f(s·R·(x - origin) + translation) = c·g(x). The
// origin is zero unless R has no exact entries; then b = translation - s·R·origin has none either.
type Motion struct {
	Scale, Factor       numfield.Element
	Translation, Origin numfield.Matrix // rows
}

// Still returns the motion that changes nothing.
func Still(n int) Motion {
	return Motion{numfield.Int(1), numfield.Int(1), numfield.Zero(1, n), numfield.Zero(1, n)}
}

// Uses returns the freedoms that m needs.
func (m Motion) Uses() (used Freedom) {
	if !m.Translation.IsZero() || !m.Origin.IsZero() {
		used |= Translation
	}
	if !m.Scale.Equal(numfield.Int(1)) {
		used |= Scale
	}
	if !m.Factor.Equal(numfield.Int(1)) {
		used |= Factor
	}
	return used
}

// Apply returns the pair f(s·y + translation), c·g(y + origin), whose matrices R are those of the claim.
func (m Motion) Apply(ctx context.Context, p *Pair) *Pair {
	blur := m.blur(p.Blur)
	if m.Uses().Has(Translation) {
		s, sides := p.Dense(ctx)
		p = p.With(ctx, s.Translated(ctx, sides[0], m.Translation, 0), s.Translated(ctx, sides[1], m.Origin, 0))
	}
	task.Require(limit.Check("number", float64(p.Degree())*float64(m.Scale.Height())/64, p.Limits.Number))
	p = p.scaled(ctx, func(k int) numfield.Element { return m.Scale.Pow(ctx, k) }, m.Factor)
	p.Blur = blur
	return p
}

// blur returns the rounding of the pair after a rational motion.
func (m Motion) blur(blur [2]sparse.Blur) [2]sparse.Blur {
	if blur[0].Radius == nil && blur[1].Radius == nil {
		return blur
	}
	size := func(e numfield.Element) *big.Float {
		value, _ := e.Rat()
		return integer.Up().SetRat(value.Abs(value))
	}
	// A variable becomes a·y + b, so the absolute coefficients of a monomial's image
	// sum to at most (a + |b|)^degree. Lower degrees need that base to be at least 1.
	moved := func(b sparse.Blur, a *big.Float, shift numfield.Matrix) sparse.Blur {
		base := big.NewFloat(1)
		for _, entry := range append(shift.Entries(), numfield.Element{}) {
			base = slices.MaxFunc([]*big.Float{base, integer.Up().Add(a, size(entry))}, (*big.Float).Cmp)
		}
		return b.Times(integer.UpPow(base, b.Degree), 0)
	}
	return [2]sparse.Blur{moved(blur[0], size(m.Scale), m.Translation), moved(blur[1], big.NewFloat(1), m.Origin).Times(size(m.Factor), 0)}
}

// scaled returns p with each part of f times a factor for its degree, and g times c.
func (p *Pair) scaled(ctx context.Context, factor func(k int) numfield.Element, c numfield.Element) *Pair {
	known := map[int]numfield.Element{}
	ofSide := [2]func(int) numfield.Element{func(k int) numfield.Element {
		if _, ok := known[k]; !ok {
			known[k] = factor(k)
		}
		return known[k]
	}, func(int) numfield.Element { return c }}
	if p.PrefersTerms() {
		var lists [2][]*sparse.Poly
		for side, members := range p.terms {
			for _, member := range members {
				size := p.Height() + ofSide[side](max(member.Degree(), 0)).Height()
				count := float64(len(member.Terms()))
				limit.Charge(ctx, count*(p.Field.MulCost(size)+integer.GCDCost(size, size)), count*integer.Words(size))
				lists[side] = append(lists[side], member.ScaleDegrees(ofSide[side]))
			}
		}
		return p.WithTerms(lists[0], lists[1])
	}
	_, sides := p.Dense(ctx)
	for side, forms := range sides {
		sides[side] = forms.Map(func(f dense.Form) numfield.Matrix {
			if f.Coefs.IsZero() || ofSide[side](f.Degree).Equal(numfield.Int(1)) {
				return f.Coefs
			}
			return f.Coefs.Scale(ctx, ofSide[side](f.Degree))
		})
	}
	return p.With(ctx, sides[0], sides[1])
}

// PrefersTerms reports whether the pair has no dense forms yet, and they would be mostly zeros.
func (p *Pair) PrefersTerms() bool {
	const sparsity = 100
	return p.space == nil && limit.Binomial(p.N()+p.Degree(), p.N()) > sparsity*float64(p.Len())
}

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
	for _, own := range []*numfield.Field{m.Scale.Field(), m.Factor.Field(), m.Translation.Field, m.Origin.Field} {
		field = numfield.Join(field, own)
	}
	return field
}

// Reason says what was checked.
func (m Moved) Reason(p *Pair) string {
	if _, ok := Entries(m); ok {
		return "R is orthogonal and " + p.UpTo.Claim() + ": both identities were checked exactly over " +
			fieldName(m.field(), nil) + "."
	}
	return "After the exact motion, an invertible matrix T carries the quadratic and linear parts of f to those of g, " +
		"which was checked exactly, so its orthogonal polar factor R has " + p.UpTo.Claim() + "."
}

// Claim writes the identity that the freedoms ask for.
func (f Freedom) Claim() string {
	part := func(freedom Freedom, text string) string {
		if f.Has(freedom) {
			return text
		}
		return ""
	}
	return "f(" + part(Scale, "s") + "Rx" + part(Translation, " + b") + ") = " + part(Factor, "c·") + "g(x)"
}

func (m Moved) check(ctx context.Context, p *Pair) error {
	if m.Translation.Cols() != p.N() || m.Origin.Cols() != p.N() {
		return fmt.Errorf("the translation does not have %d entries", p.N())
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
		err = m.Witness.check(ctx, m.Apply(ctx, p))
	}
	if errors.Is(err, errNotImage) {
		return errors.New(strings.Replace(p.UpTo.Claim(), "=", "is not", 1))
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
	image := v.Fixed(ctx, fine).Mul(ctx, w.Fixed(ctx, fine).T())
	return m.Translation.Fixed(ctx, fine).Shift(fine).Sub(image).Shift(-fine - guard)
}
