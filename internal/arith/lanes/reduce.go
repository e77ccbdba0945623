package lanes

import (
	"math/big"
	"math/bits"
	"sync"
)

// MaxBits bounds the integers that a [Reducer] takes. Such a one has at most 2^12 digits of 16
// bits, and their products with residues sum to less than 2^52.
const MaxBits = 1 << 16

// A Reducer takes integers into a ring, times a fixed factor.
type Reducer struct {
	ring   *Ring
	tables [2][]Vector // factor·2^16j for each digit j, and the negatives
}

// Reducer returns one for integers of at most the given bits.
func (r *Ring) Reducer(factor Vector, size int) *Reducer {
	if size > MaxBits {
		panic("lanes: the integers are too long")
	}
	return (&Reducer{r, [2][]Vector{r.powers((size + 63) / 64 * 4)}}).Times(factor)
}

// Times returns a reducer whose factor is r's times another.
func (r *Reducer) Times(factor Vector) *Reducer {
	digits := len(r.tables[0])
	table := make([]Vector, 2*digits)
	r.ring.Scale(table, &factor, r.tables[0])
	r.ring.Scale(table[digits:], new(factor.Neg()), r.tables[0])
	return &Reducer{r.ring, [2][]Vector{table[:digits:digits], table[digits:]}}
}

// powers returns the first count powers of 2^16, which must not be changed.
func (r *Ring) powers(count int) []Vector {
	if count <= len(r.firstPowers) {
		return r.firstPowers[:count:count]
	}
	table := append(make([]Vector, 0, 2*count), Constant(1), Constant(1<<16))
	for len(table) < count { // each round doubles the table
		known := len(table)
		table = table[:2*known]
		r.Scale(table[known:], new(r.Mul(table[known-1], table[1])), table[:known])
	}
	return table[:count:count]
}

// Int returns x, which has at most MaxBits.
func (r *Ring) Int(x *big.Int) (v Vector) {
	r.digits(&v, x.Bits(), r.powers(len(x.Bits())*bits.UintSize/16))
	if x.Sign() < 0 {
		return v.Neg()
	}
	return v
}

// Set sets v to the factor times x.
func (r *Reducer) Set(v *Vector, x *big.Int) {
	words := x.Bits()
	table := r.tables[x.Sign()>>1&1][:len(words)*bits.UintSize/16]
	r.ring.digits(v, words, table)
}

// Ints sets each of out to the factor times the like integer.
func (r *Reducer) Ints(out []Vector, xs []big.Int) []Vector {
	for i := range xs {
		r.Set(&out[i], &xs[i])
	}
	return out
}

var spare sync.Pool

// Borrow returns vectors whose values are left from an earlier use, and a function that gives them back.
func Borrow(count int) (vectors []Vector, giveBack func()) {
	held, _ := spare.Get().(*[]Vector)
	if held == nil || cap(*held) < count {
		held = new(make([]Vector, count))
	}
	return (*held)[:count], func() { spare.Put(held) }
}
