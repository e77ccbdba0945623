package syntax

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file finds other notations and encodings that pass for a polynomial.

var (
	// prefixForm matches a bracket that starts with an operator and two operands, as (+ u v) does.
	prefixForm = regexp.MustCompile(`\(\s*([-+*/=^<>]|[<>]=)\s+(?:[^\s()]+|\([^()]*\))\s+(?:-\d\S*\s+)?[^-+*/^=\s)]`)
	// infixSign matches a sign between operands, but not that of 1e+3, of check-sat or of the operand -3.
	infixSign = regexp.MustCompile(`[^\s(]\s*[-+]\s|[\d)]-|[^\s(eE]\+`)
	// infixOperator matches one that is no minus and does not open a bracket.
	infixOperator = regexp.MustCompile(`[^(][+*/^]`)
	// lispComment matches the lines that may come before such a text.
	lispComment = regexp.MustCompile(`^(?:\s*[;#].*\n)*\s*`)
)

// checkNotPrefix refuses a text in which each operator comes before its operands. It would pass for their product.
func (s *source) checkNotPrefix() {
	start := len(lispComment.FindString(s.head()))
	text := s.head()[start:]
	mayBePrefix := strings.HasPrefix(text, "(") || strings.Contains(text, "(+ ")
	if !mayBePrefix || infixSign.MatchString(text) {
		return
	}
	hasComments, hasOtherOperators := strings.Contains(s.text, "*)"), infixOperator.MatchString(text)
	for _, m := range prefixForm.FindAllStringSubmatchIndex(text, -1) {
		operator := groupOf(m, 1).from
		isComment := text[operator] == '*' && hasComments
		isNegatedProduct := text[operator] == '-' && hasOtherOperators // as Maxima writes (- x y)^2
		if !isComment && !isNegatedProduct {
			s.fail(start+operator, "this could be prefix notation, as in SMT-LIB or Lisp, which is not read; "+
				"write each operator between its operands")
		}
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
	touchesFactor := unicode.IsLetter(previous) || previous == ')'
	isTooLongForChance := utf8.RuneLen(meant) > 2 // as the âˆ’ of a minus sign is
	if touchesFactor || isTooLongForChance {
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
