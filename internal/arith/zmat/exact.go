package zmat

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/task"
)

// minorBits bounds the bits of a sum of distinct principal minors of m. By
// Hadamard's inequality such a sum is at most the product of 1 + ‖row‖.
func (m Matrix) minorBits() int {
	size := 0
	for i := range m.Rows {
		size += (integer.Dot(m.Row(i), m.Row(i)).BitLen()+1)/2 + 1
	}
	return size
}

func (m Matrix) imageCost() float64 {
	return float64(len(m.A)) * float64(m.Rows+integer.MaxBits(m.A)/64)
}

// CharPolyCost predicts the word operations of CharPoly and bounds those of Det.
func (m Matrix) CharPolyCost() float64 {
	primes := float64(m.Rows) * float64(integer.MaxBits(m.A)+8) / modular.Bits
	return primes*m.imageCost() + float64(m.Rows)*math.Pow(primes, 1.6)
}

// CharPoly returns det(tI - m), constant term first.
func (m Matrix) CharPoly(ctx context.Context) []big.Int {
	return modular.Collect(ctx, m.minorBits(), m.imageCost(), func(f *modular.Field) []uint64 {
		return f.CharPoly(ctx, m.Mod(f))
	})
}

// Det returns the determinant.
func (m Matrix) Det(ctx context.Context) *big.Int {
	return &modular.Collect(ctx, m.minorBits(), m.imageCost(), func(f *modular.Field) []uint64 {
		return []uint64{f.Det(ctx, m.Mod(f))}
	})[0]
}

// IsInvertible reports whether the square matrix m has an inverse.
func (m Matrix) IsInvertible(ctx context.Context) bool {
	f := modular.Prime(0)
	return f.Det(ctx, m.Mod(f)) != 0 || m.Det(ctx).Sign() != 0
}

// Solve returns x and den > 0 with m·x = den·b, unless m is singular.
func (m Matrix) Solve(ctx context.Context, b Matrix) (x Matrix, den *big.Int, ok bool) {
	if !m.IsInvertible(ctx) {
		return Matrix{}, nil, false
	}
	// By Cramer's rule det(m)·m⁻¹b consists of minors of [m b].
	n, both := m.Rows, m.T().Over(b.T()).T()
	values := modular.Collect(ctx, both.minorBits(), both.imageCost(), func(f *modular.Field) []uint64 {
		rows := both.Mod(f)
		pivots, det := f.Echelon(ctx, rows)
		if len(pivots) < n || n > 0 && pivots[n-1] != n-1 {
			return nil
		}
		image := []uint64{f.One}
		for _, row := range rows {
			image = append(image, row[n:]...)
		}
		f.Scale(image, det)
		return image
	})
	x, den = Matrix{n, b.Cols, values[1:]}, &values[0]
	if den.Sign() < 0 {
		return x.Neg(), den.Neg(den), true
	}
	return x, den, true
}

// Kernel returns a basis of the null space of m as rows without common factors.
// Each row is positive in one free column of m's echelon form and zero in the others.
func (m Matrix) Kernel(ctx context.Context) Matrix {
	// The kernel modulo a prime is at least as large as the true one, so
	// independent vectors that pass the exact test are a basis.
	return GuessKernel(ctx, m.Cols, m.imageCost(), m.Mod, func(basis Matrix) bool {
		return m.Mul(ctx, basis.T()).IsZero()
	})
}

// GuessKernel returns the null space of a rational matrix known by its images,
// using more primes until accept takes the result. image returns nil to refuse
// a prime, and cost is that of one image.
func GuessKernel(ctx context.Context, cols int, cost float64, image func(*modular.Field) modular.Matrix, accept func(Matrix) bool) Matrix {
	var images modular.Images
	var best []int
	for next, batch := 0, 1; ; next, batch = next+batch, max(1, next/2) {
		kernels, pivots := make([][]uint64, batch), make([][]int, batch)
		task.Each(ctx, batch, cost*float64(batch), func(i int) {
			f := modular.Prime(next + i)
			if m := image(f); m != nil {
				var basis modular.Matrix
				basis, pivots[i] = f.Kernel(ctx, m, cols)
				kernels[i] = slices.Concat(basis...)
			}
		})
		for i, p := range pivots {
			// An unlucky prime has fewer pivots, or later ones.
			if p == nil {
				continue
			}
			if best == nil || len(p) > len(best) || len(p) == len(best) && slices.Compare(p, best) < 0 {
				images, best = modular.Images{}, p
			}
			if slices.Equal(p, best) {
				images.Add(modular.Prime(next+i), kernels[i])
			}
		}
		if best == nil {
			continue
		}
		residues, modulus := images.Combine(ctx)
		if nums, _, ok := integer.FromResidues(ctx, residues, modulus); ok {
			if basis := (Matrix{cols - len(best), cols, nums}).PrimitiveRows(); accept(basis) {
				return basis
			}
		}
	}
}

// Span guesses the reduced echelon basis of the span of the rows, without common
// factors. It misses some of the span if the first prime lowers the rank.
func (m Matrix) Span(ctx context.Context) Matrix {
	f := modular.Prime(0)
	independent, _ := f.Echelon(ctx, m.T().Mod(f))
	pick := func(m Matrix, rows []int) Matrix {
		chosen := make([][]big.Int, len(rows))
		for i, row := range rows {
			chosen[i] = m.Row(row)
		}
		return Stack(m.Cols, chosen...)
	}
	m = pick(m, independent)
	pivots, _ := f.Echelon(ctx, m.Mod(f))
	echelon, _, _ := pick(m.T(), pivots).T().Solve(ctx, m)
	return echelon.PrimitiveRows()
}

// PrimitiveRows returns m with each row divided by the gcd of its entries.
func (m Matrix) PrimitiveRows() Matrix {
	rows := m.AllRows()
	for i := range rows {
		rows[i] = Column(rows[i]).Primitive().A
	}
	return Stack(m.Cols, rows...)
}

// Reject returns the primitive vector along the part of v orthogonal to u ≠ 0.
func Reject(v, u []big.Int) []big.Int {
	along := integer.Dot(u, v)
	if along.Sign() == 0 {
		return v
	}
	return Column(v).Scale(integer.Dot(u, u)).Sub(Column(u).Scale(along)).Primitive().A
}

// Gram returns m·mᵀ.
func (m Matrix) Gram(ctx context.Context) Matrix {
	size := 2*integer.MaxBits(m.A) + bits.Len(uint(m.Cols))
	if m.Rows < 8 || size > 4000 {
		return m.Mul(ctx, m.T())
	}
	return Of(m.Rows, m.Rows, modular.Collect(ctx, size, m.imageCost(), func(f *modular.Field) []uint64 {
		rows, out := m.Mod(f), make([]uint64, m.Rows*m.Rows)
		for i, row := range rows {
			for j, other := range rows[:i+1] {
				out[i*m.Rows+j] = f.Dot(row, other)
				out[j*m.Rows+i] = out[i*m.Rows+j]
			}
		}
		return out
	}))
}
