package numfield

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Poly lists the coefficients of a polynomial in one variable from the constant
// term, and the last is not zero.
type Poly []Element

// Trim returns the polynomial with the given coefficients.
func Trim(p []Element) Poly {
	for len(p) > 0 && p[len(p)-1].IsZero() {
		p = p[:len(p)-1]
	}
	return p
}

// Field returns the field of the coefficients.
func (p Poly) Field() (k *Field) {
	for _, c := range p {
		k = Join(k, c.field)
	}
	return k
}

// Monic returns p ≠ 0 divided by its leading coefficient.
func (p Poly) Monic(ctx context.Context) Poly {
	inverse, out := p[len(p)-1].Inv(ctx), make(Poly, len(p))
	for i, c := range p {
		out[i] = c.Mul(inverse)
	}
	return out
}

// Derivative returns p'.
func (p Poly) Derivative() (out Poly) {
	for i := 1; i < len(p); i++ {
		out = append(out, p[i].Mul(Int(int64(i))))
	}
	return out
}

// DivMod divides p by a monic q.
func (p Poly) DivMod(ctx context.Context, q Poly) (quo, rem Poly) {
	rem = slices.Clone(p)
	quo = make(Poly, max(0, len(p)-len(q)+1))
	for k := len(quo) - 1; k >= 0; k-- {
		task.Check(ctx)
		quo[k] = rem[k+len(q)-1]
		size := quo[k].Height()
		limit.Charge(ctx, float64(len(q))*(q.Field().MulCost(size)+2*integer.GCDCost(size, size)), 0)
		for i, c := range q {
			rem[k+i] = rem[k+i].Sub(quo[k].Mul(c))
		}
	}
	return quo, Trim(rem)
}

// GCD returns the monic greatest common divisor of p ≠ 0 and q.
func (p Poly) GCD(ctx context.Context, q Poly) Poly {
	p = p.Monic(ctx)
	for len(q) > 0 {
		q = q.Monic(ctx)
		_, rem := p.DivMod(ctx, q)
		p, q = q, rem
	}
	return p
}

// SquareFree returns the monic polynomial that has each root of p ≠ 0 once.
func (p Poly) SquareFree(ctx context.Context) Poly {
	p = p.Monic(ctx)
	if len(p) <= 2 {
		return p
	}
	k := p.Field()
	if k == nil {
		nums := NewMatrix(1, len(p), p).Powers[0].A
		return PolyOf(zpoly.Poly(nums).SquareFree(ctx)).Monic(ctx)
	}
	// Roots that are distinct at a place are distinct.
	place, _ := k.FirstPlace(ctx, 0)
	if image := NewMatrix(1, len(p), p).Mod(place); image != nil && (fpoly.Ring{F: place.Field}).DistinctRoots(image[0]) == len(p)-1 {
		return p
	}
	quo, _ := p.DivMod(ctx, p.GCD(ctx, p.Derivative()))
	return quo
}

// PolyOf returns p as a polynomial over a number field.
func PolyOf(p zpoly.Poly) Poly {
	out := make(Poly, len(p))
	for i := range p {
		out[i] = BigInt(&p[i])
	}
	return out
}
