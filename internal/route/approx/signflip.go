package approx

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/numeric"
)

// sigma returns the signs that best match the canonical forms.
func (f *fitter) sigma(turned []numeric.Layer, frames [2][]float64) *big.Int {
	return f.prefer(f.calculus.Signs(turned, slices.Repeat([]bool{true}, f.calculus.Space.N), 1e-11), frames)
}

// prefer returns a solution of signs with determinant 1, if it can, and a large trace.
func (f *fitter) prefer(signs *canonical.Signs, frames [2][]float64) *big.Int {
	n := f.calculus.Space.N
	rotates := signs.RequireProduct(numeric.Det(frames[0])*numeric.Det(frames[1]) < 0)
	best, flips := signs.Solve()
	if !rotates && f.pair.Proper {
		best.SetBit(best, n-1, 1-best.Bit(n-1))
	}
	for _, flip := range flips {
		gain := 0.0
		for i, x := range frames[0] {
			gain += float64(flip.Bit(i%n)) * (2*float64(best.Bit(i%n)) - 1) * x * frames[1][i]
		}
		if gain > 0 {
			best.Xor(best, flip)
		}
	}
	return best
}

// flipped returns V_f·diag(σ)·V_gᵀ.
func flipped(frames [2][]float64, sigma *big.Int) []float64 {
	v := slices.Clone(frames[0])
	n := int(math.Sqrt(float64(len(v))))
	for i := range v {
		v[i] *= 1 - 2*float64(sigma.Bit(i%n))
	}
	return numeric.Mul(v, numeric.T(frames[1]))
}

// quickSignflip returns R from only the coefficients of x₁ᵈ⁻¹xᵢ in the canonical
// forms, which are the gradient at the first axis. It returns nil unless they
// clearly fix every sign, as they do for a generic form.
func (f *fitter) quickSignflip(frames [2][]float64) []float64 {
	s, l := f.calculus.Space, f.layers[len(f.layers)-1]
	if len(f.layers) > 1 {
		return nil
	}
	var slopes [2][]float64
	for side, v := range frames {
		axis := numeric.T(v)[:s.N]
		// The coefficients of (axis·x)ᵈ⁻¹, by one factor at a time.
		monomials := make([]float64, s.Size(l.Degree-1))
		monomials[0] = 1
		for k := range l.Degree - 1 {
			for m := s.Size(k) - 1; m >= 0; m-- {
				for u, at := range s.Up(m)[1:] {
					monomials[at] += monomials[m] * axis[u+1]
				}
				monomials[m] *= axis[0]
			}
		}
		slopes[side] = make([]float64, s.N)
		coefs, weights, gradient := [][]float64{l.F, l.G}[side], f.calculus.Weights(l.Degree), make([]float64, s.N)
		for m, value := range monomials {
			for u, at := range s.Up(m) {
				gradient[u] += value * coefs[at] * weights[at]
			}
		}
		for u, x := range gradient {
			floats.AddScaled(slopes[side], x, v[u*s.N:][:s.N])
		}
	}
	signs := canonical.NewSigns(s.N)
	for i, a := range slopes[0] {
		b, odd := slopes[1][i], []int{i}
		if !(math.Abs(math.Abs(a)-math.Abs(b)) < 1e-3*math.Abs(a) && math.Abs(a) > 1e-9) {
			return nil
		}
		if l.Degree%2 == 0 && i == 0 {
			odd = nil
		} else if l.Degree%2 == 0 {
			odd = []int{0, i}
		}
		signs.Require(odd, a*b < 0)
	}
	return flipped(frames, f.prefer(signs, frames))
}
