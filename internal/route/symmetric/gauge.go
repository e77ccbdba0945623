package symmetric

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// A gauge picks finitely many of the solutions that a continuous symmetry of f
// gives, by conditions over its field, so that they are algebraic and of low degree.
type gauge struct {
	// free is a subspace of g's that may be turned at will, and image the one of
	// f's that it goes to. The search ignores R there.
	free, image numfield.Matrix
	pins        []pin
	// loose is set if the pinned solutions are no coset, so that they do not generate each other.
	loose bool
}

// overlap returns the mean squared cosine between the subspace a and R·b. If their
// vectors are matrices, R acts on both sides.
func overlap(ctx context.Context, a, b numfield.Matrix, r []float64) (sum float64) {
	n, left := a.Cols(), orthonormal(ctx, a)
	for _, w := range orthonormal(ctx, b) {
		image := make([]float64, n)
		if n == len(r) {
			image = numeric.Mul(r, w, numeric.T(r))
		} else {
			for i := range image {
				image[i] = floats.Dot(r[i*n:][:n], w)
			}
		}
		for _, u := range left {
			sum += math.Pow(floats.Dot(u, image), 2)
		}
	}
	return sum / float64(max(a.Rows(), b.Rows()))
}

// match returns the pairs of subspaces that R maps to each other, the largest first.
func match(ctx context.Context, spaces [2][]numfield.Matrix, r []float64) (matched [][2]numfield.Matrix) {
	for _, a := range spaces[0] {
		if at := slices.IndexFunc(spaces[1], func(b numfield.Matrix) bool { return overlap(ctx, a, b, r) > 1-slack }); at >= 0 {
			matched = append(matched, [2]numfield.Matrix{a, spaces[1][at]})
		}
	}
	slices.SortStableFunc(matched, func(a, b [2]numfield.Matrix) int { return b[0].Rows() - a[0].Rows() })
	return matched
}

// speed measures how fast a turns a subspace. Pinning the slowest first keeps
// the other angles multiples of the pinned one.
func (a algebra) speed(ctx context.Context, space numfield.Matrix) (sum float64) {
	basis := orthonormal(ctx, space)
	for _, s := range orthonormal(ctx, a.basis) {
		for _, v := range basis {
			for i := range a.n {
				sum += math.Pow(floats.Dot(s[i*a.n:][:a.n], v), 2)
			}
		}
	}
	return math.Round(1e6 * sum / float64(space.Rows()))
}

// slack is how far a cosine may be from 1, or from 0, in a solution in float64.
const slack = 1e-6

// newGauge returns a gauge that the solution r can be moved into. spaces are
// invariant subspaces of f and of g over their field, which sum to everything.
//
// Each round holds something of f's and of g's together, and goes on with the
// symmetries that keep it, until none are left.
func newGauge(ctx context.Context, sides [2]algebra, spaces [2][]numfield.Matrix, r []float64, budget *effort.Budget) (g gauge) {
	for sides[0].dimension() > 0 && sides[0].dimension() == sides[1].dimension() {
		if !budget.Afford(roundCost(sides)) {
			return gauge{loose: true}
		}
		for i := range spaces {
			spaces[i] = sides[i].pieces(ctx, spaces[i])
		}
		held, hold := g.next(ctx, sides, spaces, r)
		if len(g.pins) > 0 {
			last := g.pins[len(g.pins)-1]
			if last.p.IsZero() {
				return gauge{loose: true}
			}
			r = last.move(ctx, r, 1)
		}
		for i := range sides {
			sides[i] = hold(sides[i], ctx, held[i])
		}
	}
	return g
}

// roundCost returns the work of one round. Each pin lengthens the numbers, and the
// exact linear algebra is quadratic in that.
func roundCost(sides [2]algebra) float64 {
	a := sides[0]
	words := (integer.Words(max(a.basis.Height(), sides[1].basis.Height())) + 1) * float64(a.field.Degree())
	return 30 * math.Pow(float64(a.n), 4) * float64(min(a.dimension(), 6)) * words * words
}

// A holder returns the part of an algebra that keeps what is held.
type holder func(a algebra, ctx context.Context, held numfield.Matrix) algebra

