// Package zmat is linear algebra on integer matrices. They serve as exact
// numerators and as fixed-point numbers. No operation but AddScaled changes its arguments.
package zmat

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Matrix lists its entries by rows.
type Matrix struct {
	Rows, Cols int
	A          []big.Int
}

// New returns a zero matrix.
func New(rows, cols int) Matrix { return Matrix{rows, cols, make([]big.Int, rows*cols)} }

// Of returns the matrix with the given entries, which it shares.
func Of(rows, cols int, entries []big.Int) Matrix { return Matrix{rows, cols, entries} }

// Scalar returns c times the identity.
func Scalar(n int, c *big.Int) Matrix {
	m := New(n, n)
	for i := range n {
		m.At(i, i).Set(c)
	}
	return m
}

// Stack returns the matrix with the given rows of length cols.
func Stack(cols int, rows ...[]big.Int) Matrix {
	m := New(len(rows), cols)
	for i, row := range rows {
		for j := range row {
			m.At(i, j).Set(&row[j])
		}
	}
	return m
}

// Column returns v as a matrix of one column, which shares it.
func Column(v []big.Int) Matrix { return Matrix{len(v), 1, v} }

// At returns the entry itself.
func (m Matrix) At(i, j int) *big.Int { return &m.A[i*m.Cols+j] }

// Row returns the row itself.
func (m Matrix) Row(i int) []big.Int { return m.A[i*m.Cols : (i+1)*m.Cols : (i+1)*m.Cols] }

// AllRows returns the rows themselves.
func (m Matrix) AllRows() [][]big.Int {
	rows := make([][]big.Int, m.Rows)
	for i := range rows {
		rows[i] = m.Row(i)
	}
	return rows
}

// Over returns m with the rows of b below it.
func (m Matrix) Over(b Matrix) Matrix { return Stack(m.Cols, append(m.AllRows(), b.AllRows()...)...) }

// Map returns the matrix whose entries f sets from those of m.
func (m Matrix) Map(f func(z, x *big.Int) *big.Int) Matrix {
	out := New(m.Rows, m.Cols)
	for i := range m.A {
		f(&out.A[i], &m.A[i])
	}
	return out
}

// Clone returns a copy of m.
func (m Matrix) Clone() Matrix { return m.Map((*big.Int).Set) }

// Neg returns -m.
func (m Matrix) Neg() Matrix { return m.Map((*big.Int).Neg) }

// Scale returns c·m.
func (m Matrix) Scale(c *big.Int) Matrix {
	return m.Map(func(z, x *big.Int) *big.Int { return z.Mul(x, c) })
}

// Quo returns m/c, rounded towards zero.
func (m Matrix) Quo(c *big.Int) Matrix {
	return m.Map(func(z, x *big.Int) *big.Int { return z.Quo(x, c) })
}

// Shift returns 2^k·m, rounded to nearest.
func (m Matrix) Shift(k int) Matrix {
	return m.Map(func(z, x *big.Int) *big.Int { return integer.Round(z, x, k) })
}

// Primitive returns m divided by the greatest common divisor of its entries.
func (m Matrix) Primitive() Matrix {
	if g := integer.Content(new(big.Int), m.A); g.Cmp(integer.One) > 0 {
		return m.Quo(g)
	}
	return m
}

// Add returns m + b.
func (m Matrix) Add(b Matrix) Matrix { return m.zip(b, (*big.Int).Add) }

// Sub returns m - b.
func (m Matrix) Sub(b Matrix) Matrix { return m.zip(b, (*big.Int).Sub) }

func (m Matrix) zip(b Matrix, f func(z, x, y *big.Int) *big.Int) Matrix {
	out := New(m.Rows, m.Cols)
	for i := range m.A {
		f(&out.A[i], &m.A[i], &b.A[i])
	}
	return out
}

// T returns the transpose.
func (m Matrix) T() Matrix {
	out := New(m.Cols, m.Rows)
	for i := range m.Rows {
		for j := range m.Cols {
			out.At(j, i).Set(m.At(i, j))
		}
	}
	return out
}

