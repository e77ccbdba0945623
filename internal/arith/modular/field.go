// Package modular is arithmetic modulo primes just below 2^60: numbers,
// matrices, and the way back to the integers.
package modular

import (
	"math/bits"
)

// Bits is a number of bits that every prime of this package exceeds:
// the product of k of them is more than 2^(Bits·k).
const Bits = 59

const (
	ceiling = 1 << 60
	floor   = ceiling - 1<<54
)

// A Field is the integers modulo a prime P in (2^60 - 2^54, 2^60). Elements
// are held in Montgomery form, x·2^64 mod P, so zero is 0 and equal elements
// are equal words.
type Field struct {
	P       uint64
	One     uint64
	inverse uint64 // 1/P mod 2^64
	square  uint64 // 2^128 mod P
}

func newField(p uint64) Field {
	inverse := p // right to 3 bits, and each step doubles that
	for range 5 {
		inverse *= 2 - p*inverse
	}
	_, one := bits.Div64(1, 0, p)
	_, square := bits.Div64(one, 0, p)
	return Field{p, one, inverse, square}
}

// Reduce returns (hi·2^64 + lo)/2^64 mod P for any hi and lo, so a sum of up
// to 256 products needs one reduction.
func (f *Field) Reduce(hi, lo uint64) uint64 {
	return f.ReduceShort(hi-hi>>60*f.P, lo) // that is below 2^60 + 15·2^54 < 2P
}

// ReduceShort is Reduce for hi < 2P, such as an element plus up to 15 products.
func (f *Field) ReduceShort(hi, lo uint64) uint64 {
	m, _ := bits.Mul64(lo*f.inverse, f.P)
	hi -= m // in (-P, 2P)
	hi = min(hi, hi+f.P)
	return min(hi, hi-f.P)
}

// Mul returns a·b.
func (f *Field) Mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	m, _ := bits.Mul64(lo*f.inverse, f.P)
	hi -= m
	return min(hi, hi+f.P)
}

// Add returns a + b.
func (f *Field) Add(a, b uint64) uint64 { return min(a+b, a+b-f.P) }

// Sub returns a - b.
func (f *Field) Sub(a, b uint64) uint64 { return min(a-b, a-b+f.P) }

// Pow returns a^k.
func (f *Field) Pow(a, k uint64) uint64 {
	result := f.One
	for ; k > 0; k >>= 1 {
		if k&1 == 1 {
			result = f.Mul(result, a)
		}
		a = f.Mul(a, a)
	}
	return result
}

// Inv returns 1/a, or 0 for 0.
func (f *Field) Inv(a uint64) uint64 { return f.Pow(a, f.P-2) }

// InvertAll replaces each element by its inverse at the cost of one Inv.
// If one is zero, it reports false and changes nothing.
func (f *Field) InvertAll(a []uint64) bool {
	before := make([]uint64, len(a))
	product := f.One
	for i, x := range a {
		before[i], product = product, f.Mul(product, x)
	}
	if product == 0 {
		return false
	}
	product = f.Inv(product)
	for i := len(a) - 1; i >= 0; i-- {
		a[i], product = f.Mul(product, before[i]), f.Mul(product, a[i])
	}
	return true
}

// Uint returns the element that x stands for.
func (f *Field) Uint(x uint64) uint64 { return f.Mul(x, f.square) }

// Int64 returns the element that x stands for.
func (f *Field) Int64(x int64) uint64 {
	if x < 0 {
		return f.Sub(0, f.Uint(-uint64(x)))
	}
	return f.Uint(uint64(x))
}

// Lift returns the integer in [0, P) that a stands for.
func (f *Field) Lift(a uint64) uint64 { return f.Mul(a, 1) }

// Dot returns the sum of a[i]·b[i] over the length of a.
func (f *Field) Dot(a, b []uint64) uint64 {
	var sum uint64
	for len(a) > 0 {
		n := min(len(a), 256)
		sum = f.Add(sum, f.Reduce(dot(a[:n], b[:n])))
		a, b = a[n:], b[n:]
	}
	return sum
}

func dot(a, b []uint64) (hi, lo uint64) {
	b = b[:len(a)]
	for i, x := range a {
		h, l := bits.Mul64(x, b[i])
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
	}
	return hi, lo
}

// AddScaled adds c·x to y, over the length of x.
func (f *Field) AddScaled(y []uint64, c uint64, x []uint64) {
	if c == 0 {
		return
	}
	local := *f
	y = y[:len(x)]
	for i, v := range x {
		y[i] = local.Add(y[i], local.Mul(c, v))
	}
}

// Scale multiplies x by c.
func (f *Field) Scale(x []uint64, c uint64) {
	for i, v := range x {
		x[i] = f.Mul(c, v)
	}
}

// Sqrt returns a square root of a, if it has one, by Cipolla's method.
func (f *Field) Sqrt(a uint64) (uint64, bool) {
	isSquare := func(x uint64) bool { return x == 0 || f.Pow(x, f.P/2) == f.One }
	if a == 0 || !isSquare(a) {
		return 0, a == 0
	}
	// If w = c² - a is no square, then (c + √w)^((P+1)/2) is a root of a.
	c := f.One
	for isSquare(f.Sub(f.Mul(c, c), a)) {
		c = f.Add(c, f.One)
	}
	w := f.Sub(f.Mul(c, c), a)
	x, y := f.One, uint64(0) // x + y√w
	for k, bit := (f.P+1)/2, 59; bit >= 0; bit-- {
		x, y = f.Add(f.Mul(x, x), f.Mul(w, f.Mul(y, y))), f.Mul(f.Add(x, x), y)
		if k>>bit&1 == 1 {
			x, y = f.Add(f.Mul(x, c), f.Mul(y, w)), f.Add(x, f.Mul(y, c))
		}
	}
	return x, true
}
