package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/text/table"
	"github.com/orthocert/orthocert/poly"
)

// A report is the result of equiv, for a person.
type report struct {
	verdict, reason string
	variables       []string
	f, g            *poly.Poly
	proper          bool
	exact           [][]algnum.Number
	decimal         [][]string
	residual        string // bounds for decimal, if R is not exact
	orthogonality   string
}

// Entries are shown exactly up to this degree of the field.
const readableDegree = 16

func exactReport(ctx context.Context, c *certify.Certificate, e equivFlags) (r report, err error) {
	r = report{verdict: c.Verdict().String(), reason: c.Reason(), variables: c.Variables(), proper: c.RotationsOnly()}
	r.f, r.g = c.Pair()
	if c.Verdict() != certify.Equivalent {
		r.decimal, r.residual = c.Nearest()
		return r, nil
	}
	degree := c.FieldDegree()
	if degree >= 1 && degree <= readableDegree {
		if r.exact, err = c.Algebraic(ctx); err != nil {
			return r, err
		}
	}
	if degree > 1 && slices.ContainsFunc(slices.Concat(table.Of(r.exact)...), func(text string) bool { return len(text) > 100 }) {
		r.exact = nil
	}
	if r.exact == nil && len(r.variables) > 0 {
		r.reason += " The exact form is in the certificate (--json)."
	}
	if !e.given("digits") {
		e.digits = 20
	}
	if degree != 1 || e.given("digits") {
		r.decimal, err = c.Decimal(ctx, e.digits)
	}
	return r, err
}

func approximateReport(ctx context.Context, a *certify.Approximation) (r report, err error) {
	r = report{verdict: "undecided", reason: a.Reason(), variables: a.Variables()}
	if r.f, r.g = a.Pair(); a.WithinTolerance() {
		r.verdict = "approximate"
	}
	r.decimal, r.residual, r.orthogonality, err = a.Decimal(ctx)
	return r, err
}

func (r report) text() string {
	var b strings.Builder
	fmt.Fprintln(&b, r.verdict)
	b.WriteString(r.asRead())
	if len(r.exact) > 0 || len(r.decimal) > 0 {
		fmt.Fprintf(&b, "\nx = (%s)\n", strings.Join(r.variables, ", "))
	}
	if len(r.exact) > 0 {
		fmt.Fprintf(&b, "R =\n%s\n", table.Matrix(table.Of(r.exact), "  "))
	}
	if len(r.decimal) > 0 {
		fmt.Fprintf(&b, "R ≈\n%s\n", table.Matrix(r.decimal, "  "))
	}
	if r.residual != "" {
		fmt.Fprintf(&b, "‖f(Rx) - g(x)‖ ≤ %s\n", r.residual)
	}
	if r.orthogonality != "" {
		fmt.Fprintf(&b, "‖RᵀR - I‖ ≤ %s\n", r.orthogonality)
	}
	fmt.Fprintf(&b, "\n%s\n", r.reason)
	return b.String()
}

// A polynomial is shown if it has at most this many terms and characters.
const shortTerms, shortText = 40, 240

// shortForm returns the text of p, or "" if that is long or would show a rounding.
func shortForm(p *poly.Poly) string {
	if p.Len() > shortTerms || p.Rounding() != nil {
		return ""
	}
	if text := strings.Replace(" "+p.String(), " 1*", " ", 1)[1:]; len(text) <= shortText {
		return text
	}
	return ""
}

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

// lonelyVariables says which variables occur in only one of f and g, which is often a slip.
func lonelyVariables(f, g *poly.Poly) (notes []string) {
	const shown = 8
	used := [2][]string{(*sparse.Poly)(f).Used(), (*sparse.Poly)(g).Used()}
	for i, names := range used {
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(used[1-i], name) })
		list := strings.Join(names[:min(len(names), shown)], ", ")
		switch {
		case len(names) == 1:
			notes = append(notes, fmt.Sprintf("The variable %s occurs only in %c.", list, "fg"[i]))
		case len(names) > shown:
			notes = append(notes, fmt.Sprintf("The variables %s and %d more occur only in %c.", list, len(names)-shown, "fg"[i]))
		case len(names) > 1:
			notes = append(notes, fmt.Sprintf("The variables %s occur only in %c.", list, "fg"[i]))
		}
	}
	return notes
}
