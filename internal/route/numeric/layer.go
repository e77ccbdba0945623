package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
)

// A Layer is a form of f and the like form of g, which R should match.
type Layer struct {
	Degree int
	F, G   []float64
}

// Side returns F for side 0, and G for side 1.
func (l Layer) Side(i int) []float64 {
	if i == 0 {
		return l.F
	}
	return l.G
}

// Scaled returns the layer times a factor.
func (l Layer) Scaled(factor float64) Layer {
	scaled := func(form []float64) []float64 { return floats.ScaleTo(make([]float64, len(form)), factor, form) }
	return Layer{l.Degree, scaled(l.F), scaled(l.G)}
}

// SquaredNorm returns that of a layer's form of g, by Bombieri's inner product.
func (c *Calculus) SquaredNorm(l Layer) float64 { return c.Dot(l.G, l.G, l.Degree) }

// Layers returns a layer for each form of positive degree. Form i is multiplied by 2^scales[i].
func (c *Calculus) Layers(sides [2]dense.List, scales []int) (layers []Layer) {
	for i, f := range sides[0] {
		if f.Degree > 0 {
			layers = append(layers, Layer{f.Degree, f.Floats(c.ctx, scales[i]), sides[1][i].Floats(c.ctx, scales[i])})
		}
	}
	return layers
}

// Derived returns layers of lower degree that a solution also matches: iterated
// Laplacians and contractions. They are cheaper and have fewer local minima.
// One that is below noise, relative to what it comes from, is left out.
func (c *Calculus) Derived(layers []Layer, noise float64) (out []Layer) {
	for _, l := range layers {
		norm := c.SquaredNorm(l)
		floor := noise * noise * norm
		if !c.isWorthSquaring(l) {
			out = append(out, c.traces(l, floor)...)
			continue
		}
		// The square is quadratic in the layer, so this brings it back to the layer's size.
		square := Layer{4, c.Square(l.F, l.Degree), c.Square(l.G, l.Degree)}.Scaled(1 / math.Sqrt(norm))
		out = append(out, square)
		out = append(out, c.traces(l, floor)...)
		out = append(out, c.traces(square, floor)...)
	}
	return out
}

// isWorthSquaring reports whether [Calculus.Square] lowers a layer's degree, at a bearable cost.
func (c *Calculus) isWorthSquaring(l Layer) bool {
	const affordable = 1e9 // a quarter of the default effort
	if l.Degree <= 4 {
		return false
	}
	pairs := float64(c.Space.Size(2))
	return pairs*pairs*float64(c.Space.Size(l.Degree-2)) < affordable
}

// traces returns the iterated Laplacians of a layer, for as long as their squared norms are above a floor.
func (c *Calculus) traces(l Layer, floor float64) (out []Layer) {
	for l.Degree > 2 {
		l = Layer{l.Degree - 2, c.Trace(l.F, l.Degree), c.Trace(l.G, l.Degree)}
		if isVisible := c.SquaredNorm(l) > floor; !isVisible {
			break
		}
		out = append(out, l)
	}
	return out
}

// Stable leaves out the layers of so high a degree that acting on them in float64
// cancels too many digits, unless that would leave none.
func (c *Calculus) Stable(layers []Layer) []Layer {
	// Between these degrees, a form is tested.
	const alwaysStable, neverStable = 14, 40
	r := arbitraryRotation(c.Space.N)
	top := neverStable // the highest degree to keep
	for _, l := range layers {
		if l.Degree <= alwaysStable || l.Degree > top {
			continue
		}
		if !c.survives(l, r) {
			top = l.Degree - 1
		}
	}
	kept := slices.DeleteFunc(slices.Clone(layers), func(l Layer) bool { return l.Degree > top })
	if len(kept) == 0 {
		return layers
	}
	return kept
}

// survives reports whether a layer loses little when it is turned by r and back.
func (c *Calculus) survives(l Layer, r []float64) bool {
	const toleratedLoss = 1e-22 // of the squared norm, which leaves 11 digits
	there := c.Act(l.G, l.Degree, r)
	loss := c.Act(there, l.Degree, T(r))
	floats.Sub(loss, l.G)
	return c.Dot(loss, loss, l.Degree) < toleratedLoss*c.SquaredNorm(l)
}

// arbitraryRotation returns a fixed rotation that mixes all the variables.
func arbitraryRotation(n int) []float64 {
	arbitrary := func(i, j int) float64 { return math.Sin(float64(i*i + 3*j)) }
	skew := make([]float64, n*n)
	for i := range n {
		for j := range n {
			skew[i*n+j] = arbitrary(i, j) - arbitrary(j, i)
		}
	}
	return Exp(skew)
}

// Turned returns the layers in the frames v[0] of f and v[1] of g.
func (c *Calculus) Turned(layers []Layer, v [2][]float64) []Layer {
	out := make([]Layer, len(layers))
	for i, l := range layers {
		out[i] = Layer{l.Degree, c.Act(l.F, l.Degree, v[0]), c.Act(l.G, l.Degree, v[1])}
	}
	return out
}

// Balance returns a factor that gives a layer a unit response to rotation, or 1
// over its norm if it hardly responds. A large radial part then hides nothing.
func (c *Calculus) Balance(l Layer) float64 {
	// The squared responses to all plane rotations sum to Casimir's operator,
	// k(k+n-2) - |x|²Δ, on the form.
	k := float64(l.Degree)
	n := float64(c.Space.N)
	norm := c.SquaredNorm(l)
	response := norm
	if l.Degree > 1 {
		trace := c.Trace(l.G, l.Degree)
		response -= (k - 1) / (k + n - 2) * c.Dot(trace, trace, l.Degree-2)
	}
	const rounding = 1e-13 // that this difference may hold, relative to the norm
	if response < rounding*norm {
		response = norm
	}
	if response == 0 {
		return 1
	}
	return 1 / math.Sqrt(response)
}
