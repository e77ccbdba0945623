package numeric

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	kernel "github.com/orthocert/orthocert/internal/arith/floats"
	"github.com/orthocert/orthocert/internal/arith/zmat"
)

// side returns n for a matrix of n² entries.
func side(m []float64) int { return int(math.Round(math.Sqrt(float64(len(m))))) }

// Row returns row i of a matrix with n columns. It shares the entries.
func Row(m []float64, n, i int) []float64 { return m[i*n : (i+1)*n] }

// NewRows returns a table of zeros whose rows lie end to end in memory.
func NewRows(count, length int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, count*length), length))
}

// Sign returns σᵢ, which is -1 if bit i is set, and else 1.
func Sign(sigma *big.Int, i int) float64 {
	if sigma.Bit(i) == 1 {
		return -1
	}
	return 1
}

// NegateColumns returns V·diag(σ), for V in fixed point.
func NegateColumns(v zmat.Matrix, sigma *big.Int) zmat.Matrix {
	signed := v.Clone()
	for i := range signed.A {
		if sigma.Bit(i%v.Cols) == 1 {
			signed.A[i].Neg(&signed.A[i])
		}
	}
	return signed
}

// Identity returns the identity matrix.
func Identity(n int) []float64 {
	m := make([]float64, n*n)
	for i := range n {
		m[i*n+i] = 1
	}
	return m
}

// Mul returns the product of square matrices.
func Mul(a []float64, more ...[]float64) []float64 {
	for _, b := range more {
		a = transposeMul(T(a), b)
	}
	return a
}

// transposeMul returns aᵀ·b, for square matrices.
func transposeMul(a, b []float64) []float64 {
	out := make([]float64, len(a))
	if n := side(a); n > 0 {
		kernel.TransposeMul(kernel.View(out, n, n), kernel.View(a, n, n), kernel.View(b, n, n))
	}
	return out
}

// T returns the transpose.
func T(a []float64) []float64 {
	n := side(a)
	out := make([]float64, len(a))
	for i := range n {
		for j, x := range Row(a, n, i) {
			out[j*n+i] = x
		}
	}
	return out
}

// Det returns the determinant.
func Det(a []float64) float64 { return mat.Det(mat.NewDense(side(a), side(a), a)) }

// Exp returns the rotation exp(S) for an antisymmetric S.
func Exp(s []float64) []float64 {
	// Halve S until its norm is below 1/2, sum Taylor's series, and square as often.
	const (
		negligible = 1e-17 // beside 1, in float64
		maxTerms   = 30    // twice what that norm needs
	)
	_, exponent := math.Frexp(floats.Norm(s, 2))
	halvings := max(exponent+1, 0)
	sum, term := Identity(side(s)), Identity(side(s))
	for k := 1; k < maxTerms && floats.Norm(term, math.Inf(1)) > negligible; k++ {
		term = Mul(term, s)
		floats.Scale(math.Ldexp(1/float64(k), -halvings), term)
		floats.Add(sum, term)
	}
	for range halvings {
		sum = Mul(sum, sum)
	}
	return sum
}

// Orthonormalize applies Gram-Schmidt to rows in place, and returns those that are independent.
func Orthonormalize(rows [][]float64) (out [][]float64) {
	const (
		passes    = 2     // the second removes what rounding left in the first
		dependent = 1e-12 // a row that shrinks to this share of its length is only rounding
	)
	for _, v := range rows {
		before := floats.Norm(v, 2)
		for range passes {
			for _, u := range out {
				floats.AddScaled(v, -floats.Dot(u, v), u)
			}
		}
		if length := floats.Norm(v, 2); length > dependent*before {
			floats.Scale(1/length, v)
			out = append(out, v)
		}
	}
	return out
}

// IsFinite reports whether no entry is infinite or NaN.
func IsFinite(a []float64) bool {
	norm := floats.Norm(a, 1)
	return !math.IsNaN(norm) && !math.IsInf(norm, 0)
}

// Straighten returns a nearly orthogonal matrix made more so: R(3I - RᵀR)/2.
func Straighten(r []float64) []float64 {
	excess := transposeMul(r, r)
	floats.Sub(excess, Identity(side(r)))
	return floats.AddScaledTo(make([]float64, len(r)), r, -0.5, Mul(r, excess))
}
