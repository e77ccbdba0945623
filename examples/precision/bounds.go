package main

import (
	"math/big"

	"github.com/orthocert/orthocert/poly"
)

// The library proves bounds on the eigenvalues, the axes and the canonical forms. It needs none on the
// paper's R, which it recognises exactly. So the bounds on that R and on its residual are derived here.

// up returns a float whose operations round upward, so that sums and products of bounds are bounds.
func up(x int64) *big.Float {
	return new(big.Float).SetPrec(shownBits).SetMode(big.ToPositiveInf).SetInt64(x)
}

// above returns a bound on a number that x stands for, after up to a million roundings to shownBits.
func above(x *big.Float) *big.Float {
	const slack = 1 + 0x1p-40
	return up(0).Mul(x, big.NewFloat(slack))
}

// roundEntries rounds a matrix M to floats of the given bits. M is within bound of an orthogonal matrix,
// and the result says how far it then is.
//
// Rounding moves each entry by at most 2^-bits of itself, so it moves M by 2^-bits·‖M‖, and ‖M‖ ≤ √n + bound.
func roundEntries(m [][]*big.Float, bits uint, bound *big.Float) *big.Float {
	for _, row := range m {
		for j, x := range row {
			row[j] = new(big.Float).SetPrec(bits).Set(x)
		}
	}
	size := above(up(0).Sqrt(up(int64(len(m)))))
	size.Add(size, bound)
	return up(0).Add(bound, size.Mul(size, unit(bits)))
}

// productBound bounds ‖Ṽ_f·diag(σ)·Ṽ_gᵀ - R‖, given ‖Ṽ_f - V_f‖ ≤ a and ‖Ṽ_g - V_g‖ ≤ b.
//
// The difference has three terms: each error times an orthogonal matrix, which keeps its norm, and
// the product of the two errors. So it is at most a + b + ab.
func productBound(a, b *big.Float) *big.Float {
	sum := up(0).Mul(a, b)
	sum.Add(sum, a)
	return sum.Add(sum, b)
}

// residualBound bounds the Euclidean norm of the coefficients of f(R̃x) - f(Rx), given ‖R̃ - R‖ ≤ δ.
//
// Let p be the part of f of degree k, and ‖p‖² = Σ p_α²·α!/k! Bombieri's norm, which is that of p's tensor.
// R̃ acts on each of the tensor's k indices, so ‖p(R̃x) - p(Rx)‖ ≤ ((1 + δ)ᵏ - 1)·‖p‖ ≤ kδ(1 + δ)ᵏ·‖p‖.
// The squared coefficients of a form sum to at most ‖·‖² times the greatest multinomial k!/α!.
func residualBound(f *poly.Poly, delta *big.Float) (*big.Float, error) {
	terms, err := f.AlgebraicTerms()
	if err != nil {
		return nil, err
	}
	// The square of the bound is a sum over the parts, and ‖p‖² is a sum over the terms.
	squared := up(0)
	for _, t := range terms {
		k := 0
		for _, e := range t.Exponents {
			k += e
		}
		moved := above(t.Coefficient.Abs().Float(shownBits))
		moved.Mul(moved, up(0).Mul(up(int64(k)), delta))
		for range k {
			moved.Mul(moved, up(0).Add(up(1), delta))
		}
		weight := new(big.Rat).SetFrac(multinomial(evenExponents(k, len(t.Exponents))), multinomial(t.Exponents))
		moved.Mul(moved, moved)
		squared.Add(squared, moved.Mul(moved, up(0).SetRat(weight)))
	}
	return above(up(0).Sqrt(squared)), nil
}

// multinomial returns k!/α!, where k is the sum of α.
func multinomial(exponents []int) *big.Int {
	product, k := big.NewInt(1), 0
	for _, e := range exponents {
		k += e
		product.Mul(product, new(big.Int).Binomial(int64(k), int64(e)))
	}
	return product
}

// evenExponents shares a degree among n variables as evenly as it can, which gives the greatest multinomial.
func evenExponents(k, n int) []int {
	exponents := make([]int, n)
	for i := range k {
		exponents[i%n]++
	}
	return exponents
}
