package syntax

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// Arithmetic forgets: x^0 is 1, two signs are one, and 3 - 2 is a single number. So a text in another
// notation can pass for a polynomial, and leave no trace of what it meant. The checks in this file have
// one principle. If a reading makes part of the text vanish or merge, in a way that nobody types on purpose,
// it comes with a warning that names the likely cause. If the text can hardly be a polynomial, it is refused.

// A loss is a way in which part of a text vanishes or merges. A text gets one warning for each.
type loss int

const (
	raisedLabel   loss = iota // O_4^0, (x^1)^2
	splitExponent             // 3^1/2
	computedIndex             // x[-1]
	droppedName               // x: y
	summedIndex               // Q_i Q_i
	addedNumbers              // 0.75 -0.25
	mergedSigns               // x +- y, z* + z
	splitNumber               // 1.5q0*x
	denominator               // p^2/2 m
	mergedLetters             // 𝐱 + x
	garbledLetter             // Î²
	hiddenSlot                // 2 #1^2
	cancelled                 // x*y - y*x
)

// warn records a loss at an offset in the scanned text, unless one of its kind is known.
func (s *source) warn(kind loss, at int, reason string) {
	if s.hasWarned(kind) {
		return
	}
	s.losses = append(s.losses, kind)
	s.warnings = append(s.warnings, s.errorAt(at, nil, reason).Error())
}

func (s *source) hasWarned(kind loss) bool { return slices.Contains(s.losses, kind) }

// Powers.

// checkPower looks at the power that starts with the token first, and has just been read.
func (p *parser) checkPower(first token, exponent value) {
	isZero, isOne := exponent.Is(0), exponent.Is(1)
	if !isZero && !isOne {
		return
	}
	warn := func(kind loss, cause string) {
		if !p.hasWarned(kind) {
			p.warn(kind, first.at, quote(p.text[first.at:p.last.to])+cause)
		}
	}
	if isOne && p.last.kind == number && p.tok.text == "/" && !p.tok.spaced && isDigit(p.byteAt(p.tok.to)) {
		warn(splitExponent, " is divided by the number after it; for a root, put the fraction in parentheses")
	}
	base, isName := p.loneName(first)
	if !isName || p.defined[base.key()] != nil {
		return
	}
	switch {
	case isZero && !p.isPadding(base):
		warn(raisedLabel, " is read as the power 0, which is 1; if the raised number is a label, "+
			"as of a Stevens operator, a harmonic or a component, give each symbol a name of its own")
	case p.isRaisedAgain(first) || p.isFollowedBy(base):
		warn(raisedLabel, " is read as a power, though ^0 and ^1 are rarely written; "+
			"if the raised number is an index, write it as a subscript")
	}
}

// loneName returns the name that is the whole base of a power, as in x^2 and {x}^2, given its first token.
func (p *parser) loneName(first token) (base token, ok bool) {
	ahead := p.scanner
	ahead.pos = first.to
	base = first
	if first.kind == open {
		base = ahead.next()
		if ahead.next().kind != shut {
			return base, false
		}
	}
	isRaised := base.power != "" || ahead.next().isExponent()
	return base, base.kind == name && isRaised
}

// isPadding reports whether the power 0 of a name is as programs and tables write it, to give each term every variable.
func (p *parser) isPadding(t token) bool {
	stem := t.stem()
	isLowerCase := 'a' <= stem[0] && stem[0] <= 'z' && !greek[stem]
	switch {
	case t.letterIndex() != "":
		return false
	case hasOnly(stem, "xyzX"), isLetterOf(t.key(), "wuvtYZ"): // Y_2^0 is a harmonic
		return true
	case p.star && isLowerCase:
		return true
	}
	// A plain name that occurs again is a variable. With an index, the two could be O_4^0 and O_4^4.
	return stem == t.key() && p.letters[stem] > 1
}

// isRaisedAgain reports whether the power that has just been read is alone in brackets that have an exponent.
func (p *parser) isRaisedAgain(first token) bool {
	ahead := p.scanner
	before := strings.TrimRight(p.text[:first.at], " ")
	return strings.HasSuffix(before, "(") && p.tok.kind == shut && ahead.next().isExponent()
}

