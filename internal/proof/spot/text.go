package spot

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An algebra gives a meaning to the parts of a text. A method that reports false does not take that part.
type algebra[T interval | polynomial] interface {
	whole(*big.Int) T
	name(string) (T, bool)
	add(a, b T) T // may change a
	mul(a, b T) T
	neg(T) T
	invert(T) (T, bool)
	// radical returns the positive root of an order of at least 2.
	radical(a T, order int) (T, bool)
	// circular returns the cosine, or else the sine.
	circular(a T, isCosine bool) (T, bool)
	// root returns a real root of a polynomial in x, counted from 1.
	root(polynomial string, position int) (T, bool)
}

// A reader evaluates a text in the grammar of package strict, which has already accepted it.
type reader[T interval | polynomial] struct {
	ctx context.Context
	algebra[T]
	rest string
	err  error // the first; after one, the value means nothing
}

// read returns the value of a text.
func read[T interval | polynomial](ctx context.Context, a algebra[T], text string) (T, error) {
	r := &reader[T]{ctx: ctx, algebra: a, rest: text}
	value := r.sum()
	r.require(strings.TrimLeft(r.rest, " ") == "")
	return value, r.err
}

// require notes an error unless ok, and then gives up the rest of the text.
func (r *reader[T]) require(ok bool) {
	if !ok {
		r.err = cmp.Or(r.err, fmt.Errorf("it cannot read what stands before %.20q: "+
			"an exponent, a minpoly and the polynomial of a root must be written with rational arithmetic alone",
			r.rest))
		r.rest = ""
	}
}

// taken returns the result of an operation that the algebra may have refused.
func (r *reader[T]) taken(value T, ok bool) T {
	r.require(ok)
	if !ok {
		return r.whole(integer.One)
	}
	return value
}

// accept passes spaces, and then a sign if that comes next. It reports whether it did.
func (r *reader[T]) accept(sign string) (found bool) {
	r.rest, found = strings.CutPrefix(strings.TrimLeft(r.rest, " "), sign)
	return found
}

func (r *reader[T]) sum() T {
	total := r.whole(new(big.Int)) // add may change it, so it is a value of its own
	total = r.add(total, r.product())
	for {
		task.Check(r.ctx)
		switch {
		case r.accept("+"):
			total = r.add(total, r.product())
		case r.accept("-"):
			total = r.add(total, r.neg(r.product()))
		default:
			return total
		}
	}
}

func (r *reader[T]) product() T {
	total := r.factor()
	for {
		switch {
		case r.accept("*"):
			total = r.mul(total, r.factor())
		case r.accept("/"):
			inverse := r.taken(r.invert(r.factor()))
			total = r.mul(total, inverse)
		default:
			return total
		}
	}
}

func (r *reader[T]) factor() T {
	negative := false
	for {
		if r.accept("-") {
			negative = !negative
		} else if !r.accept("+") {
			break
		}
	}
	value := r.atom()
	if r.accept("^") {
		value = r.raised(value, r.exponent())
	}
	if negative {
		return r.neg(value)
	}
	return value
}

// exponent reads what follows "^", exactly.
func (r *reader[T]) exponent() *big.Rat {
	negative := r.accept("-")
	exact := &reader[polynomial]{ctx: r.ctx, algebra: polynomials{ctx: r.ctx}, rest: r.rest}
	exponent := exact.atom().coefficient(0)
	r.rest = exact.rest
	r.err = cmp.Or(r.err, exact.err)
	if negative {
		return new(big.Rat).Neg(exponent)
	}
	return exponent
}

func (r *reader[T]) raised(base T, exponent *big.Rat) T {
	if !exponent.IsInt() {
		base = r.taken(r.radical(base, int(exponent.Denom().Int64())))
	}
	if exponent.Sign() < 0 {
		base = r.taken(r.invert(base))
	}
	count := new(big.Int).Abs(exponent.Num())
	if count.Sign() == 0 {
		return r.whole(integer.One)
	}
	// Square and multiply. The leading bit of the count gives the base itself.
	power := base
	for bit := count.BitLen() - 2; bit >= 0; bit-- {
		power = r.mul(power, power)
		if count.Bit(bit) == 1 {
			power = r.mul(power, base)
		}
	}
	return power
}

func (r *reader[T]) atom() T {
	if r.accept("(") {
		return r.bracketed()
	}
	word := r.word()
	startsWithDigit := word != "" && integer.IsDigits(word[:1])
	switch {
	case startsWithDigit:
		return r.number(word)
	case !strings.HasPrefix(r.rest, "("):
		return r.taken(r.name(word))
	}
	r.accept("(")
	switch word {
	case "sqrt":
		return r.taken(r.radical(r.bracketed(), 2))
	case "cos", "sin":
		return r.taken(r.circular(r.bracketed(), word == "cos"))
	}
	r.require(word == "root")
	return r.numberedRoot()
}

// word reads a name or a number: all up to the next space or sign.
func (r *reader[T]) word() string {
	end := strings.IndexAny(r.rest, " +-*/^(),")
	if end < 0 {
		end = len(r.rest)
	}
	word := r.rest[:end]
	r.rest = r.rest[end:]
	return word
}

// bracketed reads a sum and the parenthesis that closes it.
func (r *reader[T]) bracketed() T {
	value := r.sum()
	r.require(r.accept(")"))
	return value
}

func (r *reader[T]) number(word string) T {
	whole, places, _ := strings.Cut(word, ".")
	if !integer.IsDigits(whole + places) {
		return r.taken(r.name(word)) // which no algebra takes
	}
	value := r.whole(integer.Digits(whole + places))
	if places == "" {
		return value
	}
	divisor := r.whole(integer.Pow10(len(places)))
	return r.mul(value, r.taken(r.invert(divisor)))
}

// numberedRoot reads what follows "root(". The polynomial is rational, so it has no comma of its own.
func (r *reader[T]) numberedRoot() T {
	polynomial, rest, _ := strings.Cut(r.rest, ",")
	digits, rest, _ := strings.Cut(rest, ")")
	r.rest = rest
	position, _ := strconv.Atoi(strings.TrimSpace(digits)) // with an error it is 0, which is no position
	return r.taken(r.root(polynomial, position))
}
