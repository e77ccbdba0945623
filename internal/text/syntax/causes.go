package syntax

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// This file words the refusals of characters and tokens that the grammar has no place for.
// Each names what the writer most likely meant, and claims no cause that the text does not show.

const (
	anInequality = "an inequality is not a polynomial"
	anEllipsis   = "an ellipsis leaves terms out; write them all"
	aDoubleSign  = "a double sign stands for two polynomials; give one at a time"
)

// angleBrackets matches <x, y>, and not the x < 1 of an inequality.
var angleBrackets = regexp.MustCompile(`^<[^<>=\s][^<>]*>`)

// whyNotRead says why the character r at the scanner's position starts no token.
func (s *scanner) whyNotRead(r rune) string {
	before, after := s.byteAt(s.pos-1), s.byteAt(s.pos+1)
	switch {
	case r == 0:
		return "this is not text in UTF-8, UTF-16 or Windows-1252"
	case r == utf8.RuneError:
		return "a character was lost here, or this is not text in UTF-8, UTF-16 or Windows-1252; retype it"
	case tag.MatchString(s.near()):
		return "the markup " + quote(tag.FindString(s.near())) + " is not part of a polynomial; give the text alone"
	case r == '<' && before == '.':
		return "this declares a ring; give the polynomial alone"
	case r == '⟨' || angleBrackets.MatchString(s.near()):
		return "angle brackets, as of an ideal, an inner product or an average, are not read; give one polynomial alone"
	case r == '!' && after != '=':
		return "a factorial is not read; write the number"
	case r == '±' || r == '∓':
		return aDoubleSign
	case r == '…' || r == '⋯':
		return anEllipsis
	case r == '|':
		return "a bar, as of an absolute value, a norm or a table, is not part of a polynomial"
	case strings.ContainsRune("<>≤≥≠!", r):
		return anInequality
	case r == '?' && s.followsDecimal():
		return "this could be Sage's mark for a rounded number; write the exact value, " +
			"or remove the mark and use approximate mode"
	case r == '?':
		return `unexpected "?"; a character may have been lost when the text was saved`
	case r == '_' && strings.HasSuffix(stemOf(s.text[:s.pos]), "^"):
		return "a subscript comes before the exponent, as in x_1^2; if the raised number is a label, " +
			"give the symbol a name of its own"
	case strings.ContainsRune("_'’", r) && isDigit(before) && isDigit(after):
		return "digits are not read in groups; remove the " + quote(string(r))
	case unicode.Is(unicode.Mn, r):
		return "an accent or a bar over a letter is not read; give the variable a plain name"
	case sparse.IsLetter(r) || unicode.Is(unicode.Lm, r):
		return "a raised letter is not an integer exponent"
	}
	return "unexpected " + quote(string(r))
}

// followsDecimal reports whether a number with a point ends at the scanner's position.
func (s *scanner) followsDecimal() bool {
	return strings.HasSuffix(stemOf(s.text[:s.pos]), ".")
}

// unexpected refuses the present token, which follows a whole term.
func (p *parser) unexpected() {
	t := p.tok
	before, after := p.byteAt(t.at-1), p.byteAt(t.to)
	switch {
	case t.kind == comma && isDigit(before) && isDigit(after):
		p.fail(t.at, "a comma between digits could be a decimal comma, a thousands separator or a list; "+
			"write a point, or remove it")
	case t.kind == comma:
		p.fail(t.at, "a comma makes a list; give one polynomial at a time")
	case t.kind == literal:
		p.fail(t.at, inQuotationMarks)
	case t.kind == shut:
		p.fail(t.at, fmt.Sprintf("this %q has no opening bracket", t.text))
	case strings.HasPrefix(p.text[t.at:], "..."):
		p.fail(t.at, anEllipsis)
	case t.kind == terminator && t.text == ".":
		p.fail(t.at, `a "." here could be a dot product, a product of matrices or part of an abbreviation; `+
			"none is read, so write the terms out")
	}
	p.fail(t.at, "unexpected "+p.spelled(t))
}

const inQuotationMarks = "text in quotation marks is not part of a polynomial; remove the marks"

// missingTerm refuses the token t, which has just been passed and stands where a term should.
func (p *parser) missingTerm(t token) {
	switch {
	case t.kind == end:
		p.fail(len(strings.TrimRight(p.text, " \t\n")), "the text ends where a term should follow")
	case t.kind == literal:
		p.fail(t.at, inQuotationMarks)
	case strings.HasPrefix(p.text[t.at:], "..."):
		p.fail(t.at, anEllipsis)
	case t.kind == divide && p.byteAt(t.at-1) == '+' && p.byteAt(t.to) == '-':
		p.fail(t.at-1, aDoubleSign)
	}
	p.fail(t.at, "expected a number, a variable or a bracket, and found "+p.spelled(t))
}

// missingCloser refuses the present token, which stands where a bracket should be closed.
func (p *parser) missingCloser(opening token) {
	t, closer := p.tok, closers[opening.text]
	switch {
	case t.kind == end, t.kind == terminator && !strings.Contains(p.text[t.to:], closer):
		p.fail(opening.at, fmt.Sprintf("this %q has no closing %q", opening.text, closer))
	case t.kind == shut:
		p.fail(t.at, fmt.Sprintf("expected %q to close the %q before it, and found %q", closer, opening.text, t.text))
	}
	p.unexpected()
}

// whyEmpty says why a text has no token.
func (s *source) whyEmpty() string {
	if strings.TrimFunc(s.original, isInvisible) == "" {
		return "there is nothing to read: the text is empty"
	}
	return "there is nothing to read: the text has only comments, prompts or markup"
}

func isInvisible(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(invisible, r) }

// checkNotNegativeLabel refuses a negative power of a variable with a subscript, and names the other reading of O_4^-3.
func (p *parser) checkNotNegativeLabel(base, exponent value, at int) {
	if !exponent.IsNumber() || p.IsConstant(base) {
		return
	}
	if k, _ := p.Rational(exponent); k.Sign() < 0 {
		p.fail(at, "a negative power of a variable is not a polynomial; if the raised number is a label, "+
			"give the symbol a name of its own")
	}
}

// checkNotRaisedSign refuses the present token, a raised sign or star, unless a constant follows it.
func (p *parser) checkNotRaisedSign() {
	ahead := p.scanner
	next := ahead.next()
	isVariable := next.kind == name && p.defined[next.key()] == nil && !p.isBuiltin(next.key())
	if p.tok.kind == times || isVariable || next.isSign() || next.kind == end {
		p.fail(p.tok.at, "a raised sign or star, as of a ladder operator or a conjugate, is no exponent; "+
			"give the symbol a name of its own")
	}
}
