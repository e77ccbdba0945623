package integer

import (
	"math"
	"math/big"
	"math/bits"
)

// Float returns about 2^k·x.
func Float(x *big.Int, k int) float64 {
	m, e := leading(x)
	return Ldexp(m, e+k)
}

// Quotient returns about 2^k·a/b, for numbers of any size.
func Quotient(a, b *big.Int, k int) float64 {
	ma, ea := leading(a)
	mb, eb := leading(b)
	return Ldexp(ma/mb, ea-eb+k)
}

// SplitQuotient returns [Quotient] as fraction·2^exponent, with the same roundings, and never out of range.
// The size of the fraction is at least 1/2 and below 1, unless a is zero.
func SplitQuotient(a, b *big.Int) (fraction float64, exponent int) {
	ma, ea := leading(a)
	mb, eb := leading(b)
	fraction, exponent = math.Frexp(ma / mb)
	return fraction, exponent + ea - eb
}

// leading returns m and e with x ≈ m·2^e.
func leading(x *big.Int) (m float64, e int) {
	words := x.Bits()
	low := max(0, len(words)-1-64/bits.UintSize)
	for i := len(words) - 1; i >= low; i-- {
		m = m*(1<<bits.UintSize) + float64(words[i])
	}
	return m * float64(x.Sign()), low * bits.UintSize
}

// Ldexp returns x·2^k as [math.Ldexp] does, but by one product if 2^k is a normal float64.
func Ldexp(x float64, k int) float64 {
	const bias, fractionBits = 1023, 52 // of the format
	if -bias < k && k <= bias {
		return x * math.Float64frombits(uint64(k+bias)<<fractionBits)
	}
	return math.Ldexp(x, k)
}

// FromFloat sets z to about 2^k·x, for a finite x, and returns it.
func FromFloat(z *big.Int, x float64, k int) *big.Int {
	m, e := math.Frexp(x)
	whole, shift := int64(m*(1<<53)), e+k-53 // 2^k·x is whole·2^shift
	if shift > 0 {
		return z.Lsh(z.SetInt64(whole), uint(shift))
	}
	// This is [Round] in one word: the floor of twice the number, plus 1, halved.
	twice := whole << 1 >> -shift
	return z.SetInt64((twice + 1) >> 1)
}
