package numeric

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// metric returns H·s.
func (o *Objective) metric(s []float64) []float64 {
	motions := make([][]float64, len(o.layers))
	for layer := range o.layers {
		motions[layer] = o.motion(layer, s)
	}
	out := o.pull(motions)
	floats.AddScaled(out, o.damping, s)
	for _, row := range o.rows {
		floats.AddScaled(out, floats.Dot(row, s), row)
	}
	return out
}

// motion returns (Sx)·∇g in one layer, for the S with coordinates s.
func (o *Objective) motion(layer int, s []float64) []float64 {
	l := o.layers[layer]
	slope := o.slopes[layer]
	size := o.Space.Size(l.Degree - 1)

	// The motion is the sum over v of x_v times forms[v]. A nil form is zero.
	forms := make([][]float64, o.Space.N)
	add := func(v int, c float64, form []float64) {
		const perOperation = 4 // entries, as the sum is vectorised
		if forms[v] == nil {
			forms[v] = make([]float64, size)
		}
		floats.AddScaled(forms[v], c, form)
		o.Budget.Spend(float64(size) / perOperation)
	}
	for at, p := range o.planes {
		if s[at] != 0 {
			add(p.j, s[at], slope[p.i])
			add(p.i, -s[at], slope[p.j])
		}
	}
	motion := make([]float64, len(l.G))
	for v, form := range forms {
		for m, x := range form {
			motion[o.Space.Up(m)[v]] += x
		}
	}
	return motion
}

// factorMetric forms H and returns its Cholesky factor, or nil if rounding has left it none.
func (o *Objective) factorMetric() *mat.Cholesky {
	m := len(o.planes)
	h := mat.NewSymDense(m, nil)
	for p := range m {
		unit := make([]float64, m)
		unit[p] = 1
		column := o.metric(unit)
		for q := range p + 1 {
			h.SetSym(p, q, column[q])
		}
	}
	if !IsFinite(h.RawSymmetric().Data) {
		return nil
	}
	factor := new(mat.Cholesky)
	if ok := factor.Factorize(h); !ok {
		return nil
	}
	return factor
}

// solve returns about H⁻¹b. Without the factor it takes some steps of conjugate gradients,
// or for no steps it only divides by the diagonal.
func (o *Objective) solve(b []float64, steps int) []float64 {
	switch {
	case o.factor != nil:
		o.Budget.Spend(float64(len(b) * len(b)))
		x := make([]float64, len(b))
		// The only error is a warning about the condition, and x is set all the same.
		_ = o.factor.SolveVecTo(mat.NewVecDense(len(x), x), mat.NewVecDense(len(b), b))
		return x
	case steps == 0:
		return floats.DivTo(make([]float64, len(b)), b, o.diagonal)
	}
	return o.conjugateGradients(b, steps)
}

// conjugateGradients returns about H⁻¹b, with the diagonal as the preconditioner.
func (o *Objective) conjugateGradients(b []float64, steps int) []float64 {
	const converged = 1e-24 // the fall in the squared size of the rest, which is 12 digits
	x := make([]float64, len(b))
	rest := slices.Clone(b) // b - H·x
	direction := floats.DivTo(make([]float64, len(b)), rest, o.diagonal)
	size := floats.Dot(rest, direction)
	small := converged * size
	for step := 0; step < steps && size > small; step++ {
		image := o.metric(direction)
		length := size / floats.Dot(direction, image)
		floats.AddScaled(x, length, direction)
		floats.AddScaled(rest, -length, image)

		scaled := floats.DivTo(image, rest, o.diagonal) // the image is no longer needed
		before := size
		size = floats.Dot(rest, scaled)
		floats.AddScaledTo(direction, scaled, size/before, direction)
	}
	return x
}
