package cite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/text/latex"
)

// finding returns the sentences that state an invariant.
func (w *writer) finding(found *Finding) []string {
	n := newNotation(w, found)
	sentences := w.withoutPi()
	if w.Group.UpTo.Has(proof.Translation) {
		sentences = append(sentences, n.centres())
	}
	if clauses := n.definitions(); clauses != nil {
		sentences = append(sentences, "Let "+list(clauses)+"; likewise for "+w.math(n.letters[1])+".")
	}
	lead := ""
	if missing := n.missingPart(); missing != "" {
		lead = missing + ", so"
	} else if len(sentences) > 0 {
		lead = "Then"
	}
	sentences = append(sentences, n.values(lead)+" and "+n.why()+".")
	sentences = append(sentences, n.difference()...)
	if entries := n.glossary(); entries != nil {
		sentences = append(sentences, "Here "+strings.Join(entries, "; ")+".")
	}
	return sentences
}

func (n *notation) centres() string {
	start := fmt.Sprintf("Let %s and %s be %s and %s about their centres",
		n.math("F"), n.math("G"), n.math("f"), n.math("g"))
	if !areShown(n.Centres) {
		return start + "."
	}
	return n.twoCentres(start+", which are", n.Centres)
}

// areShown reports whether two centres have some entries, and few enough to list.
func areShown(centres [2]numfield.Matrix) bool {
	const mostEntries = 30
	return 0 < centres[0].Cols() && centres[0].Cols() <= mostEntries
}

// twoCentres ends a sentence with those of f and g.
func (w *writer) twoCentres(start string, centres [2]numfield.Matrix) string {
	if centres[0].IsZero() && centres[1].IsZero() {
		return start + " both the origin."
	}
	with := func(before string, centre numfield.Matrix, punctuation string) string {
		if centre.IsZero() {
			return before + " the origin" + punctuation
		}
		text, isExact := w.vector(centre)
		if !isExact {
			before += " near"
		}
		return w.set(before, text, punctuation)
	}
	return with(with(start, centres[0], "")+" and", centres[1], ".")
}

// missingPart says which part only one of f and g has, if the invariant is the norm of that.
func (n *notation) missingPart() string {
	norm := n.Product[0]
	isOfPart := len(n.Product) == 1 && isNorm(norm.Formula) && norm.Of[0].Op == formula.OpPart
	if !isOfPart || n.Values[0].IsZero() == n.Values[1].IsZero() {
		return ""
	}
	has, part := 0, norm.Of[0]
	if n.Values[0].IsZero() {
		has = 1
	}
	return fmt.Sprintf("%s has terms of degree %d and %s has none",
		n.math(n.member(part, has)), part.Degree, n.math(n.member(part, 1-has)))
}

// mostDigits bounds those of an exact value that is shown. Two such fill a page.
const mostDigits = 2000

func (n *notation) showsValues() bool {
	return max(digitsOf(n.Values[0]), digitsOf(n.Values[1])) <= mostDigits
}

// digitsApart returns how many digits show that the values differ, and false if a few do not.
func (n *notation) digitsApart() (int, bool) {
	for digits := shownDigits; digits <= mostRounded; digits += shownDigits {
		if n.rounded(n.Values[0], digits) != n.rounded(n.Values[1], digits) {
			return digits, true
		}
	}
	return shownDigits, false
}

// value writes that on one side, with the relation before it.
func (n *notation) value(side int) string {
	x := n.Values[side]
	digits, areApart := n.digitsApart()
	approximately := n.pick("≈ ", `\approx `) + n.rounded(x, digits)
	switch {
	case !n.showsValues():
		return approximately
	case isPlain(x) || !areApart:
		return "= " + n.exact(x)
	}
	return "= " + n.exact(x) + " " + approximately
}

// values gives both after some leading words, and ends with a comma.
func (n *notation) values(lead string) string {
	const longestRepeated = 8 // the length of a formula that is written out for g too
	length := 0
	for _, factor := range n.Product {
		length += factor.Length
	}
	if hasNames := len(n.forms)+len(n.matrices) > 0; !hasNames && length <= longestRepeated {
		first := n.set(lead, n.invariant(0)+" "+n.value(0), "")
		return n.set(first+" but", n.invariant(1)+" "+n.value(1), ",")
	}
	if lead == "" {
		lead = "The number"
	}
	text := n.set(lead, n.invariant(0), "") + " is"
	text = n.set(text, strings.TrimPrefix(n.value(0), "= "), "") + " for " + n.math(n.letters[0]) + " but"
	return n.set(text, strings.TrimPrefix(n.value(1), "= "), "") + " for " + n.math(n.letters[1]) + ","
}

// why says what a map would do to the invariant.
func (n *notation) why() string {
	free, first := n.Group.UpTo, n.Product[0]
	isOriented := slices.ContainsFunc(n.Product, func(factor formula.Factor) bool { return factor.Oriented })
	switch {
	case n.isLaplacianAlone():
		return "the Laplacian " + n.math(n.pick("Δ", `\Delta`)) + " commutes with orthogonal maps"
	case free == 0 && isOriented:
		return "rotations keep this number"
	case free == 0 && first.Op == formula.OpPart:
		return "orthogonal maps keep the origin"
	case free == 0:
		return "orthogonal maps keep this number"
	}

	claim := n.math(n.pick(free.Claim(), latex.Claim(free.Claim())))
	if isOriented {
		claim += " for a rotation " + n.math("R")
	}
	numerator, denominator := n.Split()
	scaling := n.math(numerator.Scaling(free).Text(n.sup))
	switch {
	case n.Test == formula.OneIsZero:
		return claim + " could only multiply this number by " + scaling + ", which is not 0"
	case n.Test == formula.OppositeSigns:
		return claim + " could only multiply this number by " + scaling + ", which is positive"
	case len(denominator) > 0:
		return claim + " would keep this ratio, since it multiplies both of its terms by " + scaling
	}
	return claim + " would keep this number"
}

// isLaplacianAlone reports whether the invariant is Δᵏ of a part, in a question with no freedoms.
func (n *notation) isLaplacianAlone() bool {
	first := n.Product[0]
	return n.Group.UpTo == 0 && first.Op == formula.OpLaplacian && first.Of[0].Op == formula.OpPart
}

// difference helps a reader with values that are too long or too close to compare.
func (n *notation) difference() (sentences []string) {
	onF, onG := n.Values[0], n.Values[1]
	if _, areApart := n.digitsApart(); !areApart {
		sentences = append(sentences, "The first minus the second is about "+n.math(n.about(onF.Sub(onG)))+".")
	}
	if !n.showsValues() {
		digits := max(digitsOf(onF), digitsOf(onG))
		const tooLong = "The values were computed exactly, and take up to about %d digits."
		sentences = append(sentences, fmt.Sprintf(tooLong, digits))
	}
	return sentences
}
