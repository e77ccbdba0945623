package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// latexText makes words safe outside math mode.
var latexText = strings.NewReplacer(
	"f(Rx) = g(x)", "$f(Rx) = g(x)$", `\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`,
	"%", `\%`, "_", `\_`, "^", `\^{}`, "~", `\~{}`, "--", "-{}-",
)

// latexMatrix uses an array, since amsmath's matrices stop at ten columns.
func latexMatrix(rows [][]string) string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = "  " + strings.Join(row, " & ")
	}
	return `\left(\begin{array}{` + strings.Repeat("c", len(rows)) + "}\n" + strings.Join(lines, " \\\\\n") + "\n\\end{array}\\right)"
}

func latexNumbers(rows [][]algnum.Number) [][]string {
	out := make([][]string, len(rows))
	for i, row := range rows {
		for _, x := range row {
			out[i] = append(out[i], x.LaTeX())
		}
	}
	return out
}

// latexBound writes 1.234e-05 with a power of ten.
func latexBound(text string) string {
	digits, exponent, _ := strings.Cut(text, "e")
	if power, err := strconv.Atoi(exponent); err == nil && power != 0 {
		return fmt.Sprintf(`%s \cdot 10^{%d}`, digits, power)
	}
	return digits
}

// latex returns a paragraph for a paper. It uses only plain LaTeX commands.
func (r report) latex() string {
	var b strings.Builder
	names := make([]string, len(r.variables))
	for i, name := range r.variables {
		names[i] = syntax.LaTeXName(name)
	}
	if fmt.Fprintf(&b, "Let $x = (%s)$,\n", strings.Join(names, ", ")); r.f.Rounding() == nil && r.g.Rounding() == nil {
		fmt.Fprintf(&b, "\\[ f = %s \\]\nand\n\\[ g = %s. \\]\n", r.f.LaTeX(), r.g.LaTeX())
	} else {
		b.WriteString("and let $f$ and $g$ be as given.\n") // only their roundings are known here
	}
	kind := "orthogonal matrix"
	if r.proper {
		kind = "rotation"
	}
	switch r.verdict {
	case "equivalent":
		fmt.Fprintf(&b, "Then $f(Rx) = g(x)$ for the %s\n", kind)
	case "inequivalent":
		fmt.Fprintf(&b, "No %s $R$ has $f(Rx) = g(x)$.\n", kind)
	case "approximate":
		b.WriteString("Then $f(Rx) \\approx g(x)$ for\n")
	default:
		b.WriteString("It is undecided whether $f(Rx) = g(x)$ for some $R$.\n")
	}
	if len(r.exact) > 0 {
		fmt.Fprintf(&b, "\\[ R = %s. \\]\n", latexMatrix(latexNumbers(r.exact)))
	} else if len(r.decimal) > 0 {
		fmt.Fprintf(&b, "\\[ R \\approx %s. \\]\n", latexMatrix(r.decimal))
	}
	if r.residual != "" {
		fmt.Fprintf(&b, "Here $\\|f(Rx) - g(x)\\| \\le %s$.\n", latexBound(r.residual))
	}
	if r.orthogonality != "" {
		fmt.Fprintf(&b, "Also $\\|R^T R - I\\| \\le %s$.\n", latexBound(r.orthogonality))
	}
	fmt.Fprintln(&b, latexText.Replace(r.reason))
	return b.String()
}
