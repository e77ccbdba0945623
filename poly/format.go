package poly

import (
	"context"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

func (p *Poly) write(style numfield.Style, names []string) string {
	return p.exact().Text(context.Background(), style, names)
}

// String returns p expanded, with * and ^. [Parse] reads it back equal; it
// needs [WithVariables] only for names that it would refuse as ambiguous, such
// as xy or I. A text with no product in it may start with "1*" to show its style.
// Irrational coefficients are written in the radicals and cosines that they were read from.
func (p *Poly) String() string {
	text := p.write(numfield.Plain, p.exact().Names())
	if strings.Contains(text, "*") || !slices.ContainsFunc(p.exact().Names(), func(name string) bool { return len(name) > 1 }) {
		return text
	}
	if p.isReadFrom(text) {
		return text
	}
	rest, negative := strings.CutPrefix(text, "-")
	styled := "1*" + rest
	if negative {
		styled = "-" + styled
	}
	if p.isReadFrom(styled) {
		return styled
	}
	return text
}

func (p *Poly) isReadFrom(text string) bool {
	q, err := Parse(text, WithAlgebraic())
	return err == nil && q.Equal(p)
}

// Decimal returns p expanded, with each coefficient correctly rounded to the given places after the point,
// as in "1.414*x^2 - 0.333*y". A term that rounds to 0 is left out, and a power of π stays a factor in front.
func (p *Poly) Decimal(places int) string {
	return p.exact().Decimals(func(t sparse.Term) string { return number(t.Value()).Decimal(places) })
}

// LaTeX returns p for math mode.
func (p *Poly) LaTeX() string {
	names := p.Variables()
	for i, name := range names {
		names[i] = syntax.LaTeXName(name)
	}
	return p.write(numfield.LaTeX, names)
}
