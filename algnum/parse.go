package algnum

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// Parse evaluates an expression of integers, decimals, + - * /, parentheses,
// ^ with a rational exponent, sqrt(a), and root(p, k): the k-th least real root
// of an expanded polynomial p in x. It also reads every other constant that
// package poly does, such as cos(pi/7) or \sqrt[3]{2}, within that package's limits.
func Parse(text string) (Number, error) { return ParseContext(unbounded, text) }

// ParseContext is [Parse] with a context that can end it.
func ParseContext(ctx context.Context, text string) (Number, error) {
	return compute(ctx, func() (algebraic.Number, error) {
		// The small grammar below reads what String writes, at any degree.
		p := parser{ctx: ctx, text: text, rest: text}
		var x Number
		err := task.Try(func() {
			x = p.sum()
			if strings.TrimSpace(p.rest) != "" {
				p.fail("expected an operator")
			}
		})
		if errors.As(err, new(notUnderstood)) {
			return constant(ctx, text)
		}
		return x.held(), err
	})
}

// notUnderstood is an error that leaves the text to the reader of polynomials.
type notUnderstood struct{ error }

// constant reads a polynomial that has no variable.
func constant(ctx context.Context, text string) (none algebraic.Number, err error) {
	p, err := syntax.Parse(limit.ForSearch(ctx, limit.Default()), text, syntax.Options{Algebraic: true, Limits: limit.Default()})
	switch {
	case errors.Is(err, expr.ErrDivisionByZero):
		return none, ErrDivisionByZero
	case errors.Is(err, expr.ErrNegativeRoot):
		return none, fmt.Errorf("%w: %v", ErrNotReal, err)
	case errors.Is(err, limit.Err):
		return none, fmt.Errorf("%w: %v", ErrTooLarge, err)
	case err != nil:
		return none, fmt.Errorf("algnum: %w", err)
	case len(p.Names()) > 0:
		return none, fmt.Errorf("algnum: %.60q is not a number: it has the variable %s", text, p.Names()[0])
	case p.Pi() != nil:
		return none, fmt.Errorf("algnum: %.60q has a power of π, and is not algebraic", text)
	}
	return algebraic.OfElement(p.Term("").Value()), nil
}

type parser struct {
	ctx        context.Context
	text, rest string
	depth      int
}

func (p *parser) errorHere(why string) error {
	return fmt.Errorf("algnum: byte %d of %.60q: %s", len(p.text)-len(p.rest)+1, p.text, why)
}

// fail gives up on a text that may be in another grammar.
func (p *parser) fail(why string) { task.Stop(notUnderstood{p.errorHere(why)}) }

// refuse gives up on a text that has no value in any.
func (p *parser) refuse(why string) { task.Stop(p.errorHere(why)) }

func must(x Number, err error) Number {
	task.Require(err)
	return x
}

func (p *parser) eat(word string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimLeft(p.rest, " \t\r\n"), word)
	return found
}

func (p *parser) expect(word string) {
	if !p.eat(word) {
		p.fail("expected " + word)
	}
}

// run consumes the characters of set that come next.
func (p *parser) run(set string) string {
	p.eat("")
	before := p.rest
	p.rest = strings.TrimLeft(before, set)
	return before[:len(before)-len(p.rest)]
}

func (p *parser) sum() Number {
	for x := p.product(); ; {
		switch {
		case p.eat("+"):
			x = must(x.AddContext(p.ctx, p.product()))
		case p.eat("-"):
			x = must(x.AddContext(p.ctx, p.product().Neg()))
		default:
			return x
		}
	}
}

func (p *parser) product() Number {
	for x := p.power(); ; {
		switch {
		case p.eat("*"):
			x = must(x.MulContext(p.ctx, p.power()))
		case p.eat("/"):
			x = must(x.QuoContext(p.ctx, p.power()))
		default:
			return x
		}
	}
}

func (p *parser) power() Number {
	if p.depth++; p.depth > 1000 {
		p.refuse("nested more than 1000 deep")
	}
	defer func() { p.depth-- }()
	if p.eat("-") {
		return p.power().Neg()
	}
	x := p.atom()
	if !p.eat("^") {
		return x
	}
	k, ok := p.power().Rat()
	if !ok || max(k.Num().BitLen(), k.Denom().BitLen()) > 30 {
		p.refuse("an exponent must be a fraction of integers below 2^30")
	}
	if x.Sign() < 0 && !k.IsInt() {
		p.refuse("a fractional power of a negative number is ambiguous: write -(a^(1/3)), or root(p, k)")
	}
	return must(must(x.RootContext(p.ctx, int(k.Denom().Int64()))).PowContext(p.ctx, int(k.Num().Int64())))
}

func (p *parser) atom() (x Number) {
	switch {
	case p.eat("("):
		x = p.sum()
	case p.eat("sqrt("):
		x = must(p.sum().RootContext(p.ctx, 2))
	case p.eat("root("):
		x = p.root()
	default:
		value, err := integer.Parse(p.run("0123456789."))
		if err != nil {
			p.fail("expected a number")
		}
		return fraction(value)
	}
	p.expect(")")
	return x
}

func (p *parser) count(most int) int {
	k, err := strconv.Atoi(p.run("0123456789"))
	if err != nil || k > most {
		p.fail(fmt.Sprintf("expected an integer of at most %d", most))
	}
	return k
}

func (p *parser) root() Number {
	var coefficients []*big.Rat
	for negative, more := p.eat("-"), true; more; more = negative || p.eat("+") {
		c, k := big.NewRat(1, 1), 0
		digits := p.run("0123456789/")
		if digits != "" {
			var err error
			if c, err = integer.Parse(digits); err != nil {
				p.fail("expected a coefficient")
			}
		}
		if digits == "" || p.eat("*") {
			p.expect("x")
			if k = 1; p.eat("^") {
				k = p.count(16 * MaxDegree)
			}
		}
		for len(coefficients) <= k {
			coefficients = append(coefficients, new(big.Rat))
		}
		if negative {
			c.Neg(c)
		}
		coefficients[k].Add(coefficients[k], c)
		negative = p.eat("-")
	}
	p.expect(",")
	k, z := p.count(16*MaxDegree), zpoly.FromRats(coefficients)
	if z.Degree() < 1 {
		p.fail("the polynomial is constant")
	}
	roots := root.Roots(p.ctx, z, nil)
	if k < 1 || k > len(roots) {
		p.refuse("the polynomial has " + plural.Count(len(roots), "real root") + ", counted from 1")
	}
	return ofRoot(roots[k-1].Value)
}
