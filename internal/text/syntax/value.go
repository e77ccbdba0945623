package syntax

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

type value = expr.Value

// checked returns a function that passes on the result of an operation, or fails
// with its error at the given place.
func (p *parser) checked(at int) func(value, error) value {
	return func(v value, err error) value {
		if err = cmp.Or(p.Err(), err); err != nil {
			p.failWith(at, err)
		}
		return v
	}
}

func (p *parser) invert(v value, at int) value { return p.checked(at)(p.Invert(v)) }

func (p *parser) raise(v, exponent value, at int) value { return p.checked(at)(p.Raise(v, exponent)) }

func (p *parser) root(v value, order *big.Int, at int) value { return p.checked(at)(p.Root(v, order)) }

// number returns the exact value of a number token.
func (p *parser) number(t token) value {
	mantissa, exponent, scaled := strings.Cut(t.text, " ")
	whole, part, _ := strings.Cut(mantissa, ".")
	power := -float64(len(part))
	if scaled {
		letter, digits := exponent[:1], exponent[1:]
		if p.couldBeVariable(letter, digits) {
			p.fail(t.at, quote(p.text[t.at:t.to])+" could be a number with an exponent or a product with the "+
				"variable "+letter+"; write *10^ or *")
		}
		e, _ := strconv.ParseFloat(digits, 64)
		power += e
	}
	const bitsOfLeadingDigit = 4 // which may be 1, so that only a lower bound on the size is refused
	length := float64(len(whole)+len(part)) + max(power, 0)
	task.Require(limit.Check("number", length*math.Log2(10)-bitsOfLeadingDigit, p.Limits.Number))
	digits := integer.Digits(whole + part)
	if power != 0 {
		p.SpendOnNumber(math.Abs(power) * math.Log2(10))
	}
	switch {
	case power > 0:
		digits.Mul(digits, integer.Pow10(int(power)))
	case power < 0:
		return expr.Fraction(digits, integer.Pow10(int(-power)))
	}
	return expr.Fraction(digits, nil)
}

// couldBeVariable reports whether the letter of an exponent, as in 2e-1, is
// also a variable of a text that leaves out product signs.
func (p *parser) couldBeVariable(letter, digits string) bool {
	if p.declared[letter+digits] {
		return true
	}
	// A text with product signs means a number by 2e-1. With a rarer letter, as in
	// 2.5b-1, only a text in which that letter is no variable does.
	if p.star && !p.glued && (letter == "e" || isDigit(digits[0])) {
		return false
	}
	same := func(name string) bool {
		return name == letter || isDigit(digits[0]) && stemOf(name) == letter
	}
	if p.declared != nil {
		return slices.ContainsFunc(p.Names, same)
	}
	// Without a sign, 2e1 could also be 2 times e1, if the text has that name or the first of its family.
	occurs := func(index string) bool { return p.letters[letter+index] > 0 }
	return occurs("") || isDigit(digits[0]) && slices.ContainsFunc([]string{digits, "0", "1", "2"}, occurs)
}
