package approx

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/route/numeric"
)

// search polishes what descents from random starts give, until a matrix fits or its share of the
// effort is spent. turned is the layers along the frames.
func (f *fitter) search(turned []numeric.Layer, frames [2][]float64, variances []float64) {
	const (
		visible = 100 // times the noise, above which a layer or a sign is trusted
		// Noise turns two axes by about itself over the gap between their variances. At this
		// many times its square root, the axes are still near enough for the polish.
		gapPerRoot = 30
		// A point is worth polishing if it is within reach times the noise. That distance has
		// these bounds, relative to g: a descent is not that precise, and farther is no fit at all.
		reach, leastNoise, farthest = 1000, 1e-9, 0.1
	)
	noise := noiseOf(f.tolerance)
	squaredSize := 0.0
	for _, l := range turned {
		squaredSize += f.calculus.SquaredNorm(l)
	}
	size := math.Sqrt(squaredSize)
	land := numeric.Landscape{
		Layers:      slices.Concat(turned, f.calculus.Derived(turned, visible*noise)),
		Frames:      frames,
		Proper:      f.pair.Proper,
		Solved:      size * min(farthest, reach*max(noise, leastNoise)),
		TrustedSign: size * noise * visible,
	}

	// Noise mixes the axes of close variances, so search within their clusters.
	land.Blocks = clusters(variances, gapPerRoot*math.Sqrt(noise))
	f.walk(land)
	if f.fits() {
		return
	}
	// A second search has no blocks, in case the noise is larger than stated.
	land.Blocks = []int{f.pair.N()}
	f.walk(land)
}

// walk polishes each solution in a landscape until one fits. If none does, it polishes the best point met.
func (f *fitter) walk(land numeric.Landscape) {
	walker := f.calculus.NewWalker(land)
	budget := f.calculus.Budget
	until := budget.Spent + budget.Left()*f.shareOfEffort()
	for {
		r := walker.Next(until)
		if r == nil {
			break
		}
		f.polish(r)
		if f.fits() {
			return
		}
	}
	f.polish(walker.Best)
}

// shareOfEffort returns how much of what is left one walk may take. A small pair needs only a small share.
func (f *fitter) shareOfEffort() float64 {
	const (
		least     = 0.025
		most      = 1.0 / 3 // which leaves enough for the second walk, and for polishing
		largeCost = 4e5     // of acting on a pair that would need all the effort
	)
	space, sides := f.pair.Dense(f.ctx)
	return min(most, least+space.ListCost(sides[0])/largeCost)
}

// clusters returns the sizes of the runs of falling values that are closer than a gap, which
// is relative to the largest.
func clusters(values []float64, gap float64) (sizes []int) {
	const maxGap = 0.02 // a wider one would join the variances of a generic pair
	gap = min(gap, maxGap) * floats.Norm(values, math.Inf(1))
	for i, value := range values {
		startsCluster := i == 0 || values[i-1]-value > gap
		if startsCluster {
			sizes = append(sizes, 0)
		}
		sizes[len(sizes)-1]++
	}
	return sizes
}
