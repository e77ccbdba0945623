package maxwell

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// This file guesses the roots, by Aberth's iteration. enclose.go proves where they are.

// A number is a complex float.
type number struct{ re, im *big.Float }

// arithmetic is the precision of results.
type arithmetic uint

func (p arithmetic) float() *big.Float { return new(big.Float).SetPrec(uint(p)) }

func (p arithmetic) add(a, b number) number {
	return number{p.float().Add(a.re, b.re), p.float().Add(a.im, b.im)}
}

func (p arithmetic) sub(a, b number) number {
	return number{p.float().Sub(a.re, b.re), p.float().Sub(a.im, b.im)}
}

func (p arithmetic) mul(a, b number) number {
	term := p.float()
	re := p.float().Mul(a.re, b.re)
	re.Sub(re, term.Mul(a.im, b.im))
	im := p.float().Mul(a.re, b.im)
	im.Add(im, term.Mul(a.im, b.re))
	return number{re, im}
}

// inv returns 1/a, or 0 for 0.
func (p arithmetic) inv(a number) number {
	square := p.float().Mul(a.re, a.re)
	square.Add(square, p.float().Mul(a.im, a.im))
	if square.Sign() == 0 {
		return a
	}
	im := p.float().Quo(a.im, square)
	return number{p.float().Quo(a.re, square), im.Neg(im)}
}

// exponent returns about log₂|a|.
func (a number) exponent() int {
	size := math.MinInt32
	for _, part := range []*big.Float{a.re, a.im} {
		if part.Sign() != 0 {
			size = max(size, part.MantExp(nil))
		}
	}
	return size
}

// fromComplex returns z·2^exponent.
func fromComplex(z complex128, exponent int) number {
	re, im := big.NewFloat(real(z)), big.NewFloat(imag(z))
	return number{re.SetMantExp(re, exponent), im.SetMantExp(im, exponent)}
}

// corner returns the lower left corner of a box.
func corner(b box) number {
	return number{integer.Dyadic(b.re.Lo, -b.re.Prec), integer.Dyadic(b.im.Lo, -b.im.Prec)}
}

// guesses holds a point for each root.
type guesses struct{ points []number }

// startingPoints puts points on circles whose radii come from Newton's polygon, since roots
// may differ in size by any factor.
func startingPoints(coefs []box) *guesses {
	g := new(guesses)
	degree := len(coefs) - 1
	size := func(i int) float64 { return float64(max(corner(coefs[i]).exponent(), -coefs[i].re.Prec)) }
	// Each turn finds the next edge of the polygon. It stands for to - from roots of about the size 2^-slope.
	for from := 0; from < degree; {
		slope := func(to int) float64 { return (size(to) - size(from)) / float64(to-from) }
		to := from + 1
		for next := to + 1; next <= degree; next++ {
			if slope(next) >= slope(to) {
				to = next
			}
		}
		whole, fraction := math.Modf(-slope(to))
		for j := from; j < to; j++ {
			const offset = 0.7 // from any line of symmetry
			angle := 2*math.Pi*float64(j)/float64(to-from) + offset*float64(to)
			g.points = append(g.points, fromComplex(cmplx.Rect(math.Exp2(fraction), angle), int(whole)))
		}
		from = to
	}
	g.roughly(coefs)
	return g
}

// roughly takes the first steps in float64, if the sizes allow it.
func (g *guesses) roughly(coefs []box) {
	convert := func(a number) complex128 {
		re, _ := a.re.Float64()
		im, _ := a.im.Float64()
		return complex(re, im)
	}
	c, z := make([]complex128, len(coefs)), make([]complex128, len(g.points))
	for i := range c {
		c[i] = convert(corner(coefs[i]))
	}
	for i := range z {
		z[i] = convert(g.points[i])
	}
	const sweeps = 40
	for range sweeps {
		for i := range z {
			var value, slope, repulsion complex128
			for _, coefficient := range slices.Backward(c) {
				slope = slope*z[i] + value
				value = value*z[i] + coefficient
			}
			for j := range z {
				if j != i {
					repulsion += 1 / (z[i] - z[j])
				}
			}
			if step := value / (slope - value*repulsion); isFinite(step) {
				z[i] -= step
			}
		}
	}
	for i, x := range z {
		if !isFinite(x) || slices.Contains(z[:i], x) {
			return // the starting points stay as they were
		}
	}
	for i, x := range z {
		g.points[i] = fromComplex(x, 0)
	}
}

func isFinite(z complex128) bool { return !cmplx.IsNaN(z) && !cmplx.IsInf(z) }

// improved iterates until no point moves by more than its rounding allows, and returns the points in fixed point.
func (g *guesses) improved(ctx context.Context, coefs []box, prec int) []box {
	p := arithmetic(prec)
	c := make([]number, len(coefs))
	for i := range c {
		c[i] = corner(coefs[i])
	}
	// Points close in on a cluster by about a bit a sweep, and a later call goes on from where this one ends.
	settled := make([]bool, len(g.points))
	for sweep := 0; sweep < prec && slices.Contains(settled, false); sweep++ {
		for i := range g.points {
			task.Check(ctx)
			if !settled[i] {
				const productsPerCoefficient = 20
				productCost := 2*callWork + integer.MulCost(prec, prec)
				limit.Charge(ctx, productsPerCoefficient*float64(len(c))*productCost, 0)
				settled[i] = g.step(p, c, i)
			}
		}
	}
	boxes := make([]box, len(g.points))
	fixed := func(x *big.Float) interval {
		value, _ := new(big.Float).SetMantExp(x, prec).Int(nil)
		return interval{Lo: value, Hi: value, Prec: prec}
	}
	for i, z := range g.points {
		boxes[i] = box{fixed(z.re), fixed(z.im)}
	}
	return boxes
}

// step moves one point, unless the polynomial's value there is lost in rounding, which it reports.
func (g *guesses) step(p arithmetic, coefs []number, i int) (settled bool) {
	z := g.points[i]
	zero := fromComplex(0, 0)
	value, slope := zero, zero
	largestTerm := 0 // about log₂ of the largest c·zᵏ, with each c taken as at least 1
	for k, c := range slices.Backward(coefs) {
		slope = p.add(p.mul(slope, z), value)
		value = p.add(p.mul(value, z), c)
		largestTerm = max(largestTerm, max(c.exponent(), 0)+k*max(z.exponent(), -int(p)))
	}
	const lostBits = 12
	if value.exponent() < largestTerm-int(p)+lostBits {
		return true
	}
	// The other points only steer, so their pull needs few bits.
	const rough = arithmetic(64)
	repulsion := zero
	for j, other := range g.points {
		if j != i {
			repulsion = rough.add(repulsion, rough.inv(rough.sub(z, other)))
		}
	}
	// Aberth's step is value/(slope - value·repulsion).
	divisor := p.sub(slope, p.mul(value, repulsion))
	g.points[i] = p.sub(z, p.mul(value, p.inv(divisor)))
	return false
}
