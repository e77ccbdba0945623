package algnum

import (
	"fmt"
	"math/big"
	"strings"
	"unicode"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// String returns x in its simplest form, which [Parse] reads back: a fraction,
// "1 + 2*sqrt(3)", nested square roots if they are short, or else
// "root(x^3 - 2, 1)", which counts the real roots from the least.
func (x Number) String() string {
	if sum, ok := x.radicals(); ok {
		return sum.write(integer.WriteTerm, "sqrt(", ")")
	}
	return numfield.RootText(unbounded, x.exact(), numfield.Plain)
}

// LaTeX returns the form of String for math mode.
func (x Number) LaTeX() string {
	if sum, ok := x.radicals(); ok {
		return sum.write(integer.WriteLaTeXTerm, `\sqrt{`, "}")
	}
	return numfield.RootText(unbounded, x.exact(), numfield.LaTeX)
}

// Format prints x in decimals for the verbs of floats, such as %.5f and %g, and as its String for the others.
func (x Number) Format(state fmt.State, verb rune) {
	const defaultPlaces, guardBits = 6, 128
	places, given := state.Precision()
	if !given {
		places = defaultPlaces
	}
	directive := fmt.FormatString(state, verb)
	switch lower := unicode.ToLower(verb); {
	case lower == 'f':
		// These digits are correctly rounded already, and the float holds them all.
		digits := x.Decimal(places)
		value, _, _ := big.ParseFloat(digits, 10, uint(4*len(digits)+guardBits), big.ToNearestEven)
		fmt.Fprintf(state, directive, value)
	case lower == 'g' && !given:
		fmt.Fprintf(state, directive, x.Float(53))
	case lower == 'e' || lower == 'g':
		fmt.Fprintf(state, directive, x.Float(uint(4*places+guardBits)))
	default:
		fmt.Fprintf(state, directive, x.String())
	}
}

// MarshalText returns the text of String. In JSON a Number is that string.
func (x Number) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText sets x to what [Parse] reads.
func (x *Number) UnmarshalText(text []byte) error {
	y, err := Parse(string(text))
	if err == nil {
		*x = y
	}
	return err
}

// A radicalSum adds rational multiples of 1 and of square roots of such sums.
type radicalSum []radical

type radical struct {
	times *big.Rat
	under radicalSum // nil for a rational term
}

func (s radicalSum) write(term func(*strings.Builder, *big.Rat, string), open, shut string) string {
	if len(s) == 0 {
		return "0"
	}
	var b strings.Builder
	for _, r := range s {
		factor := ""
		if r.under != nil {
			factor = open + r.under.write(term, open, shut) + shut
		}
		term(&b, r.times, factor)
	}
	return b.String()
}

// radicals writes x with square roots, unless that is long or not found.
func (x Number) radicals() (radicalSum, bool) {
	p := x.MinPoly().z
	n := p.Degree()
	if n > 16 || n&(n-1) != 0 {
		return nil, false
	}
	mean := integer.Fraction(new(big.Int).Neg(&p[n-1]), integer.Mul(p.Lead(), big.NewInt(int64(n))))
	var sum radicalSum
	if mean.Sign() != 0 {
		sum = radicalSum{{times: mean}}
	}
	if n == 1 {
		return sum, true
	}
	y, _ := x.Sub(fraction(mean))
	rest, ok := y.centredRadicals()
	sum = append(sum, rest...)
	return sum, ok && (n == 2 || len(sum.write(integer.WriteTerm, "sqrt(", ")")) <= max(80, len(x.MinPoly().String())+10))
}

// centredRadicals is radicals for an irrational y whose conjugates sum to 0.
func (y Number) centredRadicals() (radicalSum, bool) {
	square, err := y.Pow(2)
	if err != nil {
		return nil, false
	}
	sign := big.NewRat(int64(y.Sign()), 1)
	if value, ok := square.Rat(); ok {
		a, k := integer.SplitSquare(value.Num())
		b, l := integer.SplitSquare(value.Denom())
		sign.Mul(sign, integer.Fraction(a, b.Mul(b, l)))
		return radicalSum{{sign, radicalSum{{times: integer.Fraction(k.Mul(k, l), integer.One)}}}}, true
	}
	even := square.Degree() < y.Degree()
	for _, part := range y.quadraticParts() {
		rest, _ := y.Sub(part)
		if restSquare, _ := rest.Pow(2); restSquare.Degree() == 1 || !even && restSquare.Degree() == 2 {
			first, _ := part.centredRadicals()
			second, ok := rest.centredRadicals()
			return append(first, second...), ok
		}
	}
	if !even {
		return nil, false
	}
	under, ok := square.radicals()
	return radicalSum{{sign, under}}, ok
}

// quadraticParts returns the half sums of two conjugates of a centred quartic y
// that are real square roots of rationals. Their squares solve the resolvent cubic.
func (y Number) quadraticParts() (parts []Number) {
	p := y.MinPoly().z
	if p.Degree() != 4 {
		return nil
	}
	a, times := p.Lead(), func(k int64, x, y *big.Int) *big.Int { return integer.Mul(big.NewInt(k), x, y) }
	linear := new(big.Int).Sub(times(4, &p[2], &p[2]), times(16, a, &p[0]))
	resolvent := zpoly.Of(times(-1, &p[1], &p[1]), linear, times(32, a, &p[2]), times(64, a, a))
	for _, r := range root.Roots(unbounded, resolvent, nil) {
		if z := ofRoot(r.Value); z.Sign() > 0 && z.Degree() == 1 {
			if part, _ := z.Sqrt(); part.Degree() == 2 {
				parts = append(parts, part, part.Neg())
			}
		}
	}
	return parts
}
