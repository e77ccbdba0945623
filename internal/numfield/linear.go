package numfield

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// regular returns the integer matrix of a positive multiple of m, as a map of vector
// spaces over Q. Coordinate j of entry i of a vector is at the index i·D + j.
func (m Matrix) regular(ctx context.Context) zmat.Matrix {
	k, degree := m.Field, m.Field.Degree()
	shifts := make([]Matrix, degree)
	for j := range shifts {
		shifts[j] = m
		m = m.Scale(ctx, k.Generator())
	}
	all := Stack(m.Cols(), shifts...)
	limit.Charge(ctx, 0, float64(m.Rows()*degree)*float64(m.Cols()*degree)*(4+integer.Words(all.Height())))
	out := zmat.New(m.Rows()*degree, m.Cols()*degree)
	for coordinate, power := range all.Powers {
		for row := range power.Rows {
			j, i := row/m.Rows(), row%m.Rows()
			for col := range power.Cols {
				out.At(i*degree+coordinate, col*degree+j).Set(power.At(row, col))
			}
		}
	}
	return out
}

// Kernel returns a basis of the null space of m, as [Matrix.Primitive] rows. Each
// row is positive and rational in one free column, and zero in the other free columns.
func (m Matrix) Kernel(ctx context.Context) Matrix {
	if m.IsRational() {
		return Integral(m.Powers[0].Kernel(ctx))
	}
	// A free column over the field is D free columns over Q, and the vector that is
	// free in the first of those is the one wanted.
	degree := m.Field.Degree()
	overQ := m.regular(ctx).Kernel(ctx)
	powers := make([]zmat.Matrix, degree)
	for j := range powers {
		powers[j] = zmat.New(overQ.Rows/degree, m.Cols())
		for i := range powers[j].A {
			powers[j].A[i].Set(overQ.At(i/m.Cols()*degree, i%m.Cols()*degree+j))
		}
	}
	return Matrix{m.Field, powers, integer.One}.trimmed()
}

// Solve returns an x with m·x = b, if there is one. It is zero in the rows of m's free columns.
func (m Matrix) Solve(ctx context.Context, b Matrix) (x Matrix, ok bool) {
	if m.IsRational() && b.IsRational() && m.Rows() == m.Cols() {
		if x, den, invertible := m.Powers[0].Solve(ctx, b.Powers[0]); invertible {
			return Rational(zmat.NewFraction(x.Scale(m.Den), den.Mul(den, b.Den))), true
		}
	}
	// Each column of b must be free in [m b], and then its kernel vector is (-x, 1).
	n, count := m.Cols(), b.Cols()
	kernel := Stack(m.Rows(), m.T(), b.T()).T().Kernel(ctx)
	if kernel.Rows() < count {
		return x, false
	}
	columns := make([]Matrix, count)
	for j := range columns {
		v := kernel.Row(kernel.Rows() - count + j)
		free := v.At(0, n+j)
		if free.IsZero() {
			return x, false
		}
		columns[j] = v.T().Slice(0, n).T().Scale(ctx, free.Inv(ctx).Neg())
	}
	return Stack(n, columns...).T(), true
}

// Projector returns the orthogonal projection on the span of the rows of m, which must be independent.
func (m Matrix) Projector(ctx context.Context) Matrix {
	if m.Rows() == m.Cols() {
		return Identity(m.Rows())
	}
	dual, _ := m.Mul(ctx, m.T()).Solve(ctx, m)
	return m.T().Mul(ctx, dual)
}

// IsInvertible reports whether the square matrix m has an inverse.
func (m Matrix) IsInvertible(ctx context.Context) bool {
	if m.IsRational() {
		return m.Powers[0].IsInvertible(ctx)
	}
	return m.Kernel(ctx).Rows() == 0
}

// DetSign returns the sign of the determinant.
func (m Matrix) DetSign(ctx context.Context) int {
	if m.IsRational() {
		return m.Powers[0].Det(ctx).Sign()
	}
	return m.Det(ctx).Sign(ctx)
}

// Det returns the determinant.
func (m Matrix) Det(ctx context.Context) Element {
	return m.Field.Interpolate(ctx, m.Rows()*(len(m.Powers)-1), func(t *big.Int) *zmat.Fraction {
		at := m.Specialised(t)
		return zmat.NewFraction(zmat.Scalar(1, at.Num().Det(ctx)), integer.Pow(at.Den(), m.Rows()))
	}).At(0, 0)
}

