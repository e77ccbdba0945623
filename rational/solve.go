package rational

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// onSquare runs f if m is square.
func (m *Matrix) onSquare(ctx context.Context, f func()) error {
	if rows, cols := m.Dims(); rows != cols {
		return fmt.Errorf("%w: a %d×%d matrix is not square", ErrShape, rows, cols)
	}
	return task.Run(ctx, f)
}

// Det returns the determinant.
func (m *Matrix) Det(ctx context.Context) (*big.Rat, error) {
	var det *big.Rat
	if err := m.onSquare(ctx, func() {
		num := m.exact().Num()
		det = integer.Fraction(num.Det(ctx), integer.Pow(m.exact().Den(), num.Rows))
	}); err != nil {
		return nil, err
	}
	return det, nil
}

// CharPoly returns the coefficients of det(tI - m), constant term first.
func (m *Matrix) CharPoly(ctx context.Context) ([]*big.Rat, error) {
	var coefficients []*big.Rat
	if err := m.onSquare(ctx, func() { coefficients = m.exact().CharPoly(ctx) }); err != nil {
		return nil, err
	}
	return coefficients, nil
}

// Solve returns the X with m·X = b, for an invertible m.
func (m *Matrix) Solve(ctx context.Context, b *Matrix) (*Matrix, error) {
	if m.exact().Num().Rows != b.exact().Num().Rows {
		return nil, misfit("solve with", m, b)
	}
	var solution *zmat.Fraction
	if err := m.onSquare(ctx, func() {
		x, den, ok := m.exact().Num().Solve(ctx, b.exact().Num())
		if !ok {
			task.Stop(ErrSingular)
		}
		solution = zmat.NewFraction(x.Scale(m.exact().Den()), integer.Mul(den, b.exact().Den()))
	}); err != nil {
		return nil, err
	}
	return (*Matrix)(solution), nil
}

// SolveVec returns the x with m·x = b, for an invertible m.
func (m *Matrix) SolveVec(ctx context.Context, b *Vector) (*Vector, error) {
	x, err := m.Solve(ctx, b.column())
	return (*Vector)(x), err
}

// Inverse returns m⁻¹.
func (m *Matrix) Inverse(ctx context.Context) (*Matrix, error) {
	rows, _ := m.Dims()
	return m.Solve(ctx, Identity(rows))
}

// NullSpace returns a basis of the vectors v with m·v = 0. Each has integer
// entries without a common factor.
func (m *Matrix) NullSpace(ctx context.Context) ([]*Vector, error) {
	var basis []*Vector
	if err := task.Run(ctx, func() {
		for _, row := range m.exact().Num().Kernel(ctx).AllRows() {
			basis = append(basis, (*Vector)(zmat.NewFraction(zmat.Column(row), integer.One)))
		}
	}); err != nil {
		return nil, err
	}
	return basis, nil
}

// Cayley returns (S - I)⁻¹(S + I) for an antisymmetric n×n matrix S. It is
// orthogonal, with determinant (-1)ⁿ.
func Cayley(ctx context.Context, s *Matrix) (*Matrix, error) {
	if !s.Transpose().Equal(s.Neg()) {
		return nil, errors.New("rational: the Cayley transform needs an antisymmetric matrix")
	}
	n, _ := s.Dims()
	minus, _ := s.Sub(Identity(n))
	plus, _ := s.Add(Identity(n))
	return minus.Solve(ctx, plus)
}