// isFollowedBy reports whether the next factor is a name again.
func (p *parser) isFollowedBy(base token) bool {
	next, ahead := p.tok, p.scanner
	if next.kind == times {
		next = ahead.next()
	}
	return next.kind == name && next.key() == base.key()
}

// Indices.

// dummyIndex matches the subscripts that are summed over by convention.
var dummyIndex = regexp.MustCompile(`^(?:[ijkl]+[mn]*|[mn]{1,2}|[abcd]{2,}|\p{Greek}+)$`)

// notIndices are the words that it matches too.
var notIndices = wordSet("in kin lin lim add bad")

// A subscripted is a factor whose subscript has letters.
type subscripted struct {
	key, letters string
	isDummy      bool
}

// sharesIndex reports whether two factors have a letter that is summed over. A single letter such as a is
// more often a label, so it counts only beside an index such as ab.
func (a subscripted) sharesIndex(b subscripted) bool {
	counts := func(f, other subscripted) bool { return f.isDummy || other.isDummy && len(f.letters) == 1 }
	return counts(a, b) && counts(b, a) && strings.ContainsAny(a.letters, b.letters)
}

// noteIndex looks at a factor with a subscript. The earlier ones of its product are in p.subscripted.
func (p *parser) noteIndex(t token) {
	letters := strings.ReplaceAll(t.letterIndex(), "_", "")
	if letters == "" || p.declared != nil || p.hasWarned(summedIndex) {
		return
	}
	factor := subscripted{t.key(), letters, dummyIndex.MatchString(letters) && !notIndices[letters]}
	isTrace := factor.isDummy && len(letters) == 2 && letters[0] == letters[1]
	// A program squares by m_a*m_a, and S_x S_x is a product of operators. But Q_a Q_a is a sum.
	isTwice := func(earlier subscripted) bool {
		return earlier.key == factor.key && !p.star && !hasOnly(letters, "xyz")
	}
	repeats := slices.ContainsFunc(p.subscripted, factor.sharesIndex) || slices.ContainsFunc(p.subscripted, isTwice)
	if isTrace || repeats {
		p.warn(summedIndex, t.at, "an index is repeated in this product, "+
			"and "+p.spelled(t)+" is read as one variable; "+
			"nothing is summed over indices, so write the sum out, or declare the variables")
	}
	const mostCompared = 16 // so that a long product takes linear time
	if len(p.subscripted) < mostCompared {
		p.subscripted = append(p.subscripted, factor)
	}
}

// shiftedIndex matches [-1], (-1) and [i+1].
var shiftedIndex = regexp.MustCompile(`^(?:\[ *[ijklmn]? *[-+] *\d+ *\]|\(-\d+\))`)

// checkNotIndex looks at the present token, a bracket that touches the name t and is read as a factor.
func (p *parser) checkNotIndex(t token) {
	if index := shiftedIndex.FindString(p.textFrom(p.tok)); index != "" {
		p.warn(computedIndex, t.at, quote(p.text[t.at:t.to]+index)+" is read as a product; "+
			"an index can only be digits or a name")
	}
}

// Sums and signs.

// checkAddedNumbers looks at the sign between two terms that are both numbers.
func (p *parser) checkAddedNumbers(signAt int) {
	ahead := p.scanner
	ahead.pos = signAt
	ahead.next()
	next := ahead.next()
	if strings.HasPrefix(p.text[signAt:], "+-") {
		p.warnOfDoubleSign(signAt)
	}
	startsEntry := !next.blank && unicode.IsSpace(rune(p.byteAt(signAt-1)))
	hasNoNames := len(p.letters) == 0
	amongDecimals := p.points > 0 && strings.Contains(next.text, ".")
	if hasNoNames && !next.blank || startsEntry && amongDecimals {
		p.warn(addedNumbers, signAt, "the numbers beside this sign are added into one constant; "+
			"if they are a row or a list of coefficients, write each with its monomial")
	}
}

