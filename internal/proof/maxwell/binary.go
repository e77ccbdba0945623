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
	return gaussian{a.re.Mul(b.re).Sub(a.im.Mul(b.im)), a.re.Mul(b.im).Add(a.im.Mul(b.re))}
}

// mulCost returns the work of a product: four of elements and two sums, each of which is reduced.
func (a gaussian) mulCost(b gaussian) float64 {
	size := max(a.re.Height(), a.im.Height(), b.re.Height(), b.im.Height())
	field := numfield.Poly{a.re, a.im, b.re, b.im}.Field()
	return 4*field.MulCost(size) + 6*integer.GCDCost(size, size)
}

func (a gaussian) inv(ctx context.Context) gaussian {
	scale := a.re.Mul(a.re).Add(a.im.Mul(a.im)).Inv(ctx)
	return gaussian{a.re.Mul(scale), a.im.Mul(scale).Neg()}
}

// A binary is a polynomial in t, constant term first. The last coefficient is not zero.
// For a real form, t = ∞ is a root exactly if t = 0 is: they are the two ends of the z axis.
type binary []gaussian

func trimmed(p binary) binary {
	for len(p) > 0 && p[len(p)-1].isZero() {
		p = p[:len(p)-1]
	}
	return p
}

// onConic returns a form in two or three variables at (1 - t², i(1 + t²), 2t).
func onConic(ctx context.Context, s *dense.Space, f dense.Form) binary {
	k, length := f.Degree, 2*f.Degree+1
	limit.Charge(ctx, float64(s.Size(k)*length*len(f.Coefs.Powers))*(20+integer.MulCost(f.Coefs.Height(), k)), 0)
	xs, ys := []zpoly.Poly{zpoly.Ints(1)}, []zpoly.Poly{zpoly.Ints(1)}
	for j := range k {
		xs, ys = append(xs, xs[j].Mul(zpoly.Ints(1, 0, -1))), append(ys, ys[j].Mul(zpoly.Ints(1, 0, 1)))
	}
	parts := f.Coefs.Map(func(coefs zmat.Matrix) zmat.Matrix {
		out, e := zmat.New(2, length), make([]int, 3) // the real parts, and then the imaginary ones
		for i := range coefs.A {
			task.Check(ctx)
			if coefs.A[i].Sign() == 0 {
				continue
			}
			s.Exponents(e, k, i)
			factor := new(big.Int).Lsh(&coefs.A[i], uint(e[2]))
			if e[1]%4 >= 2 { // the power of i
				factor.Neg(factor)
			}
			const overhead = 10 // of a product of short integers
			limit.Charge(ctx, float64(len(xs[e[0]])*len(ys[e[1]]))*(overhead+integer.MulCost(k, k)), 0)
			monomial := xs[e[0]].Mul(ys[e[1]])
			zmat.Column(out.Row(e[1] % 2)[e[2]:][:len(monomial)]).AddScaled(factor, zmat.Column(monomial))
		}
		return out
	}).Primitive()
	p := make(binary, length)
	for j := range p {
		p[j] = gaussian{parts.At(0, j), parts.At(1, j)}
	}
	return trimmed(p)
}

func (p binary) monic(ctx context.Context) binary {
	lead := p[len(p)-1]
	limit.Charge(ctx, lead.mulCost(lead), 0)
	inverse, out := lead.inv(ctx), make(binary, len(p))
	for i, c := range p {
		limit.Charge(ctx, c.mulCost(inverse), 0)
		out[i] = c.mul(inverse)
	}
	return out
}

// divMod divides p by a monic q.
func (p binary) divMod(ctx context.Context, q binary) (quo, rem binary) {
	rem, quo = slices.Clone(p), make(binary, max(0, len(p)-len(q)+1))
	for k := len(quo) - 1; k >= 0; k-- {
		task.Check(ctx)
		quo[k] = rem[k+len(q)-1]
		size := max(quo[k].re.Height(), q[0].re.Height())
		limit.Charge(ctx, 8*float64(len(q))*(q[0].re.Field().MulCost(size)+integer.GCDCost(size, size)), 0)
		for i, c := range q {
			rem[k+i] = rem[k+i].sub(quo[k].mul(c))
		}
	}
	return quo, trimmed(rem)
}

// An axisSet is the axes of a form.
type axisSet struct {
	hasZ   bool
	others binary // monic, with each root but 0 and ∞ once
}

// axesOf returns the axes of p ≠ 0, whose coefficients are over k.
func axesOf(ctx context.Context, p binary, k *numfield.Field) axisSet {
	zeros := slices.IndexFunc(p, func(c gaussian) bool { return !c.isZero() })
	p = p[zeros:]
	if len(p) > 1 && !p.isPlainlySquareFree(ctx, k) {
		a, b := p, make(binary, len(p)-1)
		for i := range b {
			b[i] = p[i+1].mul(gaussian{re: numfield.Int(int64(i + 1))})
		}
		for len(b) > 0 { // Euclid's algorithm, on p and p'
			b = b.monic(ctx)
			_, rem := a.divMod(ctx, b)
			a, b = b, rem
		}
		p, _ = p.divMod(ctx, a)
	}
	return axisSet{zeros > 0, p.monic(ctx)}
}

// isPlainlySquareFree reports whether the roots are distinct at a place that has a square root of -1.
func (p binary) isPlainlySquareFree(ctx context.Context, k *numfield.Field) bool {
	entries := make([]numfield.Element, 0, 2*len(p))
	for _, c := range p {
		entries = append(entries, c.re, c.im)
	}
	coefs := numfield.NewMatrix(len(p), 2, entries).In(k)
	const tries = 16 // half of all primes have that root
	for next, try := 0, 0; try < tries; try++ {
		var place numfield.Place
		place, next = k.FirstPlace(ctx, next)
		if i, ok := place.Sqrt(place.Int64(-1)); ok {
			image := place.Apply(modular.Shape(coefs.NumeratorsMod(place), len(p), 2), []uint64{place.One, i})
			return image[len(p)-1] != 0 && (fpoly.Ring{F: place.Field}).DistinctRoots(image) == len(p)-1
		}
	}
	return false
}

// count returns the number of axes. Each has two roots.
func (a axisSet) count() int {
	if a.hasZ {
		return len(a.others)/2 + 1
	}
	return len(a.others) / 2
}

func (a axisSet) equal(b axisSet) bool {
	return a.hasZ == b.hasZ && slices.EqualFunc(a.others, b.others, func(x, y gaussian) bool { return x.sub(y).isZero() })
}

// direction returns a row along the only axis.
//
// The axis (a, b, c) has the polynomial ζ + 2c·t - conj(ζ)·t², for ζ = a + ib.
func (a axisSet) direction(ctx context.Context) numfield.Matrix {
	row := func(zeta gaussian, c int64) numfield.Matrix {
		return numfield.NewMatrix(1, 3, []numfield.Element{zeta.re, zeta.im, numfield.Int(c)}).Primitive()
	}
	one := gaussian{re: numfield.Int(1)}
	switch {
	case a.hasZ:
		return row(gaussian{}, 1)
	case !a.others[1].isZero():
		return row(a.others[0].mul(a.others[1].inv(ctx)).mul(gaussian{re: numfield.Int(2)}), 1)
	case one.sub(a.others[0]).isZero():
		return row(gaussian{im: numfield.Int(1)}, 0)
	}
	// The constant term is -ζ/conj(ζ), and 1 + ζ/conj(ζ) is a real multiple of ζ.
	return row(one.sub(a.others[0]), 0)
}
