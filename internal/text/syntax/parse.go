package syntax

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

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
	tok, last   token
	stop        int // the offset at which the present statement ends
	depth       int
	math        bool // inside the delimiters of a LaTeX formula
	decimals    bool
	hasZero     bool          // whether a number is 0
	bracket     string        // the innermost one that is open
	subscripted []subscripted // factors of the present product
	inArgument  int           // how many calls such as cos(...) are open
	index       map[string]int
	resolved    map[string][]sparse.Power
	defined     map[string]*definition
}

// Parse reads one polynomial. An error about the text is an [Error].
// It stops the task if the context ends.
func Parse(ctx context.Context, text string, o Options) (*sparse.Poly, error) {
	if err := cmp.Or(limit.Check("text", float64(len(text)), o.Limits.Text), o.checkNames()); err != nil {
		return nil, err
	}
	// A mistake in a definition is reported even if the text does not use it.
	for _, d := range o.Definitions {
		if _, err := parse(ctx, fmt.Sprintf("1*%s^%d", d.Name, d.Power), o); err != nil && !errors.Is(err, expr.ErrIrrational) {
			return nil, err
		}
	}
	result, err := parse(ctx, text, o)
	if cannotStayExact := errors.Is(err, expr.ErrIrrational) || errors.As(err, new(*numfield.DegreeError)); cannotStayExact && o.Algebraic && o.Rounding > 0 {
		o.Algebraic = false
		return parse(ctx, text, o)
	}
	return result, err
}

func parse(ctx context.Context, text string, o Options) (result *sparse.Poly, err error) {
	p := newParser(&scope{Options: o, values: map[string]*sparse.Poly{}})
	p.Expander, p.Algebraic, p.Rounding = sparse.Expander{Ctx: ctx, Limits: o.Limits}, o.Algebraic, o.Rounding
	// Like go/parser, the grammar's functions bail out at the first mistake.
	err = task.Try(func() { result = p.read(text) })
	if tooLarge, ok := err.(*limit.Error); ok && p.source != nil {
		return nil, p.errorAt(p.last.at, tooLarge, tooLarge.Error())
	}
	return result, err
}

func newParser(s *scope) *parser {
	return &parser{scope: s, index: map[string]int{}, resolved: map[string][]sparse.Power{}, defined: map[string]*definition{}}
}

func (p *parser) read(text string) *sparse.Poly {
	source := newSource(text)
	p.prepare(source)
	result := p.Poly(p.statements())
	p.checked(0)(value{}, nil)
	result = p.withoutPowers(result)

	names := slices.DeleteFunc(slices.Clone(p.Names), func(name string) bool {
		return slices.ContainsFunc(p.scope.Definitions, func(d Definition) bool { return d.Name == name })
	})
	if p.declared == nil {
		slices.SortFunc(names, sparse.CompareNames)
	}
	result, _ = result.Over(names)
	p.checkNotCancelled(result)
	return result.WithOrigin(sparse.Origin{Decimals: p.decimals, Parameters: p.scope.Parameters, Warnings: source.warnings})
}

// prepare sets up the names that are known beforehand, the scanner and the survey.
func (p *parser) prepare(source *source) {
	listed, sure := p.scope.Variables, p.scope.sureNames()
	if listed == nil {
		listed = source.variables
	}
	p.Names = slices.Concat(slices.DeleteFunc(slices.Clone(listed), func(name string) bool { return slices.Contains(sure, name) }), sure)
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
	for divided := false; ; {
		switch t := p.tok; t.kind {
		case times:
			p.advance()
			if p.tok.isSign() {
				p.checkNotConjugate()
			}
			v, divided = p.Times(v, p.signed()), false
		case divide:
			p.advance()
			at := p.tok.at
			v, divided = p.Times(v, p.invert(p.signed(), at)), true
		case name, open, frac, radical, number, vulgar:
			v, divided = p.juxtaposed(v, divided), false
		default:
			p.subscripted = outer
			return v
		}
	}
}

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

func (p *parser) enter() {
	p.depth++
	task.Require(limit.Check("nesting", float64(p.depth), p.Limits.Nesting))
}

