package modular

import (
	"math/bits"
	"sync"
)

var primes struct {
	sync.Mutex
	found []*Field
}

// Prime returns the field of the i-th prime below 2^60, counting down from 0.
func Prime(i int) *Field {
	primes.Lock()
	defer primes.Unlock()
	for len(primes.found) <= i {
		p := uint64(ceiling + 1)
		if n := len(primes.found); n > 0 {
			p = primes.found[n-1].P
		}
		var f *Field
		for f == nil {
			p -= 2
			f = FieldOf(p)
		}
		primes.found = append(primes.found, f)
	}
	return primes.found[i]
}

// Count returns how many primes have a product above 2^size.
// Each exceeds 2^59.97.
func Count(size int) int { return int(int64(size)*100/5997) + 1 }

// witnesses make the Miller-Rabin test exact below 3.1e23 (Sorenson and Webster).
var witnesses = [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}

// FieldOf returns the field of p, or nil unless p is a prime in this package's range.
func FieldOf(p uint64) *Field {
	if p <= floor || p >= ceiling {
		return nil
	}
	for _, w := range witnesses {
		if p%w == 0 {
			return nil
		}
	}
	f := newField(p)
	twos, minusOne := bits.TrailingZeros64(p-1), f.Sub(0, f.One)
	for _, w := range witnesses {
		x := f.Pow(f.Uint(w), (p-1)>>twos)
		if x == f.One {
			continue
		}
		for i := 1; i < twos && x != minusOne; i++ {
			x = f.Mul(x, x)
		}
		if x != minusOne {
			return nil
		}
	}
	return &f
}

// PrimeCost is about the word operations of finding the next prime.
const PrimeCost = 10_000

// Small returns the field of a prime below 2^32, of which only the products, inverses and [Images] may be used.
func Small(p uint64) *Field { return new(newField(p)) }
