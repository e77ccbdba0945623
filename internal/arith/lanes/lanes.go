// Package lanes is arithmetic modulo eight primes at once, in float64, for vector instructions.
//
// The primes are just below 2^25, so that no product needs more than a plain multiply-add.
// Primes of 50 bits would hold as much in half the lanes, but take seven instructions a product.
//
// Every step is exact. A residue is an integer of absolute value at most 2^24, so a product of
// two is at most 2^48. A kernel adds at most [MaxTerms] of those to a residue before it reduces, which
// keeps every partial sum s below 2^52, where float64 holds all integers. To reduce s it takes an
// integer k within 1/2 + 2^-20 of s/p. Then k·p is below 2^53, so s - k·p is exact too, and is at most
// p/2 + 32 in size. That is below 2^24, as p is below 2^25 - 64.
package lanes

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/orthocert/orthocert/internal/run/task"
)

// Width is the number of primes.
const Width = 8

// MaxTerms is how many products may be added before a reduction.
const MaxTerms = 15

// A Vector holds one residue for each prime. It need not be the least in size.
type Vector [Width]float64

// A Ring is the integers modulo the product of Width primes.
type Ring struct {
	primes, inverses Vector   // the kernels rely on this order
	firstPowers      []Vector // of 2^16
}

const (
	ceiling = 1<<25 - 64
	// Bits is a number of bits that the product of each ring's primes exceeds.
	Bits = 199
	// MaxRings is how many rings there are. The last of their primes is still above 2^24.9.
	MaxRings = 1024
)

var rings struct {
	sync.Mutex
	found []*Ring
}

// Get returns the i-th ring. No two share a prime.
func Get(i int) *Ring {
	rings.Lock()
	defer rings.Unlock()
	for len(rings.found) <= i {
		r, p := new(Ring), uint32(ceiling-1)
		if n := len(rings.found); n > 0 {
			p = uint32(rings.found[n-1].primes[Width-1]) - 2
		}
		for lane := 0; lane < Width; p -= 2 {
			if isPrime(p) {
				r.primes[lane], r.inverses[lane] = float64(p), 1/float64(p)
				lane++
			}
		}
		const kept = 64
		r.firstPowers = r.powers(kept)
		rings.found = append(rings.found, r)
	}
	return rings.found[i]
}

// isPrime tests an odd number by trial division.
func isPrime(p uint32) bool {
	for d := uint32(3); d*d <= p; d += 2 {
		if p%d == 0 {
			return false
		}
	}
	return true
}

// Prime returns that of a lane.
func (r *Ring) Prime(lane int) uint64 { return uint64(r.primes[lane]) }

// Lift returns the residue of a lane from 0 to its prime.
func (r *Ring) Lift(x *Vector, lane int) uint64 {
	if x[lane] < 0 {
		return uint64(x[lane] + r.primes[lane])
	}
	return uint64(x[lane])
}

// Constant returns k, for |k| ≤ 2^24.
func Constant(k int) (v Vector) {
	for lane := range v {
		v[lane] = float64(k)
	}
	return v
}

// IsUnit reports whether no lane is zero. Only 0 stands for zero, as each prime is above 2^24.
func (v *Vector) IsUnit() bool { return !slices.Contains(v[:], 0) }

// Neg returns -v.
func (v Vector) Neg() Vector {
	for lane := range v {
		v[lane] = -v[lane]
	}
	return v
}

// Equal reports whether a and b stand for the same residues.
func (r *Ring) Equal(a, b *Vector) bool {
	for lane, x := range a {
		if x != b[lane] && math.Abs(x-b[lane]) != r.primes[lane] {
			return false
		}
	}
	return true
}

// Mul returns a·b.
func (r *Ring) Mul(a, b Vector) Vector {
	var product [1]Vector
	r.AddScaled(product[:], &a, []Vector{b})
	return product[0]
}

// Inv returns 1/a, for a unit.
func (r *Ring) Inv(a Vector) (inverse Vector) {
	for lane := range a {
		// Euclid's algorithm keeps x ≡ u·a and y ≡ w·a.
		p := int32(r.primes[lane])
		x, y, u, w := p, int32(r.Lift(&a, lane)), int32(0), int32(1)
		for y > 1 {
			q := x / y
			x, y, u, w = y, x-q*y, w, u-q*w
		}
		inverse[lane] = float64(w) // the last but one of these multipliers is at most p/2
	}
	return inverse
}

// A Matrix is a list of rows.
type Matrix [][]Vector

// Shape returns entries, listed by rows, as a matrix that shares their storage.
func Shape(entries []Vector, cols int) Matrix {
	m := make(Matrix, len(entries)/cols)
	for i := range m {
		m[i] = entries[i*cols:][:cols:cols]
	}
	return m
}

// Apply returns m·v.
func (r *Ring) Apply(m Matrix, v []Vector) []Vector {
	out := make([]Vector, len(m))
	for i, row := range m {
		r.Dot(&out[i], row, v)
	}
	return out
}

// Eliminate brings the first count columns of m to those of the identity, in place. It reports
// false if some column has no pivot that is a unit.
func (r *Ring) Eliminate(ctx context.Context, m Matrix, count int) bool {
	for col := range count {
		task.Check(ctx)
		at := slices.IndexFunc(m[col:], func(row []Vector) bool { return row[col].IsUnit() })
		if at < 0 {
			return false
		}
		m[col], m[col+at] = m[col+at], m[col]
		pivot, inverse := m[col][col:], r.Inv(m[col][col])
		r.Scale(pivot, &inverse, pivot)
		for i, row := range m {
			if c := row[col].Neg(); i != col {
				r.AddScaled(row[col:], &c, pivot)
			}
		}
	}
	return true
}
