// Package approx fits an orthogonal matrix to a pair in floating point. The
// matrix is a guess; its residual comes from package residual.
package approx

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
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

type fitter struct {
	ctx       context.Context
	pair      *proof.Pair
	calculus  *numeric.Calculus
	scales    []int
	layers    []numeric.Layer // the parts, with norm about 1 in all
	prec      int
	tolerance float64
	best      Fit
}

// Find returns the best fit that it finds at a precision, and stops looking once
// the residual is at most goal, which is tolerance relative to g.
func Find(ctx context.Context, p *proof.Pair, prec int, tolerance float64, goal *big.Float, budget *effort.Budget, stage func(string)) Fit {
	s, sides := p.Dense(ctx)
	// One scale for all parts: a part that is only noise must not count for more.
	scale := math.MaxInt32
	for i, own := range canonical.Scales(ctx, 0, sides[:]...) {
		if sides[0][i].Degree > 0 {
			scale = min(scale, own)
		}
	}
	f := &fitter{ctx: ctx, pair: p, calculus: numeric.NewCalculus(ctx, s, budget), scales: slices.Repeat([]int{scale}, len(sides[0])), prec: prec, tolerance: tolerance}
	f.layers = f.calculus.Layers(sides, f.scales)
	if len(f.layers) == 0 {
		f.consider(zmat.Scalar(p.N(), integer.Pow2(prec)))
		return f.best
	}
	fits := func() bool { return f.best.Residual != nil && f.best.Residual.Cmp(goal) <= 0 }

	stage("principal axes")
	values, frames := f.frames()
	if r := f.quickSignflip(frames); r != nil {
		f.polish(r)
		if fits() {
			return f.best
		}
	}
	turned := f.calculus.Turned(f.layers, frames)
	f.polish(flipped(frames, f.sigma(turned, frames)))
	if !fits() && prec > 53 {
		stage("principal axes at full precision")
		f.precise()
	}
	if fits() {
		return f.best
	}
	// Noise mixes the axes of close variances, so search within their clusters.
	// A second search has no blocks, in case the noise is larger than stated.
	stage("searching")
	noise, size := max(tolerance, 1e-12), 0.0
	for _, l := range turned {
		size += f.calculus.Dot(l.G, l.G, l.Degree)
	}
	size = math.Sqrt(size)
	layers := slices.Concat(turned, f.calculus.Derived(turned, 100*noise))
	for _, blocks := range [][]int{clusters(values, 30*math.Sqrt(noise)), {s.N}} {
		walker := f.calculus.NewWalker(layers, frames, blocks, p.Proper, size*min(0.1, 1000*max(noise, 1e-9)), size*noise*100)
		// A small pair needs only a small share of the effort.
		for until := budget.Spent + budget.Left()*min(1.0/3, 0.025+s.ListCost(sides[0])/4e5); ; {
			r := walker.Next(until)
			if r == nil {
				break
			}
			f.polish(r)
			if fits() {
				return f.best
			}
		}
		f.polish(walker.Best)
		if fits() {
			break
		}
	}
	return f.best
}

// frames returns g's variances and the principal axes of f and g.
func (f *fitter) frames() (values []float64, frames [2][]float64) {
	s := f.calculus.Space
	var spectra [2][]float64
	for k := range s.D + 1 {
		f.calculus.Weights(k) // now both sides only read the tables
	}
	task.Each(f.ctx, 2, float64(s.N*s.N)*float64(s.Size(s.D-1))/8, func(side int) {
		// The constant term does not depend on R, so it is left out.
		// Degrees rise within a member of the list, and each member has a covariance.
		sum := make([]float64, s.N*s.N)
		var parts [][]float64
		for i, l := range f.layers {
			parts = append(append(parts, make([][]float64, l.Degree-len(parts))...), [][]float64{l.F, l.G}[side])
			if i+1 == len(f.layers) || f.layers[i+1].Degree <= l.Degree {
				floats.Add(sum, covariance(f.ctx, f.calculus, parts))
				parts = nil
			}
		}
		spectra[side], frames[side] = frame(s.N, sum)
	})
	return spectra[1], frames
}

// clusters returns the sizes of the runs of values that are closer than a relative gap.
func clusters(values []float64, gap float64) (sizes []int) {
	gap = min(gap, 0.02) * floats.Norm(values, math.Inf(1))
	for i, value := range values {
		if i == 0 || values[i-1]-value > gap {
			sizes = append(sizes, 0)
		}
		sizes[len(sizes)-1]++
	}
	return sizes
}

