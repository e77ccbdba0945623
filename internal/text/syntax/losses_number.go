package syntax

import (
	"regexp"
	"slices"
	"strings"
)

// This file finds numbers and fractions that are read in pieces.

// precisionSuffix matches what follows the digits of a real number in Macaulay2's external form, as in .3p53e1.
var precisionSuffix = regexp.MustCompile(`^p[1-9]\d+(e\d*)?$`)

// checkNotSuffix looks at a name that touches the number before it. One with digits in it,
// which the text never shows to be a variable, may be the rest of that number.
func (p *parser) checkNotSuffix(number, t token) {
	const exponentLetters = "qQsSlL" // of Fortran and Lisp, besides those that the scanner reads
	isPrecision := precisionSuffix.MatchString(t.text)
	isExponent := indexed(t.text) && isLetterOf(t.stem(), exponentLetters) && strings.Contains(number.text, ".")
	isShownAsVariable := t.index != "" || p.isKnown(t.text) || p.standalone[t.text]
	if isShownAsVariable || !isPrecision && !isExponent {
		return
	}
	both := quote(p.text[number.at:t.to])
	isAsByMacaulay := number.text[0] == '.' || number.text == "0" // it writes no digit before the point
	looksLikeVariable := p.stems[t.stem()] > 1 || p.byteAt(t.to) == '^'
	switch {
	case isPrecision && isAsByMacaulay:
		p.fail(number.at, both+" could be a number with its precision, as Macaulay2 writes it, or a product; "+
			"write the number in plain decimals, or write *")
	case p.star && !looksLikeVariable:
		p.warn(splitNumber, number.at, both+" is read as a product with the variable "+t.text+
			"; if that is the number's exponent or type, write the number in plain decimals")
	}
}

// checkNotPowerOfTen looks at a name after a number. The x of 3x10^3 is a product sign, unless x9 is a variable too.
func (p *parser) checkNotPowerOfTen(number, t token) {
	isTimesTen := (t.text == "x10" || t.text == "X10") && t.index == "" && !p.isKnown(t.text)
	if isTimesTen && p.letters[t.stem()+"9"] == 0 && !p.spacedOrEnds(t) {
		p.warn(splitNumber, number.at, quote(p.text[number.at:t.to])+" is read as a product with the variable "+
			t.text+"; for a power of ten, write *10")
	}
}

// spacedOrEnds reports whether nothing touches the end of a token.
func (p *parser) spacedOrEnds(t token) bool {
	return t.to == len(p.text) || oneOf(p.byteAt(t.to), " \n")
}

// loweredExponent matches the ×10-3 that is left of ×10⁻³ when it is copied from a page.
var loweredExponent = regexp.MustCompile(`^× ?10[-−–]\d`)

// checkNotLoweredExponent looks at a product sign that has just been passed.
func (p *parser) checkNotLoweredExponent() {
	if p.tok.text == "10" && loweredExponent.MatchString(p.textFrom(p.last)) {
		p.warn(splitNumber, p.tok.at, "this 10 is read as a factor, and the minus as a subtraction; "+
			"for a power of ten, write 10^")
	}
}

const factorOrDenominator = "this factor could multiply the fraction before it or its denominator; " +
	"write * or add parentheses"

// checkNotDenominator looks at the factor that has just been read after a fraction and a space, and starts with t.
// Mathematica multiplies by it. People do if the fraction is a coefficient, as in a/2 x^2, but not in x^2/2 a^2.
func (p *parser) checkNotDenominator(fraction, factor value, t token) {
	switch {
	case p.wolfram:
	case p.hasCoordinate(fraction):
		p.fail(t.at, factorOrDenominator)
	case !p.hasCoordinate(factor):
		p.warn(denominator, t.at, quote(p.text[t.at:p.last.to])+" is read as a factor of the fraction before it; "+
			"if it belongs to the denominator, this is not a polynomial")
	}
}

// hasCoordinate reports whether v has a variable that is surely no coefficient: one that is not among
// the parameters, if there are any, or else one that is named like x.
func (p *parser) hasCoordinate(v value) bool {
	return slices.ContainsFunc(p.Poly(v).Used(), func(name string) bool {
		if parameters := p.scope.Parameters; len(parameters) > 0 {
			return !slices.Contains(parameters, name)
		}
		return isLetterOf(stemOf(name), "xyz")
	})
}