// next adds the condition that keeps the field of R smallest, and returns what it holds.
func (g *gauge) next(ctx context.Context, sides [2]algebra, spaces [2][]numfield.Matrix, r []float64) (held [2]numfield.Matrix, hold holder) {
	a := sides[0]
	spheres := slices.DeleteFunc(match(ctx, spaces, r), func(m [2]numfield.Matrix) bool { return !a.isTransitive(ctx, m[0]) })

	// A subspace that turns freely needs no condition, but only the first can be completed by reflections.
	round := slices.IndexFunc(spheres, func(m [2]numfield.Matrix) bool { return a.isRound(ctx, m[0]) })
	if round >= 0 && g.free.Rows() == 0 && g.pins == nil {
		g.image, g.free = spheres[round][0], spheres[round][1]
		return spheres[round], algebra.fixing
	}
	// Where the orbits are spheres, any vector can be sent to any direction.
	if len(spheres) > 0 {
		slowest := slices.MinFunc(spheres, func(x, y [2]numfield.Matrix) int { return cmp.Compare(a.speed(ctx, x[0]), a.speed(ctx, y[0])) })
		held[0], held[1] = isometry.Pair(ctx, slowest[0], slowest[1])
		g.pins = append(g.pins, pin{moves: a, p: held[0].T().Mul(ctx, held[1])})
		return held, algebra.fixing
	}
	// So can any element of an ideal of rotations of 3-space.
	if spins := match(ctx, [2][]numfield.Matrix{a.spins(ctx), sides[1].spins(ctx)}, r); len(spins) > 0 {
		s, t := isometry.Pair(ctx, spins[0][0], spins[0][1])
		held = [2]numfield.Matrix{s.Shaped(a.n, a.n), t.Shaped(a.n, a.n)}
		g.pins = append(g.pins, pin{a, held[0], held[1]})
		return held, algebra.commuting
	}
	held, g.loose = anyVectors(ctx, a, spaces, r), true
	g.pins = append(g.pins, pin{moves: a, p: held[0].T().Mul(ctx, held[1])})
	return held, algebra.fixing
}

// anyVectors returns short vectors of f's and of g's whose pin stops all that is left of a.
func anyVectors(ctx context.Context, a algebra, spaces [2][]numfield.Matrix, r []float64) (held [2]numfield.Matrix) {
	held = [2]numfield.Matrix{numfield.Zero(0, a.n), numfield.Zero(0, a.n)}
	bySpeed := func(x, y numfield.Matrix) int { return cmp.Compare(a.speed(ctx, x), a.speed(ctx, y)) }
	for _, space := range slices.SortedStableFunc(slices.Values(spaces[0]), bySpeed) {
		other := slices.MaxFunc(spaces[1], func(x, y numfield.Matrix) int {
			return cmp.Compare(overlap(ctx, space, x, r), overlap(ctx, space, y, r))
		})
		for i := range space.Rows() {
			rest := a.fixing(ctx, space.Row(i))
			if rest.dimension() == a.dimension() {
				continue
			}
			weights := zmat.New(1, other.Rows())
			for j := range weights.A {
				weights.A[j].SetInt64(int64((i+1)*(j+1)*(i+j+1)%5 - 1)) // small, and unlike from row to row
			}
			a = rest
			held[0] = numfield.Stack(a.n, held[0], space.Row(i))
			held[1] = numfield.Stack(a.n, held[1], numfield.Integral(weights).Mul(ctx, other))
		}
	}
	return held
}

// fix moves a solution into the gauge, with random signs, or returns nil if it
// maps the subspaces otherwise.
func (g gauge) fix(ctx context.Context, r []float64, random *rand.Rand) []float64 {
	if g.free.Rows() > 0 && overlap(ctx, g.image, g.free, r) < 1-slack {
		return nil
	}
	for _, p := range g.pins {
		r = p.move(ctx, r, float64(1-2*random.IntN(2)))
		if !numeric.IsFinite(r) || math.Abs(floats.Dot(p.gradient(ctx)(r), r)) < slack {
			return nil
		}
	}
	return r
}

// equations returns what a pinned R satisfies.
func (g gauge) equations(ctx context.Context) (out []numeric.Pin) {
	for _, p := range g.pins {
		for i := range p.moves.dimension() {
			e := p.moves.at(i).Mul(ctx, p.p)
			if p.q.Rows() > 0 {
				e = e.Sub(e.T())
			}
			if !e.IsZero() {
				out = append(out, numeric.Pin{Left: e.Primitive(), Right: p.q})
			}
		}
	}
	return out
}

// projector returns the projection along the free subspace.
func (g gauge) projector(ctx context.Context, n int) numfield.Matrix {
	if g.free.Rows() == 0 {
		return numfield.Identity(n)
	}
	dual, _ := g.free.Mul(ctx, g.free.T()).Solve(ctx, g.free)
	return numfield.Identity(n).Sub(g.free.T().Mul(ctx, dual))
}
