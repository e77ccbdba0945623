package syntax

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/plural"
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
	unchanged := func(_ *parser, a []value, _ int) value { return a[0] }
	define("Poly PurePoly poly Polynomial", 1, 1, unchanged)
	define("expand Expand factor Factor simplify Simplify ratsimp Integer S sym InputForm", 1, 1, unchanged)
	define("Rational", 2, 2, func(p *parser, a []value, at int) value { return p.Times(a[0], p.invert(a[1], at)) })
	define("Eq Equal", 2, 2, func(p *parser, a []value, _ int) value { return p.Difference(a[0], a[1]) })
	define("Pow Power pow power powf powl", 2, 2, func(p *parser, a []value, at int) value {
		return p.raise(a[0], a[1], at)
	})
	define("sqrt Sqrt", 1, 1, rootOf(2))
	define("cbrt CubeRoot", 1, 1, rootOf(3))
	define("Surd surd nthroot sqrtn", 2, 2, func(p *parser, a []value, at int) value {
		return p.root(a[0], p.order(a[1], at), at)
	})
	define("Mul Times", 1, many, func(p *parser, a []value, _ int) (product value) {
		for _, v := range a {
			product = p.Times(product, v)
		}
		return product
	})
	define("Add Plus", 1, many, func(p *parser, a []value, _ int) value { return p.Total(a...) })
}

var (
	transcendental = wordSet(`sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln abs
		sign floor ceil min max mod det diff re conj sum prod`)
	notReal = wordSet(`I E %i %gamma ii im oo zoo inf Inf Infinity infinity nan NaN Indeterminate
		EulerGamma euler_gamma Catalan Euler`)
	piNames     = wordSet("pi Pi PI π %pi")
	goldenNames = wordSet("GoldenRatio golden_ratio %phi")
	degreeNames = wordSet(degreeSign + " Degree deg degree degrees")
	gluedCall   = regexp.MustCompile(`^(sqrt|sin|cos|tan|log|exp)[\dxyz]+$`)
)

// named returns the value of a name and of any arguments.
func (p *parser) named(t token) value {
	key := t.key()
	called := p.tok.kind == open && p.tok.newlines == 0
	if t.arguments != nil {
		return p.numbered(t)
	}
	if d := p.defined[key]; d != nil && d.given != nil {
		return p.valueOf(*d.given)
	} else if d != nil {
		d.used = true
		return d.value
	}
	_, isResolved := p.resolved[key]
	if (isResolved || p.declared[key]) && !called && t.index == "" { // most names of a long text
		return expr.Product(p.variables(t))
	}
	if !p.declared[key] && !slices.Contains(p.scope.Parameters, key) {
		if v, ok := p.builtin(t, called); ok {
			return v
		}
	}
	if called && (p.tok.text != "{" || p.latex && bracedCall.MatchString(p.textFrom(p.tok))) {
		p.checkNotCall(t, afterName)
	}
	if called && !p.tok.spaced {
		p.checkNotIndex(t)
	}
	p.checkIndex(t)
	return p.factors(t)
}

// bracedCall matches the {\left(x \right)} after a function in SymPy's LaTeX.
var bracedCall = regexp.MustCompile(`^\{\\left\(`)

// builtin reads a function or a constant, and reports whether the name is one.
func (p *parser) builtin(t token, called bool) (value, bool) {
	key := t.key()
	if constant, ok := p.constantNamed(key); ok {
		return p.checked(t.at)(constant()), true
	}
	// A name such as cosd may be a variable, unless it is only ever called.
	if f := constantFunctionNamed(key); f != nil {
		isOnlyCalled := called && !p.notCalled[key]
		if isOnlyCalled || isFunctionName(key) && p.startsArgument() {
			return p.applied(t, f), true
		}
	}
	switch f := functions[key]; {
	case key == degreeSign:
		p.fail(t.at, "a degree sign belongs in the argument of cos, sin or tan")
	case key == "S":
		if called && !p.tok.spaced && sympyNumber.MatchString(p.textFrom(p.tok)) {
			return p.call(t, f), true
		}
	case f != nil && called && p.notCalled[key]:
		p.fail(t.at, quote(key)+" could be a function here, and is a variable elsewhere; "+
			"write *, or declare the variables")
	case f != nil && called:
		return p.call(t, f), true
	case f != nil, gluedCall.MatchString(key):
		p.fail(t.at, quote(key)+" looks like a function; put its argument in parentheses, or declare it as a variable")
	case isFunctionName(key):
		p.fail(t.at, quote(key)+" is a function, and not part of a polynomial")
	case notReal[key] || key[0] == '%' || t.prose && (key == "e" || key == "i"):
		reason := quote(key) + " is a constant in some systems, and no real algebraic number; " +
			"if it is a variable, declare the variables"
		if strings.EqualFold(key, "e") {
			reason += " (approximate mode reads exp(1))"
		}
		p.fail(t.at, reason)
	}
	return value{}, false
}

// isBuiltin reports whether a word names a constant or a function.
func (p *parser) isBuiltin(word string) bool {
	_, isConstant := p.constantNamed(word)
	return isConstant || functions[word] != nil || constantFunctionNamed(word) != nil
}

