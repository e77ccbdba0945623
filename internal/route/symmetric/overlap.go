package symmetric

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/numeric"
)

// This file measures exact subspaces in float64. A subspace is given by the rows of a basis.

// orthonormal returns an orthonormal basis of the span of the rows of m.
func orthonormal(ctx context.Context, m numfield.Matrix) [][]float64 {
	rows := make([][]float64, m.Rows())
	for i := range rows {
		rows[i] = m.Row(i).Floats(ctx)
	}
	return numeric.Orthonormalize(rows)
}

// carried returns R·w for a vector w, or R·W·Rᵀ if w lists the entries of a matrix.
func carried(r, w []float64) []float64 {
	if isMatrix := len(w) == len(r); isMatrix {
		return numeric.Mul(r, w, numeric.T(r))
	}
	image := make([]float64, len(w))
	for i := range image {
		image[i] = floats.Dot(numeric.Row(r, len(w), i), w)
	}
	return image
}

// overlap returns the mean squared cosine between the subspace a and R·b.
func overlap(ctx context.Context, a, b numfield.Matrix, r []float64) float64 {
	sum := 0.0
	basis := orthonormal(ctx, a)
	for _, w := range orthonormal(ctx, b) {
		image := carried(r, w)
		for _, u := range basis {
			sum += math.Pow(floats.Dot(u, image), 2)
		}
	}
	return sum / float64(max(a.Rows(), b.Rows()))
}

// match returns the pairs of subspaces that R maps to each other, the largest first.
func match(ctx context.Context, spaces [2][]numfield.Matrix, r []float64) (matched [][2]numfield.Matrix) {
	for _, a := range spaces[0] {
		for _, b := range spaces[1] {
			if overlap(ctx, a, b, r) > 1-slack {
				matched = append(matched, [2]numfield.Matrix{a, b})
				break
			}
		}
	}
	slices.SortStableFunc(matched, func(a, b [2]numfield.Matrix) int { return b[0].Rows() - a[0].Rows() })
	return matched
}

// bySpeed orders subspaces by how fast a turns them. Pinning the slowest first keeps
// the other angles multiples of the pinned one.
func (a algebra) bySpeed(ctx context.Context, x, y numfield.Matrix) int {
	return cmp.Compare(a.speed(ctx, x), a.speed(ctx, y))
}

// speed returns the mean of Σ|S·v|² over unit vectors v of a subspace, for an orthonormal basis S of a.
func (a algebra) speed(ctx context.Context, space numfield.Matrix) float64 {
	const resolution = 1e6 // it is rounded to millionths, so that noise decides nothing
	sum := 0.0
	basis := orthonormal(ctx, space)
	for _, s := range orthonormal(ctx, a.basis) {
		for _, v := range basis {
			for i := range a.n {
				sum += math.Pow(floats.Dot(numeric.Row(s, a.n, i), v), 2)
			}
		}
	}
	return math.Round(resolution * sum / float64(space.Rows()))
}
