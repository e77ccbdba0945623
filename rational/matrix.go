package rational

import (
	"context"
	"fmt"
	"math/big"

	"golang.org/x/exp/constraints"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/text/table"
)

// A Matrix is a rectangular array of rational numbers.
type Matrix zmat.Fraction

func (m *Matrix) exact() *zmat.Fraction { return (*zmat.Fraction)(m) }

func build[T constraints.Integer | string | *big.Rat](rows [][]T, convert func(T) (*big.Rat, error)) (*Matrix, error) {
	var entries []*big.Rat
	cols := 0
	for i, row := range rows {
		if cols = len(rows[0]); len(row) != cols {
			return nil, fmt.Errorf("%w: row %d has length %d and row 0 has length %d", ErrShape, i, len(row), cols)
		}
		for j, x := range row {
			entry, err := convert(x)
			if err != nil {
				return nil, fmt.Errorf("rational: entry (%d, %d): %w", i, j, err)
			}
			entries = append(entries, entry)
		}
	}
	return (*Matrix)(zmat.FromRats(len(rows), cols, entries)), nil
}

// NewMatrix returns the matrix with the given rows.
func NewMatrix(rows [][]*big.Rat) (*Matrix, error) { return build(rows, integer.NotNil) }

// MatrixFromInts returns the matrix with the given rows.
func MatrixFromInts[T constraints.Integer](rows [][]T) (*Matrix, error) {
	return build(rows, func(x T) (*big.Rat, error) { return integer.FromInt(x), nil })
}

// ParseMatrix returns the matrix whose entries are written as integers,
// fractions such as "-2/3" or decimals, always in base ten.
func ParseMatrix(rows [][]string) (*Matrix, error) { return build(rows, integer.Parse) }

// Identity returns the n×n identity, which is empty for n ≤ 0.
func Identity(n int) *Matrix {
	return (*Matrix)(zmat.NewFraction(zmat.Scalar(max(n, 0), integer.One), integer.One))
}

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.exact().Num().Rows, m.exact().Num().Cols }

// At returns the entry in row i and column j, or nil if there is none.
func (m *Matrix) At(i, j int) *big.Rat {
	if rows, cols := m.Dims(); i < 0 || j < 0 || i >= rows || j >= cols {
		return nil
	}
	return m.exact().At(i, j)
}

// Rows returns all entries.
func (m *Matrix) Rows() [][]*big.Rat {
	rows, cols := m.Dims()
	out := make([][]*big.Rat, rows)
	for i := range out {
		for j := range cols {
			out[i] = append(out[i], m.At(i, j))
		}
	}
	return out
}

// String returns the matrix with one row to a line and aligned columns.
func (m *Matrix) String() string { return table.Matrix(m.exact().Strings(), "") }

// Equal reports whether m and b are the same matrix.
func (m *Matrix) Equal(b *Matrix) bool { return m.exact().Equal(b.exact()) }

// Transpose returns mᵀ.
func (m *Matrix) Transpose() *Matrix { return (*Matrix)(m.exact().T()) }

// Neg returns -m.
func (m *Matrix) Neg() *Matrix { return (*Matrix)(m.exact().Scale(big.NewRat(-1, 1))) }

// Scale returns c·m.
func (m *Matrix) Scale(c *big.Rat) (*Matrix, error) {
	if _, err := integer.NotNil(c); err != nil {
		return nil, fmt.Errorf("rational: %w", err)
	}
	return (*Matrix)(m.exact().Scale(c)), nil
}

func misfit(operation string, a, b *Matrix) error {
	x, y := a.exact().Num(), b.exact().Num()
	return fmt.Errorf("%w: cannot %s %d×%d and %d×%d", ErrShape, operation, x.Rows, x.Cols, y.Rows, y.Cols)
}

// Add returns m + b.
func (m *Matrix) Add(b *Matrix) (*Matrix, error) {
	if x, y := m.exact().Num(), b.exact().Num(); x.Rows != y.Rows || x.Cols != y.Cols {
		return nil, misfit("add or subtract", m, b)
	}
	return (*Matrix)(m.exact().Add(b.exact())), nil
}

// Sub returns m - b.
func (m *Matrix) Sub(b *Matrix) (*Matrix, error) { return m.Add(b.Neg()) }

// Mul returns m·b.
func (m *Matrix) Mul(b *Matrix) (*Matrix, error) {
	if m.exact().Num().Cols != b.exact().Num().Rows {
		return nil, misfit("multiply", m, b)
	}
	return (*Matrix)(m.exact().Mul(context.Background(), b.exact())), nil
}

// MulVec returns m·v.
func (m *Matrix) MulVec(v *Vector) (*Vector, error) {
	product, err := m.Mul(v.column())
	return (*Vector)(product), err
}

// Trace returns the sum of the entries (i, i).
func (m *Matrix) Trace() *big.Rat { return integer.Fraction(m.exact().Num().Trace(), m.exact().Den()) }

// IsSymmetric reports whether mᵀ = m.
func (m *Matrix) IsSymmetric() bool { return m.Equal(m.Transpose()) }

// IsOrthogonal reports whether m is square and mᵀm = I.
func (m *Matrix) IsOrthogonal() bool {
	rows, _ := m.Dims()
	gram, _ := m.Transpose().Mul(m)
	return gram.Equal(Identity(rows))
}
