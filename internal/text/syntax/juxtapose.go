package syntax

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// Two things side by side are a product only in the shapes in which people write
// products: 2x, x y, 3(x - 2), (x + 1)(y - 3), 2 alpha beta. Text is full of other
// things that stand side by side: words, labels, citations, calls and table cells.
// This file tells them apart, and refuses whatever it cannot.

// juxtaposed multiplies v by a factor that follows it without a sign.
func (p *parser) juxtaposed(v value, divided bool) value {
	t, last := p.tok, p.last
	p.checkGap(t)
	p.checkLeftFactor(last, t)
	p.checkRightFactor(last, t)
	if last.kind == number && t.kind == name {
		p.checkNotPowerOfTen(last, t)
	}
	w := p.power()
	if !divided && t.kind != frac && t.kind != vulgar {
		return p.Times(v, w)
	}
	_, isFraction := p.Rational(w)
	afterNumber := p.IsConstant(v) && last.kind == number
	// A variable in a denominator gives no polynomial, so only a constant is always in doubt.
	switch {
	case !divided:
	case !p.IsConstant(w) && afterNumber: // 1/2x
	case !p.IsConstant(w) && p.standsApart(t): // a/2 x
		p.checkNotDenominator(v, w, t)
	default:
		p.fail(t.at, factorOrDenominator)
	}
	if isFraction && afterNumber {
		p.fail(last.at, "a number before a fraction could be a mixed number or a product; write + or *")
	}
	return p.Times(v, w)
}

// standsApart reports whether a space that counts comes before a factor. Then it may multiply
// a fraction before it, as in Mathematica's a/4 x^4. To TeX a space means nothing.
func (p *parser) standsApart(t token) bool { return t.blank && (!p.latex || p.wolfram) }

// checkGap refuses a factor that stands further off than factors do.
func (p *parser) checkGap(t token) {
	switch {
	case t.broken || t.newlines > 0 && p.depth == 0 && !p.math:
		p.fail(t.at, "a new line starts without an operator: this could be a second polynomial or a product; "+
			"give one polynomial at a time, or write *")
	case t.wide && t.newlines == 0 && !p.flattened:
		p.fail(t.at, "after so wide a gap this could be a factor, a label or a second polynomial; "+
			"write * before it, or remove it")
	}
}

// checkLeftFactor refuses a token that is unlikely to end a factor.
func (p *parser) checkLeftFactor(last, next token) {
	if last.kind == name && (next.spaced || last.prose || last.primed()) {
		p.checkNotWord(last)
	}
	if last.kind == shut && last.text == ")" {
		p.checkNotCast(last)
	}
}

// checkNotCast refuses a word alone in the brackets that a token closes, as in (double)x.
func (p *parser) checkNotCast(closing token) {
	const longestCast = 40
	m := endsInCast.FindStringSubmatch(p.text[max(0, closing.to-longestCast):closing.to])
	if m == nil {
		return
	}
	cast, word := m[0], m[1]
	if !p.isKnown(word) && !greek[word] && !p.isCalled(closing.to-len(cast)) {
		p.fail(closing.at, quote(cast)+" could be a factor, a remark or a type; write * after it, or remove it")
	}
}

var endsInCast = regexp.MustCompile(`\( *(\pL{3,}) *\)$`)

// isCalled reports whether the bracket at an offset holds the arguments of a name.
func (p *parser) isCalled(at int) bool {
	r, _ := utf8.DecodeLastRuneInString(p.text[:at])
	return unicode.IsLetter(r)
}

// checkRightFactor refuses a token that is unlikely to start a factor.
func (p *parser) checkRightFactor(last, t token) {
	both := func() string { return quote(p.text[last.at:t.to]) }
	followsSubscript := last.kind == name && last.index != "" && isDigit(p.byteAt(t.at-1))
	switch {
	case t.kind == number && last.kind == number:
		p.fail(t.at, "two numbers have no operator between them; remove the space, or write * or +")
	case t.kind == number:
		p.fail(t.at, fmt.Sprintf("%s could be a factor, an exponent or a subscript; write *, ^ or _ before it",
			p.spelled(t)))
	case t.kind == open:
		p.checkNotLabel(last, t)
	case t.kind != name || p.declared != nil:
	case t.spaced || t.prose:
		p.checkNotWord(t)
	case followsSubscript && p.star && !p.latex: // a program could call one variable x_1a
		p.fail(last.at, fmt.Sprintf("%s could be one variable or a product; %s", both(), settle))
	case last.kind == number && t.index == "" && imaginaryUnits[t.text] && p.star:
		p.fail(last.at, fmt.Sprintf("%s could be an imaginary number or a product; %s", both(), settle))
	case last.kind == number && p.isTypeSuffix(last, t):
		p.fail(last.at, fmt.Sprintf("%s could be a number with a suffix for its type, or a product with %s; "+
			"remove the suffix, or write *", both(), t.text))
	case last.kind == number:
		p.checkNotSuffix(last, t)
	}
}

