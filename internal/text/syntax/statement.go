package syntax

import (
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// statement reads the whole text: what frames the polynomial, and the polynomial.
func (p *parser) statement() *sparse.Poly {
	p.advance()
	for p.tok.kind == mathOpen || p.tok.kind == terminator && p.tok.text == "$" {
		p.advance()
		p.math = true
	}
	if p.tok.kind == end {
		p.fail(p.tok.at, "there is nothing to read: the text is empty")
	}
	for p.head() {
	}
	v := p.sum()
	if t := p.tok; p.accept(over) {
		v = p.mul(v, p.invert(p.sum(), t.at))
	}
	if p.accept(equals) {
		v = p.difference(v, p.sum())
		if p.tok.kind == equals {
			p.fail(p.tok.at, "a chain of equations is more than one polynomial")
		}
	}
	ended := p.tok
	for p.accept(terminator) || p.accept(comma) {
	}
	switch {
	case p.tok.kind == end:
	case ended.kind == terminator && ended.text != ".":
		p.fail(p.tok.at, "more text follows the end of the polynomial; give one polynomial at a time")
	default:
		p.tok = ended
		p.unexpected()
	}
	return p.expand(v)
}

func (p *parser) difference(a, b value) value {
	return p.total([]value{a, p.negate(b)})
}

// head passes one of f =, f :=, f:, f(x, y) = and (x, y) ->, and reports whether it did.
func (p *parser) head() bool {
	ahead, first := p.scanner, p.tok
	t, parameters := first, 0
	if first.kind == name {
		t = ahead.next()
	}
	if t.kind == open {
		for more := true; more; more = t.kind == comma {
			if t = ahead.next(); t.kind != name {
				return false
			}
			t, parameters = ahead.next(), parameters+1
		}
		if t.kind != shut {
			return false
		}
		t = ahead.next()
	}
	after := ahead.next()
	switch {
	case t.kind == arrow && (first.kind == name) != (parameters > 0):
	case first.kind != name:
		return false
	case t.kind == assign, t.kind == terminator && t.text == ":" && after.kind != end:
	case t.kind != equals || t.text != "=" || !p.isLabel(first, parameters):
		return false
	}
	p.scanner, p.last, p.tok = ahead, t, after
	return true
}

// isLabel decides whether the name before = labels the polynomial or is a
// variable of an equation.
func (p *parser) isLabel(t token, parameters int) bool {
	key := join(t.text, t.index)
	if p.declared != nil {
		pieces := piecePattern.FindAllString(key, -1)
		for _, piece := range pieces {
			if !p.declared[piece] && !(p.short && p.declared[piece[:1]]) {
				return !p.declared[key] && functions[key] == nil
			}
		}
		return false
	}
	if parameters > 0 {
		return functions[key] == nil && !transcendental[key] && (parameters > 1 || !p.isVariable(key))
	}
	if p.letters[key] > 1 {
		return false
	}
	// z = x^2 + y^2 may name a polynomial, or be a paraboloid.
	stem := strings.TrimRight(key, "0123456789")
	suspect := len(stem) == 1 && strings.Contains("xyzwXYZW", stem)
	for word := range p.letters {
		suspect = suspect || word != key && indexed(key) && indexed(word) && strings.TrimRight(word, "0123456789") == stem
		suspect = suspect || len(key) == 1 && len(word) == 1 && word != key && strings.Contains("abcde uvw", key) && (word[0] == key[0]-1 || word[0] == key[0]+1)
	}
	if pieces := piecePattern.FindAllString(key, -1); len(pieces) > 1 && key != "ans" && key != "expr" && p.likelyProduct(key, pieces) {
		return false
	}
	if suspect {
		p.fail(t.at, fmt.Sprintf("%s could name the polynomial on the right or be a variable of an equation; write := to name it, == for an equation, or declare the variables", quote(key)))
	}
	return true
}
