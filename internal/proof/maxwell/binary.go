// Package maxwell lists finitely many matrices among which any R must be, in two or three variables.
//
// The complex vectors with x² + y² + z² = 0 are the multiples of (1 - t², i(1 + t²), 2t). On
// them a form of degree k becomes a polynomial of degree 2k in t, and a form vanishes there only
// if it is a multiple of x² + y² + z². Each root gives a real axis, the one that is orthogonal to
// its vector. These are Maxwell's axes of the form's harmonic part, and the Laplacians of
// the form give those of its other harmonics.
//
// R takes the axes of g to those of f. So two axes of g that are not parallel leave finitely many R.
// If g has only one axis it is a solid of revolution, and if it has none it depends only on the radius.
// Two variables are treated as three, of which z is an axis that stays in its place.
package maxwell

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A gaussian is re + i·im, over a real field.
type gaussian struct{ re, im numfield.Element }

func (a gaussian) isZero() bool { return a.re.IsZero() && a.im.IsZero() }

func (a gaussian) sub(b gaussian) gaussian { return gaussian{a.re.Sub(b.re), a.im.Sub(b.im)} }

func (a gaussian) mul(b gaussian) gaussian {
	return gaussian{
		re: a.re.Mul(b.re).Sub(a.im.Mul(b.im)),
		im: a.re.Mul(b.im).Add(a.im.Mul(b.re)),
	}
}

// mulCost returns the work of a product: four of elements and two sums, each of which is reduced.
func (a gaussian) mulCost(b gaussian) float64 {
	size := max(a.re.Height(), a.im.Height(), b.re.Height(), b.im.Height())
	field := numfield.Poly{a.re, a.im, b.re, b.im}.Field()
	return 4*field.MulCost(size) + 6*integer.GCDCost(size, size)
}

func (a gaussian) inv(ctx context.Context) gaussian {
	squaredNorm := a.re.Mul(a.re).Add(a.im.Mul(a.im))
	scale := squaredNorm.Inv(ctx)
	return gaussian{a.re.Mul(scale), a.im.Mul(scale).Neg()}
}

// A binary is a polynomial in t, constant term first. The last coefficient is not zero.
// For a real form, t = ∞ is a root exactly if t = 0 is: they are the two ends of the z axis.
type binary []gaussian

// trimmed returns p without the zeros above its leading coefficient.
func trimmed(p binary) binary {
	for len(p) > 0 && p[len(p)-1].isZero() {
		p = p[:len(p)-1]
	}
	return p
}

// onConic returns a form in two or three variables at (1 - t², i(1 + t²), 2t).
func onConic(ctx context.Context, s *dense.Space, f dense.Form) binary {
	k := f.Degree
	length := 2*k + 1
	products := float64(s.Size(k) * length * len(f.Coefs.Powers))
	limit.Charge(ctx, products*(callWork+integer.MulCost(f.Coefs.Height(), k)), 0)
	xs := powersOf(zpoly.Ints(1, 0, -1), k) // 1 - t²
	ys := powersOf(zpoly.Ints(1, 0, 1), k)  // 1 + t²
	const realRow, imaginaryRow = 0, 1
	parts := f.Coefs.Map(func(coefs zmat.Matrix) zmat.Matrix {
		out := zmat.New(2, length)
		exponents := make([]int, 3)
		for i := range coefs.A {
			task.Check(ctx)
			if coefs.A[i].Sign() == 0 {
				continue
			}
			// xᵃ·yᵇ·zᶜ becomes iᵇ·2ᶜ·tᶜ·(1 - t²)ᵃ·(1 + t²)ᵇ, and iᵇ is 1, i, -1 and -i in turn.
			s.Exponents(exponents, k, i)
			a, b, c := exponents[0], exponents[1], exponents[2]
			row := out.Row(b % 2) // the imaginary one for an odd b
			factor := new(big.Int).Lsh(&coefs.A[i], uint(c))
			if b%4 >= 2 {
				factor.Neg(factor)
			}
			const overhead = 10 // of a product of short integers
			limit.Charge(ctx, float64(len(xs[a])*len(ys[b]))*(overhead+integer.MulCost(k, k)), 0)
			product := xs[a].Mul(ys[b])
			fromPowerC := row[c : c+len(product)]
			zmat.Column(fromPowerC).AddScaled(factor, zmat.Column(product))
		}
		return out
	}).Primitive()
	p := make(binary, length)
	for j := range p {
		p[j] = gaussian{parts.At(realRow, j), parts.At(imaginaryRow, j)}
	}
	return trimmed(p)
}

