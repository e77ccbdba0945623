package approx

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	kernel "github.com/orthocert/orthocert/internal/arith/floats"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/task"
)

// frames returns g's variances and the principal axes of f and g.
func (f *fitter) frames() (variances []float64, frames [2][]float64) {
	s := f.calculus.Space
	for k := range s.D + 1 {
		f.calculus.Weights(k) // now both sides only read the tables
	}
	const perOperation = 8 // products, since they are vectorised
	cost := float64(s.N*s.N) * float64(s.Size(s.D-1)) / perOperation
	var spectra [2][]float64
	task.Each(f.ctx, 2, cost, func(side int) {
		sum := make([]float64, s.N*s.N)
		for _, parts := range members(f.layers, side) {
			floats.Add(sum, covariance(f.ctx, f.calculus, parts))
		}
		spectra[side], frames[side] = frame(s.N, sum)
	})
	return spectra[1], frames
}

// members returns the parts of each polynomial in the list of one side, by degree, with nil for
// zero. The constant term does not depend on R, so it is left out.
func members(layers []numeric.Layer, side int) (all [][][]float64) {
	var parts [][]float64
	for i, l := range layers {
		for len(parts) < l.Degree {
			parts = append(parts, nil)
		}
		parts = append(parts, l.Side(side))
		// Degrees rise within a member of the list.
		endsMember := i+1 == len(layers) || layers[i+1].Degree <= l.Degree
		if endsMember {
			all = append(all, parts)
			parts = nil
		}
	}
	return all
}

// covariance returns the upper triangle of a multiple of PW-PCA's matrix, by the factored formula
// in float64. parts are those of one polynomial, by degree, with nil for zero.
//
// With h = exp(Δ/2)f, entry i,j is δᵢⱼ⟨h,h⟩ + 2⟨∂ᵢh,∂ⱼh⟩ + 2⟨∂ᵢ∂ⱼh,h⟩. A multiple of the
// identity moves no axis, so ⟨h,h⟩ is left out.
func covariance(ctx context.Context, c *numeric.Calculus, parts [][]float64) []float64 {
	n := c.Space.N
	degree := len(parts) - 1
	sum := covarianceSum{ctx: ctx, calculus: c, n: n, entries: make([]float64, n*n)}
	form := parts[degree]
	hasLowerParts := slices.ContainsFunc(parts[:degree], func(part []float64) bool { return part != nil })
	if hasLowerParts {
		sum.calculus, form = homogenised(ctx, c, parts)
	}

	// The part of h of degree k = d - 2j is Δʲf/(2ʲj!). form is a multiple of that, and weight
	// is the square of the factor that it lacks, times k!/d!.
	weight := 1.0
	for k := degree; k >= 1; k -= 2 {
		tensor := sum.calculus.Weighted(form, k)
		sum.addGradients(tensor, k, weight*float64(k))
		if k == 1 {
			break
		}
		form = sum.calculus.Trace(form, k)
		j := (degree-k)/2 + 1 // of the new form
		step := float64(k*(k-1)) / float64(2*j)
		sum.addHessians(tensor, form, weight*step)
		weight *= step / float64(2*j)
	}
	return sum.entries
}

// homogenised returns a polynomial as a form in one more variable, and the calculus for that.
func homogenised(ctx context.Context, c *numeric.Calculus, parts [][]float64) (*numeric.Calculus, []float64) {
	// With the new variable first, the homogenisation lists the parts in turn.
	var form []float64
	for degree, part := range parts {
		if part == nil {
			part = make([]float64, c.Space.Size(degree))
		}
		form = append(form, part...)
	}
	// The polynomial is within the limits, and this form is no larger.
	limits := c.Space.Limits
	limits.Variables = c.Space.N + 1
	limits.Terms = math.MaxInt32
	space := dense.NewSpace(c.Space.N+1, len(parts)-1, limits)
	return numeric.NewCalculus(ctx, space, c.Budget), form
}

// A covarianceSum gathers the upper triangle of an n×n matrix, for the last n variables of a calculus.
// The entries below the diagonal mean nothing.
type covarianceSum struct {
	ctx      context.Context
	calculus *numeric.Calculus
	n        int
	entries  []float64
}

// first returns the index of the first of those variables: 1 if one was added to homogenise, and else 0.
func (s covarianceSum) first() int { return s.calculus.Space.N - s.n }

// addGradients adds a factor times the inner products of the slices of a tensor of degree k, which
// are the first derivatives of its form.
func (s covarianceSum) addGradients(tensor []float64, k int, factor float64) {
	// The slices are the columns of a matrix with a row for each monomial of degree k-1. So many rows are taken at
	// a time that they stay in the cache, and that adding up their products costs little beside finding them.
	const blockRows = 128
	weights := s.calculus.Weights(k - 1)
	block := make([]float64, min(blockRows, len(weights))*s.n)
	products := make([]float64, s.n*s.n)
	for low := 0; low < len(weights); low += blockRows {
		task.Check(s.ctx)
		count := min(blockRows, len(weights)-low)
		rows := kernel.View(block, count, s.n)
		for i := range count {
			up := s.calculus.Space.Up(low + i)[s.first():]
			gather(rows.Row(i), 1/math.Sqrt(weights[low+i]), tensor, up)
		}
		kernel.TransposeMulUpper(kernel.View(products, s.n, s.n), rows, rows)
		floats.AddScaled(s.entries, factor, products)
	}
}

// gather sets row[i] to a factor times tensor[from[i]].
func gather(row []float64, factor float64, tensor []float64, from []int32) {
	row = row[:len(from)] // spares a bounds check in the loop
	for i, at := range from {
		row[i] = factor * tensor[at]
	}
}

// addHessians adds a factor times the inner products of a tensor's second derivatives with a
// form that is two degrees lower.
func (s covarianceSum) addHessians(tensor, lower []float64, factor float64) {
	space := s.calculus.Space
	first := s.first()
	for m, x := range lower {
		for u, once := range space.Up(m)[first:] {
			twice := space.Up(int(once))[first:] // monomial m times x_u times each variable
			addGathered(numeric.Row(s.entries, s.n, u)[u:], factor*x, tensor, twice[u:])
		}
	}
}

// addGathered adds a factor times tensor[from[i]] to row[i].
func addGathered(row []float64, factor float64, tensor []float64, from []int32) {
	row = row[:len(from)] // spares a bounds check in the loop
	for i, at := range from {
		row[i] += factor * tensor[at]
	}
}

// frame returns the eigenvalues, largest first, and the eigenvectors as columns, of the symmetric
// matrix whose upper triangle is given. If it cannot find them, it returns those of the zero matrix.
func frame(n int, upper []float64) (values, vectors []float64) {
	var e mat.EigenSym
	converged := false
	if numeric.IsFinite(upper) {
		task.Guess(func() { converged = e.Factorize(mat.NewSymDense(n, upper), true) })
	}
	if !converged {
		return make([]float64, n), numeric.Identity(n)
	}
	values = e.Values(nil)
	vectors = make([]float64, n*n)
	e.VectorsTo(mat.NewDense(n, n, vectors))

	// gonum has the smallest first.
	slices.Reverse(values)
	for row := range slices.Chunk(vectors, n) {
		slices.Reverse(row)
	}
	return values, vectors
}
