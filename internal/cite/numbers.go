package cite

import (
	"fmt"
	"math"
	"math/big"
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
func (w *writer) about(x numfield.Element) string { return w.rounded(x, shownDigits) }

// mostRounded bounds the digits of an approximation.
const mostRounded = 18

// rounded writes a number to at most [mostRounded] significant digits.
func (w *writer) rounded(x numfield.Element, digits int) string {
	const bits = 128
	text := algebraic.OfElement(x).Floors(w.ctx).Float(bits).Text('g', digits)
	return w.pick(text, latex.Decimal(text))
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
