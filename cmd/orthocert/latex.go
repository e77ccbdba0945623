package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/internal/cite"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/text/latex"
)

// latex returns a paragraph for a paper. It uses only plain LaTeX commands.
func (r report) latex() string {
	var b strings.Builder
	fmt.Fprintf(&b, "Let $\\mathbf{x}$ be the column of the variables %s", latex.Names(r.variables))
	if len(r.parameters) > 0 {
		fmt.Fprintf(&b, ", let %s be any numbers", latex.Names(r.parameters))
	}
	if r.f.Rounding() == nil && r.g.Rounding() == nil {
		b.WriteString(", and let\n" + latex.Display("f = "+r.f.LaTeX()) + "and\n" + latex.Display("g = "+r.g.LaTeX()+"."))
	} else {
		b.WriteString(", and let $f$ and $g$ be as given.\n") // only their roundings are known here
	}
	kind := "orthogonal matrix"
	if r.group.Proper {
		kind = "rotation"
	}
	claim := latex.Claim(r.group.UpTo.Claim())
	switch r.verdict {
	case "equivalent":
		fmt.Fprintf(&b, "Then $%s$ for the %s\n", claim, kind)
	case "inequivalent":
		fmt.Fprintln(&b, cite.NewClaim(r.group.UpTo, r.f.Variables(), numfield.LaTeX).Denial(kind))
	case "approximate":
		fmt.Fprintf(&b, "Then $%s$ for\n", strings.Replace(claim, "=", `\approx`, 1))
	default:
		fmt.Fprintf(&b, "It is undecided whether $%s$ for some $R$.\n", claim)
	}
	ending := func(last bool) string { return map[bool]string{true: ".", false: ","}[last] }
	if len(r.exact) > 0 {
		b.WriteString(latex.Matrix("R", "=", spelledRows(r.exact, numfield.LaTeX), ending(r.motion == nil)))
	} else if len(r.decimal) > 0 {
		b.WriteString(latex.Matrix("R", `\approx`, r.decimal, ending(r.motion == nil)))
	}
	for i, q := range r.motion {
		if q.exact != nil {
			q.decimal = nil
		}
		b.WriteString(latex.Display(strings.ReplaceAll(q.line(numfield.LaTeX, `\approx`), ", ", `,\allowbreak `) + ending(i+1 == len(r.motion))))
	}
	if r.residual != "" {
		fmt.Fprintf(&b, "Here $\\|%s\\| \\le %s$.\n", strings.Replace(claim, "=", "-", 1), latex.Decimal(r.residual))
	}
	if r.orthogonality != "" {
		fmt.Fprintf(&b, "Also $\\|R^T R - I\\| \\le %s$.\n", latex.Decimal(r.orthogonality))
	}
	fmt.Fprintln(&b, cmp.Or(r.refutation.LaTeX(), latex.Text(r.reason)))
	return b.String()
}
