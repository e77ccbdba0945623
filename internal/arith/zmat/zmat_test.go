package zmat

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
)

func draw(random *rand.Rand, rows, cols, bits int) Matrix {
	m := New(rows, cols)
	for i := range m.A {
		m.A[i].Lsh(big.NewInt(random.Int64N(2001)-1000), uint(random.IntN(bits+1)))
	}
	return m
}

// laplace expands a determinant along its first row.
func laplace(m Matrix) *big.Int {
	if m.Rows == 0 {
		return big.NewInt(1)
	}
	sum := new(big.Int)
	for j := range m.Cols {
		var minor [][]big.Int
		for _, row := range m.AllRows()[1:] {
			minor = append(minor, slices.Concat(row[:j], row[j+1:]))
		}
		sum.Add(sum, integer.Mul(m.At(0, j), laplace(Stack(m.Cols-1, minor...)), big.NewInt(int64(1-j%2*2))))
	}
	return sum
}

func TestDetCharPolyAndSolve(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	for i := range 40 {
		n := 1 + i%5
		m, b := draw(random, n, n, 10*i), draw(random, n, 2, 50)
		if m.Det(ctx).Cmp(laplace(m)) != 0 {
			t.Errorf("the determinant of %v is wrong", m)
		}
		if !NewFraction(m, integer.One).Polynomial(ctx, m.CharPoly(ctx)).Num().IsZero() {
			t.Errorf("%v is no root of its characteristic polynomial", m)
		}
		if x, den, ok := m.Solve(ctx, b); ok != (laplace(m).Sign() != 0) || ok && !m.Mul(ctx, x).Equal(b.Scale(den)) {
			t.Errorf("%v is solved wrongly", m)
		}
	}
}

// For c·I the bound is nearly met: the coefficients of (t - c)ⁿ sum to (1 + c)ⁿ.
func TestMinorBitsCoverHadamardsProduct(t *testing.T) {
	for _, c := range []int64{0, 1, 3, 255} {
		const n = 40
		if got, want := Scalar(n, big.NewInt(c)).minorBits(), integer.Pow(big.NewInt(c+1), n).BitLen(); got < want {
			t.Errorf("for %d·I the bound has %d bits; want %d", c, got, want)
		}
	}
}

func TestKernelDespiteAnUnluckyPrime(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	for i := range 20 {
		rank, cols := 1+i%3, 5
		m := draw(random, 4, rank, 80).Mul(ctx, draw(random, rank, cols, 80))
		m = m.Over(Column(draw(random, 1, cols, 5).A).T().Scale(new(big.Int).SetUint64(modular.Prime(0).P)))
		if kernel := m.Kernel(ctx); kernel.Rows != cols-rank-1 || !m.Mul(ctx, kernel.T()).IsZero() {
			t.Errorf("the kernel of a matrix of rank %d has %d rows", rank+1, kernel.Rows)
		}
	}
}

func TestGramIsTheProduct(t *testing.T) {
	for bits := 20; bits < 64; bits++ {
		m := New(8, 255).Map(func(z, _ *big.Int) *big.Int { return z.Sub(integer.Pow2(bits), integer.One) })
		if !m.Gram(t.Context()).Equal(m.Mul(t.Context(), m.T())) {
			t.Errorf("with entries of %d bits it differs", bits)
		}
	}
}

// Modulo the first prime this matrix has a short kernel vector, which is no true one.
func TestKernelIsChecked(t *testing.T) {
	m := Scalar(2, integer.One)
	m.At(1, 1).SetUint64(modular.Prime(0).P)
	if kernel := m.Kernel(t.Context()); kernel.Rows != 0 {
		t.Errorf("an invertible matrix has the kernel %v", kernel.A)
	}
}
