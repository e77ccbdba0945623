package cite

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/text/latex"
)

// shownDigits is how many significant digits an approximation has.
const shownDigits = 6

// exact writes a number in the radicals of f and g.
func (w *writer) exact(x numfield.Element) string {
	return x.Text(w.ctx, w.style, sparse.PiName(w.F.Names()))
}

// about writes a number to [shownDigits].
func (w *writer) about(x numfield.Element) string { return w.rounded(floatOf(w.ctx, x), shownDigits) }

// mostRounded bounds the digits of an approximation, and floatBits hold those with many to spare.
const mostRounded, floatBits = 18, 128

func floatOf(ctx context.Context, x numfield.Element) *big.Float {
	return algebraic.OfElement(x).Floors(ctx).Float(floatBits)
}

// rounded writes a number to at most [mostRounded] significant digits.
func (w *writer) rounded(x *big.Float, digits int) string {
	// math/big takes a time that is quadratic in the exponent, so a large one is first taken out.
	const largeExponent = 1000
	tens := int(float64(x.MantExp(nil)) * math.Log10(2))
	text := ""
	if max(tens, -tens) < largeExponent {
		text = x.Text('g', digits)
	} else {
		mantissa, own, _ := strings.Cut(timesPowerOfTen(x, -tens).Text('e', digits-1), "e")
		exponent, _ := strconv.Atoi(own)
		text = fmt.Sprintf("%se%+d", strings.TrimSuffix(strings.TrimRight(mantissa, "0"), "."), exponent+tens)
	}
	return w.pick(text, latex.Decimal(text))
}

// timesPowerOfTen returns x·10ᵏ, which loses about as many bits as k has.
func timesPowerOfTen(x *big.Float, k int) *big.Float {
	power, square := new(big.Float).SetPrec(floatBits).SetInt64(1), new(big.Float).SetPrec(floatBits).SetInt64(10)
	for rest := max(k, -k); rest > 0; rest /= 2 {
		if rest%2 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	if k < 0 {
		return power.Quo(x, power)
	}
	return power.Mul(x, power)
}

// digitsOf estimates how many the exact form of a number has.
func digitsOf(x numfield.Element) int {
	denominator := x.Den().BitLen() - 1
	bits := 0
	for i := range x.Num() {
		if x.Num()[i].Sign() != 0 {
			bits += x.Num()[i].BitLen() + denominator
		}
	}
	return int(float64(bits)*math.Log10(2)) + 1
}

// isPlain reports whether a number can be taken in at a glance.
func isPlain(x numfield.Element) bool {
	const glance = 24 // digits
	return x.Field() == nil && digitsOf(x) <= glance
}

// vector writes a row exactly, and reports true, or else approximately if that would be long.
func (w *writer) vector(row numfield.Matrix) (text string, isExact bool) {
	const mostDigits = 400
	digits := 0
	for _, x := range row.Entries() {
		digits += digitsOf(x)
	}
	spell := w.exact
	if isExact = digits <= mostDigits; !isExact {
		spell = w.about
	}
	var entries []string
	for _, x := range row.Entries() {
		entries = append(entries, spell(x))
	}
	return w.tuple(entries), isExact
}

func (w *writer) tuple(entries []string) string {
	return "(" + w.commas(entries...) + ")"
}

// commas separates some formulas. TeX breaks no line at a comma unless it is told to.
func (w *writer) commas(entries ...string) string {
	const longestUnbroken = 20 // digits wide
	text := strings.Join(entries, ", ")
	if w.style == numfield.LaTeX && latex.Width(text) > longestUnbroken {
		return strings.Join(entries, `,\allowbreak `)
	}
	return text
}

// An enclosure is an interval with ends that are multiples of 2^-scale.
type enclosure struct {
	lo, hi *big.Int
	scale  int
}

// outward returns the ends in units of 10^exponent, rounded away from each other.
func (e enclosure) outward(exponent int) (lo, hi *big.Int) {
	times, over := integer.Pow10(max(-exponent, 0)), integer.Pow10(max(exponent, 0))
	lo = integer.Floor(integer.Mul(e.lo, times), over, -e.scale)
	hi = integer.Ceil(integer.Mul(e.hi, times), over, -e.scale)
	return lo, hi
}

// exponent returns that of a unit in which the larger end has about so many digits.
func (e enclosure) exponent(digits int) int {
	bits := max(e.lo.BitLen(), e.hi.BitLen()) - e.scale
	return int(math.Ceil(float64(bits)*math.Log10(2))) - digits
}

// interval writes an enclosure in units of 10^exponent.
func (w *writer) interval(e enclosure, exponent int) string {
	lo, hi := e.outward(exponent)
	return "[" + w.commas(w.decimal(lo, exponent), w.decimal(hi, exponent)) + "]"
}

// decimal writes units·10^exponent exactly.
func (w *writer) decimal(units *big.Int, exponent int) string {
	digits := len(new(big.Int).Abs(units).String())
	const mostZeros = 4 // after the point, before the first digit
	switch {
	case units.Sign() == 0:
		return "0"
	case exponent <= 0 && -exponent-digits <= mostZeros:
		return integer.Decimal(units, integer.Pow10(-exponent), -exponent)
	}
	text := fmt.Sprintf("%se%+03d", integer.Decimal(units, integer.Pow10(digits-1), digits-1), exponent+digits-1)
	return w.pick(text, latex.Decimal(text))
}
