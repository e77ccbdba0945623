package syntax

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Options say how to read.
type Options struct {
	Variables []string // valid and distinct; nil takes them from the text
	Rounding  int      // bits for irrational constants; 0 refuses them
	Limits    limit.Set
}

type parser struct {
	scanner
	survey
	sparse.Expander
	Rounding int

	tok, last token
	depth     int
	math      bool // inside the delimiters of a LaTeX formula
	decimals  bool
	names     []string
	index     map[string]int
	resolved  map[string][]sparse.Power
	scratch   []sparse.Power
}

// Parse reads one polynomial, or stops the task.
func Parse(ctx context.Context, text string, o Options) *sparse.Poly {
	task.Require(limit.Check("text", float64(len(text)), o.Limits.Text))
	p := &parser{
		Expander: sparse.Expander{Ctx: ctx, Limits: o.Limits}, Rounding: o.Rounding,
		names: o.Variables, index: map[string]int{}, resolved: map[string][]sparse.Power{},
	}
	var declared map[string]bool
	if o.Variables != nil {
		declared = map[string]bool{}
	}
	for i, name := range o.Variables {
		p.index[name], declared[name] = i, true
	}
	p.scanner = newScanner(newSource(text), declared)
	p.skipPrompt()
	p.survey = takeSurvey(ctx, p.scanner)

	var result *sparse.Poly
	err := task.Try(func() { result = p.statement() })
	if tooLarge := (*limit.Error)(nil); errors.As(err, &tooLarge) {
		err = p.errorAt(p.last.at, tooLarge, tooLarge.Error())
	}
	task.Require(err)
	if declared == nil {
		result, _ = result.Over(slices.SortedFunc(slices.Values(p.names), sparse.CompareNames))
	}
	if p.decimals {
		return result.WrittenInDecimals()
	}
	return result
}

func (p *parser) advance() token {
	p.last, p.tok = p.tok, p.next()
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
	if p.tok.kind != plus && p.tok.kind != minus {
		return v
	}
	var terms []sparse.Term
	var blur sparse.Blur
	for room := p.Limits.Terms; ; v = p.product() {
		if v.poly == nil {
			terms = append(terms, p.term(v))
		} else {
			p.Spend(200 * float64(len(v.poly.Terms())))
			terms, blur = append(terms, v.poly.Terms()...), blur.Plus(v.poly.Blur())
		}
		if len(terms) > room {
			terms = p.collect(terms, blur).Terms()
			room = len(terms) + p.Limits.Terms/4
		}
		if p.tok.kind != plus && p.tok.kind != minus {
			return value{poly: p.collect(terms, blur)}
		}
		task.Check(p.Ctx)
		if t := p.tok; t.kind == minus && p.depth == 0 && !p.math && p.byteAt(t.at-1) == '\n' && p.byteAt(t.to) != ' ' && (p.spaced || t.newlines > 1) {
			p.fail(t.at, "this line could continue the polynomial above or be a second one; put a space after the sign to continue, or give one polynomial at a time")
		}
	}
}

func (p *parser) collect(terms []sparse.Term, blur sparse.Blur) *sparse.Poly {
	q := sparse.New(p.names, terms, blur)
	task.Require(limit.Check("terms", float64(len(q.Terms())), p.Limits.Terms))
	task.Require(limit.Check("number", float64(q.Height()), p.Limits.Number))
	return q
}

// product reads signed factors joined by signs or by nothing.
func (p *parser) product() value {
	v := p.signed()
	v.powers = append(make([]sparse.Power, 0, 4), v.powers...)
	for divided := false; ; {
		switch t := p.tok; t.kind {
		case times:
			p.advance()
			v, divided = p.mul(v, p.signed()), false
		case divide:
			p.advance()
			at := p.tok.at
			v, divided = p.mul(v, p.invert(p.signed(), at)), true
		case name, open, frac, radical, number, vulgar:
			v, divided = p.juxtaposed(v, divided), false
		default:
			return v
		}
	}
}

