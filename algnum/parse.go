package algnum

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Parse evaluates an expression of integers, decimals, + - * /, parentheses,
// ^ with a rational exponent, sqrt(a), and root(p, k): the k-th least real root
// of an expanded polynomial p in x.
func Parse(text string) (Number, error) {
	p := parser{text: text, rest: text}
	var x Number
	err := task.Try(func() {
		if x = p.sum(); strings.TrimSpace(p.rest) != "" {
			p.fail("expected an operator")
		}
	})
	if err != nil {
		return Number{}, err
	}
	return x, nil
}

type parser struct {
	text, rest string
	depth      int
}

func (p *parser) fail(why string) {
	task.Stop(fmt.Errorf("algnum: byte %d of %.60q: %s", len(p.text)-len(p.rest)+1, p.text, why))
}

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
			x = must(x.Add(p.product()))
		case p.eat("-"):
			x = must(x.Sub(p.product()))
		default:
			return x
		}
	}
}

func (p *parser) product() Number {
	for x := p.power(); ; {
		switch {
		case p.eat("*"):
			x = must(x.Mul(p.power()))
		case p.eat("/"):
			x = must(x.Quo(p.power()))
		default:
			return x
		}
	}
}

func (p *parser) power() Number {
	if p.depth++; p.depth > 1000 {
		p.fail("nested more than 1000 deep")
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
		p.fail("an exponent must be a fraction of integers below 2^30")
	}
	if x.Sign() < 0 && !k.IsInt() {
		p.fail("a fractional power of a negative number is ambiguous: write -(a^(1/3)), or root(p, k)")
	}
	return must(must(x.Root(int(k.Denom().Int64()))).Pow(int(k.Num().Int64())))
}

func (p *parser) atom() (x Number) {
	switch {
	case p.eat("("):
		x = p.sum()
	case p.eat("sqrt("):
		x = must(p.sum().Sqrt())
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
	roots := root.Roots(unbounded, z, nil)
	if k < 1 || k > len(roots) {
		p.fail(fmt.Sprintf("the polynomial has %d real roots, counted from 1", len(roots)))
	}
	return Number(roots[k-1].Value)
}
