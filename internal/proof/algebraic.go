package proof

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// checkField tests that f is a field and that its interval names one real root.
func checkField(ctx context.Context, f numfield.Field, limits limit.Set) error {
	m := f.Minpoly
	limit.Charge(ctx, fieldCost(m, f.Lo, f.Hi), 0)
	if m.SquareFree(ctx).Degree() != m.Degree() || len(m.Factor(ctx)) != 1 {
		return errors.New("the minimal polynomial is reducible")
	}
	if f.Lo.Cmp(f.Hi) < 0 {
		count := m.Descartes(f.Lo, f.Hi)
		if count > 1 {
			chain := m.Sturm(ctx)
			count = chain.Above(f.Lo) - chain.Above(f.Hi)
		}
		if count == 1 {
			return nil
		}
	}
	return errors.New("the interval does not hold exactly one root of the minimal polynomial")
}

// A quotient is R = N(t)/w(t), with integer coefficients and w(t) ≠ 0.
type quotient struct {
	numerators []zmat.Matrix
	w          zpoly.Poly
}

// smallQuotient writes R over its denominator or over a multiple of m'(t),
// which clears the index of Z[t] and so often has far shorter numbers.
func smallQuotient(ctx context.Context, r numfield.Matrix) quotient {
	derivative := r.Field.Minpoly.Derivative()
	other := r.Scale(ctx, root.Residue{Num: derivative, Den: integer.One})
	if other.Height() < r.Height() {
		return quotient{other.Powers, derivative.Scale(other.Den)}
	}
	return quotient{r.Powers, zpoly.Of(r.Den)}
}

func checkAlgebraic(ctx context.Context, p *Pair, r numfield.Matrix) error {
	minpoly := r.Field.Minpoly
	if p.N() == 0 {
		return errors.New("a matrix with no entries has no field")
	}
	if err := checkField(ctx, r.Field, p.Limits); err != nil {
		return err
	}
	s, sides := p.Dense(ctx)
	f, g, degree := sides[0], sides[1], minpoly.Degree()
	for k, part := range f.Parts {
		if (part == nil) != (g.Parts[k] == nil) {
			return errNotImage
		}
	}
	limit.Charge(ctx, float64(s.N*s.N)*float64(degree*degree)*(float64(r.Height())/64+8)*(float64(integer.MaxBits(minpoly))/64+8), 0)
	q := smallQuotient(ctx, r)
	// rowBits bounds w and the absolute sum of a row of N, at every complex root.
	height := integer.MaxBits(q.w)
	for _, power := range q.numerators {
		height = max(height, integer.MaxBits(power.A))
	}
	rowBits := float64(height + bits.Len(uint(s.N*degree)) + (degree-1)*max(0, minpoly.RootBits()))
	evaluate := float64(s.N*s.N*degree) * float64(height/64+1)

	orthogonal := identity{minpoly, 2, 2*rowBits + 1, evaluate, math.Pow(float64(s.N), 3), s.N * s.N}
	if !orthogonal.holds(ctx, p.Limits, q, func(field *modular.Field) sampler {
		return func(n modular.Matrix, w uint64) (values []uint64) {
			for i, row := range n {
				for _, other := range n[:i] {
					values = append(values, field.Dot(row, other))
				}
				values = append(values, field.Sub(field.Dot(row, row), field.Mul(w, w)))
			}
			return values
		}
	}) {
		return errNotOrthogonal
	}

	// In degree k the claim is b·F(Nx) = a·wᵏ·G, for f = F/a and g = G/b.
	size := max(g.Den.BitLen()+f.Parts.Height(), f.Den.BitLen()+g.Parts.Height()) + bits.Len(uint(f.Parts.Terms())) + 1
	image := identity{minpoly, s.D, float64(size) + float64(s.D)*rowBits, evaluate + float64(g.Parts.Terms())*float64(size/64), s.PartsCost(f.Parts), f.Parts.Terms()}
	if !image.holds(ctx, p.Limits, q, func(field *modular.Field) sampler {
		left, right := f.Mod(field), g.Mod(field)
		if left == nil || right == nil {
			return nil
		}
		return func(n modular.Matrix, w uint64) []uint64 {
			parts := make([][]uint64, len(left))
			for k := range left {
				parts[k] = slices.Clone(left[k])
			}
			if !s.ActMod(ctx, field, parts, n) {
				return nil
			}
			values := make([]uint64, 0, f.Parts.Terms())
			for k, part := range parts {
				field.AddScaled(part, field.Sub(0, field.Pow(w, uint64(k))), right[k])
				values = append(values, part...)
			}
			return values
		}
	}) {
		return errNotImage
	}
	return nil
}