// juxtaposed multiplies v by a factor that follows it without a sign.
func (p *parser) juxtaposed(v value, divided bool) value {
	t, last := p.tok, p.last
	switch {
	case t.broken || t.newlines > 0 && p.depth == 0 && !p.math:
		p.fail(t.at, "a new line starts without an operator: this could be a second polynomial or a product; give one polynomial at a time, or write *")
	case t.kind == number && last.kind == number:
		p.fail(t.at, "two numbers have no operator between them; remove the space, or write * or +")
	case t.kind == number:
		p.fail(t.at, fmt.Sprintf("%s could be a factor, an exponent or a subscript; write *, ^ or _ before it", p.spelled(t)))
	case t.kind == name && !t.spaced && last.kind == name && last.index != "" && p.star && p.declared == nil && !p.latex && isDigit(p.byteAt(t.at-1)):
		p.fail(last.at, fmt.Sprintf("%s could be one variable or a product; %s", quote(p.text[last.at:t.to]), settle))
	case t.kind == name && !t.spaced && last.kind == number && strings.Contains("ij", t.text) && t.index == "" && p.star && p.declared == nil:
		p.fail(last.at, fmt.Sprintf("%s could be an imaginary number or a product; %s", quote(p.text[last.at:t.to]), settle))
	}
	w := p.power()
	if !divided && t.kind != frac && t.kind != vulgar {
		return p.mul(v, w)
	}
	_, radius, isNumber := p.constant(w)
	_, _, afterNumber := p.constant(v)
	if divided && (isNumber || !afterNumber || last.kind != number) {
		p.fail(t.at, "this factor could multiply the fraction before it or its denominator; write * or add parentheses")
	}
	if isNumber && radius == nil && afterNumber && last.kind == number {
		p.fail(last.at, "a number before a fraction could be a mixed number or a product; write + or *")
	}
	return p.mul(v, w)
}

func (p *parser) signed() value {
	negative := false
	for p.tok.kind == plus || p.tok.kind == minus {
		negative = negative != (p.advance().kind == minus)
	}
	if negative {
		return p.negate(p.power())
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
	if n := len(v.powers); first.kind == name && first.at == p.last.at && n > 1 {
		before.powers, v.powers = slices.Clone(v.powers[:n-1]), v.powers[n-1:]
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
	v = p.raise(v, exponent, at)
	if len(exponents) > 1 {
		p.fail(at, "a^b^c is a^(b^c) in most systems and (a^b)^c in MATLAB; add parentheses")
	}
	if before.powers == nil {
		return v
	}
	return p.mul(before, v)
}

func (p *parser) integer(text string, at int) value {
	x, err := integer.Parse(text)
	if err != nil {
		p.fail(at, err.Error())
	}
	return rat(x)
}

func (p *parser) exponent() value {
	t := p.advance()
	if t.kind == superscript {
		return p.integer(t.text, t.at)
	}
	if p.latex && p.tok.kind == number && len(strings.TrimSuffix(p.tok.text, ".")) > 1 {
		p.fail(p.tok.at, "in TeX only one digit follows ^, so this could be x^{1}*2 or x^{12}; add braces")
	}
	negative := p.accept(minus)
	if !negative {
		p.accept(plus)
	}
	decimals := p.decimals
	v := p.atom()
	if p.decimals = decimals; negative {
		return p.negate(v)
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
		return p.number(t)
	case vulgar:
		return p.integer(t.text, t.at)
	case name:
		return p.named(t)
	case open:
		return p.group(t)
	case frac:
		above := p.argument()
		at := p.tok.at
		return p.mul(above, p.invert(p.argument(), at))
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
	case end:
		p.fail(len(strings.TrimRight(p.text, " \t\n")), "the text ends where a term should follow")
	default:
		p.fail(t.at, "expected a number, a variable or a bracket, and found "+p.spelled(t))
	}
	return value{}
}

func (p *parser) order(v value, at int) *big.Int {
	k, radius, ok := p.constant(v)
	if !ok || radius != nil || !k.IsInt() {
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
	v := p.atom()
	v.powers = slices.Clone(v.powers)
	return v
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// group reads what follows an opening bracket.
func (p *parser) group(opening token) value {
	p.enter()
	v := p.sum()
	if t := p.tok; p.accept(over) {
		v = p.mul(v, p.invert(p.sum(), t.at))
	}
	p.close(opening)
	return v
}

func (p *parser) close(opening token) {
	switch t := p.tok; {
	case t.kind == shut && t.text == closers[opening.text]:
		p.advance()
		p.depth--
	case t.kind == end || t.kind == terminator:
		p.fail(opening.at, fmt.Sprintf("this %q has no closing %q", opening.text, closers[opening.text]))
	case t.kind == shut:
		p.fail(t.at, fmt.Sprintf("expected %q to close the %q before it, and found %q", closers[opening.text], opening.text, t.text))
	default:
		p.unexpected()
	}
}

func (p *parser) unexpected() {
	switch t := p.tok; {
	case t.kind == comma && isDigit(p.byteAt(t.at-1)) && isDigit(p.byteAt(t.to)):
		p.fail(t.at, "a comma between digits could be a decimal comma, a thousands separator or a list; write a point, or remove it")
	case t.kind == comma:
		p.fail(t.at, "a comma makes a list; give one polynomial at a time")
	case t.kind == shut:
		p.fail(t.at, fmt.Sprintf("this %q has no opening bracket", t.text))
	default:
		p.fail(t.at, "unexpected "+p.spelled(t))
	}
}
