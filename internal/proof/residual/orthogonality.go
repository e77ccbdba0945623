package residual

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Orthogonality returns an upper bound on Frobenius's norm of RᵀR - I, for R = r/den.
func Orthogonality(ctx context.Context, r zmat.Matrix, den *big.Int) *big.Float {
	square := integer.Mul(den, den)
	norm := integer.UpSqrt(squaredExcess(ctx, r, square), 0) // RRᵀ - I has the same singular values
	return integer.Up().Quo(norm, integer.Dyadic(square, 0))
}

// squaredExcess returns the exact sum of the squared entries of r·rᵀ - c·I.
func squaredExcess(ctx context.Context, r zmat.Matrix, c *big.Int) *big.Int {
	if fitsWords(r) {
		return squaredExcessInWords(ctx, r, c)
	}
	excess := r.Gram(ctx).Sub(zmat.Scalar(r.Rows, c))
	return integer.Dot(excess.A, excess.A)
}

// fitsWords reports whether the product of two rows of r is within a signed integer of 128 bits.
// With n < 2^l entries below 2^h in size, it is below 2^(2h+l). Then h ≤ 63, so an entry is an int64.
func fitsWords(r zmat.Matrix) bool {
	const sizeBits = 127 // all but the sign
	return 2*integer.MaxBits(r.A)+bits.Len(uint(r.Cols)) <= sizeBits
}

// squaredExcessInWords is [squaredExcess] for a matrix that [fitsWords].
func squaredExcessInWords(ctx context.Context, r zmat.Matrix, c *big.Int) *big.Int {
	entries := make([]int64, len(r.A))
	for i := range entries {
		entries[i] = r.A[i].Int64()
	}
	row := func(i int) []int64 { return entries[i*r.Cols : (i+1)*r.Cols] }
	var onDiagonal, belowDiagonal, entry, scratch big.Int
	for i := range r.Rows {
		task.Check(ctx)
		for j := range i {
			wideDot(&entry, row(i), row(j), &scratch)
			belowDiagonal.Add(&belowDiagonal, scratch.Mul(&entry, &entry))
		}
		wideDot(&entry, row(i), row(i), &scratch)
		entry.Sub(&entry, c)
		onDiagonal.Add(&onDiagonal, scratch.Mul(&entry, &entry))
	}
	offDiagonal := new(big.Int).Lsh(&belowDiagonal, 1) // r·rᵀ is symmetric
	return offDiagonal.Add(offDiagonal, &onDiagonal)
}

// wideDot sets z to the sum of a[i]·b[i], which must be within a signed integer of 128 bits.
func wideDot(z *big.Int, a, b []int64, scratch *big.Int) {
	// The sum is high·2^64 + low, modulo 2^128.
	var high, low uint64
	b = b[:len(a)]
	for i, x := range a {
		y := b[i]
		upper, lower := bits.Mul64(uint64(x), uint64(y))
		// A negative factor was read as 2^64 more than it is, which added 2^64 times the other factor.
		// Shifted by 63, a number is all ones if it is negative, and else zero.
		upper -= uint64(y & (x >> 63))
		upper -= uint64(x & (y >> 63))
		var carry uint64
		low, carry = bits.Add64(low, lower, 0)
		high, _ = bits.Add64(high, upper, carry)
	}
	z.SetInt64(int64(high))
	z.Lsh(z, 64)
	z.Add(z, scratch.SetUint64(low))
}
