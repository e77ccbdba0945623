// Package relabel decides whether one array of coefficients is another with its variables
// permuted and negated, and finds the group of those maps of one array.
//
// It works by colour refinement and individualisation, and prunes by the automorphisms that it
// finds, as nauty and bliss do. Colours are hashes. Each is a function of the array alone, and
// not of its labels, so a collision can only make the search longer. Every map is checked term by term.
package relabel

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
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
	a := &Array{n: n, terms: terms, index: make(map[key]int, len(terms)), size: float64(n * (8 + 2*bits.Len(uint(n))))}
	const costPerPower = 12
	for i, t := range terms {
		a.powers = append(a.powers, t.Monomial.Powers(nil))
		a.index[key{t.Member, t.Monomial}] = i
		a.size += costPerPower * float64(1+t.Monomial.Len())
	}
	return a
}

// A Map is the signed permutation that puts ±x_To[i] for each xᵢ.
type Map struct {
	To      []int
	Negated *big.Int // bit i is set if xᵢ gets the minus sign
}

// A Point is a signed variable: 2i stands for xᵢ, and 2i+1 for -xᵢ.
type Point int

// Apply returns the image of a point.
func (m Map) Apply(p Point) Point { return Point(2*m.To[p/2]) | (p&1 ^ Point(m.Negated.Bit(int(p/2)))) }

// Matrix returns the R for which the map takes f(x) to f(Rx).
func (m Map) Matrix() zmat.Matrix {
	r := zmat.New(len(m.To), len(m.To))
	for i, j := range m.To {
		r.At(i, j).SetInt64(1 - 2*int64(m.Negated.Bit(i)))
	}
	return r
}

// FromMatrix inverts [Map.Matrix], and reports whether the square matrix r is a signed permutation.
func FromMatrix(r zmat.Matrix) (Map, bool) {
	m, taken := Map{make([]int, r.Rows), new(big.Int)}, make([]bool, r.Rows)
	for i := range r.Rows {
		count := 0
		for j := range r.Cols {
			if entry := r.At(i, j); entry.Sign() != 0 {
				if entry.BitLen() > 1 || taken[j] {
					return m, false
				}
				m.To[i], taken[j], count = j, true, count+1
				m.Negated.SetBit(m.Negated, i, uint(1-entry.Sign())/2)
			}
		}
		if count != 1 {
			return m, false
		}
	}
	return m, true
}

// Image returns the monomial that the map puts for another, and whether it gets a minus sign.
func (m Map) Image(monomial sparse.Monomial) (image sparse.Monomial, negated bool) {
	powers := monomial.Powers(make([]sparse.Power, 0, 8))
	for i, p := range powers {
		negated = negated != (p.Exp%2 == 1 && m.Negated.Bit(p.Var) == 1)
		powers[i].Var = m.To[p.Var]
	}
	return sparse.NewMonomial(powers), negated
}

// Determinant returns 1 or -1.
func (m Map) Determinant() int {
	sign, seen := 1, make([]bool, len(m.To))
	for start := range m.To {
		sign *= 1 - 2*int(m.Negated.Bit(start))
		// A cycle of length k is k - 1 exchanges.
		for i := start; !seen[i]; i = m.To[i] {
			seen[i] = true
			if i != start {
				sign = -sign
			}
		}
	}
	return sign
}

// Orbit returns the points that the maps reach from some others, marked by index.
func Orbit(n int, maps []Map, from ...Point) (reached []bool, size int) {
	reached = make([]bool, 2*n)
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		if p := queue[0]; !reached[p] {
			reached[p], size = true, size+1
			for _, m := range maps {
				queue = append(queue, m.Apply(p))
			}
		}
	}
	return reached, size
}

// Fixing returns the maps that move none of the points.
func Fixing(maps []Map, points []Point) []Map {
	return slices.DeleteFunc(slices.Clone(maps), func(m Map) bool {
		return slices.ContainsFunc(points, func(p Point) bool { return m.Apply(p) != p })
	})
}
