package main

import (
	"math/big"
	"slices"
)

// shownBits is the precision of an error or a bound, of which three digits are shown.
const shownBits = 64

// unit returns 2^-bits.
func unit(bits uint) *big.Float { return new(big.Float).SetMantExp(big.NewFloat(1), -int(bits)) }

// norm returns the Euclidean norm of some numbers.
func norm(entries []*big.Float) *big.Float {
	sum := new(big.Float).SetPrec(shownBits)
	for _, x := range entries {
		sum.Add(sum, new(big.Float).SetPrec(shownBits).Mul(x, x))
	}
	return sum.Sqrt(sum)
}

// distance returns ‖a - b‖ in Frobenius's norm. Each difference is rounded only after it is taken.
func distance(a, b [][]*big.Float) *big.Float {
	differences, others := slices.Concat(a...), slices.Concat(b...)
	for i, x := range differences {
		differences[i] = new(big.Float).Sub(x, others[i])
	}
	return norm(differences)
}

// dot returns Σ sign[k]·a[k]·b[k] exactly.
func dot(a []*big.Float, sign []int, b []*big.Float) *big.Float {
	sum := new(big.Rat)
	for k := range a {
		x, _ := a[k].Rat(nil)
		y, _ := b[k].Rat(nil)
		x.Mul(x, y)
		sum.Add(sum, x.Mul(x, big.NewRat(int64(sign[k]), 1)))
	}
	return new(big.Float).SetRat(sum) // it takes as many bits as the numerator, and the denominator is a power of 2
}

// turn returns V_f·diag(σ)·V_gᵀ exactly.
func turn(vf [][]*big.Float, sigma []int, vg [][]*big.Float) [][]*big.Float {
	r := make([][]*big.Float, len(vf))
	for i := range r {
		for j := range r {
			r[i] = append(r[i], dot(vf[i], sigma, vg[j]))
		}
	}
	return r
}

// signs returns σ with R = V_f·diag(σ)·V_gᵀ. It is the diagonal of V_fᵀ·R·V_g, which is ±1, so a float64 tells it.
func signs(vf, r, vg [][]*big.Float) []int {
	rough := func(x *big.Float) float64 {
		value, _ := x.Float64()
		return value
	}
	sigma := make([]int, len(r))
	for k := range sigma {
		diagonal := 0.0
		for i, row := range r {
			for j, entry := range row {
				diagonal += rough(vf[i][k]) * rough(entry) * rough(vg[j][k])
			}
		}
		sigma[k] = 1
		if diagonal < 0 {
			sigma[k] = -1
		}
	}
	return sigma
}
