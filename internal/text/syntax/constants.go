package syntax

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/expr"
)

// This file reads functions of constants: cos(pi/5), \sin 45^\circ, exp(1).

// A constantFunction takes one constant.
type constantFunction func(e *expr.Evaluator, v value) (value, error)

// constantFunctions holds them by their names in lower case. Such a name is a function
// only before an argument, so most can be variables too.
var constantFunctions = map[string]constantFunction{}

func init() {
	one := func(*expr.Evaluator, value) (value, error) { return expr.Int(1), nil }
	cos, sin, exp, log := (*expr.Evaluator).Cos, (*expr.Evaluator).Sin, (*expr.Evaluator).Exp, (*expr.Evaluator).Log
	circular := map[string]constantFunction{
		"cos": cos, "tan": ratio(sin, cos), "sec": ratio(one, cos),
		"sin": sin, "cot": ratio(cos, sin), "csc": ratio(one, sin),
	}
	degrees, turns := timesPi(big.NewRat(1, 180)), timesPi(big.NewRat(1, 1))
	for name, f := range circular {
		constantFunctions[name] = f
		constantFunctions[name+"d"] = after(f, degrees)
		constantFunctions[name+"pi"] = after(f, turns)
	}
	for names, f := range map[string]constantFunction{
		"radians deg2rad toradians": degrees, "exp": exp, "log ln": log,
		"cosh": hyperbolic(1), "sinh": hyperbolic(-1), "tanh": ratio(hyperbolic(-1), hyperbolic(1)),
		"atan arctan": (*expr.Evaluator).Atan, "asin arcsin": arcsine, "acos arccos": arccosine,
	} {
		for name := range wordSet(names) {
			constantFunctions[name] = f
		}
	}
}

func after(outer, inner constantFunction) constantFunction {
	return func(e *expr.Evaluator, v value) (value, error) {
		v, err := inner(e, v)
		if err != nil {
			return v, err
		}
		return outer(e, v)
	}
}

func ratio(above, below constantFunction) constantFunction {
	return func(e *expr.Evaluator, v value) (value, error) {
		a, errAbove := above(e, v)
		b, errBelow := after((*expr.Evaluator).Invert, below)(e, v)
		if err := cmp.Or(errAbove, errBelow); err != nil {
			return v, err
		}
		return e.Times(a, b), nil
	}
}

func timesPi(multiple *big.Rat) constantFunction {
	return func(e *expr.Evaluator, v value) (value, error) {
		pi, err := e.Pi()
		return e.Times(e.Times(pi, expr.Rat(multiple)), v), err
	}
}

// hyperbolic returns (e^v + sign·e^-v)/2.
func hyperbolic(sign int64) constantFunction {
	return func(e *expr.Evaluator, v value) (value, error) {
		up, errUp := e.Exp(v)
		down, errDown := e.Exp(e.Negate(v))
		if err := cmp.Or(errUp, errDown); err != nil {
			return v, err
		}
		return e.Times(e.Total(up, e.Times(down, expr.Int(sign))), expr.Rat(big.NewRat(1, 2))), nil
	}
}

// arcsine is 2·atan(v/(1 + √(1 - v²))), which holds at ±1 too.
func arcsine(e *expr.Evaluator, v value) (value, error) {
	if _, err := e.Atan(v); err != nil { // for its refusals
		return v, err
	}
	cosine, err := e.Root(e.Difference(expr.Int(1), e.Power(v, 2)), big.NewInt(2))
	if err != nil {
		return v, err
	}
	inverse, err := e.Invert(e.Total(expr.Int(1), cosine))
	if err != nil {
		return v, err
	}
	half, err := e.Atan(e.Times(inverse, v))
	return e.Times(expr.Int(2), half), err
}

func arccosine(e *expr.Evaluator, v value) (value, error) {
	angle, err := arcsine(e, v)
	if err != nil {
		return v, err
	}
	rightAngle, err := timesPi(big.NewRat(1, 2))(e, expr.Int(1))
	return e.Difference(rightAngle, angle), err
}

// constantFunctionNamed returns the function that a word names, in any system's capitals, or nil.
func constantFunctionNamed(word string) constantFunction {
	return constantFunctions[strings.ToLower(word)]
}

// startsArgument reports whether the present token starts what a function of a constant takes.
func (p *parser) startsArgument() bool {
	return p.tok.kind == open || p.tok.kind == frac || p.tok.isExponent() || p.atDegrees()
}

// atDegrees reports whether a number with a degree sign comes next.
func (p *parser) atDegrees() bool {
	ahead := p.scanner
	return p.tok.kind == number && ahead.next().text == degreeSign
}

const degreeSign = "°"

// applied reads what follows the name of a function of a constant: a power, as in cos²(a), and the argument.
func (p *parser) applied(t token, f constantFunction) value {
	power := 1.0
	if p.tok.isExponent() {
		k, ok := p.Rational(p.exponent())
		if !ok || !k.IsInt() || k.Sign() <= 0 {
			p.fail(t.at, "this could be a power of "+t.text+" or its inverse function; "+
				"put the power after the argument")
		}
		power = integer.Float(k.Num(), 0)
	}
	p.inArgument++
	p.enter()
	var argument value
	switch bare := p.tok.kind != open; {
	case p.atDegrees():
		argument = p.Times(p.atom(), p.atom())
	case bare && p.tok.kind != frac:
		p.fail(t.at, quote(t.text)+" is a function; put its argument in parentheses")
	default:
		argument = p.atom()
		_, isConstant := p.constantNamed(p.tok.text)
		couldGoOn := isConstant || p.tok.kind == caret || p.tok.kind == number || p.tok.kind == frac
		if bare && couldGoOn { // as in \cos\frac12\pi
			p.fail(p.tok.at, "this could belong to the argument of "+t.text+" or stand beside it; add parentheses")
		}
	}
	p.depth--
	p.inArgument--
	if !p.IsConstant(argument) {
		p.fail(t.at, quote(t.text)+" is a function, and with a variable in it not part of a polynomial")
	}
	return p.Power(p.checked(t.at)(f(&p.Evaluator, argument)), power)
}
