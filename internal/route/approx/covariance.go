package approx

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/task"
)

// covariance returns a multiple of PW-PCA's matrix, by the factored formula in
// float64. parts are those of one polynomial, by degree, with nil for zero.
func covariance(ctx context.Context, c *numeric.Calculus, parts [][]float64) []float64 {
	n, k := c.Space.N, len(parts)-1
	h, skip := parts[k], 0
	if slices.ContainsFunc(parts[:k], func(part []float64) bool { return part != nil }) {
		// With the new variable first, the homogenisation lists the parts in turn.
		limits := c.Space.Limits
		limits.Variables, limits.Terms = n+1, math.MaxInt32
		h, skip = nil, 1
		for degree, part := range parts {
			if part == nil {
				part = make([]float64, c.Space.Size(degree))
			}
			h = append(h, part...)
		}
		c = numeric.NewCalculus(ctx, dense.NewSpace(n+1, k, limits), c.Budget)
	}
	// A multiple of the identity moves no axis, so ⟨h,h⟩ is left out. weight is
	// the square of the factor of Δʲf/(2ʲj!) that h lacks, times k!/d!.
	sum := make([]float64, n*n)
	for j, weight := 1, 1.0; k >= 1; j, k = j+1, k-2 {
		tensor := c.Weighted(h, k)
		rows, roots := c.Unfold(tensor, k)[skip:], slices.Clone(c.Weights(k-1))
		for i, w := range roots {
			roots[i] = 1 / math.Sqrt(w)
		}
		for u, row := range rows {
			task.Check(ctx)
			floats.Mul(row, roots)
			for v := range u + 1 {
				sum[v*n+u] += weight * float64(k) * floats.Dot(row, rows[v])
			}
		}
		if k < 2 {
			break
		}
		h = c.Trace(h, k)
		step := float64(k*(k-1)) / float64(2*j)
		for m, x := range h {
			for u, once := range c.Space.Up(m)[skip:] {
				for v, twice := range c.Space.Up(int(once))[skip : skip+u+1] {
					sum[v*n+u] += weight * step * x * tensor[twice]
				}
			}
		}
		weight *= step / float64(2*j)
	}
	return sum
}

// frame returns the eigenvalues, largest first, and the eigenvectors as columns,
// of the symmetric matrix whose upper triangle is given.
func frame(n int, upper []float64) (values, vectors []float64) {
	var e mat.EigenSym
	converged := false
	task.Guess(func() { converged = numeric.IsFinite(upper) && e.Factorize(mat.NewSymDense(n, upper), true) })
	if !converged {
		return make([]float64, n), numeric.Identity(n)
	}
	values, vectors = e.Values(nil), make([]float64, n*n)
	e.VectorsTo(mat.NewDense(n, n, vectors))
	slices.Reverse(values)
	for row := range slices.Chunk(vectors, n) {
		slices.Reverse(row)
	}
	return values, vectors
}
