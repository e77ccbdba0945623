package numeric

import (
	"cmp"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/canonical"
)

// A vote is a coefficient of a layer whose sign can be trusted on both sides.
type vote struct {
	size      float64 // the smaller of the two, by Bombieri's norm
	layer, at int
}

// votes returns the coefficients above a floor, the largest first.
func (c *Calculus) votes(layers []Layer, floor float64) (votes []vote) {
	for i, l := range layers {
		for at, weight := range c.Weights(l.Degree) {
			size := min(math.Abs(l.F[at]), math.Abs(l.G[at])) * math.Sqrt(weight)
			if size > floor {
				votes = append(votes, vote{size, i, at})
			}
		}
	}
	slices.SortFunc(votes, func(a, b vote) int {
		return cmp.Or(cmp.Compare(b.size, a.size), a.layer-b.layer, a.at-b.at)
	})
	return votes
}

// Signs returns equations for the signs of the chosen variables, from the
// monomials in those alone. The largest coefficients prevail.
func (c *Calculus) Signs(layers []Layer, chosen []bool, floor float64) *canonical.Signs {
	isUnchosen := func(p sparse.Power) bool { return !chosen[p.Var] }
	signs := canonical.NewSigns(c.Space.N)
	var powers []sparse.Power
	var odd []int
	for _, v := range c.votes(layers, floor) {
		l := layers[v.layer]
		powers = c.Space.Powers(powers[:0], l.Degree, v.at)
		if slices.ContainsFunc(powers, isUnchosen) {
			continue
		}
		odd = canonical.Odd(odd[:0], powers)
		opposite := l.F[v.at]*l.G[v.at] < 0
		signs.Require(odd, opposite) // which does nothing if larger ones have said otherwise
	}
	return signs
}
