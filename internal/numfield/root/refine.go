package root

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Enclose returns an interval around x that is no wider than 2^-prec. It may
// differ from call to call.
func (x Number) Enclose(ctx context.Context, prec int) Interval {
	r := x.isolated
	if r == nil {
		num, den := x.rat().Num(), integer.Denom(x.rat())
		return Interval{integer.Floor(num, den, prec+2), integer.Ceil(num, den, prec+2), prec + 2}
	}
	r.mu.Lock()
	e := r.best
	r.mu.Unlock()

	// Rounding outwards at the end adds half of 2^-prec, so aim at the other half.
	var z zoom
	for e.Width() > -prec-1 {
		task.Check(ctx)
		limit.Charge(ctx, r.source.Poly.ApproximateCost(max(e.Hi.BitLen(), e.Prec)), 0)
		if next, ok := newton(r.source.Poly, e, -prec-6); ok {
			e = next
		} else {
			e = x.narrow(ctx, e, &z)
		}
	}

	r.mu.Lock()
	if e.Width() < r.best.Width() {
		r.best = e
	}
	r.mu.Unlock()
	return e.At(prec + 2)
}

// narrow shrinks an enclosure of x that is too wide for Newton's method, as when
// other roots are near. Each new end is tested by an exact sign.
func (x Number) narrow(ctx context.Context, e Interval, z *zoom) Interval {
	p := x.isolated.source.Poly
	const halvings = 4
	limit.Charge(ctx, (halvings+2)*p.ValueCost(max(e.Hi.BitLen(), e.Prec)), 0)
	part, inside := z.propose(ctx, p, e)
	if inside {
		lo, hi := part.Ends()
		inside = x.CmpRat(lo) >= 0 && x.CmpRat(hi) <= 0
	}
	z.record(inside)
	if inside {
		e = part
	}
	for range halvings {
		e = e.At(max(e.Prec, 2-e.Width()))
		middle := new(big.Int).Add(e.Lo, e.Hi)
		middle.Rsh(middle, 1)
		if x.CmpRat(integer.Scaled(middle, -e.Prec)) > 0 {
			e.Lo = middle
		} else {
			e.Hi = middle
		}
	}
	return e
}

// approximate returns v and s with |p(x/2^prec) - v/2^s| ≤ 2^tolerance, by
// Horner's rule in fixed point.
func approximate(p zpoly.Poly, x *big.Int, prec, tolerance int) (v *big.Int, s int) {
	// Each step truncates twice, and its error then grows by powers of |x|.
	s = max(0, x.BitLen()-prec)*p.Degree() + bits.Len(uint(2*len(p))) - tolerance
	v = new(big.Int)
	var product, c big.Int
	for k := range slices.Backward(p) {
		v.Add(integer.Shift(&product, product.Mul(v, x), -prec), integer.Shift(&c, &p[k], s))
	}
	return v, s
}

// A slope encloses p' on an interval whose points are within 2^radius of x/2^prec.
type slope struct {
	x            *big.Int
	prec, radius int
	value        *big.Int // D = value/2^scale is p' at the centre
	scale        int
	size         int // |D| ≥ 2^size
	gain         int // |p' - D| ≤ 2^(size-gain) on the interval
}

// slopeOn also reports whether p, of degree at least 2, is surely monotone on e.
func slopeOn(p zpoly.Poly, e Interval) (slope, bool) {
	s := slope{x: new(big.Int).Add(e.Lo, e.Hi), prec: e.Prec + 1, radius: e.Width() - 1}
	reach := integer.UpAbs(e.Hi, -e.Prec)
	if e.Lo.CmpAbs(e.Hi) > 0 {
		reach = integer.UpAbs(e.Lo, -e.Prec)
	}
	derivative := p.Derivative()
	curvature := integer.Up() // bounds |p''| on e
	for k := len(derivative) - 1; k >= 1; k-- {
		term := integer.UpAbs(&derivative[k], 0)
		curvature.Add(curvature.Mul(curvature, reach), term.Mul(term, big.NewFloat(float64(k))))
	}
	if curvature.IsInf() {
		return s, false // the exponent of an infinity reads as 0, which would bound nothing
	}
	drift := s.radius + curvature.MantExp(nil) // p' moves by less than 2^drift
	s.value, s.scale = approximate(derivative, s.x, s.prec, drift)
	s.size = s.value.BitLen() - 1 - s.scale
	s.gain = s.size - (drift + 1)
	return s, s.value.Sign() != 0 && s.gain >= 2
}

// newton narrows an interval that contains a root of p, towards a radius of 11·2^goal.
func newton(p zpoly.Poly, e Interval, goal int) (Interval, bool) {
	s, monotone := slopeOn(p, e)
	if !monotone || s.gain < 8 {
		return e, false
	}
	// Aim no further than the steps to come can use.
	reachable, loss, t := s.radius-s.gain, -s.gain-s.radius, goal
	for t < reachable && (t-loss)/2-6 > t {
		t = (t-loss)/2 - 6
	}
	if t < reachable || t > max(goal, s.radius-8) {
		t = reachable
	}
	// The root is x - p(x)/p'(ξ). With P within 2^(size+t) of p(x), |P/D| is at
	// most 4·2^radius, and P/D is off by at most 2·2^t + 2·|P/D|·2^-gain ≤ 10·2^t.
	// Rounding the quotient adds 2^t.
	value, scale := approximate(p, s.x, s.prec, s.size+t)
	if s.value.Sign() < 0 {
		value.Neg(value)
	}
	prec := max(0, 1-t)
	center := integer.Floor(s.x, integer.One, prec-s.prec)
	center.Sub(center, integer.Floor(value, s.value.Abs(s.value), s.scale-scale+prec))
	radius := new(big.Int).Lsh(big.NewInt(11), uint(t+prec))
	return Interval{new(big.Int).Sub(center, radius), center.Add(center, radius), prec}, true
}
