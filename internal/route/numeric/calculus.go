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

const (
	// FloatBits is the precision of a float64.
	FloatBits = 53
	// EntryBits is the precision at which a float64 matrix enters fixed point. It keeps all
	// the bits of all but the small entries.
	EntryBits = 60
)

// callCost is the work that is charged for a small operation beside its arithmetic, for its allocations.
const callCost = 1000

// A Calculus holds the tables for forms in float64. It is not safe to share.
type Calculus struct {
	Space  *dense.Space
	Budget *effort.Budget

	ctx     context.Context
	weights [][]float64
}

// NewCalculus returns the calculus of a space, whose work counts against a budget.
func NewCalculus(ctx context.Context, s *dense.Space, budget *effort.Budget) *Calculus {
	return &Calculus{Space: s, Budget: budget, ctx: ctx, weights: make([][]float64, s.D+1)}
}

// Weights returns α!/k!, the weights of Bombieri's inner product in degree k.
func (c *Calculus) Weights(k int) []float64 {
	if c.weights[k] == nil {
		next := func(weight float64, lost, gained int) float64 { return weight * float64(gained) / float64(lost) }
		c.weights[k] = dense.Walk(c.Space, k, 1, next)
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
	rows := NewRows(c.Space.N, size)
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
	weights := c.Weights(k)
	out := make([]float64, c.Space.Size(k-2))
	for m := range out {
		for v, once := range c.Space.Up(m) {
			twice := c.Space.Up(int(once))[v] // monomial m times x_v²
			out[m] += a[twice] * weights[twice]
		}
	}
	floats.Div(out, c.Weights(k-2))
	return out
}

// Square returns the quartic form that a's tensor gives with itself, contracted k-2 times.
func (c *Calculus) Square(a []float64, k int) []float64 {
	// The tensor as a matrix, with a row for each quadratic monomial.
	pairs, inner := c.Space.Size(2), c.Space.Size(k-2)
	tensor := c.Weighted(a, k)
	rows := NewRows(pairs, inner)
	entryAt := c.Space.Sums(2, k-2)
	for i, outer := range c.Weights(2) {
		for j, weight := range c.Weights(k - 2) {
			rows[i][j] = tensor[entryAt[i*inner+j]] / outer / math.Sqrt(weight)
		}
	}
	// The product of two rows belongs to the product of their monomials.
	out := make([]float64, c.Space.Size(4))
	productAt := c.Space.Sums(2, 2)
	for i := range pairs {
		task.Check(c.ctx)
		for j := range pairs {
			out[productAt[i*pairs+j]] += floats.Dot(rows[i], rows[j])
		}
	}
	c.Budget.Spend(float64(pairs*pairs) * float64(inner) / 2)
	return out
}

// Act returns a(Mx) for a form of degree k and an orthogonal M. It is all NaN if M is too far from that.
func (c *Calculus) Act(a []float64, k int, m []float64) []float64 {
	c.Budget.Spend(c.Space.ActCost(k) + math.Pow(float64(c.Space.N), 3) + callCost)
	if image := c.Space.ActFloat(c.ctx, k, a, m); image != nil {
		return image
	}
	return slices.Repeat([]float64{math.NaN()}, len(a))
}
