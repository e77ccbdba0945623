package root

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// fromPowerSums inverts [zpoly.Poly.PowerSums], and returns the polynomial's square-free part.
func fromPowerSums(ctx context.Context, sums []big.Int, scale *big.Int) zpoly.Poly {
	return zpoly.FromPowerSums(ctx, sums).Compose(scale, new(big.Int), integer.One).Primitive().SquareFree(ctx)
}

// affine returns a·x + b, for a ≠ 0.
func (x Number) affine(ctx context.Context, a, b *big.Rat) Number {
	image := func(v *big.Rat) *big.Rat {
		z := new(big.Rat).Mul(a, v)
		return z.Add(z, b)
	}
	if value, ok := x.Rat(ctx); ok {
		return Fraction(image(value))
	}
	c, _ := integer.Common([]*big.Rat{big.NewRat(1, 1), new(big.Rat).Neg(b), a})
	lo, hi := image(x.isolated.lo), image(x.isolated.hi)
	if a.Sign() < 0 {
		lo, hi = hi, lo
	}
	return Irreducible(x.Minimal(ctx).Compose(&c[0], &c[1], &c[2]).Primitive()).Between(lo, hi)
}

// Neg returns -x.
func (x Number) Neg() Number {
	r := x.isolated
	if r == nil {
		return Fraction(new(big.Rat).Neg(x.rat()))
	}
	mirror := func(p zpoly.Poly) zpoly.Poly { return p.Compose(big.NewInt(-1), new(big.Int), integer.One).Primitive() }
	source := &Source{Poly: mirror(r.source.Poly)}
	r.source.mu.Lock()
	for _, p := range r.source.factors {
		source.factors = append(source.factors, mirror(p))
	}
	r.source.mu.Unlock()
	return source.Between(new(big.Rat).Neg(r.hi), new(big.Rat).Neg(r.lo))
}

// Add returns x + y.
func (x Number) Add(ctx context.Context, y Number) Number {
	if value, ok := x.Rat(ctx); ok {
		return y.affine(ctx, big.NewRat(1, 1), value)
	}
	if _, ok := y.Rat(ctx); ok {
		return y.Add(ctx, x)
	}
	p, q := x.Minimal(ctx), y.Minimal(ctx)
	n, scale := p.Degree()*q.Degree(), new(big.Int).Set(p.Lead())
	integer.LCM(scale, q.Lead())
	a, b := p.PowerSums(ctx, scale, n), q.PowerSums(ctx, scale, n)
	sums := make([]big.Int, n+1)
	task.Each(ctx, n+1, float64(n*n)*float64(integer.MaxBits(a)), func(k int) {
		binomial := big.NewInt(1)
		for i := 0; i <= k; i++ {
			sums[k].Add(&sums[k], integer.Mul(binomial, &a[i], &b[k-i]))
			binomial.Quo(binomial.Mul(binomial, big.NewInt(int64(k-i))), big.NewInt(int64(i+1)))
		}
	})
	return (&Source{Poly: fromPowerSums(ctx, sums, scale)}).Select(ctx, func(prec int) Interval {
		return x.Enclose(ctx, prec).Add(y.Enclose(ctx, prec))
	})
}

// Mul returns x·y.
func (x Number) Mul(ctx context.Context, y Number) Number {
	if value, ok := x.Rat(ctx); ok {
		if value.Sign() == 0 {
			return Number{}
		}
		return y.affine(ctx, value, new(big.Rat))
	}
	if _, ok := y.Rat(ctx); ok {
		return y.Mul(ctx, x)
	}
	p, q := x.Minimal(ctx), y.Minimal(ctx)
	n := p.Degree() * q.Degree()
	sums, b := p.PowerSums(ctx, p.Lead(), n), q.PowerSums(ctx, q.Lead(), n)
	for k := range sums {
		sums[k].Mul(&sums[k], &b[k])
	}
	return (&Source{Poly: fromPowerSums(ctx, sums, integer.Mul(p.Lead(), q.Lead()))}).Select(ctx, func(prec int) Interval {
		return x.Enclose(ctx, prec).Mul(y.Enclose(ctx, prec))
	})
}

// Inv returns 1/x, for x ≠ 0.
func (x Number) Inv(ctx context.Context) Number {
	if value, ok := x.Rat(ctx); ok {
		return Fraction(new(big.Rat).Inv(value))
	}
	return Irreducible(x.Minimal(ctx).Reverse().Primitive()).Select(ctx, func(prec int) Interval {
		for ; x.Enclose(ctx, prec).Sign() == 0; prec *= 2 {
		}
		return x.Enclose(ctx, 2*prec).Inv()
	})
}

// Root returns the positive k-th root of x > 0.
func (x Number) Root(ctx context.Context, k int) Number {
	return (&Source{Poly: x.Minimal(ctx).Inflate(k)}).Select(ctx, func(prec int) Interval {
		return x.Enclose(ctx, prec).Root(k)
	})
}

// Image returns p(x)/den, for den > 0.
func (x Number) Image(ctx context.Context, p zpoly.Poly, den *big.Int) Number {
	m := x.Minimal(ctx)
	p, scale := p.Remainder(m)
	den = integer.Mul(den, scale)
	if p.Degree() < 1 {
		return Fraction(new(big.Rat).SetFrac(p.Coefficient(0), den))
	}
	if p.Degree() == 1 {
		return x.affine(ctx, new(big.Rat).SetFrac(&p[1], den), new(big.Rat).SetFrac(&p[0], den))
	}
	// Multiplying by the image is a linear map of Q(x), whose characteristic
	// polynomial is a power of the image's minimal polynomial.
	n := m.Degree()
	entries := make([]*big.Rat, 0, n*n)
	for row, rowDen := p, den; len(entries) < n*n; rowDen = integer.Mul(rowDen, scale) {
		task.Check(ctx)
		for j := range n {
			entries = append(entries, new(big.Rat).SetFrac(row.Coefficient(j), rowDen))
		}
		row, scale = row.Mul(zpoly.Ints(0, 1)).Remainder(m)
	}
	minimal := zpoly.FromRats(zmat.FromRats(n, n, entries).CharPoly(ctx)).SquareFree(ctx)
	return Irreducible(minimal).Select(ctx, func(prec int) Interval { return x.EncloseImage(ctx, p, den, prec) })
}

// EncloseImage returns an interval around p(x)/den that is narrower than 2^-prec.
func (x Number) EncloseImage(ctx context.Context, p zpoly.Poly, den *big.Int, prec int) Interval {
	for extra := max(0, integer.MaxBits(p)-den.BitLen()) + 32; ; {
		limit.Charge(ctx, 4*p.ApproximateCost(prec+extra), 0)
		e := x.Enclose(ctx, prec+extra).Image(p, den)
		if e.Width() <= -prec {
			return e
		}
		extra += e.Width() + prec + 16
	}
}

// SignOfImage returns the sign of p(x), which must not be 0.
func (x Number) SignOfImage(ctx context.Context, p zpoly.Poly) int {
	for prec := 32; ; prec *= 2 {
		if sign := x.EncloseImage(ctx, p, integer.One, prec).Sign(); sign != 0 {
			return sign
		}
	}
}