var (
	imaginaryUnits = wordSet("i j J")
	typeSuffix     = regexp.MustCompile(`^([fFdDlLuUmMn]|[uU]?(ll|LL)|ul|UL|[fiu](16|32|64|128))$`)
)

// isTypeSuffix reports whether a name that touches a number could be like the f of 2.5f.
func (p *parser) isTypeSuffix(number, t token) bool {
	if t.index != "" || !typeSuffix.MatchString(t.text) || p.isKnown(t.text) || p.standalone[t.text] {
		return false
	}
	// Program text writes its product signs. A float with f is suspect even without any.
	return p.star || strings.Contains(number.text, ".") && strings.HasPrefix(strings.ToLower(t.text), "f")
}

// isKnown reports whether a name is declared or defined.
func (p *parser) isKnown(key string) bool { return p.declared[key] || p.defined[key] != nil }

// checkNotWord refuses a name beside another factor, unless it is a symbol or the
// text shows it to be a variable.
func (p *parser) checkNotWord(t token) {
	key := t.key()
	if p.declared != nil || p.isKnown(key) || p.operand[key] && !keywords[key] || p.isSymbol(t) {
		return
	}
	_, isConstant := p.constantNamed(key)
	isCalledOnConstants := constantFunctionNamed(key) != nil && !p.notCalled[key]
	if isConstant || alwaysFunction(key) || isCalledOnConstants {
		return // what reads the name knows more
	}
	if !t.whole && !keywords[key] && len(p.variables(t)) > 1 {
		return // a product such as xy
	}
	p.fail(t.at, quote(key)+" could be a variable that multiplies its neighbour, or a word; "+
		"write * if it is a variable, or declare the variables, and otherwise remove it")
}

// component matches names such as px, Sz and dy.
var component = regexp.MustCompile(`^\pL[xyz]\d*$`)

// isSymbol reports whether a name is made as mathematical symbols are.
func (p *parser) isSymbol(t token) bool {
	stem := t.stem()
	switch {
	case utf8.RuneCountInString(stem) == 1 && !isIdeograph(stem), greek[stem]:
		return true
	case t.prose:
		return false
	case t.whole, !hasOnly(t.index, "'") && p.text[t.at+len(t.text)] == '_': // \mathit{foo} and foo_1
		return true
	case stem != t.text || t.index != "" && !t.primed():
		return p.stems[stem] > 1 // var1 and var2, but not eq1
	}
	return component.MatchString(t.text) && !keywords[t.text]
}

func isIdeograph(letter string) bool {
	r, _ := utf8.DecodeRuneInString(letter)
	return unicode.Is(unicode.Lo, r)
}

// keywords are words of programs and of prose that come before or after a formula.
var keywords = wordSet(`return function def end print printf echo output result let Let set Set where Where with when
	for if If then else and or not is are be by my the The of to in on at as we We so vs plot solve Solve
	double float int real const var`)

// checkNotKeyword refuses a word before a sign that reads as a statement, as in print -x.
func (p *parser) checkNotKeyword(t token) {
	if t.kind != name || p.declared != nil || p.isKnown(t.key()) || p.operand[t.key()] || p.isSymbol(t) {
		return
	}
	ahead := p.scanner
	sign := ahead.next()
	touchesNext := sign.spaced && p.byteAt(sign.to) != ' '
	if sign.isSign() && (keywords[t.key()] || touchesNext || sign.newlines > 0) {
		p.checkNotWord(t)
	}
}

const (
	opening = `^(?:\\left)?[(\[]\s*`
	closing = `\s*(?:\\right)?[)\]]`
)

