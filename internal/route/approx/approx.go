// Package approx fits an orthogonal matrix to a pair in floating point. The
// matrix is a guess; its residual comes from package residual.
//
// [Find] tries the paper's steps, first in float64 and then at the full precision, and at last a
// search. Each matrix on the way is polished, and the one with the least residual is kept.
// [FindMoved] also fits a translation, a scale and a factor.
package approx

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// A Fit is R times 2^prec, with a proven bound on its residual.
type Fit struct {
	R        zmat.Matrix
	Residual *big.Float
	Motion   proof.Motion // with dyadic numbers and no origin
}

// Relative returns an upper bound on the residual over |c|.
func (f Fit) Relative() *big.Float {
	c, _ := f.Motion.Factor.Rat()
	inverse := new(big.Rat).Inv(c)
	return integer.UpMul(f.Residual, integer.Up().SetRat(inverse.Abs(inverse)))
}

// exists reports whether f is a fit, and not the zero value.
func (f Fit) exists() bool { return f.Residual != nil }

// noiseOf returns the relative noise that a tolerance stands for.
func noiseOf(tolerance float64) float64 {
	const rounding = 1e-12 // what float64 itself may lose on the way
	return max(tolerance, rounding)
}

// A fitter holds one pair, and the best fit so far.
type fitter struct {
	ctx       context.Context
	pair      *proof.Pair
	prec      int
	tolerance float64
	goal      *big.Float // the residual that is good enough

	calculus *numeric.Calculus
	scales   []int           // for each form, the same exponent
	layers   []numeric.Layer // the parts times 2 to that exponent, with norm about 1 in all; shared with the pair

	best Fit
}

// Find returns the best fit that it finds at a precision, and stops looking once
// the residual is at most goal, which is tolerance relative to g.
func Find(
	ctx context.Context, p *proof.Pair, prec int, tolerance float64, goal *big.Float,
	budget *effort.Budget, stage func(string),
) Fit {
	f := &fitter{ctx: ctx, pair: p, prec: prec, tolerance: tolerance, goal: goal}
	f.load(budget)
	if len(f.layers) == 0 { // f and g are constants, so any R is as good as another
		f.considerIdentity()
		return f.best
	}

	// A generic pair has distinct variances, and a few coefficients fix the signs.
	stage("principal axes")
	variances, frames := f.frames()
	if r := f.quickSignflip(frames); r != nil {
		f.polish(r)
		if f.fits() {
			return f.best
		}
	}

	// Those were not enough, so take the signs from the whole canonical forms.
	turned := f.calculus.Turned(f.layers, frames)
	f.polish(flipped(frames, f.sigma(turned, frames)))
	if f.fits() {
		return f.best
	}

	// The axes may be wrong, because float64 cannot tell the variances apart.
	if prec > numeric.FloatBits {
		stage("principal axes at full precision")
		f.precise()
		if f.fits() {
			return f.best
		}
	}

	// The variances repeat, or noise has mixed their axes, or no matrix fits.
	stage("searching")
	f.search(turned, frames, variances)
	return f.best
}

// load rounds the pair to float64.
func (f *fitter) load(budget *effort.Budget) {
	space, sides := f.pair.Floats(f.ctx)
	// One scale for all parts: a part that is only noise must not count for more.
	scale := math.MaxInt32
	for _, form := range slices.Concat(sides[:]...) {
		if form.Degree > 0 {
			scale = min(scale, -form.Magnitude)
		}
	}
	f.scales = slices.Repeat([]int{scale}, len(sides[0]))
	f.calculus = numeric.NewCalculus(f.ctx, space, budget)
	for i, form := range sides[0] {
		if form.Degree > 0 {
			layer := numeric.Layer{Degree: form.Degree, F: form.Scaled(scale), G: sides[1][i].Scaled(scale)}
			f.layers = append(f.layers, layer)
		}
	}
}

// fits reports whether the best fit is good enough.
func (f *fitter) fits() bool { return f.best.exists() && f.best.Residual.Cmp(f.goal) <= 0 }

// precise is the paper's algorithm at the full precision, for variances that
// float64 cannot tell apart.
func (f *fitter) precise() {
	ctx := f.ctx
	m, err := proof.Matrices(ctx, f.pair, nil)
	if err != nil {
		return
	}
	task.Require(proof.Affordable(ctx, m[:]...))
	// With noise the two spectra differ, so each is isolated by itself.
	axes := proof.Axes{spectral.New(ctx, m[0], spectral.Fastest), spectral.New(ctx, m[1], spectral.Fastest)}
	const guardBits = 16 // for the errors that the product below adds up
	fine := f.prec + guardBits
	v := axes.Vectors(ctx, fine)

	// The signs are plain to see in float64, once the axes are right.
	frames := [2][]float64{v[0].Floats(-fine), v[1].Floats(-fine)}
	sigma := f.sigma(f.calculus.Turned(f.layers, frames), frames)
	r := numeric.NegateColumns(v[0], sigma).Mul(ctx, v[1].T()).Shift(f.prec - 2*fine)
	f.consider(r)
	f.refine(r, f.prec)
}

// consider keeps r, and reports true, if its residual is the least so far.
func (f *fitter) consider(r zmat.Matrix) bool {
	if !seemsOrthogonal(r, f.prec) {
		return false
	}
	bound := residual.Fit(f.ctx, f.pair, r, integer.Pow2(f.prec))
	if f.best.exists() && bound.Cmp(f.best.Residual) >= 0 {
		return false
	}
	f.best = Fit{r, bound, proof.Still(r.Rows)}
	return true
}

func (f *fitter) considerIdentity() { f.consider(zmat.Scalar(f.pair.N(), integer.Pow2(f.prec))) }

// seemsOrthogonal reports whether the determinant of r/2^prec is near ±1. A guess that has gone
// astray might otherwise have a small residual, by shrinking f.
func seemsOrthogonal(r zmat.Matrix, prec int) bool {
	const slack = 1e-6 // far above rounding
	if r.Rows == 0 {
		return true
	}
	size := math.Abs(numeric.Det(r.Floats(-prec)))
	return math.Abs(size-1) < slack
}
