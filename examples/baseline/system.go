package main

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// A system is the equations of the paper's baseline, in the entries of M. They
// are named m1, m2, ... by rows, so none of the user's names reaches a solver.
type system struct {
	unknowns  []string
	equations []*poly.Poly
}

// newSystem returns the coefficients of f(Mx) - g(x) and the entries of MᵀM - I.
func newSystem(f, g *poly.Poly) (s system, err error) {
	n := len(f.Variables())
	if n == 0 {
		return s, errors.New("the polynomials have no variables")
	}
	for i := range n * n {
		s.unknowns = append(s.unknowns, "m"+strconv.Itoa(i+1))
	}
	names := slices.Concat(sample.Names(n), s.unknowns)
	term := func(c *big.Rat, variables ...int) poly.Term {
		t := poly.Term{Coefficient: c, Exponents: make([]int, len(names))}
		for _, v := range variables {
			t.Exponents[v]++
		}
		return t
	}
	one, rows := big.NewRat(1, 1), make([]*poly.Poly, n)
	for i := range rows {
		var terms []poly.Term
		for j := range n {
			terms = append(terms, term(one, j, n+i*n+j))
		}
		rows[i] = sample.Must(poly.New(names, terms...))
	}

	var difference []poly.Term
	for _, t := range f.Terms() {
		product := sample.Must(poly.New(names, term(t.Coefficient)))
		for i, exponent := range t.Exponents {
			for range exponent {
				if product, err = product.Mul(rows[i]); err != nil {
					return s, err
				}
			}
		}
		if difference = append(difference, product.Terms()...); len(difference)*len(names) > 1<<26 {
			return s, errors.New("the baseline's system is too large to write")
		}
	}
	for _, t := range g.Neg().Terms() {
		difference = append(difference, poly.Term{Coefficient: t.Coefficient, Exponents: append(t.Exponents, make([]int, n*n)...)})
	}
	groups := map[string][]poly.Term{}
	add := func(key string, t poly.Term) {
		groups[key] = append(groups[key], poly.Term{Coefficient: t.Coefficient, Exponents: t.Exponents[n:]})
	}
	for _, t := range difference {
		add(fmt.Sprint(t.Exponents[:n]), t)
	}
	for i := range n {
		add(fmt.Sprint(i, i), term(big.NewRat(-1, 1)))
		for j := range i + 1 {
			for k := range n {
				add(fmt.Sprint(i, j), term(one, n+k*n+i, n+k*n+j))
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		if p := sample.Must(poly.New(s.unknowns, groups[key]...)); p.Len() > 0 {
			s.equations = append(s.equations, p)
		}
	}
	return s, nil
}

// list returns the equations, with integer coefficients and commas between.
func (s system) list() string {
	lines := make([]string, len(s.equations))
	for i, p := range s.equations {
		den := big.NewInt(1)
		for _, t := range p.Terms() {
			integer.LCM(den, t.Coefficient.Denom())
		}
		lines[i] = strings.ReplaceAll(sample.Must(p.Scale(new(big.Rat).SetInt(den))).String(), " ", "")
	}
	return strings.Join(lines, ",\n")
}
