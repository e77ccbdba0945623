package sparse

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/numfield"
)

// PiNames are the ways to write π, of which a text takes the first that is not a variable.
var PiNames = []string{"pi", "π", "Pi", "PI", "%pi"}

// PiName returns how to write π among the given variables.
func PiName(variables []string) string {
	return PiNames[slices.IndexFunc(PiNames, func(name string) bool { return !slices.Contains(variables, name) })]
}

// Text returns p expanded, with the given spellings of its variables. An irrational
// coefficient gives one term for each product of radicals in it.
func (p *Poly) Text(ctx context.Context, style numfield.Style, names []string) string {
	if p.Degree() < 0 {
		return "0"
	}
	var b strings.Builder
	size := 0
	for _, t := range p.terms {
		size += (t.Height()+t.den().BitLen())*31/100 + 6*t.Monomial.Len() + 6
	}
	b.Grow(size)
	pi := PiName(p.names)
	var monomial []byte
	for _, t := range p.terms {
		monomial = t.Monomial.appendText(monomial[:0], style, names)
		if t.irrational == nil {
			style.WriteTerm(&b, t.Coef, string(monomial))
			continue
		}
		for _, s := range t.irrational.Summands(ctx, style, pi) {
			style.WriteTerm(&b, s.Times, style.Times(s.Product, string(monomial)))
		}
	}
	return p.withPi(style, b.String())
}

// Decimals returns p expanded, with each coefficient as round writes it. A term that this makes 0 is left out.
func (p *Poly) Decimals(round func(Term) string) string {
	var b strings.Builder
	for _, t := range p.Terms() {
		digits, negative := strings.CutPrefix(round(t), "-")
		if strings.Trim(digits, "0.") == "" {
			continue
		}
		switch {
		case negative && b.Len() == 0:
			b.WriteString("-")
		case negative:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		b.WriteString(numfield.Plain.Times(digits, string(t.Monomial.appendText(nil, numfield.Plain, p.names))))
	}
	if b.Len() == 0 {
		return "0"
	}
	return p.withPi(numfield.Plain, b.String())
}

func (m Monomial) appendText(text []byte, style numfield.Style, names []string) []byte {
	times, open, shut := "*", "^", ""
	if style == numfield.LaTeX {
		times, open, shut = " ", "^{", "}"
	}
	for i := range m.Len() {
		if i > 0 {
			text = append(text, times...)
		}
		power := m.At(i)
		text = append(text, names[power.Var]...)
		if power.Exp > 1 {
			text = append(text, open...)
			text = strconv.AppendInt(text, int64(power.Exp), 10)
			text = append(text, shut...)
		}
	}
	return text
}

// withPi puts p's power of π, if it has one, before the text of its terms.
func (p *Poly) withPi(style numfield.Style, terms string) string {
	switch pi := PiName(p.names); {
	case p.pi == nil:
		return terms
	case style == numfield.LaTeX:
		return strings.Replace(fmt.Sprintf(`\pi^{%s} \bigl(%s\bigr)`, p.pi.RatString(), terms), `\pi^{1} `, `\pi `, 1)
	default:
		return strings.Replace(fmt.Sprintf("%s^(%s)*(%s)", pi, p.pi.RatString(), terms), pi+"^(1)*", pi+"*", 1)
	}
}
