package main

import (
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
func product(v [2][][]algnum.Number, sigma []int) (r [][]algnum.Number, err error) {
	r = make([][]algnum.Number, len(sigma))
	for i := range r {
		r[i] = make([]algnum.Number, len(sigma))
		for j := range r {
			for k, sign := range sigma {
				if r[i][j], err = addProduct(r[i][j], algnum.FromInt(sign), v[0][i][k], v[1][j][k]); err != nil {
					return nil, err
				}
			}
		}
	}
	return r, nil
}