// power reads an atom and its exponent. In xy^2 the exponent belongs to y.
func (p *parser) power() value {
	first := p.tok
	v := p.atom()
	if first.power == "" && p.tok.kind != caret && p.tok.kind != superscript {
		return v
	}
	var before value
	split := false
	if first.kind == name && first.at == p.last.at && p.defined[first.key()] == nil && first.arguments == nil {
		before, v, split = v.SplitLast()
	}
	var exponents []value
	if first.power != "" {
		exponents = append(exponents, p.integer(first.power, first.at))
	}
	at := p.tok.at
	for p.tok.kind == caret || p.tok.kind == superscript {
		task.Require(limit.Check("nesting", float64(p.depth+len(exponents)), p.Limits.Nesting))
		exponents = append(exponents, p.exponent())
	}
	exponent := exponents[len(exponents)-1]
	for i := len(exponents) - 2; i >= 0; i-- {
		exponent = p.raise(exponents[i], exponent, at)
	}
	if first.kind == name && first.index != "" {
		p.checkNotNegativeLabel(v, exponent, at)
	}
	v = p.raise(v, exponent, at)
	if len(exponents) > 1 {
		p.fail(at, "a^b^c is a^(b^c) in most systems and (a^b)^c in MATLAB; add parentheses")
	}
	p.checkPower(first, exponent)
	if first.kind == name && p.tok.kind == open && p.tok.text != "{" && !p.tok.blank {
		p.checkNotCall(first, afterPower)
	}
	if !split {
		return v
	}
	return p.Times(before, v)
}

func (p *parser) integer(text string, at int) value {
	x, err := integer.Parse(text)
	if err != nil {
		p.fail(at, err.Error())
	}
	return expr.Rat(x)
}

var bracketedIndex = regexp.MustCompile(`^\{\s*(\\left)?\(\s*\d+\s*(\\right)?\)\s*\}`)

func (p *parser) exponent() value {
	t := p.advance()
	if t.kind == superscript {
		return p.integer(t.text, t.at)
	}
	if p.tok.kind == times || p.tok.isSign() && strings.IndexByte(" }", p.byteAt(p.tok.to)) >= 0 && !p.tok.spaced {
		p.checkNotRaisedSign()
	}
	if p.latex && p.tok.kind == number && len(strings.TrimSuffix(p.tok.text, ".")) > 1 {
		p.fail(p.tok.at, "in TeX only one digit follows ^, so this could be x^{1}*2 or x^{12}; add braces")
	}
	if p.latex && bracketedIndex.MatchString(p.textFrom(p.tok)) {
		p.fail(p.tok.at, "a raised number in parentheses could be an index, a derivative or an exponent; write it as a subscript, or leave out the parentheses")
	}
	negative := p.accept(minus)
	if !negative {
		p.accept(plus)
	}
	decimals := p.decimals
	v := p.atom()
	if p.decimals = decimals; negative {
		return p.Negate(v)
	}
	return v
}

func (p *parser) atom() value {
	switch t := p.advance(); t.kind {
	case number:
		p.decimals = p.decimals || !integer.IsDigits(strings.TrimSuffix(t.text, "."))
		if p.text[t.at:t.to] == "0" && p.tok.kind == name && !p.tok.spaced && indexed(p.tok.text) && p.tok.text[0] == 'x' && p.star {
			p.fail(t.at, "this could be a hexadecimal number or a product with 0; write it in base ten")
		}
		v := p.number(t)
		p.hasZero = p.hasZero || v.Is(0)
		return v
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
		order := integer.Digits(t.text)
		if p.latex && p.tok.kind == open && p.tok.text == "[" {
			order = p.order(p.group(p.advance()), t.at)
		}
		if p.text[t.at] == '\\' {
			return p.root(p.argument(), order, t.at)
		}
		p.enter()
		defer func() { p.depth-- }()
		return p.root(p.atom(), order, t.at)
	default:
		p.missingTerm(t)
	}
	return value{}
}

func (p *parser) order(v value, at int) *big.Int {
	k, ok := p.Rational(v)
	if !ok || !k.IsInt() {
		p.fail(at, "the order of a root must be an integer")
	}
	return k.Num()
}

// argument reads what a TeX command takes: a group, or one character.
func (p *parser) argument() value {
	if t := p.tok; (t.kind == number || t.kind == name && !t.whole) && t.to > t.at+1 && p.text[t.at] < 0x80 && p.text[t.at] != '\\' {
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
