// Package zpoly is polynomials in one variable over the integers: arithmetic,
// greatest common divisors, factoring and Sturm sequences.
package zpoly

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
)

// A Poly lists its coefficients from the constant term, and the last is not
// zero. It is never changed once built, so results may share storage.
type Poly []big.Int

// Trim returns the polynomial with the given coefficients.
func Trim(a []big.Int) Poly {
	for len(a) > 0 && a[len(a)-1].Sign() == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// Of returns the polynomial with copies of the given coefficients.
func Of(coefficients ...*big.Int) Poly {
	p := make(Poly, len(coefficients))
	for i, c := range coefficients {
		p[i].Set(c)
	}
	return Trim(p)
}

// Ints returns the polynomial with the given coefficients.
func Ints(coefficients ...int64) Poly {
	p := make(Poly, len(coefficients))
	for i, c := range coefficients {
		p[i].SetInt64(c)
	}
	return Trim(p)
}

// FromRats returns the primitive polynomial with the roots of the given one.
func FromRats(coefficients []*big.Rat) Poly {
	nums, _ := integer.Common(coefficients)
	return Trim(nums).Primitive()
}

// Degree returns the degree, which is -1 for zero.
func (p Poly) Degree() int { return len(p) - 1 }

// Lead returns the leading coefficient of p ≠ 0.
func (p Poly) Lead() *big.Int { return &p[len(p)-1] }

// Coefficient returns the coefficient of t^k.
func (p Poly) Coefficient(k int) *big.Int {
	if k < len(p) {
		return &p[k]
	}
	return new(big.Int)
}

func build(length int, set func(z *big.Int, k int)) Poly {
	out := make(Poly, max(length, 0))
	for k := range out {
		set(&out[k], k)
	}
	return Trim(out)
}

// Compare orders polynomials by degree, then by coefficients from the top.
func Compare(p, q Poly) int {
	if len(p) != len(q) {
		return len(p) - len(q)
	}
	for k := range slices.Backward(p) {
		if c := p[k].Cmp(&q[k]); c != 0 {
			return c
		}
	}
	return 0
}

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	return build(max(len(p), len(q)), func(z *big.Int, k int) { z.Add(p.Coefficient(k), q.Coefficient(k)) })
}

// Sub returns p - q.
func (p Poly) Sub(q Poly) Poly {
	return build(max(len(p), len(q)), func(z *big.Int, k int) { z.Sub(p.Coefficient(k), q.Coefficient(k)) })
}

// Neg returns -p.
func (p Poly) Neg() Poly { return Poly(nil).Sub(p) }

// Scale returns c·p.
func (p Poly) Scale(c *big.Int) Poly {
	return build(len(p), func(z *big.Int, k int) { z.Mul(&p[k], c) })
}

// Quo returns p/c, where c divides every coefficient.
func (p Poly) Quo(c *big.Int) Poly { return build(len(p), func(z *big.Int, k int) { z.Quo(&p[k], c) }) }

// Derivative returns p'.
func (p Poly) Derivative() Poly {
	return build(len(p)-1, func(z *big.Int, k int) { z.Mul(&p[k+1], big.NewInt(int64(k+1))) })
}

// Abs returns p with its coefficients made non-negative.
func (p Poly) Abs() Poly { return build(len(p), func(z *big.Int, k int) { z.Abs(&p[k]) }) }

// Reverse returns the polynomial whose roots are the reciprocals of p's.
func (p Poly) Reverse() Poly { return build(len(p), func(z *big.Int, k int) { z.Set(&p[len(p)-1-k]) }) }

// Inflate returns p(t^k).
func (p Poly) Inflate(k int) Poly {
	out := make(Poly, p.Degree()*k+1)
	for i := range p {
		out[i*k].Set(&p[i])
	}
	return out
}

// Compose returns c^deg(p)·p((a·t + b)/c).
func (p Poly) Compose(a, b, c *big.Int) Poly {
	out := make([]big.Int, len(p))
	power := big.NewInt(1)
	for k := range slices.Backward(p) {
		out[k].Mul(&p[k], power)
		power.Mul(power, c)
	}
	// A Taylor shift by b, as repeated synthetic division.
	var term big.Int
	for low := 0; low < len(p) && b.Sign() != 0; low++ {
		for k := len(p) - 2; k >= low; k-- {
			out[k].Add(&out[k], term.Mul(b, &out[k+1]))
		}
	}
	power.SetInt64(1)
	for k := range out {
		out[k].Mul(&out[k], power)
		power.Mul(power, a)
	}
	return Trim(out)
}

