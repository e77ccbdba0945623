package syntax

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// This file finds signs and terms that merge.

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
	startsLine := strings.HasSuffix(strings.TrimRight(p.text[:at], " \t"), "\n")
	endsLine := p.tok.newlines > 0
	isLongRow := strings.Contains(run, strings.Repeat("-", dashesInRule))
	// A short row has a line of its own, which may follow the sign that ends the line above.
	isShortRow := endsLine && (startsLine && hasOnly(run, "-") || strings.Contains(run, "\n--"))
	switch {
	case isLongRow, isShortRow:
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
	hasVariables := len(p.resolved) > len(p.scope.sureNames()) // those are resolved whether they occur or not
	if result.Degree() < 0 && hasVariables && !p.hasZero {
		p.warn(cancelled, 0, "all the terms cancel, so the polynomial is 0; the order of factors does not count")
	}
}
