// Package fpoly is arithmetic and factoring of polynomials in one variable
// modulo a word-sized prime.
package fpoly

import (
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
)

// A Poly lists its coefficients from the constant term, and the last is not zero.
type Poly []uint64

// A Ring is the polynomials over a field. Its operations do not change their arguments.
type Ring struct{ F *modular.Field }

// Trim returns the polynomial with the given coefficients.
func Trim(a []uint64) Poly {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// Sub returns a - b.
func (r Ring) Sub(a, b Poly) Poly {
	out := make(Poly, max(len(a), len(b)))
	copy(out, a)
	for i, c := range b {
		out[i] = r.F.Sub(out[i], c)
	}
	return Trim(out)
}

// Scale returns c·a.
func (r Ring) Scale(a Poly, c uint64) Poly {
	out := slices.Clone(a)
	r.F.Scale(out, c)
	return Trim(out)
}

// Monic returns a ≠ 0 divided by its leading coefficient.
func (r Ring) Monic(a Poly) Poly { return r.Scale(a, r.F.Inv(a[len(a)-1])) }

func reversed(a Poly) Poly {
	out := slices.Clone(a)
	slices.Reverse(out)
	return out
}

// Mul returns a·b.
func (r Ring) Mul(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	out, back := make(Poly, len(a)+len(b)-1), reversed(b)
	for k := range out {
		low := max(0, k-len(b)+1)
		out[k] = r.F.Dot(a[low:min(k+1, len(a))], back[len(b)-1-k+low:])
	}
	return out
}

// DivMod returns the quotient and remainder of a by b ≠ 0.
func (r Ring) DivMod(a, b Poly) (quo, rem Poly) {
	n := len(b) - 1
	if len(a) <= n {
		return nil, a
	}
	inverse := b[n]
	if inverse != r.F.One {
		inverse = r.F.Inv(inverse)
	}
	quo, rem = make(Poly, len(a)-n), make(Poly, n)
	back := reversed(b)
	for k := len(quo) - 1; k >= 0; k-- {
		quo[k] = r.F.Mul(inverse, r.F.Sub(a[k+n], r.F.Dot(quo[k+1:min(len(quo), k+1+n)], back[1:])))
	}
	for k := range rem {
		rem[k] = r.F.Sub(a[k], r.F.Dot(quo[:min(k+1, len(quo))], back[n-k:]))
	}
	return quo, Trim(rem)
}

// Mod returns the remainder of a by b ≠ 0.
func (r Ring) Mod(a, b Poly) Poly {
	_, rem := r.DivMod(a, b)
	return rem
}

// PowMod returns a^k modulo m.
func (r Ring) PowMod(a Poly, k uint64, m Poly) Poly {
	result := Poly{r.F.One}
	for bit := uint64(1) << 63; bit > 0; bit >>= 1 {
		result = r.Mod(r.Mul(result, result), m)
		if k&bit != 0 {
			result = r.Mod(r.Mul(result, a), m)
		}
	}
	return result
}

// GCD returns the monic greatest common divisor of a and b, not both zero.
func (r Ring) GCD(a, b Poly) Poly {
	for len(b) > 0 {
		a, b = b, r.Mod(a, b)
	}
	return r.Monic(a)
}

// Inverse returns 1/a modulo m and the resultant of m and a, or nil and 0 if
// they have a common factor.
func (r Ring) Inverse(a, m Poly) (inverse Poly, resultant uint64) {
	var s0 Poly
	s1 := Poly{r.F.One}
	resultant = r.F.One
	for len(a) > 1 {
		quo, rem := r.DivMod(m, a)
		resultant = r.F.Mul(resultant, r.F.Pow(a[len(a)-1], uint64(len(m)-len(rem))))
		if len(m)%2 == 0 && len(a)%2 == 0 {
			resultant = r.F.Sub(0, resultant)
		}
		m, a, s0, s1 = a, rem, s1, r.Sub(s0, r.Mul(quo, s1))
	}
	if len(a) == 0 {
		return nil, 0
	}
	return r.Scale(s1, r.F.Inv(a[0])), r.F.Mul(resultant, r.F.Pow(a[0], uint64(len(m)-1)))
}

// Derivative returns a'.
func (r Ring) Derivative(a Poly) Poly {
	var out Poly
	for k := 1; k < len(a); k++ {
		out = append(out, r.F.Mul(a[k], r.F.Uint(uint64(k))))
	}
	return out
}

// At returns a(x).
func (r Ring) At(a Poly, x uint64) (value uint64) {
	for _, c := range slices.Backward(a) {
		value = r.F.Add(r.F.Mul(value, x), c)
	}
	return value
}

// DistinctRoots returns the number of distinct roots of a ≠ 0 in an algebraic closure.
func (r Ring) DistinctRoots(a Poly) int { return len(a) - len(r.GCD(a, r.Derivative(a))) }

// Interpolate returns the coefficients of the polynomial that has the given values at start, start + 1,
// and so on. There are as many as values, so the last may be zero.
func (r Ring) Interpolate(start uint64, values []uint64) []uint64 {
	f, c := r.F, slices.Clone(values)
	steps := make([]uint64, len(c))
	for j := range steps {
		steps[j] = f.Uint(uint64(j + 1))
	}
	f.InvertAll(steps)
	// Newton's divided differences: those of order j are over points that lie j apart.
	for j := 1; j < len(c); j++ {
		for i := len(c) - 1; i >= j; i-- {
			c[i] = f.Mul(f.Sub(c[i], c[i-1]), steps[j-1])
		}
	}
	// Horner's rule multiplies out c₀ + (x - x₀)·(c₁ + (x - x₁)·(c₂ + ...)).
	for j := len(c) - 2; j >= 0; j-- {
		point := f.Add(start, f.Uint(uint64(j)))
		for i := j; i < len(c)-1; i++ {
			c[i] = f.Sub(c[i], f.Mul(point, c[i+1]))
		}
	}
	return c
}