// precise is the paper's algorithm at the full precision, for variances that
// float64 cannot tell apart.
func (f *fitter) precise() {
	ctx, s := f.ctx, f.calculus.Space
	m, err := proof.Matrices(ctx, f.pair, nil)
	if err != nil {
		return
	}
	task.Require(proof.Affordable(ctx, m[:]...))
	v := proof.Axes{spectral.New(ctx, m[0], spectral.Fastest), spectral.New(ctx, m[1], spectral.Fastest)}.Vectors(ctx, f.prec+16)
	frames := [2][]float64{v[0].Floats(-f.prec - 16), v[1].Floats(-f.prec - 16)}
	sigma := f.sigma(f.calculus.Turned(f.layers, frames), frames)
	for i := range v[0].A {
		if sigma.Bit(i%s.N) == 1 {
			v[0].A[i].Neg(&v[0].A[i])
		}
	}
	r := v[0].Mul(ctx, v[1].T()).Shift(-f.prec - 32)
	f.consider(r)
	f.refine(r, f.prec)
}

// polish improves r by Gauss-Newton steps, and keeps it if it is the best.
func (f *fitter) polish(r []float64) {
	if r == nil || !numeric.IsFinite(r) {
		if f.best.Residual == nil {
			f.consider(zmat.Scalar(f.pair.N(), integer.Pow2(f.prec)))
		}
		return
	}
	n := f.pair.N()
	r = numeric.Straighten(r)
	// The last bits of a tiny pair cost next to nothing.
	const tinyCost, smallCost = 500, 1e4
	cost := f.calculus.Space.ActCost(f.calculus.Space.D)
	if f.prec == 53 && cost > tinyCost && f.best.Residual == nil && f.fitsInFloats(r) {
		return
	}
	small := cost < smallCost
	if f.prec == 53 && !small {
		// An exact pair needs no polish, and a large one would pay dearly for it.
		if before := f.best.Residual; f.consider(zmat.FromFloats(n, r, 53)) && before == nil && f.isTight(f.best.Residual, 1e-11) {
			return
		}
	}
	r, _ = f.calculus.NewObjective(f.layers, []int{n}, nil, 1e-10, 3e7).Descend(r, 1e-29)
	r = numeric.Straighten(r)
	f.consider(zmat.FromFloats(n, r, f.prec))
	if f.prec > 53 || small {
		f.refine(zmat.FromFloats(n, r, 60), 60)
	}
}

// fitsInFloats keeps r, and reports true, if a residual in float64 already shows a close fit.
func (f *fitter) fitsInFloats(r []float64) bool {
	fixed := zmat.FromFloats(f.pair.N(), r, 53)
	if integer.MaxBits(fixed.A) > 53 { // such an entry might not be a float64
		return false
	}
	bound := residual.InFloats(f.ctx, f.pair, fixed.Floats(-53))
	if bound == nil || !f.isTight(bound, 2e-10) {
		return false
	}
	f.best = Fit{fixed, bound, proof.Still(fixed.Rows)}
	return true
}

// isTight reports whether a residual is within a share of g's norm, and far inside the tolerance.
func (f *fitter) isTight(bound *big.Float, share float64) bool {
	size, _ := new(big.Float).SetMantExp(bound, f.scales[0]).Float64()
	norm := 0.0
	for _, l := range f.layers {
		norm = math.Hypot(norm, floats.Norm(l.G, 2))
	}
	return size <= norm*min(share, f.tolerance/2)
}

// refine goes on from r/2^prec with exact residuals.
func (f *fitter) refine(r zmat.Matrix, prec int) {
	_, sides := f.pair.Dense(f.ctx)
	// The steps to a chosen precision are no search, so the effort does not end them.
	calculus := numeric.NewCalculus(f.ctx, f.calculus.Space, &effort.Budget{Total: math.Inf(1)})
	fine, _ := calculus.NewRefiner(sides, f.scales, false, nil, r, prec).At(f.prec + 8)
	f.calculus.Budget.Spend(calculus.Budget.Spent)
	f.consider(fine.Shift(-8))
}

// consider keeps r, and reports true, if its residual is the least so far.
func (f *fitter) consider(r zmat.Matrix) bool {
	if rough := r.Floats(-f.prec); r.Rows > 0 && !(math.Abs(math.Abs(numeric.Det(rough))-1) < 1e-6) {
		return false
	}
	bound := residual.Fit(f.ctx, f.pair, r, integer.Pow2(f.prec))
	if f.best.Residual != nil && bound.Cmp(f.best.Residual) >= 0 {
		return false
	}
	f.best = Fit{r, bound, proof.Still(r.Rows)}
	return true
}
