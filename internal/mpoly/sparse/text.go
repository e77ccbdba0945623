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
	times, open, shut, pi := "*", "^", "", PiName(p.names)
	if style == numfield.LaTeX {
		times, open, shut = " ", "^{", "}"
	}
	var b strings.Builder
	size := 0
	for _, t := range p.terms {
		size += (t.Height()+t.den().BitLen())*31/100 + 6*t.Monomial.Len() + 6
	}
	b.Grow(size)
	var monomial []byte
	for _, t := range p.terms {
		monomial = monomial[:0]
		for i := range t.Monomial.Len() {
			if i > 0 {
				monomial = append(monomial, times...)
			}
			power := t.Monomial.At(i)
			monomial = append(monomial, names[power.Var]...)
			if power.Exp > 1 {
				monomial = append(strconv.AppendInt(append(monomial, open...), int64(power.Exp), 10), shut...)
			}
		}
		if t.irrational == nil {
			style.WriteTerm(&b, t.Coef, string(monomial))
			continue
		}
		for _, s := range t.irrational.Summands(ctx, style, pi) {
			style.WriteTerm(&b, s.Times, style.Times(s.Product, string(monomial)))
		}
	}
	switch {
	case p.pi == nil:
		return b.String()
	case style == numfield.LaTeX:
		return strings.Replace(fmt.Sprintf(`\pi^{%s} \bigl(%s\bigr)`, p.pi.RatString(), &b), `\pi^{1} `, `\pi `, 1)
	}
	return strings.Replace(fmt.Sprintf("%s^(%s)*(%s)", pi, p.pi.RatString(), &b), pi+"^(1)*", pi+"*", 1)
}