// alwaysFunction reports whether a word names a function whatever follows it.
func alwaysFunction(word string) bool {
	return functions[word] != nil || transcendental[strings.ToLower(word)]
}

// isFunctionName reports whether a word is never taken for a variable, unless it is declared.
func isFunctionName(word string) bool {
	const longestSymbol = 2 // Re may be Reynolds's number
	return transcendental[word] || transcendental[strings.ToLower(word)] && len(word) > longestSymbol
}

// sympyNumber matches the argument of SymPy's S, which makes a number exact.
var sympyNumber = regexp.MustCompile(`^\( *-?\d+ *(/ *\d+ *)?\)`)

// constantNamed returns what evaluates the constant with a name, if there is one.
func (p *parser) constantNamed(key string) (func() (value, error), bool) {
	switch {
	case piNames[key]:
		return p.Pi, true
	case p.inArgument > 0 && degreeNames[key]:
		return func() (value, error) { return timesPi(big.NewRat(1, 180))(&p.Evaluator, expr.Int(1)) }, true
	case key == "%e":
		return func() (value, error) { return p.Exp(expr.Int(1)) }, true
	case goldenNames[key]:
		return func() (value, error) {
			root, err := p.Root(expr.Int(5), big.NewInt(2))
			return p.Times(p.Total(expr.Int(1), root), expr.Rat(big.NewRat(1, 2))), err
		}, true
	}
	return nil, false
}

// checkIndex refuses an index in brackets that could be something else.
func (p *parser) checkIndex(t token) {
	if t.index == "" || t.whole || p.declared[t.key()] {
		return
	}
	bracket := p.byteAt(t.at + len(t.text))
	switch {
	case bracket == '(' && t.text == "S" && !p.caret && p.declared == nil:
		p.fail(t.at, fmt.Sprintf("%s could be the variable %s or SymPy's number; "+
			"write S_ or the number, or declare the variables", p.spelled(t), t.key()))
	case p.declared != nil || !p.notCalled[t.text]:
	case bracket == '(':
		p.fail(t.at, fmt.Sprintf("%s could be the variable %s or a product with %s; write * or _",
			p.spelled(t), t.key(), t.text))
	case bracket == '[' && p.stems[t.text] < 2 && p.letters[t.key()] < 2:
		p.fail(t.at, fmt.Sprintf("%s could be the variable %s or %s with a citation; write _, or remove it",
			p.spelled(t), t.key(), t.text))
	}
}

// A place says what stands between a name and a bracket.
type place bool

const afterName, afterPower place = false, true

// checkNotCall refuses a name before a bracket unless it is surely a factor.
func (p *parser) checkNotCall(t token, where place) {
	key, stem := t.key(), t.stem()
	if _, isConstant := p.constantNamed(key); p.isKnown(key) || isConstant || functions[key] != nil && key != "S" {
		return
	}
	lone := loneArgument.MatchString(p.textFrom(p.tok))
	plain := t.index == "" && stem == t.text
	coordinate := isLetterOf(stem, "xyzw") && !t.primed()
	var isFactor bool
	switch {
	case lone:
		isFactor = coordinate && where == afterPower
	case p.declared != nil, p.isVariable(key), coordinate:
		isFactor = true
	case where == afterName && p.tok.blank:
		isFactor = plain || !namesFunctions(stem) || p.apart // as Mathematica prints a (x + y)
	case plain:
		isFactor = (where == afterPower || p.tok.spaced) && !functionLetters[stem]
	default:
		isFactor = !namesFunctions(stem) // the coefficients a_1 and beta_2, but not T_3
	}
	if !isFactor && p.tok.blank {
		p.checkNotLabel(t, p.tok)
	}
	if !isFactor {
		p.fail(t.at, quote(key)+" before a bracket could be a function or a factor; "+
			"a function is not a polynomial, and a factor needs * or declared variables")
	}
}

var (
	// loneArgument matches a bracket that starts with one name, as (x) and (x, y) do.
	loneArgument    = regexp.MustCompile(`^(\{\\left)?[(\[]\s*\\?\pL[\pL\d]*(_\{?[\pL\d]+\}?)?'*\s*([)\],]|\\right)`)
	functionLetters = wordSet("f g h F G H P T phi psi Phi Psi φ ψ")
)

// namesFunctions reports whether families of functions are commonly named by a stem and an index.
func namesFunctions(stem string) bool {
	r, size := utf8.DecodeRuneInString(stem)
	isWord := size < len(stem) && !greek[stem]
	return functionLetters[stem] || unicode.IsUpper(r) || isLetterOf(stem, "pqjl") || isWord
}

// call reads the arguments of a function, and returns its value.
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
		p.fail(t.at, fmt.Sprintf("%s is given %s, and takes %d", t.text, plural.Count(len(args), "argument"), f.least))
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
	depth, domain := 0, false
	for ; p.tok.kind != end; p.advance() {
		t := p.tok
		if closesCall := t.kind == shut && depth == 0; closesCall {
			return
		}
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