// checkNotRow looks at the present token, a sign directly within square brackets. To MATLAB, [x -y] has two entries.
func (p *parser) checkNotRow() {
	if p.tok.blank && p.byteAt(p.tok.to) != ' ' && !p.latex {
		p.warn(addedNumbers, p.tok.at, "this sign is read as joining two terms; if it starts another entry of a row, "+
			"give one polynomial at a time")
	}
}

const rowOfDashes = "a row of dashes could be a fraction bar or a rule between lines; write the polynomial on one line"

// checkSigns looks at count ≥ 2 signs in a row, which start at an offset and end before the present token.
func (p *parser) checkSigns(at, count int) {
	const dashesInRule = 4
	run := p.text[at:p.last.to]
	isAlone := strings.HasSuffix(strings.TrimRight(p.text[:at], " \t"), "\n") && p.tok.newlines > 0
	switch {
	case strings.Contains(run, strings.Repeat("-", dashesInRule)), strings.Contains(run, "\n--") && p.tok.newlines > 0,
		isAlone && hasOnly(run, "-"):
		p.fail(at, rowOfDashes)
	case count > 2:
		p.warn(mergedSigns, at, fmt.Sprintf("these %d signs in a row are read as one", count))
	case (run == "+-" || run == "-+") && p.tok.blank:
		p.warnOfDoubleSign(at)
	}
}

func (p *parser) warnOfDoubleSign(at int) {
	p.warn(mergedSigns, at, "these two signs are read as a minus; if they stand for ±, give one value at a time")
}

// checkNotConjugate looks at a product sign that has just been passed, and is followed by a plus or a minus.
func (p *parser) checkNotConjugate() {
	star, sign := p.last, p.tok
	if !star.spaced && sign.blank && p.byteAt(sign.to) == ' ' {
		p.warn(mergedSigns, star.at, "this star is read as a product with the term after it; "+
			"a complex conjugate is not read")
	}
}

// checkNotCancelled looks at the whole polynomial.
func (p *parser) checkNotCancelled(result *sparse.Poly) {
	if result.Degree() < 0 && len(p.resolved) > len(p.scope.sureNames()) && !p.hasZero {
		p.warn(cancelled, 0, "all the terms cancel, so the polynomial is 0; the order of factors does not count")
	}
}

// Numbers.

// precisionSuffix matches what follows the digits of a real number in Macaulay2's external form, as in .3p53e1.
var precisionSuffix = regexp.MustCompile(`^p[1-9]\d+(e\d*)?$`)

// checkNotSuffix looks at a name that touches the number before it. One with digits in it,
// which the text never shows to be a variable, may be the rest of that number.
func (p *parser) checkNotSuffix(number, t token) {
	if t.index != "" || p.isKnown(t.text) || p.standalone[t.text] {
		return
	}
	stem := t.stem()
	if stem == t.text && !precisionSuffix.MatchString(t.text) {
		return
	}
	both := quote(p.text[number.at:t.to])
	isDecimal := strings.Contains(number.text, ".")
	hasSiblings := p.stems[stem] > 1
	switch {
	case precisionSuffix.MatchString(t.text) && (isDecimal || number.text == "0") && p.letters["p1"] == 0:
		p.fail(number.at, both+" could be a number with its precision, as Macaulay2 writes it, or a product; "+
			"write the number in plain decimals, or write *")
	case t.text == "x10" && !hasSiblings:
		p.warn(splitNumber, number.at, both+" is read as a product with the variable x10; "+
			"for a power of ten, write *10")
	case (isDecimal || precisionSuffix.MatchString(t.text)) && p.star && !hasSiblings && !isLetterOf(stem, "xyzw"):
		p.warn(splitNumber, number.at, both+" is read as a product with the variable "+t.text+
			"; if that is the number's exponent or type, write the number in plain decimals")
	}
}

