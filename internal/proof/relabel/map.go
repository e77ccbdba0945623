package relabel

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// A Map is the signed permutation that puts ±x_To[i] for each xᵢ.
type Map struct {
	To      []int
	Negated *big.Int // bit i is set if xᵢ gets the minus sign
}

// A Point is a signed variable: 2i stands for xᵢ, and 2i+1 for -xᵢ.
type Point int

// pointOf returns xᵢ if minus is 0, and -xᵢ if it is 1.
func pointOf(i int, minus uint) Point { return Point(2*i + int(minus)) }

// variable and minus invert [pointOf].
func (p Point) variable() int { return int(p / 2) }

func (p Point) minus() uint { return uint(p & 1) }

// signOf returns 1 if minus is 0, and -1 if it is 1.
func signOf(minus uint) int { return 1 - 2*int(minus) }

// Apply returns the image of a point.
func (m Map) Apply(p Point) Point {
	i := p.variable()
	return pointOf(m.To[i], p.minus()^m.Negated.Bit(i))
}

// Matrix returns the R for which the map takes f(x) to f(Rx).
func (m Map) Matrix() zmat.Matrix {
	r := zmat.New(len(m.To), len(m.To))
	for i, j := range m.To {
		r.At(i, j).SetInt64(int64(signOf(m.Negated.Bit(i))))
	}
	return r
}

// FromMatrix inverts [Map.Matrix], and reports whether the square matrix r is a signed permutation.
func FromMatrix(r zmat.Matrix) (Map, bool) {
	m := Map{To: make([]int, r.Rows), Negated: new(big.Int)}
	taken := make([]bool, r.Rows) // the columns that have an entry
	for i := range r.Rows {
		count := 0
		for j := range r.Cols {
			entry := r.At(i, j)
			if entry.Sign() == 0 {
				continue
			}
			isUnit := entry.BitLen() == 1
			if !isUnit || taken[j] {
				return m, false
			}
			m.To[i] = j
			if entry.Sign() < 0 {
				m.Negated.SetBit(m.Negated, i, 1)
			}
			taken[j] = true
			count++
		}
		if count != 1 {
			return m, false
		}
	}
	return m, true
}

// Image returns the monomial that the map puts for another, and whether it gets a minus sign.
func (m Map) Image(monomial sparse.Monomial) (image sparse.Monomial, negated bool) {
	const usualPowers = 8 // room for which needs no allocation
	powers := monomial.Powers(make([]sparse.Power, 0, usualPowers))
	for i, p := range powers {
		changesSign := p.Exp%2 == 1 && m.Negated.Bit(p.Var) == 1
		if changesSign {
			negated = !negated
		}
		powers[i].Var = m.To[p.Var]
	}
	return sparse.NewMonomial(powers), negated
}

// Determinant returns 1 or -1.
func (m Map) Determinant() int {
	sign := 1
	seen := make([]bool, len(m.To))
	for start := range m.To {
		sign *= signOf(m.Negated.Bit(start))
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
	queue := slices.Clone(from)
	for len(queue) > 0 {
		p := queue[0]
		queue = queue[1:]
		if !reached[p] {
			reached[p] = true
			size++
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
