package syntax

import (
	"fmt"
	"math"
	"strings"
)

// A definition is a name that an earlier statement gave a value.
type definition struct {
	value value
	at    int
	used  bool
	given *Definition // if it stands outside the text, and is read at each use
}

// statements reads the whole text: any definitions, and then the polynomial.
func (p *parser) statements() value {
	for _, stop := range p.survey.statements {
		if !p.definition(stop) {
			break
		}
	}
	p.stop = math.MaxInt
	p.advance()
	v := p.statement()
	first := math.MaxInt
	for _, d := range p.defined {
		if !d.used && d.at >= 0 && !p.IsConstant(d.value) {
			first = min(first, d.at)
		}
	}
	if first < math.MaxInt {
		p.fail(first, "this defines a polynomial that the last one does not use; give one polynomial at a time")
	}
	return v
}

// definition reads a statement such as k = 3 that ends at stop, and reports whether there is one.
func (p *parser) definition(stop int) bool {
	start := p.pos
	p.stop = stop
	p.advance()
	p.skipKeywords()
	t, ahead := p.tok, p.scanner
	sign := ahead.next()
	if t.kind != name || sign.kind != assign && sign.text != "=" && sign.text != ":" || sign.to >= stop || p.latex && sign.text == "=" && p.wraps(stop) {
		p.pos = start
		return false
	}
	key := t.key()
	_, seen := p.index[key]
	if isVariable := seen || p.isVariable(key) && len(key) == 1 && strings.Contains("xyz", key); isVariable && !p.isDefault(t.at) {
		p.fail(t.at, quote(key)+" is a variable, so this could be a definition or another equation; give one polynomial at a time")
	}
	p.scanner = ahead
	p.advance()
	decimals := p.decimals
	v := p.quotient()
	p.endOfStatement()
	if _, seenNow := p.index[key]; seenNow != seen {
		p.fail(t.at, quote(key)+" is on both sides, so this is another equation; give one polynomial at a time")
	}
	isGiven := p.defined[key] != nil && p.defined[key].given != nil
	if isGiven && !p.isDefault(t.at) {
		p.fail(t.at, quote(key)+" is defined both here and outside the text")
	}
	if seen || isGiven {
		p.decimals = decimals // a declared name wins over a file's default for it
		return true
	}
	// A copy is kept, so that no later product writes into it.
	p.defined[key] = &definition{value: p.Total(v), at: t.at}
	return true
}

// wraps reports whether only a line end, which means nothing to TeX, comes before the offset.
func (p *parser) wraps(at int) bool {
	return !strings.HasSuffix(strings.TrimRight(p.text[:at], " \t\n"), ";")
}

// declarations are the words that programs put before an assignment.
var declarations = wordSet("const static final double float real long int auto let var val local poly number def")

// skipKeywords passes the double of "double f = ..." and the return of "return ...".
func (p *parser) skipKeywords() {
	ahead, count := p.scanner, 0
	t := p.tok
	for t.kind == name && declarations[t.key()] && !p.declared[t.key()] {
		t, count = ahead.next(), count+1
	}
	if sign := ahead.next(); count > 0 && t.kind == name && (sign.kind == assign || sign.text == "=") {
		for range count {
			p.advance()
		}
	}
	if t := p.tok; t.kind == name && t.key() == "return" && !p.declared["return"] && !p.operand["return"] && p.letters["return"] == 1 {
		p.advance()
	}
}

// statement reads the polynomial, with what frames it.
func (p *parser) statement() value {
	for p.tok.kind == mathOpen || p.tok.kind == terminator && p.tok.text == "$" {
		p.advance()
		p.math = true
	}
	if p.tok.kind == end {
		p.fail(p.tok.at, p.whyEmpty())
	}
	p.checkNoLeadingLabel()
	p.checkNoLoneDefinition()
	p.skipKeywords()
	for p.head() || p.lambda() {
		p.skipKeywords()
	}
	p.checkNotKeyword(p.tok)
	v := p.quotient()
	if p.accept(equals) {
		v = p.Difference(v, p.sum())
		if p.tok.kind == equals {
			p.fail(p.tok.at, "a chain of equations is more than one polynomial")
		}
	}
	p.endOfStatement()
	return v
}

// checkNoLoneDefinition refuses "k = 3" on a line before one that starts with a sign and uses k.
func (p *parser) checkNoLoneDefinition() {
	if p.tok.kind != name || p.letters[p.tok.key()] < 2 || p.math {
		return
	}
	ahead := p.scanner
	if ahead.next().kind != equals {
		return
	}
	for t := ahead.next(); t.kind != end; t = ahead.next() {
		if t.newlines > 0 && t.isSign() {
			p.fail(t.at, "this line could continue the equation above or follow a definition; end the definition with a semicolon")
		}
		if _, isConstant := p.constantNamed(t.key()); t.kind == name && !isConstant && functions[t.key()] == nil && p.defined[t.key()] == nil {
			return
		}
	}
}

// endOfStatement passes the punctuation after a polynomial, and refuses anything else.
func (p *parser) endOfStatement() {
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
}

// lambda passes the head of a function handle or a lambda, and reports whether it did.
func (p *parser) lambda() bool {
	if p.tok.kind != lambda {
		return false
	}
	p.advance()
	return true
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
	case t.kind != equals || t.text != "=":
		return false
	case after.kind != lambda && !p.isLabel(first, parameters):
		return false
	}
	if first.kind == name && parameters == 0 {
		p.checkLabel(first, t)
	}
	p.scanner, p.last, p.tok = ahead, t, after
	return true
}

// isLabel decides whether the name before = labels the polynomial or is a
// variable of an equation.
func (p *parser) isLabel(t token, parameters int) bool {
	key := t.key()
	if p.defined[key] != nil {
		return false
	}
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
	stem := strings.TrimRight(key, "0123456789'")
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
