package axial

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A term holds the coefficients of ζ^(q+frequency)·conj(ζ)^q·Z^height in f and in g, for some q.
// Those of the negative frequencies are their conjugates.
type term struct {
	frequency, height int
	coefs             [2]number
}

// series returns the terms of a pair in the frame, by rising frequency. It leaves out those that neither side has.
func (f frame) series(ctx context.Context, p *proof.Pair) (terms []term) {
	space, sides := p.Dense(ctx)
	for i, form := range sides[0] {
		ofF := space.ActOver(ctx, form, f.bases[0])
		ofG := ofF
		if isTheSame := form.Coefs.Equal(sides[1][i].Coefs) && f.bases[0].Equal(f.bases[1]); !isTheSame {
			ofG = space.ActOver(ctx, sides[1][i], f.bases[1])
		}
		slicesOfG := byHeight(space, form.With(ofG))
		for height, slice := range byHeight(space, form.With(ofF)) {
			terms = append(terms, f.plane.terms(ctx, height, [2][]numfield.Element{slice, slicesOfG[height]})...)
		}
	}
	slices.SortStableFunc(terms, func(a, b term) int { return a.frequency - b.frequency })
	return terms
}

// byHeight returns, at [c][b], the coefficient of Xᵃ·Yᵇ·Zᶜ in a form.
func byHeight(space *dense.Space, form dense.Form) [][]numfield.Element {
	heights := 1
	if space.N == 3 {
		heights += form.Degree
	}
	coefs := make([][]numfield.Element, heights)
	for c := range coefs {
		coefs[c] = make([]numfield.Element, form.Degree-c+1)
	}
	exponents := make([]int, 3)
	for i, coef := range form.Coefs.Entries() {
		space.Exponents(exponents, form.Degree, i)
		coefs[exponents[2]][exponents[1]] = coef
	}
	return coefs
}

// terms returns those of two binary forms, each of which multiplies Z^height and is listed by the power of Y.
//
// X = (ζ + conj ζ)/2 and Y = (ζ - conj ζ)/2δ. The halves are left out, since they are the same on both sides.
func (p plane) terms(ctx context.Context, height int, forms [2][]numfield.Element) (terms []term) {
	degree := len(forms[0]) - 1
	// Rows 0 and 1 hold the two parts of f's coefficients over δᵇ, and rows 2 and 3 those of g's.
	parts := make([]numfield.Element, 4*(degree+1))
	step := p.delta.Inv(ctx).Neg() // 1/δ², so that 1/δ is δ·step
	power := numfield.Int(1)
	for b := range degree + 1 {
		if b%2 == 1 {
			power = power.Mul(step)
		}
		for side, form := range forms {
			row := 2*side + b%2
			parts[row*(degree+1)+b] = form[b].Mul(power)
		}
	}
	coefs := numfield.Gather(ctx, 4, degree+1, parts).Mul(ctx, numfield.Integral(krawtchouk(ctx, degree)))
	for q := range coefs.Cols() {
		t := term{frequency: degree - 2*q, height: height}
		t.coefs[0] = number{coefs.At(0, q), coefs.At(1, q)}
		t.coefs[1] = number{coefs.At(2, q), coefs.At(3, q)}
		if !t.coefs[0].isZero() || !t.coefs[1].isZero() {
			terms = append(terms, t)
		}
	}
	return terms
}

// krawtchouk returns, in row b and column q ≤ degree/2, the coefficient of z^q in (1 + z)^(degree-b)·(1 - z)^b.
func krawtchouk(ctx context.Context, degree int) zmat.Matrix {
	rows := make([][]big.Int, degree+1)
	p := zpoly.Ints(1)
	for range degree {
		p = p.Mul(zpoly.Ints(1, 1))
	}
	for b := range rows {
		task.Check(ctx)
		rows[b] = p[:degree/2+1]
		p, _ = p.Mul(zpoly.Ints(1, -1)).Divide(zpoly.Ints(1, 1))
	}
	return zmat.Stack(degree/2+1, rows...)
}

// An equation says that u^order = value, which has length 1. With order 0 it holds for every u.
type equation struct {
	order int
	value number
}

// match returns the equation for the u with which a map of some kind takes f to g, or false if none does.
func (p plane) match(ctx context.Context, terms []term, k kind) (e equation, ok bool) {
	// A term needs from·u^frequency = to.
	sides := func(t term) (from, to number) {
		from, to = t.coefs[0], t.coefs[1]
		if k.flips && t.height%2 == 1 {
			from = from.neg()
		}
		if k.conjugates {
			to = to.conj()
		}
		return from, to
	}

	// Euclid's algorithm on the frequencies leaves one equation, which every solution has.
	e = equation{0, one()}
	for _, t := range terms {
		if t.frequency == 0 || e.order > 0 && t.frequency%e.order == 0 {
			continue
		}
		from, to := sides(t)
		if !p.squaredLength(from).Equal(p.squaredLength(to)) {
			return e, false
		}
		next := equation{t.frequency, p.quo(ctx, to, from)}
		for next.order > 0 {
			inverse := p.pow(ctx, next.value, e.order/next.order).conj()
			e, next = next, equation{e.order % next.order, p.mul(e.value, inverse)}
		}
	}

	// Its order divides every frequency, so all its roots are solutions, or none is.
	for _, t := range terms {
		from, to := sides(t)
		if t.frequency > 0 {
			from = p.mul(from, p.pow(ctx, e.value, t.frequency/e.order))
		}
		if !from.equal(to) {
			return e, false
		}
	}
	return e, true
}
