package syntax

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Options say how to read.
type Options struct {
	Variables   []string // valid and distinct; nil takes them from the text
	Parameters  []string // further variables, which come last if there are declared ones
	Definitions []Definition
	Algebraic   bool // whether to keep irrational constants exact
	Rounding    int  // bits for irrational constants that are not kept; 0 refuses them
	Limits      limit.Set
}

type parser struct {
	scanner
	survey
	expr.Evaluator

	scope       *scope
	tok, last   token         // the present token, which is not yet consumed, and the one before it
	stop        int           // the offset at which the present statement ends
	depth       int           // of the brackets and calls that are open
	math        bool          // inside the delimiters of a LaTeX formula
	decimals    bool          // whether a coefficient has a point or an exponent
	hasZero     bool          // whether a number is 0
	bracket     string        // the innermost one that is open
	subscripted []subscripted // factors of the present product
	inArgument  int           // how many calls such as cos(...) are open

	index    map[string]int            // the place of each variable in Names
	resolved map[string][]sparse.Power // the product of variables that each word so far stands for
	defined  map[string]*definition
}

// Parse reads one polynomial. An error about the text is an [Error].
// It stops the task if the context ends.
func Parse(ctx context.Context, text string, o Options) (*sparse.Poly, error) {
	if err := cmp.Or(limit.Check("text", float64(len(text)), o.Limits.Text), o.checkNames()); err != nil {
		return nil, err
	}
	// A mistake in a definition is reported even if the text does not use it.
	for _, d := range o.Definitions {
		_, err := parse(ctx, fmt.Sprintf("1*%s^%d", d.Name, d.Power), o)
		if err != nil && !errors.Is(err, expr.ErrIrrational) {
			return nil, err
		}
	}
	result, err := parse(ctx, text, o)
	cannotStayExact := errors.Is(err, expr.ErrIrrational) || errors.As(err, new(*numfield.DegreeError))
	if cannotStayExact && o.Algebraic && o.Rounding > 0 {
		o.Algebraic = false
		return parse(ctx, text, o)
	}
	return result, err
}

func parse(ctx context.Context, text string, o Options) (result *sparse.Poly, err error) {
	p := newParser(&scope{Options: o, values: map[string]*sparse.Poly{}})
	p.Expander = sparse.Expander{Ctx: ctx, Limits: o.Limits}
	p.Algebraic, p.Rounding = o.Algebraic, o.Rounding
	// Like go/parser, the grammar's functions bail out at the first mistake.
	err = task.Try(func() { result = p.read(text) })
	if tooLarge, ok := err.(*limit.Error); ok && p.source != nil {
		return nil, p.errorAt(p.last.at, tooLarge, tooLarge.Error())
	}
	return result, err
}

func newParser(s *scope) *parser {
	return &parser{
		scope: s, index: map[string]int{}, resolved: map[string][]sparse.Power{}, defined: map[string]*definition{},
	}
}

func (p *parser) read(text string) *sparse.Poly {
	source := newSource(text)
	p.prepare(source)
	result := p.Poly(p.statements())
	if err := p.Err(); err != nil { // as for an equation whose sides have different powers of π
		p.failWith(0, err)
	}
	result = p.withoutPowers(result)

	names := slices.DeleteFunc(slices.Clone(p.Names), func(name string) bool {
		return slices.ContainsFunc(p.scope.Definitions, func(d Definition) bool { return d.Name == name })
	})
	if p.declared == nil {
		slices.SortFunc(names, sparse.CompareNames)
	}
	result, _ = result.Over(names)
	p.checkNotCancelled(result)
	origin := sparse.Origin{Decimals: p.decimals, Parameters: p.scope.Parameters, Warnings: source.warnings}
	return result.WithOrigin(origin)
}

