package numeric

import (
	"cmp"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/canonical"
)

// Signs returns equations for the signs of the chosen variables, from the
// monomials in those alone. The largest coefficients prevail.
func (c *Calculus) Signs(layers []Layer, chosen []bool, floor float64) *canonical.Signs {
	type vote struct {
		size      float64
		layer, at int
	}
	var votes []vote
	for i, l := range layers {
		for at, w := range c.Weights(l.Degree) {
			if size := min(math.Abs(l.F[at]), math.Abs(l.G[at])) * math.Sqrt(w); size > floor {
				votes = append(votes, vote{size, i, at})
			}
		}
	}
	slices.SortFunc(votes, func(a, b vote) int { return cmp.Or(cmp.Compare(b.size, a.size), a.layer-b.layer, a.at-b.at) })
	signs := canonical.NewSigns(c.Space.N)
	var powers []sparse.Power
	var odd []int
	for _, v := range votes {
		l := layers[v.layer]
		powers = c.Space.Powers(powers[:0], l.Degree, v.at)
		odd = canonical.Odd(odd[:0], powers)
		if !slices.ContainsFunc(powers, func(p sparse.Power) bool { return !chosen[p.Var] }) {
			signs.Require(odd, l.F[v.at]*l.G[v.at] < 0)
		}
	}
	return signs
}