// callWork is the work of an operation on a big.Int, besides that on its words.
const callWork = 20

// powersOf returns p⁰, p¹, ..., pᵏ.
func powersOf(p zpoly.Poly, k int) []zpoly.Poly {
	powers := []zpoly.Poly{zpoly.Ints(1)}
	for j := range k {
		powers = append(powers, powers[j].Mul(p))
	}
	return powers
}

func (p binary) monic(ctx context.Context) binary {
	lead := p[len(p)-1]
	limit.Charge(ctx, lead.mulCost(lead), 0)
	inverse := lead.inv(ctx)
	out := make(binary, len(p))
	for i, c := range p {
		limit.Charge(ctx, c.mulCost(inverse), 0)
		out[i] = c.mul(inverse)
	}
	return out
}

// divMod divides p by a monic q.
func (p binary) divMod(ctx context.Context, q binary) (quo, rem binary) {
	degree := len(q) - 1
	rem = slices.Clone(p)
	quo = make(binary, max(0, len(p)-degree))
	for k := len(quo) - 1; k >= 0; k-- {
		task.Check(ctx)
		quo[k] = rem[k+degree]
		size := max(quo[k].re.Height(), q[0].re.Height())
		const stepsPerTerm = 8 // four products of elements and four sums, each of which is reduced
		stepCost := q[0].re.Field().MulCost(size) + integer.GCDCost(size, size)
		limit.Charge(ctx, stepsPerTerm*float64(len(q))*stepCost, 0)
		for i, c := range q {
			rem[k+i] = rem[k+i].sub(quo[k].mul(c))
		}
	}
	return quo, trimmed(rem)
}

// squareFree returns p/gcd(p, p'), which has each root of p once. p is no constant.
func (p binary) squareFree(ctx context.Context) binary {
	derivative := make(binary, len(p)-1)
	for i := range derivative {
		derivative[i] = p[i+1].mul(gaussian{re: numfield.Int(int64(i + 1))})
	}
	// Euclid's algorithm leaves the monic gcd in a.
	a, b := p, derivative
	for len(b) > 0 {
		b = b.monic(ctx)
		_, rem := a.divMod(ctx, b)
		a, b = b, rem
	}
	quo, _ := p.divMod(ctx, a)
	return quo
}

// isPlainlySquareFree reports whether the roots are distinct at a place that has a square root of -1.
func (p binary) isPlainlySquareFree(ctx context.Context, k *numfield.Field) bool {
	entries := make([]numfield.Element, 0, 2*len(p))
	for _, c := range p {
		entries = append(entries, c.re, c.im)
	}
	coefs := numfield.NewMatrix(len(p), 2, entries).In(k)
	const tries = 16 // half of all primes have that root
	degree := len(p) - 1
	nextPrime := 0
	for range tries {
		var place numfield.Place
		place, nextPrime = k.FirstPlace(ctx, nextPrime)
		if i, ok := place.Sqrt(place.Int64(-1)); ok {
			pairs := modular.Shape(coefs.NumeratorsMod(place), len(p), 2)
			image := place.Apply(pairs, []uint64{place.One, i}) // each re + i·im
			keepsItsDegree := image[degree] != 0
			return keepsItsDegree && fpoly.Ring{F: place.Field}.DistinctRoots(image) == degree
		}
	}
	return false
}