// Specialised returns m with the integer t in place of the generator.
func (m Matrix) Specialised(t *big.Int) *zmat.Fraction {
	sum := m.Powers[len(m.Powers)-1]
	for k := len(m.Powers) - 2; k >= 0; k-- {
		sum = sum.Scale(t).Add(m.Powers[k])
	}
	return zmat.NewFraction(sum, m.Den)
}

// CharPoly returns det(xI - m), constant term first.
func (m Matrix) CharPoly(ctx context.Context) Poly {
	if m.IsRational() {
		var coefficients []Element
		for _, c := range m.Fraction().CharPoly(ctx) {
			coefficients = append(coefficients, Rat(c))
		}
		return coefficients
	}
	return m.Field.Interpolate(ctx, m.Rows()*(len(m.Powers)-1), func(t *big.Int) *zmat.Fraction {
		return zmat.FromRats(1, m.Rows()+1, m.Specialised(t).CharPoly(ctx))
	}).Entries()
}

// Polynomial returns p(m), for a square m.
func (m Matrix) Polynomial(ctx context.Context, p Poly) Matrix {
	sum, identity := Zero(m.Rows(), m.Rows()), Identity(m.Rows())
	for _, c := range slices.Backward(p) {
		sum = sum.Mul(ctx, m).Add(identity.Scale(ctx, c))
	}
	return sum
}

// Interpolate returns the value at the generator of a matrix of rational polynomials
// in t, of at most the given degree, from its values at t = 0, 1, 2, ...
//
// This carries any polynomial formula from Q to k. Write the inputs as polynomials
// in t, bound the degree of the output, and run the rational code at integers.
func (k *Field) Interpolate(ctx context.Context, degree int, at func(t *big.Int) *zmat.Fraction) Matrix {
	if k == nil || degree == 0 {
		return Rational(at(new(big.Int)))
	}
	return k.InterpolateFrom(ctx, degree, func(*big.Int) bool { return true }, at)
}

// InterpolateFrom is [Field.Interpolate] at the first run of integers that are all usable.
func (k *Field) InterpolateFrom(ctx context.Context, degree int, usable func(t *big.Int) bool, at func(t *big.Int) *zmat.Fraction) Matrix {
	limit.Charge(ctx, float64(degree)*float64(degree), 0)
	start := 0
	for t := 0; t <= start+degree; t++ {
		if !usable(big.NewInt(int64(t))) {
			start = t + 1
		}
	}
	// The last value is the longest, so it comes first and stands for all in the account.
	values, den := make([]*zmat.Fraction, 0, min(degree, 1024)+1), big.NewInt(1)
	for t := degree; t >= 0; t-- {
		value := at(big.NewInt(int64(start + t)))
		if t == degree {
			entries := float64(len(value.Num().A)) * float64(degree+1)
			words := integer.Words(integer.MaxBits(value.Num().A) + degree*bits.Len(uint(degree)))
			limit.Charge(ctx, 2*entries*float64(degree)*(8+words), 2*entries*(4+words))
		}
		integer.LCM(den, value.Den())
		values = append(values, value)
	}
	slices.Reverse(values)
	differences := make([]zmat.Matrix, len(values))
	for t, value := range values {
		differences[t] = value.Num().Scale(new(big.Int).Quo(den, value.Den()))
	}

	// Newton's formula: p(start + u) = Σ Δʲp(start)·u(u-1)...(u-j+1)/j!.
	minusOne := big.NewInt(-1)
	for j := 1; j <= degree; j++ {
		task.Check(ctx)
		for t := degree; t >= j; t-- {
			differences[t].AddScaled(minusOne, differences[t-1])
		}
	}
	// Over the denominator degree!, Horner's rule turns it into powers of t in place.
	factorial := big.NewInt(1)
	for j := degree - 1; j >= 0; j-- {
		task.Check(ctx)
		factorial.Mul(factorial, big.NewInt(int64(j+1)))
		differences[j] = differences[j].Scale(factorial)
		for i := j; i < degree; i++ {
			differences[i].AddScaled(big.NewInt(int64(-start-j)), differences[i+1])
		}
	}
	return Matrix{k, differences, den.Mul(den, factorial)}.lowestTerms().charged(ctx).reduced()
}
