package cite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
)

// finding returns the sentences that state an invariant.
func (w *writer) finding(found *Finding) []string {
	n := newNotation(w, found)
	isMoved := w.Group.UpTo.Has(proof.Translation)
	sentences := w.withoutPi()
	if isMoved {
		sentences = append(sentences, n.centres())
	}
	sentences = append(sentences, n.definitions()...)
	lead := ""
	if missing := n.missingPart(); missing != "" {
		lead = missing + ", so"
	} else if len(sentences) > 0 {
		lead = "Then"
	}
	shown := newShownValues(w, found.Values)
	if w.Group.UpTo == 0 {
		sentences = append(sentences, n.values(lead, shown, ",")+" and "+n.whyKept()+".")
		sentences = append(sentences, shown.remarks()...)
	} else {
		sentences = append(sentences, n.values(lead, shown, "."))
		sentences = append(sentences, shown.remarks()...)
		sentences = append(sentences, n.whyScaled())
	}
	if entries := n.glossary(); entries != nil {
		sentences = append(sentences, "Here "+strings.Join(entries, "; ")+".")
	}
	if isMoved {
		sentences = append(sentences, n.whatCentresAre()...)
	}
	return sentences
}

func (n *notation) centres() string {
	start := fmt.Sprintf("Let %s and %s be %s and %s about a centre of each",
		n.math("F"), n.math("G"), n.math("f"), n.math("g"))
	if !areShown(n.Centres) {
		return start + "."
	}
	return n.twoCentres(start+":", n.Centres)
}

// areShown reports whether two centres have some entries, and few enough to list.
func areShown(centres [2]numfield.Matrix) bool {
	const mostEntries = 30
	return 0 < centres[0].Cols() && centres[0].Cols() <= mostEntries
}

// twoCentres ends a sentence with those of f and g.
func (w *writer) twoCentres(start string, centres [2]numfield.Matrix) string {
	if centres[0].IsZero() && centres[1].IsZero() {
		return start + " the origin for both."
	}
	with := func(before string, centre numfield.Matrix, punctuation string) string {
		if centre.IsZero() {
			return before + " the origin" + punctuation
		}
		text, isExact := w.vector(centre)
		if !isExact {
			before += " roughly"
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

// values gives both after some leading words, and ends with some punctuation.
func (n *notation) values(lead string, shown shownValues, punctuation string) string {
	const longestRepeated = 8 // the length of a formula that is written out for g too
	length := 0
	for _, factor := range n.Product {
		length += factor.Length
	}
	if hasNames := len(n.forms)+len(n.matrices) > 0; !hasNames && length <= longestRepeated {
		// In a paper the claim comes just before, and two formulas should have a word between them.
		first := n.set(cmp.Or(lead, n.pick("", "We have")), n.invariant(0)+" "+shown.related(0), "")
		return n.set(first+" but", n.invariant(1)+" "+shown.related(1), punctuation)
	}
	text := n.set(cmp.Or(lead, "The number"), n.invariant(0), "") + " is"
	text = n.set(text, strings.TrimPrefix(shown.related(0), "= "), "") + " for " + n.math(n.letters[0]) + " but"
	return n.set(text, strings.TrimPrefix(shown.related(1), "= "), "") + " for " + n.math(n.letters[1]) + punctuation
}

func (n *notation) isOriented() bool {
	return slices.ContainsFunc(n.Product, func(factor formula.Factor) bool { return factor.Oriented })
}

// whyKept ends the sentence of the values, in a question with no freedoms.
func (n *notation) whyKept() string {
	switch {
	case n.isLaplacianAlone():
		return "the Laplacian " + n.math(n.pick("Δ", `\Delta`)) + " commutes with orthogonal maps"
	case n.isOriented():
		return "rotations keep this number"
	case n.Product[0].Op == formula.OpPart:
		return "orthogonal maps keep the origin"
	}
	return "orthogonal maps keep this number"
}

// isLaplacianAlone reports whether the invariant is Δᵏ of a part, in a question with no freedoms.
func (n *notation) isLaplacianAlone() bool {
	first := n.Product[0]
	return n.Group.UpTo == 0 && first.Op == formula.OpLaplacian && first.Of[0].Op == formula.OpPart
}

// whyScaled says what a map with freedoms would do to the invariant.
func (n *notation) whyScaled() string {
	claim := NewClaim(n.Group.UpTo, n.F.Names(), n.style)
	matrix := "an orthogonal "
	if n.isOriented() {
		matrix = "a rotation "
	}
	unknowns := append([]string{matrix + n.math("R")}, claim.Numbers...)
	text := "If " + n.math(claim.Identity) + " for " + list(unknowns) + ", "
	numerator, denominator := n.Split()
	scaling := n.math(numerator.Scaling(n.Group.UpTo).Text(claim.s, claim.c, n.sup))
	switch {
	case n.Test == formula.OneIsZero:
		return text + "the second value would be the first times " + scaling + ", which is not 0."
	case n.Test == formula.OppositeSigns:
		return text + "the second value would be the first times " + scaling + ", which is positive."
	case len(denominator) > 0:
		return text + "the values would be equal, since the numerator and the denominator both gain the factor " +
			scaling + "."
	}
	return text + "the values would be equal."
}
