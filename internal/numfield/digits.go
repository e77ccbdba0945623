package numfield

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// The methods in this file give a matrix as real numbers.

// eachEntry returns the matrix of f at each entry. bits is about the length of the results.
func (m Matrix) eachEntry(ctx context.Context, bits int, f func(Element) *big.Int) zmat.Matrix {
	out := zmat.New(m.Rows(), m.Cols())
	cost := float64(len(out.A)*len(m.Powers)) * integer.MulCost(m.Height()+bits, m.Height()+bits)
	task.Each(ctx, m.Rows(), cost, func(i int) {
		for at := i * out.Cols; at < (i+1)*out.Cols; at++ {
			// Reducing the entry would cost a gcd, and no caller needs it.
			if num := m.Numerator(at); len(num) == 1 {
				out.A[at].Set(f(Element{nil, num, m.Den}))
			} else if len(num) > 1 {
				out.A[at].Set(f(Element{m.Field, num, m.Den}))
			}
		}
	})
	return out
}

// Fixed returns the floor of 2^prec·m.
func (m Matrix) Fixed(ctx context.Context, prec int) zmat.Matrix {
	return m.eachEntry(ctx, max(prec, 0), func(e Element) *big.Int { return e.Floor(ctx, prec) })
}

// Round returns scale·m, rounded to nearest with halves to even.
func (m Matrix) Round(ctx context.Context, scale *big.Int) zmat.Matrix {
	return m.eachEntry(ctx, scale.BitLen(), func(e Element) *big.Int {
		e.num = e.num.Scale(scale)
		if e.field == nil {
			return integer.Nearest(e.num.Coefficient(0), e.Den())
		}
		twice := e.Floor(ctx, 1) // e is irrational, so it is no half
		return twice.Rsh(twice.Add(twice, integer.One), 1)
	})
}

// Magnitude returns an e such that every entry is below 2^e in absolute value, and
// the largest is not much below. m must not be zero.
func (m Matrix) Magnitude(ctx context.Context) int {
	if m.IsRational() {
		return integer.MaxBits(m.Powers[0].A) - m.Den.BitLen() + 1
	}
	// Coordinates may cancel, so their lengths say nothing. A floor of 0 or -1 says too little.
	for k := 8; ; k = 2*k + 64 {
		if size := integer.MaxBits(m.Fixed(ctx, k).A); size > 2 {
			return size - k
		}
	}
}

// Floats returns about a positive multiple of m, by rows, whose largest entry is near 1.
func (m Matrix) Floats(ctx context.Context) []float64 {
	if m.IsRational() || m.IsZero() {
		return m.Powers[0].Floats(-integer.MaxBits(m.Powers[0].A))
	}
	const bits = 64
	return m.Fixed(ctx, bits-m.Magnitude(ctx)).Floats(-bits)
}

// Orientation returns the determinant of m, which must be orthogonal.
func (m Matrix) Orientation(ctx context.Context) int {
	if !m.IsRational() {
		// The floors are within 1/4 of m in Frobenius's norm, and nothing within
		// distance 1 of an orthogonal matrix is singular. So the sign is that of m.
		return m.Fixed(ctx, bits.Len(uint(m.Rows()))+2).Det(ctx).Sign()
	}
	// The determinant is ±1, so one prime that spares the denominator tells which.
	for i := 0; ; i++ {
		place := Place{Field: modular.Prime(i)}
		if image := m.Mod(place); image != nil {
			if place.Det(ctx, image) == place.One {
				return 1
			}
			return -1
		}
	}
}