// Primitive returns p without its content and with a positive leading coefficient.
func (p Poly) Primitive() Poly {
	if len(p) == 0 {
		return nil
	}
	g := integer.Content(p.Lead(), p)
	if p.Lead().Sign() < 0 {
		g.Neg(g)
	}
	if g.Cmp(integer.One) == 0 {
		return p
	}
	return p.Quo(g)
}

// Divide returns p/q and true if q ≠ 0 divides p over the integers.
func (p Poly) Divide(q Poly) (Poly, bool) {
	if len(p) < len(q) {
		return nil, len(p) == 0
	}
	// Mignotte's bound on a factor of p ends a failing division early.
	most := integer.MaxBits(p) + 2*len(p)
	rest, quo := p.Add(nil), make(Poly, len(p)-len(q)+1)
	var term big.Int
	for k := len(quo) - 1; k >= 0; k-- {
		quo[k].QuoRem(&rest[k+len(q)-1], q.Lead(), &term)
		if term.Sign() != 0 || quo[k].BitLen() > most {
			return nil, false
		}
		for i := range q {
			rest[k+i].Sub(&rest[k+i], term.Mul(&quo[k], &q[i]))
		}
	}
	return quo, len(Trim(rest)) == 0
}

// Remainder returns r of lower degree than m and scale > 0 with scale·p ≡ r modulo m.
func (p Poly) Remainder(m Poly) (r Poly, scale *big.Int) {
	if m.Lead().Sign() < 0 {
		m = m.Neg()
	}
	r, scale = p.Add(nil), big.NewInt(1)
	var term big.Int
	for len(r) >= len(m) {
		top, shift := r.Lead(), len(r)-len(m)
		// Scaling lengthens every coefficient. So r gains only what its top one lacks of being a multiple of m's.
		factor := m.Lead()
		if common := integer.Content(factor, r[len(r)-1:]); common.Cmp(integer.One) != 0 {
			top, factor = new(big.Int).Quo(top, common), new(big.Int).Quo(factor, common)
		}
		r = r[:len(r)-1]
		if factor.Cmp(integer.One) != 0 {
			scale.Mul(scale, factor)
			for i := range r {
				r[i].Mul(&r[i], factor)
			}
		}
		for i := range len(m) - 1 {
			r[shift+i].Sub(&r[shift+i], term.Mul(top, &m[i]))
		}
		r = Trim(r)
	}
	return r, scale
}

// LengthBits returns e such that the Euclidean length of the coefficients is below 2^e.
func (p Poly) LengthBits() int { return (integer.Dot(p, p).BitLen() + 1) / 2 }

// Value returns b^deg(p)·p(a/b).
func (p Poly) Value(a, b *big.Int) *big.Int {
	value, power := new(big.Int), big.NewInt(1)
	shift := b.TrailingZeroBits()
	dyadic := int(shift) == b.BitLen()-1
	var term, product big.Int
	for k := range slices.Backward(p) {
		if dyadic {
			term.Lsh(&p[k], shift*uint(len(p)-1-k))
		} else {
			term.Mul(&p[k], power)
			power.Mul(power, b)
		}
		value.Add(product.Mul(value, a), &term)
	}
	return value
}

// Sign returns the sign of p(x).
func (p Poly) Sign(x *big.Rat) int { return p.Value(x.Num(), integer.Denom(x)).Sign() }

// Mod returns the image of p in a field.
func (p Poly) Mod(f *modular.Field) fpoly.Poly { return fpoly.Trim(f.Reducer().Ints(p)) }

// Text returns p/den written in the given variable, highest power first.
func (p Poly) Text(den *big.Int, variable string) string {
	if len(p) == 0 {
		return "0"
	}
	var b strings.Builder
	for k := range slices.Backward(p) {
		monomial := variable
		if k == 0 {
			monomial = ""
		} else if k > 1 {
			monomial += "^" + strconv.Itoa(k)
		}
		if p[k].Sign() != 0 {
			integer.WriteTerm(&b, new(big.Rat).SetFrac(&p[k], den), monomial)
		}
	}
	return b.String()
}
