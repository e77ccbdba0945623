// Package latex sets words and formulas for an article. It uses only commands that need no package.
package latex

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/text/syntax"
)

// Text makes words safe outside math mode.
func Text(words string) string { return escapes.Replace(words) }

var escapes = strings.NewReplacer(
	"f(Rx) = g(x)", `$f(R\mathbf{x}) = g(\mathbf{x})$`, "·", `$\cdot$`, ">", "$>$", "<", "$<$", "|", "$|$",
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`,
	"%", `\%`, "_", `\_`, "^", `\^{}`, "~", `\~{}`, "--", "-{}-",
)

// Claim writes an identity such as f(Rx + b) = c·g(x) for math mode.
func Claim(identity string) string {
	return strings.NewReplacer("x", `\mathbf{x}`, "·", `\,`).Replace(identity)
}

// These enclose formulas that take several lines, with room between those for fractions.
const paragraph, endParagraph = `\begin{flushleft}\lineskip=1ex\lineskiplimit=1ex`, "\n\\end{flushleft}\n"

// lineWidth is about how many digits fit on a line of an article.
const lineWidth = 62

var (
	fraction = regexp.MustCompile(`\\frac\{([^{}]*)\}\{([^{}]*)\}`)
	markup   = regexp.MustCompile(`\\(left|right|big[lr]|mathit|mathrm)|[{}^_ ]`)
	command  = regexp.MustCompile(`\\[a-zA-Z]+`)
)

// Width estimates how many digits wide a formula is.
func Width(formula string) int {
	formula = fraction.ReplaceAllStringFunc(formula, func(text string) string {
		m := fraction.FindStringSubmatch(text)
		return strings.Repeat("0", max(len(m[1]), len(m[2])))
	})
	signs := strings.Count(formula, " + ") + strings.Count(formula, " - ") // each has room around it
	return len(command.ReplaceAllString(markup.ReplaceAllString(formula, ""), "00")) + 3*signs/2
}

// Display sets a formula on a line of its own. A long one becomes a paragraph,
// which TeX breaks after its signs, within numbers that are longer than a line, and between pages.
func Display(formula string) string {
	if Width(formula) <= lineWidth {
		return `\[ ` + formula + " \\]\n"
	}
	const sourceWidth = 100
	var b strings.Builder
	column := 0
	for word := range strings.SplitSeq(breakable(formula), " ") {
		if column += len(word) + 1; column > sourceWidth && (word == "+" || word == "-" || word == `\allowbreak`) {
			b.WriteString("\n")
			column = 0
		}
		b.WriteString(" " + word)
	}
	return paragraph + "\n$\\displaystyle" + b.String() + "$" + endParagraph
}

var longNumber = regexp.MustCompile(fmt.Sprintf(`\d{%d,}`, lineWidth))

// breakable lets a line end within each number that is longer than one. A fraction of such gets a slash.
func breakable(formula string) string {
	formula = fraction.ReplaceAllStringFunc(formula, func(text string) string {
		if !longNumber.MatchString(text) {
			return text
		}
		return fraction.ReplaceAllString(text, `($1/ \allowbreak $2)`)
	})
	return longNumber.ReplaceAllStringFunc(formula, func(digits string) string {
		const group = 10
		var groups []string
		for ; len(digits) > group; digits = digits[group:] {
			groups = append(groups, digits[:group])
		}
		return strings.Join(append(groups, digits), ` \allowbreak `)
	})
}

// Matrix sets "name relation matrix", and then some punctuation. One that is too wide
// is given entry by entry. It uses an array, since amsmath's matrices stop at ten columns.
func Matrix(name, relation string, rows [][]string, after string) string {
	lines, entries, widths := make([]string, len(rows)), []string{}, make([]int, len(rows))
	for i, row := range rows {
		lines[i] = "  " + strings.Join(row, " & ")
		for j, entry := range row {
			widths[j] = max(widths[j], Width(entry)+2)
			entries = append(entries, fmt.Sprintf("$%s_{%d,%d} %s %s$", name, i+1, j+1, relation, entry))
		}
	}
	total := 0
	for _, width := range widths {
		total += width
	}
	if total > lineWidth {
		return paragraph + "\\relpenalty=10000\n" + strings.Join(entries, ",\\quad\n") + after + endParagraph
	}
	newRow := " \\\\\n"
	if body := strings.Join(lines, ""); strings.Contains(body, `\frac`) || strings.Contains(body, `\sqrt`) {
		newRow = " \\\\[1ex]\n"
	}
	return fmt.Sprintf("\\[ %s %s \\left(\\begin{array}{%s}\n%s\n\\end{array}\\right)%s \\]\n",
		name, relation, strings.Repeat("c", len(rows)), strings.Join(lines, newRow), after)
}

// Names lists variables in running text.
func Names(names []string) string {
	out := make([]string, len(names))
	for i, name := range names {
		out[i] = "$" + syntax.LaTeXName(name) + "$"
	}
	return strings.Join(out, ", ")
}

// Decimal writes 1.234e-05 with a power of ten.
func Decimal(text string) string {
	digits, exponent, _ := strings.Cut(text, "e")
	if power, err := strconv.Atoi(exponent); err == nil && power != 0 {
		return fmt.Sprintf(`%s \cdot 10^{%d}`, digits, power)
	}
	return digits
}
