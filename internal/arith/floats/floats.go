// Package floats has the few sums of float64 that derived bounds rest on. Each is the plain sum, so
// that a reader can count its roundings: in a sum of n products, each term meets at most n. That
// holds in any order, and whether or not a product is fused with the addition that follows it.
package floats

import "math"

// Dot returns the sum of the products of a with the start of b.
func Dot(a, b []float64) float64 {
	// Four sums that do not wait for each other keep the processor busy.
	var s0, s1, s2, s3 float64
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Norm returns the Euclidean norm. It does not scale, so an entry below 2^-537 may count for nothing.
func Norm(a []float64) float64 { return math.Sqrt(Dot(a, a)) }

// Map returns f of each pair of like entries.
func Map(a, b []float64, f func(x, y float64) float64) []float64 {
	out := make([]float64, len(a))
	for i, x := range a {
		out[i] = f(x, b[i])
	}
	return out
}
