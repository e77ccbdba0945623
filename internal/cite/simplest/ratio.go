package simplest

import (
	"slices"

	"github.com/orthocert/orthocert/internal/cite/formula"
)

// A power is that of a number.
type power struct {
	number
	exponent int
}

// A ratio is a product of powers. The first exponent is positive.
type ratio []power

func (r ratio) product() (p formula.Product) {
	for _, own := range r {
		p = append(p, formula.Factor{Formula: own.Formula, Exponent: own.exponent})
	}
	return p
}

// bulk ranks ratios: it is the degree in the coefficients of both terms together, and the symbols.
func (r ratio) bulk() (bulk int) {
	for _, p := range r {
		bulk += abs(p.exponent)*p.Order + p.Length
	}
	return bulk
}

// ratiosOf returns the ratios in which s and c cancel, of n and at most two partners, simplest first.
// Scalings lie in a plane, so any other such ratio follows from these, up to a root.
func ratiosOf(n number, partners []number) (ratios []ratio) {
	if n.scaling == (formula.Scaling{}) {
		return []ratio{{{n, 1}}}
	}
	cross := func(a, b number) int { return a.scaling.S*b.scaling.C - a.scaling.C*b.scaling.S }
	size := func(a number) int { return a.scaling.S + a.scaling.C } // neither is negative
	for i, a := range partners {
		if cross(n, a) == 0 {
			if size(a) > 0 {
				ratios = append(ratios, inLowestTerms(ratio{{n, size(a)}, {a, -size(n)}}))
			}
			continue
		}
		for _, b := range partners[:i] {
			if cross(a, b) != 0 && cross(b, n) != 0 {
				ratios = append(ratios, inLowestTerms(ratio{{n, cross(a, b)}, {a, cross(b, n)}, {b, cross(n, a)}}))
			}
		}
	}
	slices.SortStableFunc(ratios, func(a, b ratio) int { return a.bulk() - b.bulk() })
	return ratios
}

// inLowestTerms divides the exponents by their greatest common divisor, with the sign of the first.
func inLowestTerms(r ratio) ratio {
	divisor := 0
	for _, p := range r {
		for rest := abs(p.exponent); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	if r[0].exponent < 0 {
		divisor = -divisor
	}
	for i := range r {
		r[i].exponent /= divisor
	}
	return r
}

func abs(x int) int { return max(x, -x) }
