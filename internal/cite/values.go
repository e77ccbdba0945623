package cite

import (
	"fmt"

	"github.com/orthocert/orthocert/internal/numfield"
)

// mostDigits bounds those of an exact value that is shown. Two such fill a page.
const mostDigits = 2000

// shownValues are those of an invariant on f and on g, for a reader to compare.
type shownValues struct {
	*writer
	values [2]numfield.Element
	// roundings have as few digits as tell the values apart. If a few do not, they are equal.
	roundings [2]string
}

func newShownValues(w *writer, values [2]numfield.Element) shownValues {
	onF, onG := floatOf(w.ctx, values[0]), floatOf(w.ctx, values[1])
	for digits := shownDigits; digits <= mostRounded; digits += shownDigits {
		if a, b := w.rounded(onF, digits), w.rounded(onG, digits); a != b {
			return shownValues{w, values, [2]string{a, b}}
		}
	}
	return shownValues{w, values, [2]string{w.rounded(onF, shownDigits), w.rounded(onG, shownDigits)}}
}

func (s shownValues) lookEqual() bool { return s.roundings[0] == s.roundings[1] }

// related writes the value on one side, with the relation before it.
func (s shownValues) related(side int) string {
	x, approximately := s.values[side], s.pick("≈ ", `\approx `)+s.roundings[side]
	switch {
	case digitsOf(x) > mostDigits:
		return approximately
	case isPlain(x) || s.lookEqual():
		return "= " + s.exact(x)
	}
	return "= " + s.exact(x) + " " + approximately
}

// remarks help with values that are too close or too long to compare.
func (s shownValues) remarks() (sentences []string) {
	onF, onG := s.values[0], s.values[1]
	if s.lookEqual() {
		sentences = append(sentences, "The first minus the second is about "+s.math(s.about(onF.Sub(onG)))+".")
	}
	if digits := max(digitsOf(onF), digitsOf(onG)); digits > mostDigits {
		const tooLong = "The values were computed exactly, and take up to about %d digits."
		sentences = append(sentences, fmt.Sprintf(tooLong, digits))
	}
	return sentences
}
