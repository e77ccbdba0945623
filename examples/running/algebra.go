package main

import (
	"strings"

	"github.com/orthocert/orthocert/algnum"
)

// addProduct returns sum + a·b·...
func addProduct(sum, a algnum.Number, more ...algnum.Number) (algnum.Number, error) {
	for _, b := range more {
		var err error
		if a, err = a.Mul(b); err != nil {
			return sum, err
		}
	}
	return sum.Add(a)
}

// product returns V_f·diag(σ)·V_gᵀ.
func product(vf [][]algnum.Number, sigma []int, vg [][]algnum.Number) (r [][]algnum.Number, err error) {
	r = make([][]algnum.Number, len(sigma))
	for i := range r {
		r[i] = make([]algnum.Number, len(sigma))
		for j := range r {
			for k, sign := range sigma {
				if r[i][j], err = addProduct(r[i][j], algnum.FromInt(sign), vf[i][k], vg[j][k]); err != nil {
					return nil, err
				}
			}
		}
	}
	return r, nil
}

// keepsOrientation reports whether a 3×3 orthogonal matrix has the determinant 1. The other is -1, so floats
// tell them apart.
func keepsOrientation(r [][]algnum.Number) bool {
	at := func(i, j int) float64 { return r[i][j%3].Float64() }
	determinant := 0.0
	for j := range r {
		determinant += at(0, j) * (at(1, j+1)*at(2, j+2) - at(1, j+2)*at(2, j+1))
	}
	return determinant > 0
}

// allSigns returns the 2ⁿ lists of n signs.
func allSigns(n int) [][]int {
	all := make([][]int, 1<<n)
	for bits := range all {
		for i := range n {
			all[bits] = append(all[bits], 1-2*(bits>>i&1))
		}
	}
	return all
}

func diagonal(entries []int) [][]algnum.Number {
	rows := make([][]algnum.Number, len(entries))
	for i, entry := range entries {
		rows[i] = make([]algnum.Number, len(entries))
		rows[i][i] = algnum.FromInt(entry)
	}
	return rows
}

// takeSigns negates each column of v whose entry on the diagonal has another sign than in the given decimals.
func takeSigns(v [][]algnum.Number, decimals [][]string) {
	for j := range v {
		if wantsNegative := strings.HasPrefix(decimals[j][j], "-"); wantsNegative == (v[j][j].Sign() < 0) {
			continue
		}
		for i := range v {
			v[i][j] = v[i][j].Neg()
		}
	}
}
