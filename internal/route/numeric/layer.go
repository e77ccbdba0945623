// Package numeric moves an orthogonal matrix towards f(Rx) = g(x) in floating
// point. Nothing in it is proven. Matrices are listed by rows.
package numeric

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Layer is a form of f and the like form of g, which R should match.
type Layer struct {
	Degree int
	F, G   []float64
}

// A Calculus holds the tables for forms in float64. It is not safe to share.
type Calculus struct {
	Space  *dense.Space
	Budget *effort.Budget

	ctx     context.Context
	weights [][]float64
}

// NewCalculus returns the calculus of a space, whose work counts against a budget.
func NewCalculus(ctx context.Context, s *dense.Space, budget *effort.Budget) *Calculus {
	return &Calculus{s, budget, ctx, make([][]float64, s.D+1)}
}

// Weights returns α!/k!, the weights of Bombieri's inner product in degree k.
func (c *Calculus) Weights(k int) []float64 {
	if c.weights[k] == nil {
		c.weights[k] = dense.Walk(c.Space, k, 1, func(x float64, lost, gained int) float64 { return x * float64(gained) / float64(lost) })
	}
	return c.weights[k]
}

// Weighted returns the entries of the symmetric tensor of a form.
func (c *Calculus) Weighted(a []float64, k int) []float64 {
	return floats.MulTo(make([]float64, len(a)), a, c.Weights(k))
}

// Dot returns Bombieri's inner product.
func (c *Calculus) Dot(a, b []float64, k int) (sum float64) {
	for i, w := range c.Weights(k) {
		sum += w * a[i] * b[i]
	}
	return sum
}

// Unfold returns, for each variable v, the entries of a at the monomials of
// degree k-1 times x_v.
func (c *Calculus) Unfold(a []float64, k int) [][]float64 {
	size := c.Space.Size(k - 1)
	rows := slices.Collect(slices.Chunk(make([]float64, c.Space.N*size), size))
	for m := range size {
		for v, at := range c.Space.Up(m) {
			rows[v][m] = a[at]
		}
	}
	return rows
}

// Gradient returns the first derivatives of a form of degree k ≥ 1, over k.
func (c *Calculus) Gradient(a []float64, k int) [][]float64 {
	rows := c.Unfold(c.Weighted(a, k), k)
	for _, row := range rows {
		floats.Div(row, c.Weights(k-1))
	}
	return rows
}

// Trace returns the Laplacian of a form of degree k ≥ 2, over k(k-1).
func (c *Calculus) Trace(a []float64, k int) []float64 {
	tensor, out := c.Weighted(a, k), make([]float64, c.Space.Size(k-2))
	for m := range out {
		for v, once := range c.Space.Up(m) {
			out[m] += tensor[c.Space.Up(int(once))[v]]
		}
	}
	floats.Div(out, c.Weights(k-2))
	return out
}

// Square returns the quartic form that a's tensor gives with itself, contracted k-2 times.
func (c *Calculus) Square(a []float64, k int) []float64 {
	pairs, inner := c.Space.Size(2), c.Space.Size(k-2)
	tensor, rows := c.Weighted(a, k), slices.Collect(slices.Chunk(make([]float64, pairs*inner), inner))
	for i, at := range c.Space.Sums(2, k-2) {
		rows[i/inner][i%inner] = tensor[at] / c.Weights(2)[i/inner] / math.Sqrt(c.Weights(k - 2)[i%inner])
	}
	out := make([]float64, c.Space.Size(4))
	for i, at := range c.Space.Sums(2, 2) {
		if i%pairs == 0 {
			task.Check(c.ctx)
		}
		out[at] += floats.Dot(rows[i/pairs], rows[i%pairs])
	}
	c.Budget.Spend(float64(pairs*pairs) * float64(inner) / 2)
	return out
}

// Act returns a(Mx) for a form of degree k and an orthogonal M.
func (c *Calculus) Act(a []float64, k int, m []float64) []float64 {
	c.Budget.Spend(c.Space.ActCost(k) + math.Pow(float64(c.Space.N), 3) + 1000)
	if image := c.Space.ActFloat(c.ctx, k, a, m); image != nil {
		return image
	}
	return slices.Repeat([]float64{math.NaN()}, len(a))
}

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
		norm := c.Dot(l.G, l.G, l.Degree)
		chains := []Layer{l}
		const affordableSquare = 1e9
		pairs := float64(c.Space.Size(2))
		if l.Degree > 4 && pairs*pairs*float64(c.Space.Size(l.Degree-2)) < affordableSquare {
			square := Layer{4, c.Square(l.F, l.Degree), c.Square(l.G, l.Degree)}
			floats.Scale(1/math.Sqrt(norm), square.F)
			floats.Scale(1/math.Sqrt(norm), square.G)
			chains, out = append(chains, square), append(out, square)
		}
		for _, l := range chains {
			for l.Degree > 2 {
				l = Layer{l.Degree - 2, c.Trace(l.F, l.Degree), c.Trace(l.G, l.Degree)}
				if isVisible := c.Dot(l.G, l.G, l.Degree) > noise*noise*norm; !isVisible {
					break
				}
				out = append(out, l)
			}
		}
	}
	return out
}

// Stable leaves out the layers of so high a degree that acting on them in float64
// cancels too many digits, unless that would leave none.
func (c *Calculus) Stable(layers []Layer) []Layer {
	// Between these degrees, a form is turned there and back by an arbitrary rotation to see what it loses.
	const alwaysStable, neverStable = 14, 40
	const toleratedLoss = 1e-22 // of the squared norm
	n, top := c.Space.N, neverStable
	skew := make([]float64, n*n)
	for i := range skew {
		skew[i] = math.Sin(float64(i/n*(i/n)+3*(i%n))) - math.Sin(float64(i%n*(i%n)+3*(i/n)))
	}
	r := Exp(skew)
	for _, l := range layers {
		if l.Degree > alwaysStable && l.Degree <= top {
			back := c.Act(c.Act(l.G, l.Degree, r), l.Degree, T(r))
			floats.Sub(back, l.G)
			if isStable := c.Dot(back, back, l.Degree) < toleratedLoss*c.Dot(l.G, l.G, l.Degree); !isStable {
				top = l.Degree - 1
			}
		}
	}
	if kept := slices.DeleteFunc(slices.Clone(layers), func(l Layer) bool { return l.Degree > top }); len(kept) > 0 {
		return kept
	}
	return layers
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
	k, n := float64(l.Degree), float64(c.Space.N)
	norm := c.Dot(l.G, l.G, l.Degree)
	response := norm
	if l.Degree > 1 {
		trace := c.Trace(l.G, l.Degree)
		response -= (k - 1) / (k + n - 2) * c.Dot(trace, trace, l.Degree-2)
	}
	if response < 1e-13*norm {
		response = norm
	}
	if response == 0 {
		return 1
	}
	return 1 / math.Sqrt(response)
}

// Scaled returns the layer times a factor.
func (l Layer) Scaled(factor float64) Layer {
	return Layer{l.Degree, floats.ScaleTo(make([]float64, len(l.F)), factor, l.F), floats.ScaleTo(make([]float64, len(l.G)), factor, l.G)}
}
