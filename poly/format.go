package poly

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

func (p *Poly) write(names []string, term func(*strings.Builder, *big.Rat, string), times, open, shut string) string {
	if p.Len() == 0 {
		return "0"
	}
	var b strings.Builder
	var monomial []byte
	size := 0
	for _, t := range p.exact().Terms() {
		size += (t.Coef.Num().BitLen()+integer.Denom(t.Coef).BitLen())*31/100 + 6*t.Monomial.Len() + 6
	}
	b.Grow(size)
	for _, t := range p.exact().Terms() {
		monomial = monomial[:0]
		for i := range t.Monomial.Len() {
			if i > 0 {
				monomial = append(monomial, times...)
			}
			power := t.Monomial.At(i)
			if monomial = append(monomial, names[power.Var]...); power.Exp > 1 {
				monomial = append(strconv.AppendInt(append(monomial, open...), int64(power.Exp), 10), shut...)
			}
		}
		term(&b, t.Coef, string(monomial))
	}
	return b.String()
}

// String returns p expanded, with * and ^. [Parse] reads it back equal; it
// needs [WithVariables] only for names that it would refuse as ambiguous, such
// as xy or I. A text with no product in it may start with "1*" to show its style.
func (p *Poly) String() string {
	text := p.write(p.exact().Names(), integer.WriteTerm, "*", "^", "")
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
	q, err := Parse(text)
	return err == nil && q.Equal(p)
}

// LaTeX returns p for math mode.
func (p *Poly) LaTeX() string {
	names := p.Variables()
	for i, name := range names {
		names[i] = syntax.LaTeXName(name)
	}
	return p.write(names, integer.WriteLaTeXTerm, " ", "^{", "}")
}
