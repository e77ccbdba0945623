package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A point is an X with what the objective gives there.
type point struct {
	x         []float64
	residuals [][]float64
	cost      float64
}

func (o *Objective) at(x []float64) point {
	residuals, cost := o.residuals(x)
	return point{x, residuals, cost}
}

// Descend goes downhill from X by L-BFGS, until the cost is at most goal or
// stops falling. It returns the point and its cost.
func (o *Objective) Descend(x []float64, goal float64) ([]float64, float64) {
	const (
		patience      = 4    // slow steps in a row that end the descent
		slowFall      = 2e-4 // the share of the cost by which a slow step lowers it, at most
		maxIterations = 400  // after which a new start is the better use of the work
	)
	here := o.at(x)
	if len(o.planes) == 0 {
		return here.x, here.cost
	}
	var past history
	gradient := o.pull(here.residuals)
	slowSteps := 0
	for range maxIterations {
		isWorthAStep := here.cost > goal && slowSteps < patience && o.Budget.Left() > 0
		if !isWorthAStep {
			break
		}
		uphill := o.direction(gradient, past)
		next, length, ok := o.lineSearch(here, uphill, gradient)
		if !ok {
			break
		}

		// next is lower than here. The step to it shows how the gradient changes.
		nextGradient := o.pull(next.residuals)
		floats.Scale(-length, uphill)
		past.add(uphill, gradient, nextGradient)
		if next.cost < here.cost*(1-slowFall) {
			slowSteps = 0
		} else {
			slowSteps++
		}
		here = next
		gradient = nextGradient
	}
	return here.x, here.cost
}

// lineSearch returns a point that is enough lower than here, and how far it lies against the
// direction uphill. It reports false if it finds none.
func (o *Objective) lineSearch(here point, uphill, gradient []float64) (next point, length float64, ok bool) {
	const (
		sufficientFall = 1e-4 // Armijo's share of the predicted fall
		maxBacktracks  = 5
		shrink         = 3   // of the step at each of those
		basins         = 1.5 // the longest step, in widths of a basin
	)
	slope := floats.Dot(uphill, gradient)
	if isUphill := slope > 0 && IsFinite(uphill); !isUphill {
		return next, 0, false
	}
	// A form of degree k has basins about 1/(k+1) wide, in each of about n angles.
	n := o.Space.N
	topDegree := o.layers[len(o.layers)-1].Degree
	widest := basins * math.Sqrt(float64(n)) / float64(topDegree+1)
	length = min(1, widest/floats.Norm(uphill, 2))
	for range 1 + maxBacktracks {
		const products, rowOverhead = 4, 30 // of matrices in an exponential, and the cost of starting a row
		x := Mul(here.x, Exp(o.generator(uphill, -length)))
		o.Budget.Spend(products * float64(n*n) * float64(n+rowOverhead))
		next = o.at(x)
		if next.cost <= here.cost-sufficientFall*length*slope {
			return next, length, true
		}
		length /= shrink
	}
	return next, 0, false
}

// A history is the last steps of L-BFGS, the oldest first, with the change of the gradient over each.
type history struct{ steps, changes [][]float64 }

// add remembers a step between two gradients. It keeps the slice step, and overwrites before.
func (h *history) add(step, before, after []float64) {
	const memory = 8 // steps
	change := floats.SubTo(before, after, before)
	if bendsUp := floats.Dot(change, step) > 0; bendsUp {
		h.steps = append(h.steps, step)
		h.changes = append(h.changes, change)
		if len(h.steps) > memory {
			h.steps = h.steps[1:]
			h.changes = h.changes[1:]
		}
		return
	}
	// The surface bends down here, which L-BFGS cannot model. So forget the past, and pretend to a
	// slight bend upwards, which makes the next step about three times as long.
	const slight = 0.3
	floats.ScaleTo(change, slight*floats.Norm(after, 2)/floats.Norm(step, 2), step)
	h.steps = [][]float64{step}
	h.changes = [][]float64{change}
}

// direction is the two-loop recursion of L-BFGS, starting from H⁻¹. It points uphill.
func (o *Objective) direction(gradient []float64, past history) []float64 {
	steps, changes := past.steps, past.changes
	q := slices.Clone(gradient)
	alphas := make([]float64, len(steps))
	for i, step := range slices.Backward(steps) {
		alphas[i] = floats.Dot(step, q) / floats.Dot(step, changes[i])
		floats.AddScaled(q, -alphas[i], changes[i])
	}
	q = o.solve(q, 0)
	if len(steps) > 0 { // scale H to the curvature along the last step
		step, change := steps[len(steps)-1], changes[len(steps)-1]
		floats.Scale(floats.Dot(step, change)/floats.Dot(change, o.solve(change, 0)), q)
	}
	for i, step := range steps {
		beta := floats.Dot(changes[i], q) / floats.Dot(step, changes[i])
		floats.AddScaled(q, alphas[i]-beta, step)
	}
	return q
}