// Mul returns m·b.
func (m Matrix) Mul(ctx context.Context, b Matrix) Matrix {
	const callCost = 16 // of one call into math/big, whatever the lengths
	left, right := m.shape(), b.shape()
	work := left.entries * float64(b.Cols) * (callCost + integer.MulCost(left.meanBits, right.meanBits))
	filled := min(float64(m.Rows)*float64(b.Cols), left.entries*right.entries)
	limit.Charge(ctx, work, filled*integer.Words(left.meanBits+right.meanBits))

	out := New(m.Rows, b.Cols)
	task.Each(ctx, m.Rows, work, func(i int) {
		var term big.Int
		row := out.Row(i)
		for k := range m.Cols {
			if x := m.At(i, k); x.Sign() != 0 {
				for j := range row {
					row[j].Add(&row[j], term.Mul(x, b.At(k, j)))
				}
			}
		}
	})
	return out
}

// Apply returns m·v.
func (m Matrix) Apply(ctx context.Context, v []big.Int) []big.Int { return m.Mul(ctx, Column(v)).A }

// Equal reports whether m and b are the same matrix.
func (m Matrix) Equal(b Matrix) bool {
	return m.Rows == b.Rows && m.Cols == b.Cols &&
		slices.EqualFunc(m.A, b.A, func(x, y big.Int) bool { return x.Cmp(&y) == 0 })
}

// IsZero reports whether every entry is zero.
func (m Matrix) IsZero() bool {
	for i := range m.A {
		if m.A[i].Sign() != 0 {
			return false
		}
	}
	return true
}

// Trace returns the sum of the diagonal.
func (m Matrix) Trace() *big.Int {
	sum := new(big.Int)
	for i := range min(m.Rows, m.Cols) {
		sum.Add(sum, m.At(i, i))
	}
	return sum
}

// Norm returns the ceiling of the Frobenius norm.
func (m Matrix) Norm() *big.Int { return integer.CeilSqrt(integer.Dot(m.A, m.A)) }

// RowNorm returns the greatest sum of absolute values in a row.
func (m Matrix) RowNorm() *big.Int {
	most := new(big.Int)
	var sum, abs big.Int
	for i := range m.Rows {
		sum.SetInt64(0)
		for j := range m.Cols {
			sum.Add(&sum, abs.Abs(m.At(i, j)))
		}
		if sum.Cmp(most) > 0 {
			most.Set(&sum)
		}
	}
	return most
}

// ColumnNorm bounds from above the Euclidean length of each column.
func (m Matrix) ColumnNorm() *big.Float {
	sums := make([]big.Int, m.Cols+1)
	var square big.Int
	for i := range m.A {
		sums[i%m.Cols].Add(&sums[i%m.Cols], square.Mul(&m.A[i], &m.A[i]))
	}
	most := slices.MaxFunc(sums, func(x, y big.Int) int { return x.Cmp(&y) })
	return integer.UpSqrt(&most, 0)
}

// Mod returns the image of m in a field.
func (m Matrix) Mod(f *modular.Field) modular.Matrix {
	return modular.Shape(f.Reducer().Ints(m.A), m.Rows, m.Cols)
}

// Floats returns about 2^k·m, by rows.
func (m Matrix) Floats(k int) []float64 {
	out := make([]float64, len(m.A))
	for i := range out {
		out[i] = integer.Float(&m.A[i], k)
	}
	return out
}

// FromFloats returns about 2^k times the square matrix with the given finite entries.
func FromFloats(n int, entries []float64, k int) Matrix {
	m := New(n, n)
	for i, x := range entries {
		integer.FromFloat(&m.A[i], x, k)
	}
	return m
}

// Dyadics returns 2^k·m exactly, by rows.
func (m Matrix) Dyadics(k int) [][]*big.Float {
	rows := make([][]*big.Float, m.Rows)
	for i := range rows {
		for j := range m.Cols {
			rows[i] = append(rows[i], integer.Dyadic(m.At(i, j), k))
		}
	}
	return rows
}

// Head returns the first rows of m, which it shares.
func (m Matrix) Head(rows int) Matrix { return Matrix{rows, m.Cols, m.A[:rows*m.Cols]} }

// A shape is the number of entries that are not zero, and their mean length.
type shape struct{ entries, meanBits float64 }

func (m Matrix) shape() (s shape) {
	for i := range m.A {
		if size := m.A[i].BitLen(); size > 0 {
			s.entries++
			s.meanBits += float64(size)
		}
	}
	s.meanBits /= max(s.entries, 1)
	return s
}

// AddScaled adds c·b to m in place.
func (m Matrix) AddScaled(c *big.Int, b Matrix) {
	if c.Sign() == 0 {
		return
	}
	var term big.Int
	for i := range b.A {
		if b.A[i].Sign() != 0 {
			m.A[i].Add(&m.A[i], term.Mul(c, &b.A[i]))
		}
	}
}
