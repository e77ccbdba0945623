package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/text/table"
	"github.com/orthocert/orthocert/poly"
)

// A report is the result of equiv, for a person.
type report struct {
	verdict, reason       string
	refutation            *certify.Refutation // which stands in for the reason, if it is not nil
	variables, parameters []string
	f, g                  *poly.Poly
	group                 proof.Group
	exact                 [][]algnum.Number
	decimal               [][]string
	motion                []quantity
	residual              string // bounds for decimal, if R is not exact
	orthogonality         string
}

// A quantity is b, s or c. It has exact values, decimals or both.
type quantity struct {
	name    string
	exact   []algnum.Number
	decimal []string
}

// quantities lists the numbers of a motion that were free.
func quantities(free proof.Freedom, exact certify.Motion[algnum.Number], decimal certify.Motion[string]) (list []quantity) {
	for i, q := range []quantity{
		{"b", exact.Translation, decimal.Translation},
		{"s", []algnum.Number{exact.Scale}, []string{decimal.Scale}},
		{"c", []algnum.Number{exact.Factor}, []string{decimal.Factor}},
	} {
		if isKnown := exact.Scale.Sign() != 0; !isKnown || !areReadable(q.exact) {
			q.exact = nil
		}
		if q.exact != nil && !slices.ContainsFunc(q.exact, func(x algnum.Number) bool { _, ok := x.Rat(); return !ok }) {
			q.decimal = nil
		}
		if free.Has(1 << i) {
			list = append(list, q)
		}
	}
	return list
}

// line writes a quantity in a style, with the given sign for an approximation.
func (q quantity) line(style numfield.Style, about string) string {
	join := func(items []string) string {
		if q.name == "b" {
			return tuple(items)
		}
		return items[0]
	}
	text := q.name
	if q.exact != nil {
		text += " = " + join(spelledRows([][]algnum.Number{q.exact}, style)[0])
	}
	if q.decimal != nil {
		text += " " + about + " " + join(q.decimal)
	}
	return text
}

func exactReport(ctx context.Context, c *certify.Certificate, e equivFlags) (r report, err error) {
	r = report{verdict: c.Verdict().String(), reason: c.Reason(), variables: c.Variables(), parameters: c.Parameters()}
	r.group = proof.Group{Proper: c.RotationsOnly(), UpTo: proof.Freedom(c.UpTo())}
	r.f, r.g = c.Pair()
	if c.Verdict() != certify.Equivalent {
		r.decimal, r.residual = c.Nearest()
		return r, nil
	}
	if c.FieldDegree() > 0 {
		if r.exact, err = c.Algebraic(ctx); err != nil {
			return r, err
		}
	}
	if !areReadable(r.exact...) {
		r.exact = nil
	}
	if r.exact == nil && len(r.variables) > 0 {
		r.reason += " The exact form is in the certificate (--json)."
	}
	if c.FieldDegree() != 1 || e.given("digits") {
		if r.decimal, err = c.Decimal(ctx, e.places()); err != nil {
			return r, err
		}
	}
	exact, _ := c.Motion(ctx) // a polar proof may have none
	decimal, err := c.DecimalMotion(ctx, e.places())
	r.motion = quantities(r.group.UpTo, exact, decimal)
	return r, err
}

func approximateReport(ctx context.Context, a *certify.Approximation, e equivFlags) (r report, err error) {
	r = report{verdict: "undecided", reason: a.Reason(), variables: a.Variables()}
	r.f, r.g = a.Pair()
	r.parameters, r.group.Proper = r.f.Variables()[len(r.variables):], e.proper
	r.group.UpTo, _ = proof.ParseFreedom(strings.Fields(strings.Join(e.upTo, " ")))
	if _, refuted := a.AtLeast(); refuted {
		r.verdict = "inequivalent"
		return r, nil
	}
	if a.WithinTolerance() {
		r.verdict = "approximate"
	}
	r.motion = quantities(r.group.UpTo, certify.Motion[algnum.Number]{}, a.DecimalMotion())
	r.decimal, r.residual, r.orthogonality, err = a.Decimal(ctx)
	return r, err
}

// rowOrder says how a matrix is to be read.
func rowOrder(variables []string) string {
	return "Rows and columns are in the order " + strings.Join(variables, ", ") + "."
}

func (r report) text() string {
	var b strings.Builder
	fmt.Fprintln(&b, r.verdict)
	b.WriteString(r.asRead())
	if len(r.exact) > 0 || len(r.decimal) > 0 {
		fmt.Fprintf(&b, "\n%s\n", rowOrder(r.variables))
	}
	if len(r.exact) > 0 {
		fmt.Fprintf(&b, "R =\n%s\n", table.Matrix(spelledRows(r.exact, numfield.Plain), "  "))
	}
	if len(r.decimal) > 0 {
		fmt.Fprintf(&b, "R ≈\n%s\n", table.Matrix(r.decimal, "  "))
	}
	for _, q := range r.motion {
		fmt.Fprintln(&b, q.line(numfield.Plain, "≈"))
	}
	if r.residual != "" {
		fmt.Fprintf(&b, "‖%s‖ ≤ %s\n", strings.Replace(r.group.UpTo.Claim(), "=", "-", 1), r.residual)
	}
	if r.orthogonality != "" {
		fmt.Fprintf(&b, "‖RᵀR - I‖ ≤ %s\n", r.orthogonality)
	}
	fmt.Fprintf(&b, "\n%s\n", cmp.Or(r.refutation.String(), r.reason))
	return b.String()
}

// A polynomial is shown if it has at most this many terms and characters.
const shortTerms, shortText = 40, 240

// shortForm returns the text of p, or "" if that is long or would show a rounding.
func shortForm(p *poly.Poly) string {
	if p.Len() > shortTerms || p.Rounding() != nil {
		return ""
	}
	if text := plainForm(p); len(text) <= shortText {
		return text
	}
	return ""
}

// plainForm returns the text of p, without the "1*" that only tells a reader its style.
func plainForm(p *poly.Poly) string { return strings.Replace(" "+p.String(), " 1*", " ", 1)[1:] }

// asRead shows f and g, so that a misreading would be seen.
func (r report) asRead() (text string) {
	for i, p := range []*poly.Poly{r.f, r.g} {
		if short := shortForm(p); short != "" {
			text += fmt.Sprintf("%c = %s\n", "fg"[i], short)
		}
	}
	if text == "" {
		return ""
	}
	return "\n" + text
}
