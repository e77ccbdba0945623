package rational

import (
	"math/big"
	"strings"

	"golang.org/x/exp/constraints"

	"github.com/orthocert/orthocert/internal/arith/zmat"
)

// A Vector is a column of rational numbers.
type Vector zmat.Fraction

func (v *Vector) column() *Matrix {
	if (*zmat.Fraction)(v).Num().Cols == 0 {
		return (*Matrix)(zmat.FromRats(0, 1, nil))
	}
	return (*Matrix)(v)
}

// NewVector returns the vector with the given entries.
func NewVector(entries ...*big.Rat) (*Vector, error) {
	row, err := NewMatrix([][]*big.Rat{entries})
	if err != nil {
		return nil, err
	}
	return (*Vector)(row.Transpose()), nil
}

// VectorFromInts returns the vector with the given entries.
func VectorFromInts[T constraints.Integer](entries ...T) *Vector {
	row, _ := MatrixFromInts([][]T{entries})
	return (*Vector)(row.Transpose())
}

// Len returns the number of entries.
func (v *Vector) Len() int { return v.column().exact().Num().Rows }

// At returns entry i, or nil if there is none.
func (v *Vector) At(i int) *big.Rat { return v.column().At(i, 0) }

// Entries returns all entries.
func (v *Vector) Entries() []*big.Rat { return v.column().Transpose().Rows()[0] }

// String returns the entries in parentheses.
func (v *Vector) String() string {
	return "(" + strings.Join(v.column().exact().T().Strings()[0], ", ") + ")"
}

// Equal reports whether v and w are the same vector.
func (v *Vector) Equal(w *Vector) bool { return v.column().Equal(w.column()) }

// Add returns v + w.
func (v *Vector) Add(w *Vector) (*Vector, error) {
	sum, err := v.column().Add(w.column())
	return (*Vector)(sum), err
}

// Sub returns v - w.
func (v *Vector) Sub(w *Vector) (*Vector, error) {
	difference, err := v.column().Sub(w.column())
	return (*Vector)(difference), err
}

// Scale returns c·v.
func (v *Vector) Scale(c *big.Rat) (*Vector, error) {
	product, err := v.column().Scale(c)
	return (*Vector)(product), err
}

// Dot returns vᵀw.
func (v *Vector) Dot(w *Vector) (*big.Rat, error) {
	product, err := v.column().Transpose().Mul(w.column())
	return product.At(0, 0), err
}
