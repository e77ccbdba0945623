package cite

import (
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/text/latex"
)

// A Claim is the identity that a refutation denies, in letters that are none of the user's.
type Claim struct {
	Identity string   // a formula, such as f(Rx + b) = c·g(x)
	Numbers  []string // words for the free numbers, such as "a vector b" and "a number c ≠ 0"
	s, c     string
}

// NewClaim returns that of some freedoms. A letter that is among the names gets primes.
func NewClaim(free proof.Freedom, names []string, style numfield.Style) Claim {
	w := &writer{style: style}
	unused := func(letter string) string {
		for slices.Contains(names, letter) {
			letter += "'"
		}
		return letter
	}
	s, b, c := unused("s"), unused("b"), unused("c")
	identity := strings.NewReplacer("s", s, "b", b, "c", c).Replace(free.Claim())
	claim := Claim{Identity: w.pick(identity, latex.Claim(identity)), s: s, c: c}
	for _, number := range []struct {
		freedom proof.Freedom
		words   string
	}{
		{proof.Scale, "a number " + w.math(s+" > 0")},
		{proof.Translation, "a vector " + w.math(b)},
		{proof.Factor, "a number " + w.math(c+w.pick(" ≠ 0", ` \ne 0`))},
	} {
		if free.Has(number.freedom) {
			claim.Numbers = append(claim.Numbers, number.words)
		}
	}
	return claim
}

// Denial says that no such numbers go with any matrix of a kind, such as "rotation". It is in LaTeX.
func (c Claim) Denial(kind string) string {
	text := "No " + kind + " $R$ has $" + c.Identity + "$"
	if c.Numbers != nil {
		text += " for " + list(c.Numbers)
	}
	return text + "."
}
