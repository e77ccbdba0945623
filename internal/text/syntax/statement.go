package syntax

import (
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
	assigns := sign.kind == assign || sign.text == "=" || sign.text == ":"
	isWrappedEquation := p.latex && sign.text == "=" && p.wraps(stop)
	if t.kind != name || !assigns || sign.to >= stop || isWrappedEquation {
		p.pos = start
		return false
	}
	key := t.key()
	_, seen := p.index[key]
	isVariable := seen || isLetterOf(key, "xyz") && p.isVariable(key)
	if isVariable && !p.isDefault(t.at) {
		p.fail(t.at, quote(key)+" is a variable, so this could be a definition or another equation; "+
			"give one polynomial at a time")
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
		t = ahead.next()
		count++
	}
	if sign := ahead.next(); count > 0 && t.kind == name && (sign.kind == assign || sign.text == "=") {
		for range count {
			p.advance()
		}
	}
	const keyword = "return"
	isVariable := p.declared[keyword] || p.operand[keyword] || p.letters[keyword] > 1
	if p.tok.kind == name && p.tok.key() == keyword && !isVariable {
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
			p.fail(t.at, "this line could continue the equation above or follow a definition; "+
				"end the definition with a semicolon")
		}
		if t.kind != name {
			continue
		}
		_, isConstant := p.constantNamed(t.key())
		if !isConstant && functions[t.key()] == nil && p.defined[t.key()] == nil {
			return // with a variable on the right, it defines no number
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
	isNamed := first.kind == name
	sign, parameters := first, 0
	if isNamed {
		sign = ahead.next()
	}
	if sign.kind == open {
		if parameters = ahead.parameters(); parameters == 0 {
			return false
		}
		sign = ahead.next()
	}
	after := ahead.next()
	var isHead bool
	switch {
	case sign.kind == arrow: // x -> and (x, y) ->, but not f(x) ->
		isHead = isNamed != (parameters > 0)
	case !isNamed:
	case sign.kind == assign:
		isHead = true
	case sign.kind == terminator:
		isHead = sign.text == ":" && after.kind != end
	case sign.kind == equals && sign.text == "=":
		isHead = after.kind == lambda || p.isLabel(first, parameters)
	}
	if !isHead {
		return false
	}
	if isNamed && parameters == 0 {
		p.checkLabel(first, sign)
	}
	p.scanner, p.last, p.tok = ahead, sign, after
	return true
}

// parameters consumes "x, y)" and counts the names. It returns 0 if something else follows.
func (s *scanner) parameters() (count int) {
	for s.next().kind == name {
		count++
		switch s.next().kind {
		case comma:
		case shut:
			return count
		default:
			return 0
		}
	}
	return 0
}

// isLabel decides whether the name before = labels the polynomial or is a
// variable of an equation.
func (p *parser) isLabel(t token, parameters int) bool {
	key := t.key()
	pieces := piecePattern.FindAllString(key, -1)
	switch {
	case p.defined[key] != nil:
		return false
	case p.declared != nil:
		return !p.declared[key] && functions[key] == nil && !p.areDeclared(pieces)
	case parameters > 0: // f(x, y) and f(x), but not sqrt(x) or the product y(x)
		return functions[key] == nil && !transcendental[key] && (parameters > 1 || !p.isVariable(key))
	case p.letters[key] > 1:
		return false
	case len(pieces) > 1 && key != "ans" && key != "expr" && p.likelyProduct(key, pieces): // xy = 1
		return false
	case p.couldBeVariableOfEquation(key):
		p.fail(t.at, quote(key)+" could name the polynomial on the right or be a variable of an equation; "+
			"write := to name it, == for an equation, or declare the variables")
	}
	return true
}

// areDeclared reports whether each piece of a word is a declared variable, or in Singular's short form a power of one.
func (p *parser) areDeclared(pieces []string) bool {
	for _, piece := range pieces {
		isPower := p.short && p.declared[piece[:1]]
		if !p.declared[piece] && !isPower {
			return false
		}
	}
	return true
}

// couldBeVariableOfEquation reports whether a name that occurs only before = is spelled like a variable.
// z = x^2 + y^2 may name a polynomial, or be a paraboloid.
func (p *parser) couldBeVariableOfEquation(key string) bool {
	if isLetterOf(strings.TrimRight(key, "0123456789'"), "xyzwXYZW") {
		return true
	}
	for word := range p.letters {
		if sameFamily(key, word) || adjacentLetters(key, word) {
			return true
		}
	}
	return false
}

// sameFamily reports whether two names differ only in their index, as in q3 = q1^2 + q2^2.
func sameFamily(a, b string) bool {
	return a != b && indexed(a) && indexed(b) && stemOf(a) == stemOf(b)
}

// adjacentLetters reports whether key continues a run of letters that is used for variables, as in c = a^2 + b^2.
func adjacentLetters(key, word string) bool {
	if !isLetterOf(key, "abcdeuvw") || len(word) != 1 {
		return false
	}
	return word[0] == key[0]-1 || word[0] == key[0]+1
}
