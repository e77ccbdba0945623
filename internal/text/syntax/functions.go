package syntax

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// A function gives the value of a call from its arguments.
type function struct {
	least, most int
	apply       func(p *parser, args []value, at int) value
}

var functions = map[string]*function{}

func init() {
	define := func(names string, least, most int, apply func(p *parser, args []value, at int) value) {
		for name := range wordSet(names) {
			functions[name] = &function{least, most, apply}
		}
	}
	rootOf := func(k int64) func(*parser, []value, int) value {
		return func(p *parser, a []value, at int) value { return p.root(a[0], big.NewInt(k), at) }
	}
	const many = 1 << 30
	define("Poly PurePoly poly Polynomial", 1, 1, func(_ *parser, a []value, _ int) value { return a[0] })
	define("expand Expand factor Factor simplify Simplify ratsimp Integer S sym InputForm", 1, 1, func(_ *parser, a []value, _ int) value { return a[0] })
	define("Rational", 2, 2, func(p *parser, a []value, at int) value { return p.mul(a[0], p.invert(a[1], at)) })
	define("Eq Equal", 2, 2, func(p *parser, a []value, _ int) value { return p.difference(a[0], a[1]) })
	define("Pow Power", 2, 2, func(p *parser, a []value, at int) value { return p.raise(a[0], a[1], at) })
	define("sqrt Sqrt", 1, 1, rootOf(2))
	define("cbrt CubeRoot", 1, 1, rootOf(3))
	define("Surd surd nthroot sqrtn", 2, 2, func(p *parser, a []value, at int) value { return p.root(a[0], p.order(a[1], at), at) })
	define("Mul Times", 1, many, func(p *parser, a []value, _ int) (product value) {
		for _, v := range a {
			product = p.mul(product, v)
		}
		return product
	})
	define("Add Plus", 1, many, func(p *parser, a []value, _ int) value { return p.total(a) })
}

var (
	transcendental = wordSet(`sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln abs
		sign floor ceil min max mod det diff re conj sum prod`)
	notReal     = wordSet("I E %i %e %gamma ii im oo zoo inf Inf Infinity infinity nan NaN Indeterminate EulerGamma euler_gamma Catalan Euler")
	piNames     = wordSet("pi Pi PI π %pi")
	goldenNames = wordSet("GoldenRatio golden_ratio %phi")
	gluedCall   = regexp.MustCompile(`^(sqrt|sin|cos|tan|log|exp)[\dxyz]+$`)
)

// named returns the value of a name and of any arguments.
func (p *parser) named(t token) value {
	key := join(t.text, t.index)
	called := p.tok.kind == open && p.tok.newlines == 0
	touching := called && !p.tok.spaced && t.index == ""
	if _, known := p.resolved[key]; (known || p.declared[key]) && !touching && t.index == "" {
		return value{powers: p.variables(t)}
	}
	if !p.declared[key] {
		switch f := functions[key]; {
		case f != nil && called && (touching || len(key) > 1):
			return p.call(t, f)
		case f != nil && len(key) > 1, gluedCall.MatchString(key):
			p.fail(t.at, quote(key)+" looks like a function; put its argument in parentheses, or declare it as a variable")
		case transcendental[strings.ToLower(key)] && len(key) > 2 || transcendental[key]:
			p.fail(t.at, quote(key)+" is a function, and not part of a polynomial")
		case piNames[key]:
			return p.pi(t.at)
		case goldenNames[key]:
			p.needRounding(t.at, "the golden ratio")
			return p.mul(p.total([]value{{}, p.root(value{num: big.NewInt(5)}, big.NewInt(2), t.at)}), value{den: big.NewInt(2)})
		case notReal[key] || key[0] == '%':
			p.fail(t.at, quote(key)+" is a constant in some systems, and not a rational one; if it is a variable, declare the variables")
		}
	}
	if touching && p.tok.text != "{" {
		p.checkNotCall(t, key)
	}
	if t.index != "" && p.text[t.to-1] == ')' && p.text[t.at+len(t.text)] == '(' && p.declared == nil && p.notCalled[t.text] {
		p.fail(t.at, fmt.Sprintf("%s could be the variable %s or a product with %s; write * or _", p.spelled(t), key, t.text))
	}
	return value{powers: p.variables(t)}
}

// checkNotCall refuses a name before a bracket unless it is surely a factor.
func (p *parser) checkNotCall(t token, key string) {
	ahead := p.scanner
	inner, after := ahead.next(), ahead.next()
	lone := inner.kind == name && (after.kind == shut || after.kind == comma)
	if p.declared != nil && (!lone || p.declared[key]) || p.isVariable(key) && !lone {
		return
	}
	p.fail(t.at, quote(key)+" before a bracket could be a function or a factor; a function is not a polynomial, and a factor needs * or declared variables")
}

func (p *parser) call(t token, f *function) value {
	var openings []token
	if p.latex && p.tok.text == "{" { // SymPy writes \operatorname{Poly}{\left( ... \right)}
		openings = append(openings, p.advance())
		p.enter()
	}
	if p.tok.kind == open {
		openings = append(openings, p.advance())
		p.enter()
	}
	args := []value{p.sum()}
	if strings.HasSuffix(strings.ToLower(t.text), "poly") {
		p.skipGenerators()
	}
	for p.accept(comma) {
		args = append(args, p.sum())
	}
	if len(args) < f.least || len(args) > f.most {
		p.fail(t.at, fmt.Sprintf("%s is given %d arguments, and takes %d", t.text, len(args), f.least))
	}
	for i := len(openings) - 1; i >= 0; i-- {
		p.close(openings[i])
	}
	return f.apply(p, args, t.at)
}

var finiteField = regexp.MustCompile(`^(modulus$|GF|FF|F$)`)

// skipGenerators passes the variables and domain that follow a wrapped polynomial.
func (p *parser) skipGenerators() {
	if p.tok.kind != comma {
		return
	}
	for depth, domain := 0, false; p.tok.kind != end && (depth > 0 || p.tok.kind != shut); p.advance() {
		t := p.tok
		domain = domain || t.text == "domain" || t.text == "modulus"
		switch {
		case t.kind == open:
			depth++
		case t.kind == shut:
			depth--
		case domain && finiteField.MatchString(t.text):
			p.fail(t.at, "this polynomial is over a finite field, not over the rationals")
		case !domain && t.kind == number && p.last.kind == comma:
			p.fail(t.at, "expected the variables of the polynomial, and found a number")
		}
	}
}
