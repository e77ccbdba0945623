package numeric

import (
	"math"
	"slices"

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
	planes [][2]int      // the coordinates of S
	slopes [][][]float64 // by layer, the gradient of g
	rows   [][]float64   // further linear equations on S

	damping  float64
	diagonal []float64
	factor   *mat.Cholesky // nil if H is too costly to form
}

// NewObjective returns the objective for blocks of the given sizes. Each of the
// matrices P in pins adds an equation for ⟨P,S⟩. H is formed if that costs at most afford.
func (c *Calculus) NewObjective(layers []Layer, blocks []int, pins [][]float64, damping, afford float64) *Objective {
	o := &Objective{Calculus: c, layers: layers}
	first, n := 0, c.Space.N
	for _, size := range blocks {
		for i := first; i < first+size; i++ {
			for j := first; j < i; j++ {
				o.planes = append(o.planes, [2]int{i, j})
			}
		}
		first += size
	}
	m := len(o.planes)
	for _, pin := range pins {
		row := make([]float64, m)
		for p, plane := range o.planes {
			row[p] = pin[plane[0]*n+plane[1]] - pin[plane[1]*n+plane[0]]
		}
		o.rows = append(o.rows, row)
	}
	o.diagonal = make([]float64, m)
	for _, l := range layers {
		slope := c.Gradient(l.G, l.Degree)
		lengths := make([]float64, n)
		for v, row := range slope {
			floats.Scale(float64(l.Degree), row)
			lengths[v] = c.Dot(row, row, l.Degree-1) / float64(l.Degree)
		}
		for p, plane := range o.planes {
			o.diagonal[p] += lengths[plane[0]] + lengths[plane[1]]
		}
		o.slopes = append(o.slopes, slope)
	}
	if m == 0 {
		return o
	}
	floats.AddConst(1e-3*floats.Max(o.diagonal)+1e-300, o.diagonal)
	o.damping = damping * max(floats.Max(o.diagonal), float64(min(len(pins), 1)))
	if cost := float64(m) * (o.sweep() + float64(m*m)/4); cost <= afford {
		h := mat.NewSymDense(m, nil)
		for p := range m {
			unit := make([]float64, m)
			unit[p] = 1
			for q, x := range o.metric(unit)[:p+1] {
				h.SetSym(p, q, x)
			}
		}
		o.factor = new(mat.Cholesky)
		if !IsFinite(h.RawSymmetric().Data) || !o.factor.Factorize(h) {
			o.factor = nil
		}
	}
	return o
}

// sweep returns the work of one pull.
func (o *Objective) sweep() (work float64) {
	for _, l := range o.layers {
		work += float64(o.Space.Size(l.Degree-1)+10) * float64(len(o.planes)/2+3*o.Space.N)
	}
	return work + 1000
}

// pull returns the inner products of residuals, by layer, with the motion of g in each plane.
func (o *Objective) pull(residuals [][]float64) []float64 {
	out := make([]float64, len(o.planes))
	o.Budget.Spend(o.sweep())
	for i, l := range o.layers {
		rows, slope := o.Unfold(o.Weighted(residuals[i], l.Degree), l.Degree), o.slopes[i]
		for p, plane := range o.planes {
			if p%64 == 0 {
				task.Check(o.ctx)
			}
			out[p] += floats.Dot(slope[plane[0]], rows[plane[1]]) - floats.Dot(slope[plane[1]], rows[plane[0]])
		}
	}
	return out
}

// metric returns H·s.
func (o *Objective) metric(s []float64) []float64 {
	motions := make([][]float64, len(o.layers))
	for i, l := range o.layers {
		// (Sx)·∇g, as the sum over v of x_v times a form.
		forms, size := make([][]float64, o.Space.N), o.Space.Size(l.Degree-1)
		add := func(v int, c float64, form []float64) {
			if forms[v] == nil {
				forms[v] = make([]float64, size)
			}
			floats.AddScaled(forms[v], c, form)
			o.Budget.Spend(float64(size) / 4)
		}
		for p, plane := range o.planes {
			if s[p] != 0 {
				add(plane[1], s[p], o.slopes[i][plane[0]])
				add(plane[0], -s[p], o.slopes[i][plane[1]])
			}
		}
		motions[i] = make([]float64, len(l.G))
		for v, form := range forms {
			for m, x := range form {
				motions[i][o.Space.Up(m)[v]] += x
			}
		}
	}
	out := o.pull(motions)
	floats.AddScaled(out, o.damping, s)
	for _, row := range o.rows {
		floats.AddScaled(out, floats.Dot(row, s), row)
	}
	return out
}

