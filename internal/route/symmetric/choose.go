package symmetric

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// This file chooses the conditions of a gauge.

// newGauge returns a gauge that the solution r can be moved into. sides are the algebras of f
// and of g, and spaces are their invariant subspaces over the field, which sum to everything.
//
// Each round holds something of f's and of g's together, and goes on with the
// symmetries that keep it, until none are left.
func newGauge(
	ctx context.Context, sides [2]algebra, spaces [2][]numfield.Matrix, r []float64, budget *effort.Budget,
) (g gauge) {
	for sides[0].dimension() > 0 && sides[0].dimension() == sides[1].dimension() {
		if !budget.Afford(roundCost(sides)) {
			return gauge{loose: true}
		}
		for i := range spaces {
			spaces[i] = sides[i].pieces(ctx, spaces[i])
		}
		held, keeping := g.next(ctx, sides, spaces, r)
		if len(g.pins) > 0 {
			last := g.pins[len(g.pins)-1]
			if last.p.IsZero() {
				return gauge{loose: true}
			}
			r = last.move(ctx, r, 1)
		}

		// r meets all the conditions so far.
		for i := range sides {
			sides[i] = keeping(sides[i], ctx, held[i])
		}
	}
	return g
}

// roundCost returns the work of one round. Each pin lengthens the numbers, and the
// exact linear algebra is quadratic in that.
func roundCost(sides [2]algebra) float64 {
	const perEntry, maxElements = 30, 6 // rough figures, for systems with about n⁴ entries
	a := sides[0]
	height := max(a.basis.Height(), sides[1].basis.Height())
	words := (integer.Words(height) + 1) * float64(a.field.Degree())
	return perEntry * math.Pow(float64(a.n), 4) * float64(min(a.dimension(), maxElements)) * words * words
}

// A holder returns the part of an algebra that keeps what is held.
type holder func(a algebra, ctx context.Context, held numfield.Matrix) algebra

// next adds the condition that keeps the field of R smallest, and returns what it holds.
func (g *gauge) next(
	ctx context.Context, sides [2]algebra, spaces [2][]numfield.Matrix, r []float64,
) (held [2]numfield.Matrix, keeping holder) {
	a := sides[0]
	var spheres [][2]numfield.Matrix // the matched subspaces in which the orbits are spheres
	for _, both := range match(ctx, spaces, r) {
		if a.isTransitive(ctx, both[0]) {
			spheres = append(spheres, both)
		}
	}

	// A subspace that turns freely needs no condition, but only the first can be completed by reflections.
	if isFirst := !g.hasFree() && len(g.pins) == 0; isFirst {
		for _, both := range spheres {
			if a.isRound(ctx, both[0]) {
				g.image, g.free = both[0], both[1]
				return both, algebra.fixing
			}
		}
	}

	// Where the orbits are spheres, any vector can be sent to any direction.
	if len(spheres) > 0 {
		slowest := slices.MinFunc(spheres, func(x, y [2]numfield.Matrix) int { return a.bySpeed(ctx, x[0], y[0]) })
		held[0], held[1] = isometry.Pair(ctx, slowest[0], slowest[1])
		g.pins = append(g.pins, vectorPin(ctx, a, held))
		return held, algebra.fixing
	}

	// So can any element of an ideal of rotations of 3-space.
	ideals := [2][]numfield.Matrix{a.spins(ctx), sides[1].spins(ctx)}
	if spins := match(ctx, ideals, r); len(spins) > 0 {
		s, t := isometry.Pair(ctx, spins[0][0], spins[0][1])
		held = [2]numfield.Matrix{s.Shaped(a.n, a.n), t.Shaped(a.n, a.n)}
		g.pins = append(g.pins, pin{moves: a, p: held[0], q: held[1]})
		return held, algebra.commuting
	}

	// Nothing can be sent to a direction of our choice. So bring some vectors as near as they will go.
	held = anyVectors(ctx, a, spaces, r)
	g.pins = append(g.pins, vectorPin(ctx, a, held))
	g.loose = true
	return held, algebra.fixing
}

// anyVectors returns short vectors of f's and of g's whose pin stops all that is left of a.
func anyVectors(ctx context.Context, a algebra, spaces [2][]numfield.Matrix, r []float64) (held [2]numfield.Matrix) {
	held = [2]numfield.Matrix{numfield.Zero(0, a.n), numfield.Zero(0, a.n)}
	bySpeed := func(x, y numfield.Matrix) int { return a.bySpeed(ctx, x, y) }
	moving := a // what the vectors so far do not stop
	for _, space := range slices.SortedStableFunc(slices.Values(spaces[0]), bySpeed) {
		partner := slices.MaxFunc(spaces[1], func(x, y numfield.Matrix) int {
			return cmp.Compare(overlap(ctx, space, x, r), overlap(ctx, space, y, r))
		})
		for i := range space.Rows() {
			rest := moving.fixing(ctx, space.Row(i))
			if rest.dimension() == moving.dimension() {
				continue
			}
			moving = rest
			held[0] = numfield.Stack(a.n, held[0], space.Row(i))
			held[1] = numfield.Stack(a.n, held[1], arbitraryVector(ctx, partner, i))
		}
	}
	return held
}

// arbitraryVector returns the i-th of a sequence of combinations of some rows. Its weights are
// from -1 to 3, and unlike those for another i.
func arbitraryVector(ctx context.Context, rows numfield.Matrix, i int) numfield.Matrix {
	weights := zmat.New(1, rows.Rows())
	for j := range weights.A {
		weights.A[j].SetInt64(int64((i+1)*(j+1)*(i+j+1)%5 - 1))
	}
	return numfield.Integral(weights).Mul(ctx, rows)
}
