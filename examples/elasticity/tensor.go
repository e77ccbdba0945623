package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/poly"
)

// voigt gives the row of the 6×6 matrix for a pair of indices: 11, 22, 33, 23, 13, 12.
var voigt = [3][3]int{{0, 5, 4}, {5, 1, 3}, {4, 3, 2}}

// polynomial returns the quartic form Σ C_ijkl·xᵢxⱼxₖxₗ plus the quadratic form Σ (C_iikl - C_ikil)·xₖxₗ.
//
// The quartic holds 15 of the tensor's 21 numbers, and the quadratic form the other 6.
// A rotation keeps the two degrees apart, so their sum stands for the pair.
func polynomial(ctx context.Context, text string) (*poly.Poly, error) {
	c, err := readMatrix(text)
	if err != nil {
		return nil, err
	}
	var terms []poly.AlgebraicTerm
	add := func(coefficient algnum.Number, variables ...int) {
		exponents := make([]int, 3)
		for _, v := range variables {
			exponents[v]++
		}
		terms = append(terms, poly.AlgebraicTerm{Coefficient: coefficient, Exponents: exponents})
	}
	for index := range 81 {
		i, j, k, l := index/27, index/9%3, index/3%3, index%3
		entry := c[6*voigt[i][j]+voigt[k][l]]
		add(entry, i, j, k, l)
		if i == j {
			add(entry, k, l)
		}
		if i == k {
			add(entry.Neg(), j, l)
		}
	}
	return poly.NewAlgebraic(ctx, []string{"x", "y", "z"}, terms...)
}

// readMatrix reads the 36 entries of a symmetric matrix, with white space between them.
func readMatrix(text string) ([]algnum.Number, error) {
	fields := strings.Fields(text)
	if len(fields) != 36 {
		return nil, fmt.Errorf("a stiffness matrix has 36 entries, and this has %d", len(fields))
	}
	entries := make([]algnum.Number, len(fields))
	for at, field := range fields {
		var err error
		if entries[at], err = algnum.Parse(field); err != nil {
			return nil, err
		}
		if i, j := at/6, at%6; j < i && !entries[at].Equal(entries[6*j+i]) {
			return nil, fmt.Errorf("the matrix is not symmetric in row %d, column %d", i+1, j+1)
		}
	}
	return entries, nil
}
