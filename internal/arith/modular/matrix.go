package modular

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/run/task"
)

// A Matrix is a list of rows of field elements.
type Matrix [][]uint64

// NewMatrix returns a zero matrix.
func NewMatrix(rows, cols int) Matrix { return Shape(make([]uint64, rows*cols), rows, cols) }

// Shape returns entries, listed by rows, as a matrix that shares their storage.
func Shape(entries []uint64, rows, cols int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = entries[i*cols : (i+1)*cols : (i+1)*cols]
	}
	return m
}

// Apply returns m·v.
func (f *Field) Apply(m Matrix, v []uint64) []uint64 {
	out := make([]uint64, len(m))
	for i, row := range m {
		out[i] = f.Dot(row, v)
	}
	return out
}

// Echelon brings m to reduced row echelon form in place, and returns the
// columns of its pivots and their product with the sign of the row exchanges.
func (f *Field) Echelon(ctx context.Context, m Matrix) (pivots []int, det uint64) {
	det = f.One
	pivots = make([]int, 0, len(m))
	for col := 0; len(pivots) < len(m) && col < len(m[0]); col++ {
		task.Check(ctx)
		top := len(pivots)
		r := top
		for r < len(m) && m[r][col] == 0 {
			r++
		}
		if r == len(m) {
			continue
		}
		if r != top {
			m[r], m[top], det = m[top], m[r], f.Sub(0, det)
		}
		row := m[top][col:]
		det = f.Mul(det, row[0])
		f.Scale(row, f.Inv(row[0]))
		for i, other := range m {
			if i != top {
				f.AddScaled(other[col:], f.Sub(0, other[col]), row)
			}
		}
		pivots = append(pivots, col)
	}
	return pivots, det
}

// Det returns the determinant of the square matrix m, which it overwrites.
func (f *Field) Det(ctx context.Context, m Matrix) uint64 {
	pivots, det := f.Echelon(ctx, m)
	if len(pivots) < len(m) {
		return 0
	}
	return det
}

// Kernel returns a basis of the null space of m, which it overwrites, and the
// pivot columns. Each vector is 1 in one other column and 0 in the rest of those.
func (f *Field) Kernel(ctx context.Context, m Matrix, cols int) (basis Matrix, pivots []int) {
	pivots, _ = f.Echelon(ctx, m)
	for col, next := 0, 0; col < cols; col++ {
		if next < len(pivots) && pivots[next] == col {
			next++
			continue
		}
		v := make([]uint64, cols)
		v[col] = f.One
		for i, p := range pivots[:next] {
			v[p] = f.Sub(0, m[i][col])
		}
		basis = append(basis, v)
	}
	return basis, pivots
}

// CharPoly returns det(tI - m), constant term first. It overwrites m.
func (f *Field) CharPoly(ctx context.Context, m Matrix) []uint64 {
	f.hessenberg(ctx, m)
	// Expand each leading minor of tI - m along its last column.
	n := len(m)
	minors := NewMatrix(n+1, n+1)
	minors[0][0] = f.One
	for k := range n {
		next := minors[k+1]
		copy(next[1:], minors[k][:k+1])
		below := f.One
		for i := k; i >= 0 && below != 0; i-- {
			f.AddScaled(next, f.Sub(0, f.Mul(below, m[i][k])), minors[i][:i+1])
			if i > 0 {
				below = f.Mul(below, m[i][i-1])
			}
		}
	}
	return minors[n]
}

// hessenberg clears m below its subdiagonal by similarities.
func (f *Field) hessenberg(ctx context.Context, m Matrix) {
	n := len(m)
	multipliers := make([]uint64, n)
	for k := 1; k < n-1; k++ {
		task.Check(ctx)
		r := k
		for r < n && m[r][k-1] == 0 {
			r++
		}
		if r == n {
			continue
		}
		m[r], m[k] = m[k], m[r]
		for _, row := range m {
			row[r], row[k] = row[k], row[r]
		}
		inverse := f.Inv(m[k][k-1])
		for i := k + 1; i < n; i++ {
			multipliers[i] = f.Mul(m[i][k-1], inverse)
			f.AddScaled(m[i][k-1:], f.Sub(0, multipliers[i]), m[k][k-1:])
		}
		for _, row := range m {
			row[k] = f.Add(row[k], f.Dot(multipliers[k+1:], row[k+1:]))
		}
	}
}

// IsOrthogonal reports whether m·mᵀ = square·I.
func (f *Field) IsOrthogonal(m Matrix, square uint64) bool {
	for i, row := range m {
		if f.Dot(row, row) != square || slices.ContainsFunc(m[:i], func(other []uint64) bool { return f.Dot(row, other) != 0 }) {
			return false
		}
	}
	return true
}
