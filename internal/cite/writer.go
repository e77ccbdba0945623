package cite

import (
	"context"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/text/latex"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// A writer words sentences about a question, as plain text or as LaTeX.
type writer struct {
	Question
	ctx   context.Context
	style numfield.Style
	// members returns the monomial in the parameters that each member is the coefficient of.
	members func() []sparse.Monomial
}

// write returns what say has to say, between the remarks that any statement on the question needs.
func write(ctx context.Context, q Question, style numfield.Style, say func(*writer) []string) string {
	w := &writer{q, ctx, style, sync.OnceValue(func() []sparse.Monomial {
		_, monomials := sparse.ByParameters(q.Parameters, q.F, q.G)
		return monomials
	})}
	sentences := say(w)
	if q.Remark != "" {
		sentences = append(sentences, w.words(q.Remark))
	}
	return strings.Trim(afterDisplay.ReplaceAllString(strings.Join(sentences, "\n"), "\n$1"), "\n")
}

// afterDisplay matches what would leave a gap after a display, which ends its own line.
var afterDisplay = regexp.MustCompile(`\n(?:\n| (\S))`)

func (w *writer) pick(plain, typeset string) string {
	if w.style == numfield.LaTeX {
		return typeset
	}
	return plain
}

// words makes plain text safe.
func (w *writer) words(text string) string { return w.pick(text, latex.Text(text)) }

// math sets a formula within a sentence.
func (w *writer) math(text string) string { return w.pick(text, "$"+text+"$") }

// These are about how many characters a formula may have within a sentence. TeX justifies its lines and
// breaks no fraction, so there a formula of over half a line often runs into the margin.
const longestInline, longestTypeset = 50, 30

func (w *writer) isLong(text string) bool {
	if w.style == numfield.LaTeX {
		return latex.Width(text) > longestTypeset
	}
	return len([]rune(text)) > longestInline
}

// set appends a formula and some punctuation to the words before it, on a line of its own if it is long.
func (w *writer) set(before, text, punctuation string) string {
	if !w.isLong(text) {
		return strings.TrimPrefix(before+" ", " ") + w.math(text) + punctuation
	}
	return before + "\n" + w.pick("  "+text+punctuation+"\n", latex.Display(text+punctuation))
}

// sub and sup write an index and an exponent.
func (w *writer) sub(k int) string {
	return w.pick(inDigits(k, "₀₁₂₃₄₅₆₇₈₉"), "_{"+strconv.Itoa(k)+"}")
}

func (w *writer) sup(k int) string {
	if k == 1 {
		return ""
	}
	return w.pick(inDigits(k, "⁰¹²³⁴⁵⁶⁷⁸⁹"), "^{"+strconv.Itoa(k)+"}")
}

// inDigits writes k ≥ 0 with other digits.
func inDigits(k int, digits string) string {
	return strings.Map(func(r rune) rune { return []rune(digits)[r-'0'] }, strconv.Itoa(k))
}

// list joins items as in "a, b and c".
func list(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// names returns those of all the variables and parameters, for formulas.
func (w *writer) names() []string {
	names := slices.Clone(w.F.Names())
	for i, name := range names {
		names[i] = w.pick(name, syntax.LaTeXName(name))
	}
	return names
}

// monomial writes one in the variables and parameters.
func (w *writer) monomial(m sparse.Monomial) string {
	term := sparse.Term{Monomial: m, Degree: m.Degree(), Coef: big.NewRat(1, 1)}
	return sparse.New(w.F.Names(), []sparse.Term{term}, sparse.Blur{}).Text(w.ctx, w.style, w.names())
}

// withoutPi says that the power of π is left out, if there is one.
func (w *writer) withoutPi() []string {
	if w.pi() == nil {
		return nil
	}
	power := w.pi().RatString()
	factor := w.pick("π^("+power+")", `\pi^{`+power+"}")
	if power == "1" {
		factor = w.pick("π", `\pi`)
	}
	return []string{"Divide " + w.math("f") + " and " + w.math("g") + " by " + w.math(factor) + "."}
}
