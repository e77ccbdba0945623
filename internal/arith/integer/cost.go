package integer

import "math"

// Costs are in word operations. They are floats, so that they cannot wrap.

// Words returns the words that an integer of the given bit length takes.
func Words[T int | float64](bits T) float64 { return float64(bits)/64 + 1 }

// MulCost returns the work of a product, by Karatsuba's method for long factors.
func MulCost[T int | float64](aBits, bBits T) float64 {
	const karatsubaThreshold = 40 // words; below it math/big multiplies by the school method
	short, long := Words(min(aBits, bBits)), Words(max(aBits, bBits))
	if short <= karatsubaThreshold {
		return long * short
	}
	return long * karatsubaThreshold * math.Pow(short/karatsubaThreshold, math.Log2(3)-1)
}

// GCDCost returns the work of a greatest common divisor, and so of reducing a fraction.
// After one division, Lehmer's method is quadratic in the shorter number.
func GCDCost[T int | float64](aBits, bBits T) float64 {
	short := Words(min(aBits, bBits))
	return MulCost(aBits, bBits) + 4*short*short
}
