package main

import (
	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/poly"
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

// A form is a polynomial in three variables, by its exponents.
type form map[[3]int]algnum.Number

// substitute returns f(Vx) exactly.
func substitute(f *poly.Poly, v [][]algnum.Number) (form, error) {
	sum := form{}
	for _, t := range f.Terms() {
		c, err := algnum.FromRat(t.Coefficient)
		if err != nil {
			return nil, err
		}
		term := form{{}: c}
		for i, exponent := range t.Exponents {
			for range exponent {
				if term, err = term.times(v[i]); err != nil {
					return nil, err
				}
			}
		}
		for monomial, c := range term {
			if sum[monomial], err = sum[monomial].Add(c); err != nil {
				return nil, err
			}
		}
	}
	return sum, nil
}

// times multiplies by a linear form.
func (p form) times(linear []algnum.Number) (out form, err error) {
	out = form{}
	for monomial, c := range p {
		for j, x := range linear {
			higher := monomial
			higher[j]++
			if out[higher], err = addProduct(out[higher], c, x); err != nil {
				return nil, err
			}
		}
	}
	return out, nil
}
