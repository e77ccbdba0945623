package approx

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/numeric"
)

// sigma returns the signs that best match the canonical forms.
func (f *fitter) sigma(turned []numeric.Layer, frames [2][]float64) *big.Int {
	const trustedSign = 1e-11 // a smaller coefficient may be only rounding
	all := slices.Repeat([]bool{true}, f.pair.N())
	return f.prefer(f.calculus.Signs(turned, all, trustedSign), frames)
}

// prefer returns a solution of signs with determinant 1, if it can, and a large trace.
func (f *fitter) prefer(signs *canonical.Signs, frames [2][]float64) *big.Int {
	n := f.pair.N()
	mirrored := numeric.Det(frames[0])*numeric.Det(frames[1]) < 0
	rotates := signs.RequireProduct(mirrored)
	best, flips := signs.Solve()
	if !rotates && f.pair.Proper { // no rotation fits, so sacrifice the axis of the least variance
		best.SetBit(best, n-1, 1-best.Bit(n-1))
	}
	for _, flip := range flips {
		// The trace of R is Σ σᵢ·⟨vᵢ,wᵢ⟩, and this is the part of it that the flip would negate.
		part := 0.0
		for i, x := range frames[0] {
			if axis := i % n; flip.Bit(axis) == 1 {
				part += numeric.Sign(best, axis) * x * frames[1][i]
			}
		}
		if part < 0 {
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
		v[i] *= numeric.Sign(sigma, i%n)
	}
	return numeric.Mul(v, numeric.T(frames[1]))
}

// quickSignflip returns R from only the coefficients of x₁ᵈ⁻¹xᵢ in the canonical
// forms, which are the gradient at the first axis. It returns nil unless they
// clearly fix every sign, as they do for a generic form.
func (f *fitter) quickSignflip(frames [2][]float64) []float64 {
	const (
		sameSize    = 1e-3 // the relative difference that two like coefficients may have
		trustedSign = 1e-9 // well above rounding
	)
	if len(f.layers) > 1 {
		return nil
	}
	l := f.layers[0]
	ofF := f.slopesAtFirstAxis(l.F, l.Degree, frames[0])
	ofG := f.slopesAtFirstAxis(l.G, l.Degree, frames[1])
	signs := canonical.NewSigns(f.pair.N())
	for i, a := range ofF {
		b := ofG[i]
		agree := math.Abs(math.Abs(a)-math.Abs(b)) < sameSize*math.Abs(a)
		isVisible := math.Abs(a) > trustedSign
		if !agree || !isVisible {
			return nil
		}
		signs.Require(oddVariables(l.Degree, i), a*b < 0)
	}
	return flipped(frames, f.prefer(signs, frames))
}

// oddVariables returns those with an odd exponent in x₀ᵈ⁻¹·xᵢ.
func oddVariables(degree, i int) []int {
	switch {
	case degree%2 == 1:
		return []int{i}
	case i == 0:
		return nil
	}
	return []int{0, i}
}

// slopesAtFirstAxis returns a form's gradient at the first column of a frame, in the
// coordinates of that frame, and over the degree.
func (f *fitter) slopesAtFirstAxis(form []float64, degree int, frame []float64) []float64 {
	s := f.calculus.Space
	axis := numeric.Row(numeric.T(frame), s.N, 0)
	weights := f.calculus.Weights(degree)
	gradient := make([]float64, s.N)
	for m, value := range linearPower(s, axis, degree-1) {
		for u, at := range s.Up(m) {
			gradient[u] += value * form[at] * weights[at]
		}
	}
	slopes := make([]float64, s.N)
	for u, x := range gradient {
		floats.AddScaled(slopes, x, numeric.Row(frame, s.N, u))
	}
	return slopes
}

// linearPower returns the coefficients of (axis·x)ᵏ, by one factor at a time.
func linearPower(s *dense.Space, axis []float64, k int) []float64 {
	coefs := make([]float64, s.Size(k))
	coefs[0] = 1
	for degree := range k {
		// Multiplying by x₀ keeps a monomial's index, and by any other variable raises it. So from
		// the top down, the product can overwrite the factor.
		for m := s.Size(degree) - 1; m >= 0; m-- {
			up := s.Up(m)
			for u := 1; u < len(up); u++ {
				coefs[up[u]] += coefs[m] * axis[u]
			}
			coefs[m] *= axis[0]
		}
	}
	return coefs
}