var (
	// numberLabel matches (3), [12], (2.1), (3-4), (1a), (A.2) and (5').
	numberLabel = regexp.MustCompile(opening + `(?:[A-Z]\.|[A-Z]{1,3}[-.])?` +
		`\d+(?:[-–.]\d+)*(?:\.?([a-z]))?['′*]*` + closing)
	// nameLabel matches (a), (iv), (ellipse), (A1) and [Smith01].
	nameLabel = regexp.MustCompile(opening + `(\pL+\d*[a-z]?)` + closing)
	// wordLabel matches (Fermat-Euler) and (3-fold).
	wordLabel = regexp.MustCompile(opening + `[\pL\d]+(?:[-–/][\pL\d]+)+` + closing)
	longWord  = regexp.MustCompile(`\pL{3,}`)
)

// labelAt returns the bracket that t opens, if it looks like a label or a citation.
func (p *parser) labelAt(t token) string {
	text := p.textFrom(t)
	isVariable := func(name string) bool { return p.isKnown(name) || p.letters[name] > 1 || p.operand[name] }
	if m := numberLabel.FindStringSubmatch(text); m != nil && !isVariable(m[1]) {
		return m[0]
	}
	if m := nameLabel.FindStringSubmatch(text); m != nil && !isVariable(m[1]) && !hasOnly(m[1], "xyz") {
		return m[0]
	}
	label := wordLabel.FindString(text)
	isProse := func(word string) bool {
		isMarkup := word == "left" || word == "right"
		return !isVariable(word) && !greek[word] && !hasOnly(word, "xyz") && !isMarkup
	}
	if slices.ContainsFunc(longWord.FindAllString(label, -1), isProse) {
		return label
	}
	return ""
}

// checkNotLabel refuses a bracket after a factor that could be a label.
func (p *parser) checkNotLabel(last, t token) {
	if t.text == "{" && !p.latex && last.kind == name {
		p.fail(t.at, "these braces could hold a factor or the body of "+p.spelled(last)+"; write *, "+
			"or give the polynomial alone")
	}
	if label := p.labelAt(t); label != "" && (t.spaced || !p.continuesAsProduct(t.at+len(label))) {
		p.fail(t.at, quote(label)+" could be a factor or a label; write * before it, or remove it")
	}
}

// continuesAsProduct reports whether a factor or an exponent touches the offset.
func (p *parser) continuesAsProduct(at int) bool {
	ahead := p.scanner
	ahead.pos = at
	t := ahead.next()
	return !t.spaced && (t.kind == name || t.kind == open || t.isExponent())
}

var listNumber = regexp.MustCompile(`^\d{1,3}\.(?:[ \t\n]|\\[ ,;]|\\q?quad)`)

// checkNoLeadingLabel refuses what could number a formula: (3), [1], (a), 1. or a
// line with a count.
func (p *parser) checkNoLeadingLabel() {
	t, ahead := p.tok, p.scanner
	if t.kind == open {
		label := p.labelAt(t)
		ahead.pos = t.at + len(label)
		next := ahead.next()
		isOperand := next.isOperator() || next.kind == end || next.isSign() && !next.spaced
		// A text that puts its other coefficients in brackets too means a factor.
		if label != "" && !isOperand && !p.bracketsNumbers {
			p.fail(t.at, quote(label)+" could be a label or a part of the polynomial; remove it, or its brackets")
		}
	}
	if t.kind != number {
		return
	}
	next := ahead.next()
	// Mathematica writes 2. x, but then the other coefficients have points too.
	isOperand := next.kind == end || next.kind == times || next.kind == divide
	if listNumber.MatchString(p.textFrom(t)) && p.points < 2 && !isOperand {
		p.fail(t.at, p.spelled(t)+" could number an item or be a part of the polynomial; remove it, or its point")
	}
	isAloneOnLine := integer.IsDigits(t.text) && next.isSign() && next.newlines > 0
	linesCount := !p.math && !p.flattened // TeX and a layout in two dimensions wrap anywhere
	if isAloneOnLine && linesCount && !p.oneTermToALine(next) {
		p.fail(t.at, "a number alone on the first line could count the polynomials or be a term; "+
			"remove it, or join the lines")
	}
}

// oneTermToALine reports whether the line that starts with a sign is one term of a
// column of terms, each with a space after its sign.
func (p *parser) oneTermToALine(sign token) bool {
	line, _, _ := strings.Cut(p.text[sign.to:], "\n")
	return (sign.kind == plus || strings.HasPrefix(line, " ")) && !strings.ContainsAny(line, "+-;")
}
