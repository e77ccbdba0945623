package search

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/certify/internal/isometry"
	"github.com/orthocert/orthocert/certify/internal/numeric"
	"github.com/orthocert/orthocert/internal/ratio"
	"github.com/orthocert/orthocert/internal/zmat"
)

// A gauge picks finitely many of the solutions that a continuous symmetry of f
// gives, by rational conditions, so that they are algebraic and of low degree.
type gauge struct {
	// free is a subspace of g's that may be turned at will, and image the one of
	// f's that it goes to. The search ignores R there.
	free, image zmat.Matrix
	pins        []pin
}

// A pin makes ⟨P,R⟩ stationary as R moves by the symmetries that earlier pins left.
type pin struct {
	moves algebra
	p     zmat.Matrix
}

// overlap returns the mean squared cosine between the subspace a and R·b.
func overlap(a, b zmat.Matrix, r []float64) (sum float64) {
	n, left := a.Cols, orthonormal(a)
	for _, w := range orthonormal(b) {
		image := make([]float64, n)
		for i := range image {
			image[i] = floats.Dot(r[i*n:][:n], w)
		}
		for _, u := range left {
			sum += math.Pow(floats.Dot(u, image), 2)
		}
	}
	return sum / float64(max(a.Rows, b.Rows))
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
func newGauge(ctx context.Context, sides [2]algebra, spaces [2][]zmat.Matrix, r []float64) (g gauge) {
	for sides[0].dimension() > 0 && sides[0].dimension() == sides[1].dimension() {
		for i := range spaces {
			spaces[i] = sides[i].pieces(ctx, spaces[i])
		}
		var matched [][2]zmat.Matrix
		for _, a := range spaces[0] {
			if at := slices.IndexFunc(spaces[1], func(b zmat.Matrix) bool { return overlap(a, b, r) > 1-1e-6 }); at >= 0 && sides[0].isTransitive(ctx, a) {
				matched = append(matched, [2]zmat.Matrix{a, spaces[1][at]})
			}
		}
		slices.SortStableFunc(matched, func(a, b [2]zmat.Matrix) int { return b[0].Rows - a[0].Rows })
		var held [2]zmat.Matrix
		if at := slices.IndexFunc(matched, func(m [2]zmat.Matrix) bool { return sides[0].isRound(ctx, m[0]) }); at >= 0 && g.free.Rows == 0 && g.pins == nil {
			held = matched[at]
			g.image, g.free = held[0], held[1]
		} else {
			if len(matched) > 0 {
				slowest := slices.MinFunc(matched, func(a, b [2]zmat.Matrix) int { return cmp.Compare(sides[0].speed(a[0]), sides[0].speed(b[0])) })
				u, w := isometry.Pair(ctx, slowest[0], slowest[1])
				held = [2]zmat.Matrix{zmat.Of(1, len(u), u), zmat.Of(1, len(w), w)}
			} else {
				held = anyVectors(ctx, sides[0], spaces, r)
			}
			g.pins = append(g.pins, pin{sides[0], held[0].T().Mul(ctx, held[1])})
			r = g.pins[len(g.pins)-1].move(r, 1)
		}
		for i := range sides {
			sides[i] = sides[i].fixing(ctx, held[i])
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

// move returns r moved by the pin's symmetries to a maximum of sign·⟨P,R⟩.
func (p pin) move(r []float64, sign float64) []float64 {
	basis, target := p.moves.floats(), p.p.Floats(-ratio.MaxBits(p.p.A))
	floats.Scale(sign/floats.Norm(target, 2), target)
	length := 1.0
	var last []float64
	for step := range 3000 {
		pull, s := numeric.Mul(target, numeric.T(r)), make([]float64, len(r))
		for _, b := range basis {
			slope := floats.Dot(b, pull)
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
		if target := p.p.Floats(-ratio.MaxBits(p.p.A)); !numeric.IsFinite(r) || math.Abs(floats.Dot(target, r)) < 1e-6 {
			return nil
		}
	}
	return r
}

// equations returns the matrices that are orthogonal to a pinned R.
func (g gauge) equations(ctx context.Context) (out []zmat.Matrix) {
	for _, p := range g.pins {
		for i := range p.moves.dimension() {
			if e := p.moves.at(i).Mul(ctx, p.p).Primitive(); !e.IsZero() {
				out = append(out, e)
			}
		}
	}
	return out
}

// projector returns the projection along the free subspace.
func (g gauge) projector(ctx context.Context, n int) *zmat.Fraction {
	if g.free.Rows == 0 {
		return zmat.NewFraction(zmat.Scalar(n, ratio.One), ratio.One)
	}
	x, den, _ := g.free.Mul(ctx, g.free.T()).Solve(ctx, g.free)
	return zmat.NewFraction(zmat.Scalar(n, den).Sub(g.free.T().Mul(ctx, x)), den)
}
