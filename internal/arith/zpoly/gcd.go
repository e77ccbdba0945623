package zpoly

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// GCD returns the primitive greatest common divisor of p and q.
func GCD(ctx context.Context, p, q Poly) Poly {
	if len(p) == 0 || len(q) == 0 {
		return p.Add(q).Primitive()
	}
	// Modulo a prime that keeps both degrees, the gcd is no smaller than the
	// true one. So a common divisor of that degree is the greatest.
	var images modular.Images
	var lead *big.Int
	imageCost := float64(len(p)+len(q)) * (float64(len(q)) + integer.Words(max(integer.MaxBits(p), integer.MaxBits(q))))
	for i, try := 0, 1; ; i++ {
		task.Check(ctx)
		limit.Charge(ctx, imageCost, 0)
		f := modular.Prime(i)
		a, b := p.Mod(f), q.Mod(f)
		if len(a) < len(p) || len(b) < len(q) {
			continue
		}
		g := fpoly.Ring{F: f}.GCD(a, b)
		if len(g) == 1 {
			return Ints(1)
		}
		if len(images.Values) > 0 && len(g) > len(images.Values[0]) {
			continue
		}
		if len(images.Values) == 0 || len(g) < len(images.Values[0]) {
			images, try = modular.Images{}, 1
		}
		if lead == nil {
			lead = new(big.Int).GCD(nil, nil, p.Lead(), q.Lead())
		}
		f.Scale(g, f.Reducer().Int(lead))
		if images.Add(f, g); len(images.Fields) < try {
			continue
		}
		try *= 2
		values, _ := images.Combine(ctx)
		guess := Trim(values).Primitive()
		if _, ok := p.Divide(guess); ok {
			if _, ok := q.Divide(guess); ok {
				return guess
			}
		}
	}
}

// SquareFree returns the primitive polynomial with each root of p ≠ 0 once.
func (p Poly) SquareFree(ctx context.Context) Poly {
	quo, _ := p.Divide(GCD(ctx, p, p.Derivative()))
	return quo.Primitive()
}

// ByMultiplicity returns primitive square-free polynomials: the one at index i
// has the roots of p ≠ 0 whose multiplicity is i + 1. This is Yun's algorithm.
func (p Poly) ByMultiplicity(ctx context.Context) (parts []Poly) {
	p = p.Primitive()
	g := GCD(ctx, p, p.Derivative())
	b, _ := p.Divide(g)
	c, _ := p.Derivative().Divide(g)
	for b.Degree() > 0 {
		d := c.Sub(b.Derivative())
		a := GCD(ctx, b, d)
		parts = append(parts, a)
		b, _ = b.Divide(a)
		c, _ = d.Divide(a)
	}
	return parts
}

// InverseMod returns u and den > 0 with p·u ≡ den modulo m, for p coprime to m
// and of lower degree.
func (p Poly) InverseMod(ctx context.Context, m Poly) (u Poly, den *big.Int) {
	// The resultant and its cofactor are minors of Sylvester's matrix.
	size := p.Degree()*(integer.Dot(m, m).BitLen()/2+1) + m.Degree()*(integer.Dot(p, p).BitLen()/2+1)
	cost := float64(len(m)) * float64(4*len(m)+integer.MaxBits(p)/64+integer.MaxBits(m)/64+200)
	values := modular.Collect(ctx, size, cost, func(f *modular.Field) []uint64 {
		a, b := p.Mod(f), m.Mod(f)
		if len(a) < len(p) || len(b) < len(m) {
			return nil
		}
		inverse, resultant := fpoly.Ring{F: f}.Inverse(a, b)
		if inverse == nil {
			return nil
		}
		image := make([]uint64, len(m))
		image[0] = f.One
		copy(image[1:], inverse)
		f.Scale(image, resultant)
		return image
	})
	g := integer.Content(&values[0], values[1:])
	if values[0].Sign() < 0 {
		g.Neg(g)
	}
	return Trim(values[1:]).Quo(g), values[0].Quo(&values[0], g)
}