// prepare sets up the names that are known beforehand, the scanner and the survey.
func (p *parser) prepare(source *source) {
	listed, sure := p.scope.Variables, p.scope.sureNames()
	if listed == nil {
		listed = source.variables
	}
	isSure := func(name string) bool { return slices.Contains(sure, name) }
	p.Names = slices.Concat(slices.DeleteFunc(slices.Clone(listed), isSure), sure)
	var declared map[string]bool
	if listed != nil {
		declared = map[string]bool{}
	}
	for i, name := range p.Names {
		p.index[name] = i
		if declared != nil {
			declared[name] = true
		}
	}
	p.scanner = newScanner(source, declared)
	task.Require(limit.Check("variables", float64(len(p.Names)), p.Limits.Variables))
	p.survey = takeSurvey(p.Ctx, p.scanner)
	for _, name := range sure {
		p.resolved[name] = []sparse.Power{{Var: p.index[name], Exp: 1}}
		p.letters[name] += 2 // as if the text had shown it to be a variable
		p.notCalled[name], p.operand[name], p.standalone[name] = true, true, true
	}
	for _, d := range p.scope.Definitions {
		if d.Power == 1 {
			p.defined[d.Name] = &definition{given: &d, at: -1}
		}
	}
}

// advance moves on by one token, and returns the one that it passed.
func (p *parser) advance() token {
	p.last, p.tok = p.tok, p.next()
	if p.tok.at >= p.stop {
		p.tok, p.pos = token{kind: end, at: p.stop, to: p.stop}, p.stop
	}
	return p.last
}

func (p *parser) accept(k kind) bool {
	found := p.tok.kind == k
	if found {
		p.advance()
	}
	return found
}

func (p *parser) spelled(t token) string { return quote(p.text[t.at:t.to]) }

// sum reads terms joined by plus and minus.
func (p *parser) sum() value {
	v := p.product()
	if !p.tok.isSign() {
		return v
	}
	total := p.NewSum()
	total.Add(v)
	for p.tok.isSign() {
		if p.bracket == "[" {
			p.checkNotRow()
		}
		signAt, afterNumber := p.tok.at, v.IsNumber()
		v = p.product()
		total.Add(v)
		if afterNumber && v.IsNumber() {
			p.checkAddedNumbers(signAt)
		}
		if p.tok.kind == minus && p.couldStartAnother(p.tok) {
			p.fail(p.tok.at, "this line could continue the polynomial above or be a second one; "+
				"put a space after the sign to continue, or give one polynomial at a time")
		}
	}
	return p.checked(p.last.at)(total.Value(), nil)
}

// couldStartAnother reports whether a minus sign starts a line in the way that it
// would start a polynomial, in a text that otherwise spaces its signs.
func (p *parser) couldStartAnother(t token) bool {
	startsLine := p.depth == 0 && !p.math && p.byteAt(t.at-1) == '\n'
	touchesTerm := p.byteAt(t.to) != ' ' && p.byteAt(t.to) != '-'
	return startsLine && touchesTerm && (p.spaced || t.newlines > 1)
}

// product reads signed factors joined by signs or by nothing.
func (p *parser) product() value {
	outer := p.subscripted
	p.subscripted = nil
	v := p.signed().Own()
	afterDivision := false
	for {
		operator := p.tok.kind
		switch operator {
		case times:
			p.advance()
			if p.tok.isSign() {
				p.checkNotConjugate()
			} else if p.tok.kind == number {
				p.checkNotLoweredExponent()
			}
			v = p.Times(v, p.signed())
		case divide:
			p.advance()
			at := p.tok.at
			v = p.Times(v, p.invert(p.signed(), at))
		case name, open, frac, radical, number, vulgar:
			v = p.juxtaposed(v, afterDivision)
		default:
			p.subscripted = outer
			return v
		}
		afterDivision = operator == divide
	}
}

