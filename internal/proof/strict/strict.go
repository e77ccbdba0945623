// Package strict reads the polynomials in a certificate. It takes numbers, the
// listed variables, + - * / ^ and parentheses, and nothing else: no comment, no
// product without its sign, no other spelling. So a person who reads a
// certificate and the verifier see the same claim.
//
//	sum     = product { ("+" | "-") product }
//	product = factor { ("*" | "/") factor }
//	factor  = { "+" | "-" } atom [ "^" [ "-" ] atom ]
//	atom    = digits [ "." digits ] | variable | "(" sum ")"
//
// From format 2 on an atom may also be a constant. The first name for π that is
// not a variable is read as π, and a root counts the real ones from the least.
//
//	constant = "pi" | ( "sqrt" | "cos" | "sin" ) "(" sum ")" | "root" "(" sum in x "," digits ")"
package strict

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Reader reads all the texts of one certificate, on the account of one context.
type Reader struct {
	evaluator expr.Evaluator
	roots     map[string][]root.Root // by the text of their polynomial, which each term may repeat

	hasExpanded bool // whether some text had more terms than it could spell out
	height      int  // of the longest number so far

	index map[string]int // of the variables
	pi    string         // the name of π among them
	text  string
	pos   int
	depth int
}

// NewReader returns a reader that charges its work, and the numbers that it makes, to ctx.
func NewReader(ctx context.Context, limits limit.Set) *Reader {
	r := &Reader{roots: map[string][]root.Root{}}
	// The account limits the work here, and not the limit for expanding one text.
	unlimited := limits
	unlimited.Work = math.MaxInt64
	charged := 0.0 // the expander gives its total so far, of which only the rest is charged
	r.evaluator.Expander = sparse.Expander{Ctx: ctx, Limits: unlimited, OnSpend: func(work, bits float64) {
		limit.Charge(ctx, work-charged, integer.Words(bits))
		charged = work
	}}
	return r
}

// Abbreviated reports whether a text so far stands for more than a certificate of the given length
// could spell out, as 3^600000 and (a + b + c)^20 do. What this module writes is expanded.
func (r *Reader) Abbreviated(bytes int) bool {
	const freeBits = 1 << 16 // a short constant can have long coordinates in a field of high degree
	return r.hasExpanded || r.height > 8*bytes+freeBits
}

// Account returns the context whose account the reading is charged to.
func (r *Reader) Account() context.Context { return r.evaluator.Ctx }

// Spend counts other work of reading the certificate, and the bits that it makes.
func (r *Reader) Spend(work, bits float64) { r.evaluator.Make(work, bits) }

// Poly reads a polynomial in the given variables. It stops the task at a limit.
func (r *Reader) Poly(text string, variables []string) (*sparse.Poly, error) {
	r.text = text
	r.pos, r.depth = 0, 0
	r.evaluator.Names = variables
	r.index = make(map[string]int, len(variables))
	for i, name := range variables {
		r.index[name] = i
	}
	r.pi = sparse.PiName(variables)
	v, err := r.sum()
	if err == nil && r.peek() != endOfText {
		err = errors.New("expected +, -, *, / or the end")
	}
	if err != nil {
		return nil, fmt.Errorf("at byte %d, %.20q: %w", r.pos+1, text[r.pos:], err)
	}
	p := r.evaluator.Poly(v)
	leastLength := 2*len(p.Terms()) - 1 // as in "x+y"
	r.hasExpanded = r.hasExpanded || len(text) < leastLength
	r.height = max(r.height, p.Height())
	return p, nil
}

const endOfText = -1

func (r *Reader) skipSpaces() {
	for r.pos < len(r.text) && r.text[r.pos] == ' ' {
		r.pos++
	}
}

// peek passes spaces and returns the next byte.
func (r *Reader) peek() int {
	r.skipSpaces()
	if r.pos == len(r.text) {
		return endOfText
	}
	return int(r.text[r.pos])
}

// accept passes spaces, and then a byte if that comes next. It reports whether it did.
func (r *Reader) accept(c int) bool {
	found := r.peek() == c
	if found {
		r.pos++
	}
	return found
}

