package syntax

import (
	"regexp"
	"strings"
)

// This file finds raised numbers that are labels or indices, and pass for exponents.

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
	isDivided := p.last.kind == number && p.tok.text == "/" && !p.tok.spaced && isDigit(p.byteAt(p.tok.to))
	if isOne && isDivided && !p.isInSeries(first) {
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

// dividedPower matches the ^2/ of x^2/2.
var dividedPower = regexp.MustCompile(`\^[2-9]/`)

// isInSeries reports whether other powers near a token are divided too, as in x^1/1 + x^2/2.
func (p *parser) isInSeries(t token) bool {
	return dividedPower.MatchString(p.text[max(0, t.at-lookahead):t.at] + p.textFrom(t))
}

// leadingZero matches the exponents of T^{00} and F^01.
var leadingZero = regexp.MustCompile(`^\{?0\d`)

// checkNotRaisedIndices looks at the present token, which starts an exponent.
func (p *parser) checkNotRaisedIndices() {
	if oneOf(p.byteAt(p.tok.at), "{0") && leadingZero.MatchString(p.textFrom(p.tok)) {
		p.warn(raisedLabel, p.tok.at, "these digits are read as one power, though they start with 0; "+
			"if they are indices, write them as a subscript")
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
	case p.star && isLowerCase && t.index == "": // a^0*b^2 and a1^0*c, but not the crystal field's b_4^0*x
		return true
	case p.star && stem != t.key() && p.touchesSibling(t): // S_1^0*S_2^2
		return true
	}
	// A plain name that occurs again is a variable. With an index, the two could be O_4^0 and O_4^4.
	return stem == t.key() && p.letters[stem] > 1
}

// touchesSibling reports whether the factor before or after the power of a name has the same stem.
func (p *parser) touchesSibling(t token) bool {
	ahead := p.scanner
	if p.tok.kind == times {
		if next := ahead.next(); next.kind == name && next.stem() == t.stem() {
			return true
		}
	}
	before := p.text[max(0, t.at-lookahead):t.at]
	return strings.HasSuffix(before, "*") && strings.HasSuffix(strings.TrimRight(before, "*^_[]{}0123456789"), t.stem())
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
