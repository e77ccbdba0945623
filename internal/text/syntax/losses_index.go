package syntax

import (
	"regexp"
	"slices"
	"strings"
)

// This file finds indices that are meant to be summed over or computed.

// dummyIndex matches the subscripts that are summed over by convention.
var dummyIndex = regexp.MustCompile(`^(?:[ijkl]+[mn]*|[mn]{1,2}|[abcd]{2,}|[αβγδκλμνρσ]+)$`)

// notIndices are the words that it matches too.
var notIndices = wordSet("in kin lin lim add bad aa bb cc dd")

// A subscripted is a factor whose subscript has letters.
type subscripted struct {
	key, letters string
	isDummy      bool
}

// sharesIndex reports whether two factors have a letter that is summed over. A single letter such as a is
// more often a label, so it counts only beside an index such as ab.
func (a subscripted) sharesIndex(b subscripted) bool {
	counts := func(f, other subscripted) bool { return f.isDummy || other.isDummy && len(f.letters) == 1 }
	return counts(a, b) && counts(b, a) && strings.ContainsAny(a.letters, b.letters)
}

// isDummy reports whether the letters in the subscript of a name are likely summed over.
// They are not if the text gives that name a label too: beside m_r, the l of m_l is for "left".
func (p *parser) isDummy(t token, letters string) bool {
	if !dummyIndex.MatchString(letters) || notIndices[letters] {
		return false
	}
	const labels = "efhoprstuvw"
	return !strings.ContainsFunc(labels, func(label rune) bool { return p.letters[join(t.text, string(label))] > 0 })
}

// noteIndex looks at a factor with a subscript. The earlier ones of its product are in p.subscripted.
func (p *parser) noteIndex(t token) {
	letters := strings.ReplaceAll(t.letterIndex(), "_", "")
	if letters == "" || p.declared != nil || p.hasWarned(summedIndex) {
		return
	}
	factor := subscripted{t.key(), letters, p.isDummy(t, letters)}
	isTrace := factor.isDummy && len(letters) == 2 && letters[0] == letters[1]
	// A program squares by m_a*m_a, and S_x S_x is a product of operators. But Q_a Q_a is a sum.
	isTwice := func(earlier subscripted) bool {
		return earlier.key == factor.key && !p.star && !hasOnly(letters, "xyz")
	}
	repeats := slices.ContainsFunc(p.subscripted, factor.sharesIndex) || slices.ContainsFunc(p.subscripted, isTwice)
	if isTrace || repeats {
		p.warn(summedIndex, t.at, "an index is repeated in this product, "+
			"and "+p.spelled(t)+" is read as one variable; "+
			"nothing is summed over indices, so write the sum out, or declare the variables")
	}
	const mostCompared = 16 // so that a long product takes linear time
	if len(p.subscripted) < mostCompared {
		p.subscripted = append(p.subscripted, factor)
	}
}

// shiftedIndex matches [-1], (-1) and [i+1].
var shiftedIndex = regexp.MustCompile(`^(?:\[ *[ijklmnt]? *[-+] *\d+ *\]|\(-\d+\))`)

// checkNotIndex looks at the present token, a bracket that touches the name t and is read as a factor.
func (p *parser) checkNotIndex(t token) {
	if index := shiftedIndex.FindString(p.textFrom(p.tok)); index != "" {
		p.warn(computedIndex, t.at, quote(p.text[t.at:t.to]+index)+" is read as a product; "+
			"an index can only be digits or a name")
	}
}
