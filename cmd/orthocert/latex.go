package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// latexText makes words safe outside math mode.
var latexText = strings.NewReplacer(
	"f(Rx) = g(x)", `$f(R\mathbf{x}) = g(\mathbf{x})$`, "·", `$\cdot$`, ">", "$>$", "<", "$<$", "|", "$|$", `\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`,
	"%", `\%`, "_", `\_`, "^", `\^{}`, "~", `\~{}`, "--", "-{}-",
)

// lineWidth is about how many digits fit on a line of an article.
const lineWidth = 62

var (
	latexFraction = regexp.MustCompile(`\\frac\{([^{}]*)\}\{([^{}]*)\}`)
	latexMarkup   = regexp.MustCompile(`\\(left|right|big[lr]|mathit|mathrm)|[{}^_ ]`)
	latexCommand  = regexp.MustCompile(`\\[a-zA-Z]+`)
)

// latexWidth estimates how many digits wide a formula is.
func latexWidth(formula string) int {
	formula = latexFraction.ReplaceAllStringFunc(formula, func(fraction string) string {
		m := latexFraction.FindStringSubmatch(fraction)
		return strings.Repeat("0", max(len(m[1]), len(m[2])))
	})
	signs := strings.Count(formula, " + ") + strings.Count(formula, " - ") // each has room around it
	return len(latexCommand.ReplaceAllString(latexMarkup.ReplaceAllString(formula, ""), "00")) + 3*signs/2
}

// latexDisplay sets a formula on a line of its own. A long one becomes a paragraph,
// which TeX breaks after its signs, and between pages.
func latexDisplay(formula string) string {
	if latexWidth(formula) <= lineWidth {
		return `\[ ` + formula + " \\]\n"
	}
	const sourceWidth = 100
	var b strings.Builder
	column := 0
	for word := range strings.SplitSeq(formula, " ") {
		if column += len(word) + 1; column > sourceWidth && (word == "+" || word == "-") {
			b.WriteString("\n")
			column = 0
		}
		b.WriteString(" " + word)
	}
	return "\\begin{flushleft}\\lineskip=1ex\\lineskiplimit=1ex\n$\\displaystyle" + b.String() + "$\n\\end{flushleft}\n"
}

// latexMatrix sets "name relation matrix", and then some punctuation. One that is too wide
// is given entry by entry. It uses an array, since amsmath's matrices stop at ten columns.
func latexMatrix(name, relation string, rows [][]string, after string) string {
	lines, entries, widths := make([]string, len(rows)), []string{}, make([]int, len(rows))
	for i, row := range rows {
		lines[i] = "  " + strings.Join(row, " & ")
		for j, entry := range row {
			widths[j] = max(widths[j], latexWidth(entry)+2)
			entries = append(entries, fmt.Sprintf("$%s_{%d,%d} %s %s$", name, i+1, j+1, relation, entry))
		}
	}
	total := 0
	for _, width := range widths {
		total += width
	}
	if total > lineWidth {
		return "\\begin{flushleft}\\lineskip=1ex\\lineskiplimit=1ex\\relpenalty=10000\n" + strings.Join(entries, ",\\quad\n") + after + "\n\\end{flushleft}\n"
	}
	newRow := " \\\\\n"
	if body := strings.Join(lines, ""); strings.Contains(body, `\frac`) || strings.Contains(body, `\sqrt`) {
		newRow = " \\\\[1ex]\n"
	}
	return fmt.Sprintf("\\[ %s %s \\left(\\begin{array}{%s}\n%s\n\\end{array}\\right)%s \\]\n",
		name, relation, strings.Repeat("c", len(rows)), strings.Join(lines, newRow), after)
}

func latexNames(names []string) string {
	out := make([]string, len(names))
	for i, name := range names {
		out[i] = "$" + syntax.LaTeXName(name) + "$"
	}
	return strings.Join(out, ", ")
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
	fmt.Fprintf(&b, "Let $\\mathbf{x}$ be the column of the variables %s", latexNames(r.variables))
	if len(r.parameters) > 0 {
		fmt.Fprintf(&b, ", let %s be any numbers", latexNames(r.parameters))
	}
	if r.f.Rounding() == nil && r.g.Rounding() == nil {
		b.WriteString(", and let\n" + latexDisplay("f = "+r.f.LaTeX()) + "and\n" + latexDisplay("g = "+r.g.LaTeX()+"."))
	} else {
		b.WriteString(", and let $f$ and $g$ be as given.\n") // only their roundings are known here
	}
	kind := "orthogonal matrix"
	if r.group.Proper {
		kind = "rotation"
	}
	claim := strings.NewReplacer("x", `\mathbf{x}`, "·", `\,`).Replace(r.group.UpTo.Claim())
	switch r.verdict {
	case "equivalent":
		fmt.Fprintf(&b, "Then $%s$ for the %s\n", claim, kind)
	case "inequivalent":
		fmt.Fprintf(&b, "No %s $R$ has $%s$.\n", kind, claim)
	case "approximate":
		fmt.Fprintf(&b, "Then $%s$ for\n", strings.Replace(claim, "=", `\approx`, 1))
	default:
		fmt.Fprintf(&b, "It is undecided whether $%s$ for some $R$.\n", claim)
	}
	ending := func(last bool) string { return map[bool]string{true: ".", false: ","}[last] }
	if len(r.exact) > 0 {
		b.WriteString(latexMatrix("R", "=", spelledRows(r.exact, numfield.LaTeX), ending(r.motion == nil)))
	} else if len(r.decimal) > 0 {
		b.WriteString(latexMatrix("R", `\approx`, r.decimal, ending(r.motion == nil)))
	}
	for i, q := range r.motion {
		if q.exact != nil {
			q.decimal = nil
		}
		b.WriteString(latexDisplay(strings.ReplaceAll(q.line(numfield.LaTeX, `\approx`), ", ", `,\allowbreak `) + ending(i+1 == len(r.motion))))
	}
	if r.residual != "" {
		fmt.Fprintf(&b, "Here $\\|%s\\| \\le %s$.\n", strings.Replace(claim, "=", "-", 1), latexBound(r.residual))
	}
	if r.orthogonality != "" {
		fmt.Fprintf(&b, "Also $\\|R^T R - I\\| \\le %s$.\n", latexBound(r.orthogonality))
	}
	fmt.Fprintln(&b, latexText.Replace(r.reason))
	return b.String()
}