// checkNotDenominator looks at the factor t that has just been read after the fraction v. People write a
// coefficient before its monomial, as in a/2 x, so the lone name in p^2/2 m is more likely under the bar.
func (p *parser) checkNotDenominator(v value, t token) {
	if isLoneName := t.kind == name && p.last.at == t.at; isLoneName && p.Poly(v).Degree() > 1 {
		p.warn(denominator, t.at, p.spelled(t)+" is read as a factor of the fraction before it; "+
			"if it belongs to the denominator, this is not a polynomial")
	}
}

// Other notations.

var (
	// prefixForm matches a bracket that starts with an operator and two operands, as (+ u v) does.
	prefixForm = regexp.MustCompile(`\(\s*([-+*/=^<>]|[<>]=)\s+(?:[^\s()]+|\([^()]*\))\s+(?:-\d\S*\s+)?[^-+*/^=\s)]`)
	// infixSign matches a sign that follows an operand and does not touch the next.
	infixSign = regexp.MustCompile(`[^\s(]\s*[-+]\s`)
	// lispComment matches the lines that may come before such a text.
	lispComment = regexp.MustCompile(`^(?:\s*[;#].*\n)*\s*`)
)

// checkNotPrefix refuses a text in which each operator comes before its operands. It would pass for their product.
func (s *source) checkNotPrefix() {
	start := len(lispComment.FindString(s.head()))
	text := s.head()[start:]
	// Maxima writes (- x y) for a product, so a minus counts only if the brackets are all there is.
	isBracketed := strings.HasPrefix(text, "(") && strings.HasSuffix(strings.TrimSpace(s.text), ")")
	if !isBracketed && !strings.Contains(text, "(+ ") {
		return
	}
	m := prefixForm.FindStringSubmatchIndex(text)
	if m == nil || infixSign.MatchString(text) {
		return
	}
	if isComment := text[m[2]] == '*' && strings.Contains(s.text, "*)"); !isComment {
		s.fail(start+m[2], "this could be prefix notation, as in SMT-LIB or Lisp, which is not read; "+
			"write each operator between its operands")
	}
}

// checkLabel looks at a name before the polynomial that is dropped as its label, and at the sign between them.
func (p *parser) checkLabel(label, sign token) {
	couldBeArithmetic := sign.text == ":" || sign.text == "<- "
	if couldBeArithmetic && hasOnly(label.stem(), "xyz") {
		p.warn(droppedName, label.at, p.spelled(label)+" is read as the name of the polynomial, and dropped; "+
			"a ratio or an inequality is not a polynomial")
	}
}

// Letters.

// checkNotGarbled looks at a letter outside ASCII that has just been consumed. Text in UTF-8 that
// was opened as Windows-1252 and saved again has two or three characters for one: x² has become xÂ².
func (s *scanner) checkNotGarbled(at int) {
	meant, length := ungarbled(s.text[at:])
	if length == 0 || s.declared != nil {
		return
	}
	reason := fmt.Sprintf("%s could be %q, garbled by a change of encoding; retype it, or declare the variables",
		quote(s.text[at:at+length]), meant)
	// A variable Â may be squared, but it does not touch the factor before it.
	previous, _ := utf8.DecodeLastRuneInString(s.text[:at])
	if unicode.IsLetter(previous) || previous == ')' || utf8.RuneLen(meant) > 2 {
		s.fail(at, reason)
	}
	s.warn(garbledLetter, at, reason)
}

// checkAlphabet looks at a further occurrence of a name, whose first started with another letter.
// The plain forms of both are the same, which is meant only if one is a word processor's italic.
func (s *source) checkAlphabet(t token, first, second rune) {
	isItalic := func(r rune) bool { return '𝐴' <= r && r <= '𝑧' || '𝛢' <= r && r <= '𝜛' || r == 'ℎ' }
	isMicro := func(r rune) bool { return r == 'µ' }
	for _, r := range []rune{first, second} {
		if !unicode.IsLetter(r) || isItalic(r) || isMicro(r) {
			return
		}
	}
	s.warn(mergedLetters, t.at, fmt.Sprintf("%c and %c are both read as the variable %s; if they differ, rename one",
		first, second, t.key()))
}
