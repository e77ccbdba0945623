package proof

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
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
	return Motion{
		Scale:       numfield.Int(1),
		Factor:      numfield.Int(1),
		Translation: numfield.Zero(1, n),
		Origin:      numfield.Zero(1, n),
	}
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
		f := s.Translated(ctx, sides[0], m.Translation, 0)
		g := s.Translated(ctx, sides[1], m.Origin, 0)
		p = p.With(ctx, f, g)
	}
	powerBits := float64(p.Degree()) * float64(m.Scale.Height()) // of sᵏ
	task.Require(checkIntermediate(powerBits, p.Limits))
	p = p.scaled(ctx, func(k int) numfield.Element { return m.Scale.Pow(ctx, k) }, m.Factor)
	p.Blur = blur
	return p
}

// blur returns the rounding of the pair after a rational motion.
func (m Motion) blur(blur [2]sparse.Blur) [2]sparse.Blur {
	if blur[0].Radius == nil && blur[1].Radius == nil {
		return blur
	}
	ofF := movedBlur(blur[0], upperAbs(m.Scale), m.Translation)
	ofG := movedBlur(blur[1], big.NewFloat(1), m.Origin)
	return [2]sparse.Blur{ofF, ofG.Times(upperAbs(m.Factor), 0)}
}

// movedBlur returns the rounding of a polynomial after each variable has become a·y + b, for a ≥ 0 and its
// entry b of a rational shift.
//
// The absolute coefficients of a monomial's image sum to at most (a + max|b|)^degree. For that
// to cover the lower degrees too, the base must be at least 1.
func movedBlur(blur sparse.Blur, a *big.Float, shift numfield.Matrix) sparse.Blur {
	base := big.NewFloat(1)
	entries := append(shift.Entries(), numfield.Int(0)) // so that a counts even with no variables
	for _, entry := range entries {
		sum := integer.Up().Add(a, upperAbs(entry))
		base = slices.MaxFunc([]*big.Float{base, sum}, (*big.Float).Cmp)
	}
	return blur.Times(integer.UpPow(base, blur.Degree), 0)
}

// upperAbs returns an upper bound on the absolute value of a rational number.
func upperAbs(e numfield.Element) *big.Float {
	value, _ := e.Rat()
	return integer.Up().SetRat(value.Abs(value))
}

// A scaling gives a factor for each degree.
type scaling func(degree int) numfield.Element

// uniformly returns the scaling that gives c for every degree.
func uniformly(c numfield.Element) scaling { return func(int) numfield.Element { return c } }

// remembered returns the same scaling, which computes each factor only once.
func (s scaling) remembered() scaling {
	known := map[int]numfield.Element{}
	return func(degree int) numfield.Element {
		if _, ok := known[degree]; !ok {
			known[degree] = s(degree)
		}
		return known[degree]
	}
}

// scaled returns p with each part of f times a factor for its degree, and g times c.
func (p *Pair) scaled(ctx context.Context, factor scaling, c numfield.Element) *Pair {
	ofF, ofG := factor.remembered(), uniformly(c)
	if p.PrefersTerms() {
		return p.WithTerms(p.scaledTerms(ctx, p.terms[0], ofF), p.scaledTerms(ctx, p.terms[1], ofG))
	}
	_, sides := p.Dense(ctx)
	return p.With(ctx, scaledForms(ctx, sides[0], ofF), scaledForms(ctx, sides[1], ofG))
}

// scaledTerms scales the members of one side of p.
func (p *Pair) scaledTerms(ctx context.Context, members []*sparse.Poly, factor scaling) (scaled []*sparse.Poly) {
	for _, member := range members {
		// Each term takes a product, which is then brought to lowest terms.
		size := p.Height() + factor(max(member.Degree(), 0)).Height()
		count := float64(len(member.Terms()))
		limit.Charge(ctx, count*(p.Field.MulCost(size)+integer.GCDCost(size, size)), count*integer.Words(size))
		scaled = append(scaled, member.ScaleDegrees(factor))
	}
	return scaled
}

func scaledForms(ctx context.Context, forms dense.List, factor scaling) dense.List {
	return forms.Map(func(f dense.Form) numfield.Matrix {
		staysTheSame := f.Coefs.IsZero() || factor(f.Degree).Equal(numfield.Int(1))
		if staysTheSame {
			return f.Coefs
		}
		return f.Coefs.Scale(ctx, factor(f.Degree))
	})
}
