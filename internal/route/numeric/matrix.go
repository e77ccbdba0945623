package numeric

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func side(m []float64) int { return int(math.Sqrt(float64(len(m))) + 0.5) }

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
	n := side(a)
	for _, b := range more {
		out := make([]float64, len(a))
		for i, x := range a {
			if x != 0 {
				floats.AddScaled(out[i/n*n:][:n], x, b[i%n*n:][:n])
			}
		}
		a = out
	}
	return a
}

// T returns the transpose.
func T(a []float64) []float64 {
	n, out := side(a), make([]float64, len(a))
	for i, x := range a {
		out[i%n*n+i/n] = x
	}
	return out
}

// Det returns the determinant.
func Det(a []float64) float64 { return mat.Det(mat.NewDense(side(a), side(a), a)) }

// Exp returns the rotation exp(S) for an antisymmetric S.
func Exp(s []float64) []float64 {
	_, halvings := math.Frexp(floats.Norm(s, 2))
	halvings = max(halvings+1, 0)
	sum, term := Identity(side(s)), Identity(side(s))
	for k := 1; k < 30 && floats.Norm(term, math.Inf(1)) > 1e-17; k++ {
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
	for _, v := range rows {
		before := floats.Norm(v, 2)
		for range 2 {
			for _, u := range out {
				floats.AddScaled(v, -floats.Dot(u, v), u)
			}
		}
		if length := floats.Norm(v, 2); length > 1e-12*before {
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
	excess := Mul(T(r), r)
	floats.Sub(excess, Identity(side(r)))
	return floats.AddScaledTo(make([]float64, len(r)), r, -0.5, Mul(r, excess))
}
