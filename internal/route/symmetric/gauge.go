package symmetric

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// A gauge picks finitely many of the solutions that a continuous symmetry of f
// gives, by rational conditions, so that they are algebraic and of low degree.
type gauge struct {
	// free is a subspace of g's that may be turned at will, and image the one of
	// f's that it goes to. The search ignores R there.
	free, image zmat.Matrix
	pins        []pin
	// loose is set if the pinned solutions are no coset, so that they do not generate each other.
	loose bool
}

// A pin makes ⟨P,R⟩ stationary, or ⟨P, R·Q·Rᵀ⟩ if it has a Q, as R moves by the
// symmetries that earlier pins left.
type pin struct {
	moves algebra
	p, q  zmat.Matrix
}

// overlap returns the mean squared cosine between the subspace a and R·b. If their
// vectors are matrices, R acts on both sides.
func overlap(a, b zmat.Matrix, r []float64) (sum float64) {
	n, left := a.Cols, orthonormal(a)
	for _, w := range orthonormal(b) {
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
	return sum / float64(max(a.Rows, b.Rows))
}

// match returns the pairs of subspaces that R maps to each other, the largest first.
func match(spaces [2][]zmat.Matrix, r []float64) (matched [][2]zmat.Matrix) {
	for _, a := range spaces[0] {
		if at := slices.IndexFunc(spaces[1], func(b zmat.Matrix) bool { return overlap(a, b, r) > 1-1e-6 }); at >= 0 {
			matched = append(matched, [2]zmat.Matrix{a, spaces[1][at]})
		}
	}
	slices.SortStableFunc(matched, func(a, b [2]zmat.Matrix) int { return b[0].Rows - a[0].Rows })
	return matched
}

// speed measures how fast a turns a subspace. Pinning the slowest first keeps
// the other angles multiples of the pinned one.
func (a algebra) speed(space zmat.Matrix) (sum float64) {
	basis := orthonormal(space)
	for _, s := range a.floats() {
		for _, v := range basis {
			for i := range a.n {
				sum += math.Pow(floats.Dot(s[i*a.n:][:a.n], v), 2)
			}
		}
	}
	return math.Round(1e6 * sum / float64(space.Rows))
}

// newGauge returns a gauge that the solution r can be moved into. spaces are
// rational invariant subspaces of f and of g, which sum to everything.
func newGauge(ctx context.Context, sides [2]algebra, spaces [2][]zmat.Matrix, r []float64, budget *effort.Budget) (g gauge) {
	n := sides[0].n
	for sides[0].dimension() > 0 && sides[0].dimension() == sides[1].dimension() {
		// Each pin lengthens the numbers, and the exact linear algebra is quadratic in that.
		words := float64(max(integer.MaxBits(sides[0].basis.A), integer.MaxBits(sides[1].basis.A)))/64 + 2
		if !budget.Afford(30 * math.Pow(float64(n), 4) * float64(min(sides[0].dimension(), 6)) * words * words) {
			return gauge{loose: true}
		}
		for i := range spaces {
			spaces[i] = sides[i].pieces(ctx, spaces[i])
		}
		spheres := slices.DeleteFunc(match(spaces, r), func(m [2]zmat.Matrix) bool { return !sides[0].isTransitive(ctx, m[0]) })
		hold := algebra.fixing
		var held [2]zmat.Matrix
		if at := slices.IndexFunc(spheres, func(m [2]zmat.Matrix) bool { return sides[0].isRound(ctx, m[0]) }); at >= 0 && g.free.Rows == 0 && g.pins == nil {
			held = spheres[at]
			g.image, g.free = held[0], held[1]
		} else if len(spheres) > 0 {
			slowest := slices.MinFunc(spheres, func(a, b [2]zmat.Matrix) int { return cmp.Compare(sides[0].speed(a[0]), sides[0].speed(b[0])) })
			u, w := isometry.Pair(ctx, slowest[0], slowest[1])
			held = [2]zmat.Matrix{zmat.Of(1, n, u), zmat.Of(1, n, w)}
			g.pins = append(g.pins, pin{moves: sides[0], p: held[0].T().Mul(ctx, held[1])})
		} else if spins := match([2][]zmat.Matrix{sides[0].spins(ctx), sides[1].spins(ctx)}, r); len(spins) > 0 {
			s, t := isometry.Pair(ctx, spins[0][0], spins[0][1])
			held, hold = [2]zmat.Matrix{zmat.Of(n, n, s), zmat.Of(n, n, t)}, algebra.commuting
			g.pins = append(g.pins, pin{sides[0], held[0], held[1]})
		} else {
			held, g.loose = anyVectors(ctx, sides[0], spaces, r), true
			g.pins = append(g.pins, pin{moves: sides[0], p: held[0].T().Mul(ctx, held[1])})
		}
		if len(g.pins) > 0 && g.pins[len(g.pins)-1].p.IsZero() {
			return gauge{loose: true}
		} else if len(g.pins) > 0 {
			r = g.pins[len(g.pins)-1].move(r, 1)
		}
		for i := range sides {
			sides[i] = hold(sides[i], ctx, held[i])
		}
	}
	return g
}

// anyVectors returns short vectors of f's and of g's whose pin stops all that is left of a.
func anyVectors(ctx context.Context, a algebra, spaces [2][]zmat.Matrix, r []float64) (held [2]zmat.Matrix) {
	held = [2]zmat.Matrix{zmat.New(0, a.n), zmat.New(0, a.n)}
	for _, space := range slices.SortedStableFunc(slices.Values(spaces[0]), func(x, y zmat.Matrix) int { return cmp.Compare(a.speed(x), a.speed(y)) }) {
		other := slices.MaxFunc(spaces[1], func(x, y zmat.Matrix) int { return cmp.Compare(overlap(space, x, r), overlap(space, y, r)) })
		for i, u := range space.AllRows() {
			row := zmat.Of(1, a.n, u)
			if rest := a.fixing(ctx, row); rest.dimension() < a.dimension() {
				w := zmat.New(1, a.n)
				for j, v := range other.AllRows() {
					w = w.Add(zmat.Of(1, a.n, v).Scale(big.NewInt(int64((i+1)*(j+1)*(i+j+1)%5 - 1))))
				}
				a, held = rest, [2]zmat.Matrix{held[0].Over(row), held[1].Over(w)}
			}
		}
	}
	return held
}

// gradient returns the direction in which the pin's function grows at R, scaled
// so that the function is at most 1.
func (p pin) gradient(r []float64) []float64 {
	unit := func(m zmat.Matrix) []float64 { return orthonormal(zmat.Of(1, len(m.A), m.A))[0] }
	if p.q.Rows == 0 {
		return unit(p.p)
	}
	return numeric.Mul(unit(p.p), r, numeric.T(unit(p.q)))
}

// move returns r moved by the pin's symmetries to a maximum of sign times its function.
func (p pin) move(r []float64, sign float64) []float64 {
	basis, length := p.moves.floats(), 1.0
	var last []float64
	for step := range 1000 {
		pull, s := numeric.Mul(p.gradient(r), numeric.T(r)), make([]float64, len(r))
		for _, b := range basis {
			slope := sign * floats.Dot(b, pull)
			if step == 0 {
				slope += 0.1 // off a minimum
			}
			floats.AddScaled(s, slope, b)
		}
		size := floats.Norm(s, 2)
		if size < 1e-14 {
			break
		}
		// Lengthen the steps while they point the same way, and shorten them when they swing.
		if last != nil && floats.Dot(s, last) > 0 {
			length *= 1.2
		} else if last != nil {
			length /= 2
		}
		length, last = min(length, 0.5/size), s
		r = numeric.Mul(numeric.Exp(floats.ScaleTo(pull, length, s)), r)
	}
	return r
}

// fix moves a solution into the gauge, with random signs, or returns nil if it
// maps the subspaces otherwise.
func (g gauge) fix(r []float64, random *rand.Rand) []float64 {
	if g.free.Rows > 0 && overlap(g.image, g.free, r) < 1-1e-6 {
		return nil
	}
	for _, p := range g.pins {
		r = p.move(r, float64(1-2*random.IntN(2)))
		if !numeric.IsFinite(r) || math.Abs(floats.Dot(p.gradient(r), r)) < 1e-6 {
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
			if p.q.Rows > 0 {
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
func (g gauge) projector(ctx context.Context, n int) *zmat.Fraction {
	if g.free.Rows == 0 {
		return zmat.NewFraction(zmat.Scalar(n, integer.One), integer.One)
	}
	x, den, _ := g.free.Mul(ctx, g.free.T()).Solve(ctx, g.free)
	return zmat.NewFraction(zmat.Scalar(n, den).Sub(g.free.T().Mul(ctx, x)), den)
}
