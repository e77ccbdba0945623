package numeric

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/run/task"
)

// An Objective is the squared distance from f(Xx) to g over some layers, as X
// moves by X·exp(S) for an antisymmetric S within diagonal blocks.
//
// Its metric H is Gauss-Newton's at a solution, where f(Xx) is g. So it does not
// depend on X, and is factored once.
type Objective struct {
	*Calculus
	layers []Layer
	planes []plane       // the coordinates of S
	slopes [][][]float64 // by layer, the gradient of g
	rows   [][]float64   // further linear equations on S

	damping  float64       // that is added to the diagonal of H
	diagonal []float64     // an estimate of that diagonal
	factor   *mat.Cholesky // nil if H is too costly to form
}

// A plane is the entry i,j of S, for i > j, with its negative at j,i.
type plane struct{ i, j int }

// A Metric says how an objective treats H.
type Metric struct {
	Damping float64 // relative to the largest entry on the diagonal
	MaxCost float64 // of forming and factoring H
}

var (
	// searching is for points that are far from a solution, where H is only a rough model.
	searching = Metric{Damping: 1e-3, MaxCost: 3e7}
	// Polishing is for points that are near one. Its damping only keeps H regular beside a continuous symmetry.
	Polishing = Metric{Damping: 1e-10, MaxCost: 3e7}
	// refining is for exact residuals. A step is then so costly that H is worth more, and damping would cost bits.
	refining = Metric{Damping: 1e-14, MaxCost: 3e8}
)

// NewObjective returns the objective for blocks of the given sizes. Each of the
// matrices P in pins adds an equation for ⟨P,S⟩.
func (c *Calculus) NewObjective(layers []Layer, blocks []int, pins [][]float64, metric Metric) *Objective {
	o := &Objective{Calculus: c, layers: layers, planes: planesWithin(blocks)}
	for _, pin := range pins {
		o.rows = append(o.rows, o.equation(pin))
	}
	o.diagonal = make([]float64, len(o.planes))
	for _, l := range layers {
		o.addSlopes(l)
	}
	if len(o.planes) == 0 {
		return o
	}

	// The diagonal is divided by, so a plane in which g hardly moves gets a share of the largest.
	const leastShare, notZero = 1e-3, 1e-300
	floats.AddConst(leastShare*floats.Max(o.diagonal)+notZero, o.diagonal)
	largest := floats.Max(o.diagonal)
	if len(pins) > 0 {
		largest = max(largest, 1) // which is about the size of their equations
	}
	o.damping = metric.Damping * largest

	// Each of the m columns of H takes a sweep, and a share of the factoring.
	m := len(o.planes)
	cost := float64(m) * (o.sweep() + float64(m*m)/4)
	if cost <= metric.MaxCost {
		o.factor = o.factorMetric()
	}
	return o
}

// planesWithin returns the planes of two variables in one block.
func planesWithin(blocks []int) (planes []plane) {
	first := 0
	for _, size := range blocks {
		for i := first; i < first+size; i++ {
			for j := first; j < i; j++ {
				planes = append(planes, plane{i, j})
			}
		}
		first += size
	}
	return planes
}

// equation returns the coefficients of ⟨P,S⟩ in the coordinates of S.
func (o *Objective) equation(pin []float64) []float64 {
	n := o.Space.N
	row := make([]float64, len(o.planes))
	for at, p := range o.planes {
		row[at] = pin[p.i*n+p.j] - pin[p.j*n+p.i]
	}
	return row
}

// addSlopes keeps the gradient of a layer of g, and adds its part of the diagonal.
func (o *Objective) addSlopes(l Layer) {
	slope := o.Gradient(l.G, l.Degree)
	lengths := make([]float64, o.Space.N)
	for v, row := range slope {
		floats.Scale(float64(l.Degree), row)
		lengths[v] = o.Dot(row, row, l.Degree-1) / float64(l.Degree)
	}
	for at, p := range o.planes {
		o.diagonal[at] += lengths[p.i] + lengths[p.j]
	}
	o.slopes = append(o.slopes, slope)
}

// sweep returns the work of one pull.
func (o *Objective) sweep() (work float64) {
	const rowOverhead = 10 // as so many more entries
	// The products for the planes are vectorised, and unfolding takes a few passes for each variable.
	passes := len(o.planes)/2 + 3*o.Space.N
	for _, l := range o.layers {
		work += float64(o.Space.Size(l.Degree-1)+rowOverhead) * float64(passes)
	}
	return work + callCost
}

// pull returns the inner products of residuals, by layer, with the motion of g in each plane.
func (o *Objective) pull(residuals [][]float64) []float64 {
	const checkEvery = 64 // planes
	out := make([]float64, len(o.planes))
	o.Budget.Spend(o.sweep())
	for layer, l := range o.layers {
		rows := o.Unfold(o.Weighted(residuals[layer], l.Degree), l.Degree)
		slope := o.slopes[layer]
		for at, p := range o.planes {
			if at%checkEvery == 0 {
				task.Check(o.ctx)
			}
			// The motion is xⱼ·∂ᵢg - xᵢ·∂ⱼg.
			out[at] += floats.Dot(slope[p.i], rows[p.j]) - floats.Dot(slope[p.j], rows[p.i])
		}
	}
	return out
}

// generator returns length times the antisymmetric matrix with coordinates s.
func (o *Objective) generator(s []float64, length float64) []float64 {
	n := o.Space.N
	m := make([]float64, n*n)
	for at, p := range o.planes {
		m[p.i*n+p.j] = length * s[at]
		m[p.j*n+p.i] = -length * s[at]
	}
	return m
}

// residuals returns f(Xx) - g by layer, and its squared norm.
func (o *Objective) residuals(x []float64) (residuals [][]float64, cost float64) {
	for _, l := range o.layers {
		r := o.Act(l.F, l.Degree, x)
		floats.Sub(r, l.G)
		residuals = append(residuals, r)
		cost += o.Dot(r, r, l.Degree)
	}
	return residuals, cost
}

// Cost returns the objective at X.
func (o *Objective) Cost(x []float64) float64 {
	_, cost := o.residuals(x)
	return cost
}