// signed reads a power after any number of signs.
func (p *parser) signed() value {
	at, count, negative := p.tok.at, 0, false
	for ; p.tok.isSign(); count++ {
		if p.advance().kind == minus {
			negative = !negative
		}
	}
	if count > 1 {
		p.checkSigns(at, count)
	}
	if negative {
		return p.Negate(p.power())
	}
	return p.power()
}

// enter counts one more level of nesting.
func (p *parser) enter() {
	p.depth++
	task.Require(limit.Check("nesting", float64(p.depth), p.Limits.Nesting))
}

func (p *parser) integer(text string, at int) value {
	x, err := integer.Parse(text)
	if err != nil {
		p.fail(at, err.Error())
	}
	return expr.Rat(x)
}

// atom reads a number, a name, a call, a bracket, a fraction of TeX or a root.
func (p *parser) atom() value {
	switch t := p.advance(); t.kind {
	case number:
		return p.coefficient(t)
	case vulgar:
		return p.integer(t.text, t.at)
	case name:
		return p.named(t)
	case open:
		return p.group(t)
	case frac:
		above := p.argument()
		at := p.tok.at
		return p.Times(above, p.invert(p.argument(), at))
	case radical:
		return p.radical(t)
	default:
		p.missingTerm(t)
	}
	return value{}
}

// coefficient returns the value of a number token that has just been passed, and notes what kind it is.
func (p *parser) coefficient(t token) value {
	touchesIndexedX := p.tok.kind == name && !p.tok.spaced && p.tok.text[0] == 'x' && indexed(p.tok.text)
	if p.text[t.at:t.to] == "0" && touchesIndexedX && p.star {
		p.fail(t.at, "this could be a hexadecimal number or a product with 0; write it in base ten")
	}
	v := p.number(t)
	p.decimals = p.decimals || !integer.IsDigits(strings.TrimSuffix(t.text, "."))
	p.hasZero = p.hasZero || v.Is(0)
	return v
}

// radical reads what follows √ or \sqrt.
func (p *parser) radical(t token) value {
	order := integer.Digits(t.text)
	if p.latex && p.tok.kind == open && p.tok.text == "[" {
		order = p.order(p.group(p.advance()), t.at)
	}
	if isCommand := p.text[t.at] == '\\'; isCommand {
		return p.root(p.argument(), order, t.at)
	}
	p.enter()
	defer func() { p.depth-- }()
	return p.root(p.atom(), order, t.at)
}

// order returns v as the order of a root.
func (p *parser) order(v value, at int) *big.Int {
	k, ok := p.Rational(v)
	if !ok || !k.IsInt() {
		p.fail(at, "the order of a root must be an integer")
	}
	return k.Num()
}

// argument reads what a TeX command takes: a group, or one character.
func (p *parser) argument() value {
	t := p.tok
	isDivisible := t.kind == number || t.kind == name && !t.whole
	startsPlainly := p.byteAt(t.at) < utf8.RuneSelf && p.byteAt(t.at) != '\\'
	if isDivisible && startsPlainly && t.to > t.at+1 { // \frac12 takes the 1, and leaves the 2 to be scanned again
		p.tok = token{kind: t.kind, text: p.text[t.at : t.at+1], at: t.at, to: t.at + 1}
		p.pos = t.at + 1
	}
	p.enter()
	defer func() { p.depth-- }()
	return p.atom().Own()
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// group reads what follows an opening bracket.
func (p *parser) group(opening token) value {
	p.enter()
	outer := p.bracket
	p.bracket = opening.text
	v := p.quotient()
	p.bracket = outer
	p.close(opening)
	return v
}

// quotient reads a sum, or TeX's {a \over b} without its braces.
func (p *parser) quotient() value {
	v := p.sum()
	if t := p.tok; p.accept(over) {
		return p.Times(v, p.invert(p.sum(), t.at))
	}
	return v
}

func (p *parser) close(opening token) {
	if p.tok.kind != shut || p.tok.text != closers[opening.text] {
		p.missingCloser(opening)
	}
	p.advance()
	p.depth--
}
