// Package relabel decides whether one array of coefficients is another with its variables
// permuted and negated, and finds the group of those maps of one array.
//
// It works by colour refinement and individualisation, and prunes by the automorphisms that it
// finds, as nauty and bliss do. Colours are hashes. Each is a function of the array alone, and
// not of its labels, so a collision can only make the search longer. Every map is checked term by term.
package relabel

import (
	"math/bits"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// A Term is a monomial with a coefficient that is not zero.
type Term struct {
	Member   int
	Monomial sparse.Monomial
	Colour   int // terms can match only if they have one colour, which stands for their size
	Negative bool
}

type key struct {
	member   int
	monomial sparse.Monomial
}

// An Array is a list of terms, with no monomial twice in one member.
type Array struct {
	n      int
	terms  []Term
	powers [][]sparse.Power // of each term
	index  map[key]int
	size   float64 // the work of one pass over the terms

	// automorphisms are those that a search has met. So all searches of one array must be alike in being Proper.
	automorphisms []Map
}

// NewArray returns the array of some terms in n variables.
func NewArray(n int, terms []Term) *Array {
	a := &Array{n: n, terms: terms, index: make(map[key]int, len(terms))}
	// A pass hashes each variable, and sorts them all.
	const costPerVariable, costPerComparison = 8, 2
	a.size = float64(n * (costPerVariable + costPerComparison*bits.Len(uint(n))))
	const costPerPower = 12
	for i, t := range terms {
		a.powers = append(a.powers, t.Monomial.Powers(nil))
		a.index[key{t.Member, t.Monomial}] = i
		a.size += costPerPower * float64(1+t.Monomial.Len())
	}
	return a
}