// solve returns about H⁻¹b. Without the factor it takes some steps of conjugate gradients.
func (o *Objective) solve(b []float64, steps int) []float64 {
	x := make([]float64, len(b))
	if o.factor != nil {
		o.Budget.Spend(float64(len(b) * len(b)))
		// The only error is a warning about the condition, and x is set all the same.
		_ = o.factor.SolveVecTo(mat.NewVecDense(len(x), x), mat.NewVecDense(len(b), b))
		return x
	}
	rest := slices.Clone(b)
	direction := floats.DivTo(make([]float64, len(b)), rest, o.diagonal)
	if steps == 0 {
		return direction
	}
	size := floats.Dot(rest, direction)
	for small := 1e-24 * size; steps > 0 && size > small; steps-- {
		image := o.metric(direction)
		length := size / floats.Dot(direction, image)
		floats.AddScaled(x, length, direction)
		floats.AddScaled(rest, -length, image)
		next := floats.DivTo(image, rest, o.diagonal)
		before := size
		size = floats.Dot(rest, next)
		direction = floats.AddScaledTo(direction, next, size/before, direction)
	}
	return x
}

// generator returns length times the antisymmetric matrix with coordinates s.
func (o *Objective) generator(s []float64, length float64) []float64 {
	n := o.Space.N
	m := make([]float64, n*n)
	for p, plane := range o.planes {
		m[plane[0]*n+plane[1]], m[plane[1]*n+plane[0]] = length*s[p], -length*s[p]
	}
	return m
}

// residuals returns f(Xx) - g by layer, and its squared norm.
func (o *Objective) residuals(x []float64) (residuals [][]float64, cost float64) {
	for _, l := range o.layers {
		r := o.Act(l.F, l.Degree, x)
		floats.Sub(r, l.G)
		residuals, cost = append(residuals, r), cost+o.Dot(r, r, l.Degree)
	}
	return residuals, cost
}

// Cost returns the objective at X.
func (o *Objective) Cost(x []float64) float64 {
	_, cost := o.residuals(x)
	return cost
}

// Descend goes downhill from X by L-BFGS, until the cost is at most goal or
// stops falling. It returns the point and its cost.
func (o *Objective) Descend(x []float64, goal float64) ([]float64, float64) {
	const (
		memory         = 8    // steps that L-BFGS remembers
		patience       = 4    // slow steps in a row that end the descent
		slowFall       = 2e-4 // the share of the cost by which a slow step lowers it, at most
		sufficientFall = 1e-4 // Armijo's share of the predicted fall
		maxBacktracks  = 5
		maxIterations  = 400
	)
	residuals, cost := o.residuals(x)
	if len(o.planes) == 0 {
		return x, cost
	}
	var steps, changes [][]float64
	gradient, slow := o.pull(residuals), 0
	for iteration := 0; iteration < maxIterations && cost > goal && slow < patience && o.Budget.Left() > 0; iteration++ {
		direction := o.direction(gradient, steps, changes)
		slope := floats.Dot(direction, gradient)
		if !(slope > 0) || !IsFinite(direction) {
			break
		}
		// No step turns by much more than the width of a basin.
		widest := 1.5 * math.Sqrt(float64(o.Space.N)) / float64(o.layers[len(o.layers)-1].Degree+1)
		length := min(1, widest/floats.Norm(direction, 2))
		var next []float64
		var after float64
		for tries := 0; ; tries, length = tries+1, length/3 {
			next = Mul(x, Exp(o.generator(direction, -length)))
			o.Budget.Spend(4 * float64(len(x)) * float64(o.Space.N+30))
			residuals, after = o.residuals(next)
			if after <= cost-sufficientFall*length*slope {
				break
			}
			if tries == maxBacktracks {
				return x, cost
			}
		}
		newer := o.pull(residuals)
		floats.Scale(-length, direction)
		if change := floats.SubTo(gradient, newer, gradient); floats.Dot(change, direction) > 0 {
			steps, changes = append(steps, direction), append(changes, change)
			steps, changes = steps[max(0, len(steps)-memory):], changes[max(0, len(changes)-memory):]
		} else {
			// The surface bends down here: go on, and further.
			steps, changes = [][]float64{direction}, [][]float64{floats.ScaleTo(change, 0.3*floats.Norm(newer, 2)/floats.Norm(direction, 2), direction)}
		}
		slow++
		if after < cost*(1-slowFall) {
			slow = 0
		}
		x, cost, gradient = next, after, newer
	}
	return x, cost
}

// direction is the two-loop recursion of L-BFGS, starting from H⁻¹.
func (o *Objective) direction(gradient []float64, steps, changes [][]float64) []float64 {
	q, alphas := slices.Clone(gradient), make([]float64, len(steps))
	for i := len(steps) - 1; i >= 0; i-- {
		alphas[i] = floats.Dot(steps[i], q) / floats.Dot(steps[i], changes[i])
		floats.AddScaled(q, -alphas[i], changes[i])
	}
	q = o.solve(q, 0)
	if last := len(steps) - 1; last >= 0 {
		floats.Scale(floats.Dot(steps[last], changes[last])/floats.Dot(changes[last], o.solve(changes[last], 0)), q)
	}
	for i, step := range steps {
		floats.AddScaled(q, alphas[i]-floats.Dot(changes[i], q)/floats.Dot(step, changes[i]), step)
	}
	return q
}
