package maxwell

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/numfield"
)

// An axisSet is the axes of a form.
type axisSet struct {
	hasZ   bool
	others binary // monic, with each root but 0 and ∞ once
}

// axesOf returns the axes of p ≠ 0, whose coefficients are over k.
func axesOf(ctx context.Context, p binary, k *numfield.Field) axisSet {
	zeros := slices.IndexFunc(p, func(c gaussian) bool { return !c.isZero() }) // how often t = 0 is a root
	p = p[zeros:]
	if len(p) > 1 && !p.isPlainlySquareFree(ctx, k) {
		p = p.squareFree(ctx)
	}
	return axisSet{hasZ: zeros > 0, others: p.monic(ctx)}
}

// count returns the number of axes. Each has two roots.
func (a axisSet) count() int {
	others := (len(a.others) - 1) / 2
	if a.hasZ {
		return others + 1
	}
	return others
}

func (a axisSet) equal(b axisSet) bool {
	areEqual := func(x, y gaussian) bool { return x.sub(y).isZero() }
	return a.hasZ == b.hasZ && slices.EqualFunc(a.others, b.others, areEqual)
}

// direction returns a row along the only axis.
//
// The axis (a, b, c) has the polynomial ζ + 2c·t - conj(ζ)·t², for ζ = a + ib.
func (a axisSet) direction(ctx context.Context) numfield.Matrix {
	row := func(zeta gaussian, c int64) numfield.Matrix {
		return numfield.NewMatrix(1, 3, []numfield.Element{zeta.re, zeta.im, numfield.Int(c)}).Primitive()
	}
	if a.hasZ {
		return row(gaussian{}, 1)
	}
	// Made monic, it has the constant term -ζ/conj(ζ) and the linear one -2c/conj(ζ).
	constant, linear := a.others[0], a.others[1]
	if !linear.isZero() {
		ratio := constant.mul(linear.inv(ctx)) // ζ/2c
		return row(ratio.mul(gaussian{re: numfield.Int(2)}), 1)
	}
	// So c is 0. 1 + ζ/conj(ζ) is a real multiple of ζ, and is zero only if ζ is imaginary.
	multiple := gaussian{re: numfield.Int(1)}.sub(constant)
	if multiple.isZero() {
		return row(gaussian{im: numfield.Int(1)}, 0)
	}
	return row(multiple, 0)
}
