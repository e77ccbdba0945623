package modular

import (
	"math/big"
	"math/bits"
)

// blockWords is how many words of an integer are reduced at once: 16 products
// below 2^64·2^60 fit 128 bits.
const blockWords = 16

// A Reducer takes big integers into a field. It is not safe to share.
type Reducer struct {
	*Field
	known  int                    // how many powers have been computed
	powers [blockWords + 1]uint64 // powers[i] is 2^(128 + i·wordsize) mod P
}

// Reducer returns a new Reducer into f.
func (f *Field) Reducer() *Reducer {
	return &Reducer{Field: f, known: 1, powers: [blockWords + 1]uint64{f.square}}
}

// Int returns the element that x stands for.
func (r *Reducer) Int(x *big.Int) uint64 {
	words := x.Bits()
	if need := min(len(words), blockWords+1); r.known < need {
		half := r.Uint(1 << (bits.UintSize - 1))
		for base := r.Add(half, half); r.known < need; r.known++ {
			r.powers[r.known] = r.Mul(r.powers[r.known-1], base)
		}
	}
	// Horner's rule on blocks, from the highest, which may be short.
	low := max(len(words)-1, 0) / blockWords * blockWords
	sum := r.block(words[low:])
	if low > 0 {
		shift := r.Lift(r.powers[blockWords]) // the element 2^(blockWords·wordsize)
		for ; low > 0; low -= blockWords {
			sum = r.Add(r.Mul(sum, shift), r.block(words[low-blockWords:low]))
		}
	}
	if x.Sign() < 0 {
		return r.Sub(0, sum)
	}
	return sum
}

// block returns the element that at most blockWords words stand for. Reduce divides
// by 2^64, and Montgomery form needs a further 2^64: hence the 2^128 in the powers.
func (r *Reducer) block(words []big.Word) uint64 {
	var hi, lo, carry uint64
	for i, p := range r.powers[:len(words)] {
		h, l := bits.Mul64(uint64(words[i]), p)
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
	}
	return r.Reduce(hi, lo)
}

// Ints returns the elements that xs stand for.
func (r *Reducer) Ints(xs []big.Int) []uint64 {
	out := make([]uint64, len(xs))
	f := *r.Field
	for i := range xs {
		if words := xs[i].Bits(); len(words) != 1 {
			out[i] = r.Int(&xs[i])
		} else {
			x, mask := f.Uint(uint64(words[0])), uint64(xs[i].Sign()>>1) // signs are random, so no branch
			out[i] = f.Sub(x&^mask, x&mask)
		}
	}
	return out
}
