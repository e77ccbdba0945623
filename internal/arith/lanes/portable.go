package lanes

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// The kernels in Go. Each has a twin in assembly, which is tested against it.

// A Run is rows that have equally many links. Row k is v[From[k]] plus the sum over its links of
// c[factor]·v[source]. Links holds the offsets of a factor and a source in turn, for one row
// after another. An offset is Width times an index.
// Rows and indices must be within range, which the assembly does not test.
type Run struct {
	Count       int // of links in each row, from 1 to MaxTerms
	From, Links []int32
}

// reduced returns s less a multiple of a lane's prime, for an integer s below 2^52 in size.
func (r *Ring) reduced(s float64, lane int) float64 {
	// s/p is below 2^28, and two roundings move it by less than 2^-23.
	return s - math.RoundToEven(s*r.inverses[lane])*r.primes[lane]
}

func (r *Ring) shearGo(out []Vector, to []int32, v, c []Vector, run Run) {
	for k, from := range run.From {
		sum := v[from]
		for link := range slices.Chunk(run.Links[2*k*run.Count:][:2*run.Count], 2) {
			for lane, factor := range &c[link[0]/Width] {
				sum[lane] += factor * v[link[1]/Width][lane]
			}
		}
		for lane, s := range sum {
			out[to[k]][lane] = r.reduced(s, lane)
		}
	}
}

func (r *Ring) scatterGo(out []Vector, to []int32, c *Vector, x []Vector) {
	for i := range x {
		for lane, factor := range c {
			out[to[i]][lane] = r.reduced(factor*x[i][lane], lane)
		}
	}
}

func (r *Ring) scaleGo(out []Vector, c *Vector, x []Vector) {
	for i := range x {
		for lane, factor := range c {
			out[i][lane] = r.reduced(factor*x[i][lane], lane)
		}
	}
}

func (r *Ring) addScaledGo(y []Vector, c *Vector, x []Vector) {
	for i := range x {
		for lane, factor := range c {
			y[i][lane] = r.reduced(y[i][lane]+factor*x[i][lane], lane)
		}
	}
}

func (r *Ring) gatherGo(out, weights, x []Vector, from []int32) {
	for i, at := range from {
		for lane, factor := range &weights[i] {
			out[i][lane] = r.reduced(factor*x[at][lane], lane)
		}
	}
}

func (r *Ring) dotGo(out *Vector, a, b []Vector) {
	var sum Vector
	for i := range a {
		for lane, x := range &a[i] {
			sum[lane] += x * b[i][lane]
			if (i+1)%MaxTerms == 0 || i+1 == len(a) {
				sum[lane] = r.reduced(sum[lane], lane)
			}
		}
	}
	*out = sum
}

func (r *Ring) digitsGo(out *Vector, words []big.Word, table []Vector) {
	const perWord = bits.UintSize / 16
	var sum Vector
	for j := range table {
		digit := float64(uint16(words[j/perWord] >> (16 * (j % perWord))))
		for lane, power := range &table[j] {
			sum[lane] += digit * power
		}
	}
	for lane, s := range sum {
		out[lane] = r.reduced(s, lane)
	}
}