func (r *Reader) atSign() bool { return r.peek() == '+' || r.peek() == '-' }

func (r *Reader) sum() (expr.Value, error) {
	v, err := r.product()
	if err != nil || !r.atSign() {
		return v, err
	}
	total := r.evaluator.NewSum()
	total.Add(v)
	for r.atSign() { // the sign is left for the next factor
		if v, err = r.product(); err != nil {
			return v, err
		}
		total.Add(v)
	}
	return total.Value(), r.evaluator.Err()
}

func (r *Reader) product() (expr.Value, error) {
	v, err := r.factor()
	v = v.Own()
	for err == nil {
		divides := r.accept('/')
		if !divides && !r.accept('*') {
			break
		}
		var w expr.Value
		w, err = r.factor()
		if err == nil && divides {
			w, err = r.evaluator.Invert(w)
		}
		if err == nil {
			v = r.evaluator.Times(v, w)
		}
	}
	return v, err
}

func (r *Reader) factor() (expr.Value, error) {
	negative := false
	for r.atSign() {
		if r.peek() == '-' {
			negative = !negative
		}
		r.pos++
	}
	v, err := r.atom()
	if err == nil && r.accept('^') {
		v, err = r.raised(v)
	}
	if err == nil && negative {
		v = r.evaluator.Negate(v)
	}
	return v, err
}

// raised reads an exponent, and returns that power of base.
func (r *Reader) raised(base expr.Value) (expr.Value, error) {
	negative := r.accept('-')
	exponent, err := r.atom()
	if err != nil {
		return base, err
	}
	if negative {
		exponent = r.evaluator.Negate(exponent)
	}
	return r.evaluator.Raise(base, exponent)
}

func (r *Reader) atom() (expr.Value, error) {
	if c := r.peek(); '0' <= c && c <= '9' {
		return r.number(), nil
	}
	if r.peek() == '(' {
		return r.bracket()
	}
	name := sparse.NameAt(r.text[r.pos:])
	if r.evaluator.Algebraic {
		if v, isConstant, err := r.constant(name); isConstant {
			return v, err
		}
	}
	if name == "" {
		return expr.Value{}, errors.New("expected a number, a variable or a parenthesis")
	}
	v, listed := r.index[name]
	if !listed {
		return expr.Value{}, fmt.Errorf("%.40q is not a listed variable", name)
	}
	r.pos += len(name)
	return expr.Product([]sparse.Power{{Var: v, Exp: 1}}), nil
}

// bracket reads a sum in parentheses.
func (r *Reader) bracket() (expr.Value, error) {
	r.accept('(')
	r.depth++
	task.Require(limit.Check("nesting", float64(r.depth), r.evaluator.Limits.Nesting))
	v, err := r.sum()
	if err == nil && !r.accept(')') {
		err = errors.New("expected +, -, *, / or a closing parenthesis")
	}
	r.depth--
	return v, err
}

func (r *Reader) digits() string {
	start := r.pos
	for r.pos < len(r.text) && '0' <= r.text[r.pos] && r.text[r.pos] <= '9' {
		r.pos++
	}
	return r.text[start:r.pos]
}

func (r *Reader) number() expr.Value {
	whole := r.digits()
	part := "" // after the point
	rest := r.text[r.pos:]
	hasPointAndDigit := len(rest) > 1 && rest[0] == '.' && integer.IsDigits(rest[1:2])
	if hasPointAndDigit {
		r.pos++
		part = r.digits()
	}
	// The first digit may stand for as little as one bit.
	leastBits := float64(len(whole)+len(part)-1) * math.Log2(10)
	task.Require(limit.Check("number", leastBits, r.evaluator.Limits.Number))
	if part == "" {
		return expr.Fraction(integer.Digits(whole), nil)
	}
	return expr.Fraction(integer.Digits(whole+part), integer.Pow10(len(part)))
}

// CheckNames returns an error unless the names are valid and distinct.
func CheckNames(names []string) error {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if err := sparse.CheckName(name); err != nil {
			return err
		}
		if seen[name] {
			return fmt.Errorf("the variable %.40s is listed twice", name)
		}
		seen[name] = true
	}
	return nil
}
