// Package axial solves a pair by formulas, in two variables or about an axis in three.
//
// A covariant matrix with just one repeated eigenvalue gives f and g an axis each, and R must take
// the one to the other. Across the axis, R is ζ ↦ u·ζ or ζ ↦ u·conj(ζ) for a complex number u of
// length 1. That multiplies each term of a Fourier series by a power of u, so comparing the terms
// leaves one equation u^k = w. Nothing is recognised from digits, and the field is the least possible.
package axial

import (
	"context"
	"fmt"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// Solve is the route. It leaves a pair with no solution to the routes that refute.
func Solve(s *route.Solver) {
	maps, err := Of(s)
	if maps == nil && err == nil {
		return
	}
	var r numfield.Matrix
	if err == nil {
		r, err = maps.best(maps.families)
	}
	switch {
	case err == nil:
		s.Prove(proof.Matrix{R: r})
	case recognize.IsTooLarge(err):
		s.Note(fmt.Sprintf("the terms about the axis match, but %v", err))
	default:
		s.Note(err.Error())
	}
}

// Maps are all the R of a pair.
type Maps struct {
	ctx       context.Context
	frame     frame
	maxDegree int
	families  []*family // those that are not empty
}

// Of returns the maps of the solver's pair. It returns nil if it finds no axis, or if the pair is refuted on the way.
// Its error is a [recognize.TooLarge].
func Of(s *route.Solver) (*Maps, error) {
	axes, ok := findAxes(s)
	if !ok {
		return nil, nil
	}
	s.Stage("terms about the axis", 0)
	f, err := newFrame(s.Ctx, s.Pair, axes, s.MaxDegree())
	if err != nil {
		return nil, recognize.AsTooLarge(err)
	}
	m := &Maps{ctx: s.Ctx, frame: f, maxDegree: s.MaxDegree()}
	series := f.series(s.Ctx, s.Pair)
	for _, kind := range kinds(s.Pair) {
		if equation, ok := f.plane.match(s.Ctx, series, kind); ok {
			m.families = append(m.families, &family{kind: kind, equation: equation, plane: f.plane, field: f.field})
		}
	}
	return m, nil
}

// findAxes returns a row along the axis of f, and one along that of g. In two variables it needs none.
func findAxes(s *route.Solver) (axes [2]numfield.Matrix, ok bool) {
	if s.Pair.N() != 3 {
		return axes, s.Pair.N() == 2
	}
	for _, covariant := range []func() route.Covariant{s.Principal, s.Further} {
		c := covariant()
		if c.Axes == nil {
			break
		}
		if len(c.Axes[0].Multiplicities()) == 2 {
			return simpleAxes(s.Ctx, c.Matrices), true
		}
	}
	return axes, false
}

// simpleAxes returns the eigenvectors of two similar 3×3 matrices for their only simple eigenvalue.
func simpleAxes(ctx context.Context, matrices [2]numfield.Matrix) (axes [2]numfield.Matrix) {
	all := matrices[0].CharPoly(ctx)
	repeated, _ := all.DivMod(ctx, all.SquareFree(ctx)) // t - λ
	for side, m := range matrices {
		// m - λI has rank 1, so it is a multiple of u·uᵀ. Its row over its diagonal entry is u/uᵢ.
		outer := m.Polynomial(ctx, repeated)
		i := 0
		for outer.At(i, i).IsZero() {
			i++
		}
		axes[side] = outer.Row(i).Scale(ctx, outer.At(i, i).Inv(ctx))
	}
	return axes
}
