package approx

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// Pairs are sorted by the cost of acting on their highest form.
const (
	tinyCost  = 500 // up to which the last bits cost next to nothing
	smallCost = 1e4 // below which they are still worth an exact residual
)

// polish improves r by Gauss-Newton steps, and keeps it if it is the best. r may be nil.
func (f *fitter) polish(r []float64) {
	if r == nil || !numeric.IsFinite(r) {
		if !f.best.exists() {
			f.considerIdentity()
		}
		return
	}
	r = numeric.Straighten(r)
	cost := f.calculus.Space.ActCost(f.calculus.Space.D)
	if f.prec == numeric.FloatBits {
		if done := f.takeAsItIs(r, cost); done {
			return
		}
	}

	const exactFit = 1e-29 // a squared distance that is only rounding
	n := f.pair.N()
	r, _ = f.calculus.NewObjective(f.layers, []int{n}, nil, numeric.Polishing).Descend(r, exactFit)
	r = numeric.Straighten(r)
	f.consider(zmat.FromFloats(n, r, f.prec))
	if f.prec > numeric.FloatBits || cost < smallCost {
		f.refine(zmat.FromFloats(n, r, numeric.EntryBits), numeric.EntryBits)
	}
}

// takeAsItIs considers r with no polish, at the precision of float64, and reports whether that
// will do. The first guess for an exact pair needs none, and a large pair would pay dearly for it.
func (f *fitter) takeAsItIs(r []float64, cost float64) bool {
	isFirst := !f.best.exists()
	if isFirst && cost > tinyCost {
		if f.takeByFloatBound(r) {
			return true
		}
	}
	if cost < smallCost {
		return false
	}
	const onlyRounding = 1e-11 // a residual relative to g, that a polish would hardly lower
	isBest := f.consider(zmat.FromFloats(f.pair.N(), r, numeric.FloatBits))
	return isFirst && isBest && f.isTight(f.best.Residual, onlyRounding)
}

// takeByFloatBound keeps r, and reports true, if a residual in float64 already shows a close fit.
func (f *fitter) takeByFloatBound(r []float64) bool {
	const onlyRounding = 2e-10 // this bound holds its own rounding too, so it is allowed more
	fixed := zmat.FromFloats(f.pair.N(), r, numeric.FloatBits)
	if integer.MaxBits(fixed.A) > numeric.FloatBits { // such an entry might not be a float64
		return false
	}
	bound := residual.InFloats(f.ctx, f.pair, fixed.Floats(-numeric.FloatBits))
	if bound == nil || !f.isTight(bound, onlyRounding) {
		return false
	}
	f.best = Fit{fixed, bound, proof.Still(fixed.Rows)}
	return true
}

// isTight reports whether a residual is within a share of g's norm, and far inside the tolerance.
func (f *fitter) isTight(bound *big.Float, share float64) bool {
	size, _ := new(big.Float).SetMantExp(bound, f.scales[0]).Float64() // on the scale of the layers
	norm := 0.0
	for _, l := range f.layers {
		norm = math.Hypot(norm, floats.Norm(l.G, 2))
	}
	return size <= norm*min(share, f.tolerance/2)
}

// refine goes on from r/2^prec with exact residuals.
func (f *fitter) refine(r zmat.Matrix, prec int) {
	const guardBits = 8 // the refiner leaves its last bits wrong
	_, sides := f.pair.Dense(f.ctx)
	// The steps to a chosen precision are no search, so the effort does not end them.
	unbounded := &effort.Budget{Total: math.Inf(1)}
	calculus := numeric.NewCalculus(f.ctx, f.calculus.Space, unbounded)
	refiner := calculus.NewRefiner(numeric.Problem{Sides: sides, Scales: f.scales}, r, prec)
	fine, _ := refiner.At(f.prec + guardBits)
	f.calculus.Budget.Spend(unbounded.Spent)
	f.consider(fine.Shift(-guardBits))
}
