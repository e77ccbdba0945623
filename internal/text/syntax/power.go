package syntax

import (
	"regexp"
	"strings"

	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// power reads an atom and its exponent. In xy^2 the exponent belongs to y.
func (p *parser) power() value {
	first := p.tok
	base := p.atom()
	if first.power == "" && !p.tok.isExponent() {
		return base
	}
	var before value
	isSplit := false
	isWord := first.kind == name && first.at == p.last.at && first.arguments == nil // and not a call
	if isWord && p.defined[first.key()] == nil {
		before, base, isSplit = base.SplitLast()
	}
	v := p.raised(first, base)
	touchesBracket := p.tok.kind == open && p.tok.text != "{" && !p.tok.blank
	if first.kind == name && touchesBracket {
		p.checkNotCall(first, afterPower)
	}
	if isSplit {
		return p.Times(before, v)
	}
	return v
}

// raised reads the exponent of a base that starts with the token first, and returns the power.
func (p *parser) raised(first token, base value) value {
	var exponents []value
	if first.power != "" {
		exponents = append(exponents, p.integer(first.power, first.at))
	}
	at := p.tok.at
	for p.tok.isExponent() {
		task.Require(limit.Check("nesting", float64(p.depth+len(exponents)), p.Limits.Nesting))
		exponents = append(exponents, p.exponent())
	}
	// A tower is refused, but only after it is evaluated, so that 9^9^9^9 is blamed on its size.
	exponent := exponents[len(exponents)-1]
	for i := len(exponents) - 2; i >= 0; i-- {
		exponent = p.raise(exponents[i], exponent, at)
	}
	if first.kind == name && first.index != "" {
		p.checkNotNegativeLabel(base, exponent, at)
	}
	v := p.raise(base, exponent, at)
	if len(exponents) > 1 {
		p.fail(at, "a^b^c is a^(b^c) in most systems and (a^b)^c in MATLAB; add parentheses")
	}
	p.checkPower(first, exponent)
	return v
}

// bracketedIndex matches the {(2)} of x^{(2)}.
var bracketedIndex = regexp.MustCompile(`^\{\s*(\\left)?\(\s*\d+\s*(\\right)?\)\s*\}`)

// exponent reads raised digits, or a caret and what follows it.
func (p *parser) exponent() value {
	if t := p.advance(); t.kind == superscript {
		return p.integer(t.text, t.at)
	}
	t := p.tok
	isLoneSign := t.isSign() && !t.spaced && oneOf(p.byteAt(t.to), " }")
	switch {
	case t.kind == times, isLoneSign:
		p.checkNotRaisedSign()
	case p.latex && t.kind == number && len(strings.TrimSuffix(t.text, ".")) > 1:
		p.fail(t.at, "in TeX only one digit follows ^, so this could be x^{1}*2 or x^{12}; add braces")
	case p.latex && bracketedIndex.MatchString(p.textFrom(t)):
		p.fail(t.at, "a raised number in parentheses could be an index, a derivative or an exponent; "+
			"write it as a subscript, or leave out the parentheses")
	}
	p.checkNotRaisedIndices()
	negative := p.accept(minus)
	if !negative {
		p.accept(plus)
	}
	decimals := p.decimals
	v := p.atom()
	p.decimals = decimals // the point in 2^0.5 is no sign of rounded coefficients
	if negative {
		return p.Negate(v)
	}
	return v
}
