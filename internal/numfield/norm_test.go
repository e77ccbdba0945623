package numfield

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
)

// For m = 3t² - 2 and P = 5x² + t·x - 7t, the product over both roots is 25x⁴ - 2/3·(x - 7)².
func TestResultantsOfAQuadratic(t *testing.T) {
	row := func(entries ...int64) []big.Int { return append(zpoly.Ints(entries...), make([]big.Int, 3)...)[:3] }
	constants := zmat.Stack(3, row(0, 0, 5), row(1)) // Q is 1
	ofT := zmat.Stack(3, row(-7, 1), row())
	n, m := resultants(t.Context(), zpoly.Ints(-2, 0, 3), Matrix{Powers: []zmat.Matrix{constants, ofT}})
	// With Q = 1, M is the sum of the two values of P.
	if zpoly.Compare(n, zpoly.Ints(-98, 28, -2, 0, 75)) != 0 || zpoly.Compare(m, zpoly.Ints(0, 0, 30)) != 0 {
		t.Errorf("N = %s and M = %s", n.Text(integer.One, "x"), m.Text(integer.One, "x"))
	}
}

func TestResultantBitsCoverTheirFormula(t *testing.T) {
	const degree, powers, cols, height, heightOfM = 7, 7, 9, 40, 30
	full := func(rows, cols, bits int) zmat.Matrix {
		return zmat.New(rows, cols).Map(func(z, _ *big.Int) *big.Int { return z.Sub(integer.Pow2(bits), integer.One) })
	}
	m := zpoly.Poly(full(1, degree+1, heightOfM).A)
	rows := Matrix{Powers: slices.Repeat([]zmat.Matrix{full(2, cols, height)}, powers)}
	lengthOfM := math.Ceil(heightOfM + math.Log2(degree+1)/2)
	want := (powers-1)*lengthOfM + degree*(height+math.Log2(powers*cols)) + math.Log2(degree)
	if got := float64(resultantBits(m, rows)); got < want {
		t.Errorf("the bound has %v bits; want %v", got, want)
	}
}
