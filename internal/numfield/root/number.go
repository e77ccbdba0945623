// Package root holds real algebraic numbers as isolated roots of integer polynomials.
package root

import (
	"context"
	"math/big"
	"sync"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Number is an immutable real algebraic number. The zero value is 0.
type Number struct {
	_        [0]func()
	fraction *big.Rat  // the value, if it was given as a fraction
	isolated *isolated // otherwise
}

// A Source is a primitive square-free polynomial, factored at most once for
// all its roots.
type Source struct {
	Poly zpoly.Poly

	mu          sync.Mutex
	factors     []zpoly.Poly
	sturmLength int // of the sequence that isolated the roots, or 0
}

// Irreducible returns the source for a polynomial known to be irreducible.
func Irreducible(p zpoly.Poly) *Source { return &Source{Poly: p, factors: []zpoly.Poly{p}} }

// Factors returns the irreducible factors.
func (s *Source) Factors(ctx context.Context) []zpoly.Poly {
	s.mu.Lock()
	factors := s.factors
	s.mu.Unlock()
	if factors == nil {
		factors = s.Poly.Factor(ctx)
		s.mu.Lock()
		s.factors = factors
		s.mu.Unlock()
	}
	return factors
}

// isolated is the only root of source between lo and hi, which are not roots.
type isolated struct {
	source *Source
	lo, hi *big.Rat
	below  int // the sign of the polynomial at lo

	mu   sync.Mutex
	best Interval // the narrowest enclosure so far; no result depends on it
}

// Fraction returns x, which must not be changed afterwards, as a Number.
func Fraction(x *big.Rat) Number { return Number{fraction: x} }

// Between returns the only root of s in the open interval (lo, hi), whose ends are not roots.
func (s *Source) Between(lo, hi *big.Rat) Number {
	if p := s.Poly; p.Degree() == 1 {
		return Fraction(new(big.Rat).SetFrac(new(big.Int).Neg(&p[0]), &p[1]))
	}
	prec := max(integer.Denom(lo).BitLen(), integer.Denom(hi).BitLen()) + 2
	best := Interval{integer.Floor(lo.Num(), integer.Denom(lo), prec), integer.Ceil(hi.Num(), integer.Denom(hi), prec), prec}
	return Number{isolated: &isolated{source: s, lo: lo, hi: hi, below: s.Poly.Sign(lo), best: best}}
}

func (x Number) rat() *big.Rat {
	if x.fraction == nil {
		return new(big.Rat)
	}
	return x.fraction
}

// Minimal returns the primitive minimal polynomial.
func (x Number) Minimal(ctx context.Context) zpoly.Poly {
	r := x.isolated
	if r == nil {
		return zpoly.Of(new(big.Int).Neg(x.rat().Num()), integer.Denom(x.rat()))
	}
	factors := r.source.Factors(ctx)
	for _, p := range factors[1:] {
		if p.Sign(r.lo) != p.Sign(r.hi) {
			return p
		}
	}
	return factors[0]
}

// Rat returns the value, which must not be changed, if it is rational.
func (x Number) Rat(ctx context.Context) (*big.Rat, bool) {
	if x.isolated == nil {
		return x.rat(), true
	}
	if p := x.Minimal(ctx); p.Degree() == 1 {
		return Irreducible(p).Between(nil, nil).fraction, true
	}
	return nil, false
}

// CmpRat returns the sign of x - y.
func (x Number) CmpRat(y *big.Rat) int {
	r := x.isolated
	switch {
	case r == nil:
		return x.rat().Cmp(y)
	case y.Cmp(r.lo) <= 0:
		return 1
	case y.Cmp(r.hi) >= 0:
		return -1
	}
	return r.source.Poly.Sign(y) * r.below
}

// Sign returns -1, 0 or 1.
func (x Number) Sign() int { return x.CmpRat(new(big.Rat)) }

// Cmp returns the sign of x - y.
func (x Number) Cmp(ctx context.Context, y Number) int {
	a, b := x.isolated, y.isolated
	switch {
	case b == nil:
		return x.CmpRat(y.rat())
	case a == nil:
		return -y.CmpRat(x.rat())
	}
	for prec := 32; ; prec *= 2 {
		if sign := x.Enclose(ctx, prec).Add(y.Enclose(ctx, prec).Neg()).Sign(); sign != 0 {
			return sign
		}
		if prec == 64 && equal(ctx, a, b) {
			return 0
		}
	}
}

// equal reports whether the common factor of a and b has a root in both intervals.
func equal(ctx context.Context, a, b *isolated) bool {
	lo, hi := a.lo, a.hi
	if b.lo.Cmp(lo) > 0 {
		lo = b.lo
	}
	if b.hi.Cmp(hi) < 0 {
		hi = b.hi
	}
	if lo.Cmp(hi) >= 0 {
		return false
	}
	g := a.source.Poly
	if a.source != b.source {
		g = zpoly.GCD(ctx, g, b.source.Poly)
	}
	return g.Sign(lo) != g.Sign(hi)
}

// Floor returns the floor of scale·x, for scale > 0, and whether that is all of it.
func (x Number) Floor(ctx context.Context, scale *big.Int) (floor *big.Int, exact bool) {
	e := x.Enclose(ctx, scale.BitLen()+32)
	floor = integer.Mul(e.Hi, scale)
	floor.Rsh(floor, uint(e.Prec))
	if new(big.Int).Lsh(floor, uint(e.Prec)).Cmp(integer.Mul(e.Lo, scale)) < 0 {
		return floor, false
	}
	c := x.CmpRat(new(big.Rat).SetFrac(floor, scale))
	if c < 0 {
		floor.Sub(floor, integer.One)
	}
	return floor, c == 0
}

// Select returns the root of s that lies in every interval that enclose returns.
// The intervals must shrink to a point as prec grows.
func (s *Source) Select(ctx context.Context, enclose func(prec int) Interval) Number {
	if s.Poly.Degree() == 1 {
		return s.Between(nil, nil)
	}
	for prec := 64; ; prec *= 2 {
		task.Check(ctx)
		e := enclose(prec).At(prec)
		e.Lo.Sub(e.Lo, integer.One)
		e.Hi.Add(e.Hi, integer.One)
		limit.Charge(ctx, s.Poly.ApproximateCost(prec), 0)
		if _, monotone := slopeOn(s.Poly, e); monotone {
			limit.Charge(ctx, s.Poly.ValueCost(prec), 0) // Between takes the exact sign at one end
			return s.Between(integer.Scaled(e.Lo, -prec), integer.Scaled(e.Hi, -prec))
		}
	}
}

// Isolating returns the ends of the interval that isolates x, or x twice if it was given as a fraction.
func (x Number) Isolating() (lo, hi *big.Rat) {
	if x.isolated == nil {
		return x.rat(), x.rat()
	}
	return x.isolated.lo, x.isolated.hi
}

// SturmLength returns the length of the Sturm sequence that isolated x, or 0 if none did.
func (x Number) SturmLength() int {
	if x.isolated == nil {
		return 0
	}
	s := x.isolated.source
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.sturmLength
}