// An identity says that some integer polynomials e(t), of degree at most order
// in N(t) and w(t), vanish at the root.
type identity struct {
	minpoly     zpoly.Poly
	order       int
	size        float64 // |e| < 2^size at every complex root
	setup, each float64 // word operations for a prime, and for a point
	values      int
}

// A sampler returns the e, up to one unit, for values of N and w, or nil to decline the point.
type sampler func(n modular.Matrix, w uint64) []uint64

// holds tests that the minimal polynomial m divides each e modulo many primes.
//
// Let a lead m, and E bound the degree of e. Then a^E·e(t) = r(t) for an integer
// polynomial r of degree below D = deg m, and the product P of the primes divides r.
// So a^D·r(t)/P is an algebraic integer whose conjugates are all below
// a^(E+D)·2^size/P. If that is at most 1, the integer is zero.
func (id identity) holds(ctx context.Context, limits limit.Set, q quotient, sample func(*modular.Field) sampler) bool {
	degree, n := id.minpoly.Degree(), q.numerators[0].Rows
	count := id.order*(degree-1) + 1
	size := id.size + float64(count+degree)*float64(new(big.Int).Sub(id.minpoly.Lead(), integer.One).BitLen())
	cost := id.setup + float64(count)*(id.each+float64(count)+float64(degree)*float64(id.values+n*n))
	ctx = limit.PerCore(ctx, float64(count)*float64(id.values))
	return holdsModulo(ctx, size, cost, limits, func(f *modular.Field) (holds, declined bool) {
		ring, m, w, at := fpoly.Ring{F: f}, id.minpoly.Mod(f), q.w.Mod(f), sample(f)
		if at == nil || len(m) != len(id.minpoly) {
			return false, true
		}
		powers := make([][]uint64, len(q.numerators))
		for k, power := range q.numerators {
			powers[k] = f.Reducer().Ints(power.A)
		}
		var points, weights []uint64
		var samples [][]uint64
		// det N(t) and m(t) have at most (n+1)·D roots, unless the prime divides det N.
		for i := 1; len(points) < count; i++ {
			if task.Check(ctx); i > count+(n+1)*degree {
				return false, true
			}
			t, entries := f.Uint(uint64(i)), make([]uint64, n*n)
			for k, x := 0, f.One; k < len(powers); k, x = k+1, f.Mul(x, t) {
				f.AddScaled(entries, x, powers[k])
			}
			if weight := ring.At(m, t); weight != 0 {
				if values := at(modular.Shape(entries, n, n), ring.At(w, t)); values != nil {
					points, weights, samples = append(points, t), append(weights, weight), append(samples, values)
				}
			}
		}
		return divides(f, degree, points, weights, samples), false
	})
}

// divides reports whether m, of the given degree and with the values weights at
// the points, divides the polynomials that interpolate each column of samples.
func divides(f *modular.Field, degree int, points, weights []uint64, samples [][]uint64) bool {
	// It does when e/m is interpolated by a polynomial of degree at most E - D,
	// that is, when the top divided difference of tʲ·e/m is zero for each j < D.
	for i, t := range points {
		for j, other := range points {
			if j != i {
				weights[i] = f.Mul(weights[i], f.Sub(t, other))
			}
		}
	}
	f.InvertAll(weights)
	rows := modular.NewMatrix(degree, len(points))
	for _, row := range rows {
		copy(row, weights)
		for i, t := range points {
			weights[i] = f.Mul(weights[i], t)
		}
	}
	column := make([]uint64, len(points))
	for c := range samples[0] {
		for i := range column {
			column[i] = samples[i][c]
		}
		for _, row := range rows {
			if f.Dot(row, column) != 0 {
				return false
			}
		}
	}
	return true
}

// fieldCost returns the work of counting the roots of m between lo and hi. Descartes's
// rule shifts m to the interval: D² steps, on numbers that grow to D times the length of the ends.
func fieldCost(m zpoly.Poly, lo, hi *big.Rat) float64 {
	ends := lo.Num().BitLen() + hi.Num().BitLen() + lo.Denom().BitLen() + hi.Denom().BitLen()
	descartes := 4 * float64(len(m)) * m.ValueCost(ends)
	// Factoring has no sharp bound. This power of the degree covers what has been measured.
	factoring := math.Pow(float64(m.Degree()), 3.6) * math.Pow(integer.Words(integer.MaxBits(m)+ends), 1.6)
	return max(descartes, factoring)
}
