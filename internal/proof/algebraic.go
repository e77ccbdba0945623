package proof

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// checkAlgebraic checks an R over a number field L = Q(t).
func checkAlgebraic(ctx context.Context, p *Pair, r numfield.Matrix) error {
	field := numfield.Join(r.Field, p.Field)
	// Factoring can take long, and most false guesses fail before it. This test needs only a ring.
	q := newQuotient(ctx, field, r.In(field))
	if !q.isOrthogonal(ctx, p.Limits) {
		return errNotOrthogonal
	}
	if err := p.checkField(ctx, field); err != nil {
		return err
	}
	s, sides := p.Dense(ctx)
	limit.Charge(ctx, float64(2*sides[0].Terms()+p.Field.Degree())*field.MulCost(p.Height()), 0)
	if !q.carries(ctx, s, sides[0].In(field), sides[1].In(field)) {
		return errNotImage
	}
	return nil
}

// A quotient is R = N(t)/(c·w(t)), for integer polynomials N and w, an integer c,
// and w(t) ≠ 0.
type quotient struct {
	field *numfield.Field
	n     numfield.Matrix // only its numerators count
	c     *big.Int
	w     zpoly.Poly
}

// newQuotient writes R with w = 1, or with w = m' for the minimal polynomial m. That
// clears the index of Z[t], and so often gives far shorter numbers.
func newQuotient(ctx context.Context, field *numfield.Field, r numfield.Matrix) quotient {
	derivative := field.Minpoly().Derivative()
	if cleared := r.Scale(ctx, field.Element(derivative, integer.One)); cleared.Height() < r.Height() && !cleared.IsZero() {
		return quotient{field, cleared, cleared.Den, derivative}
	}
	return quotient{field, r, r.Den, zpoly.Ints(1)}
}

// degree bounds the degree in t of N and w.
func (q quotient) degree() int { return max(len(q.n.Powers), len(q.w)) - 1 }

// valueBits returns e such that a polynomial of the given degree, with coefficients
// below 2^height, is below 2^e at every complex root of the minimal polynomial.
func valueBits(field *numfield.Field, degree, height int) float64 {
	terms := bits.Len(uint(degree)) // degree + 1 ≤ 2^terms
	return float64(height+terms) + float64(degree)*float64(max(0, field.Minpoly().RootBits()))
}

// rowBits returns e such that, at every complex root, the absolute values in a row of N sum to less than 2^e.
func (q quotient) rowBits() float64 {
	return valueBits(q.field, len(q.n.Powers)-1, q.n.Height()) + float64(bits.Len(uint(q.n.Rows())))
}

// wBits returns e such that |w| < 2^e at every complex root.
func (q quotient) wBits() float64 { return valueBits(q.field, q.w.Degree(), integer.MaxBits(q.w)) }

// orthogonality returns the identity N·Nᵀ = c²w²·I.
func (q quotient) orthogonality() identity {
	n := float64(q.n.Rows())
	size := 2*max(q.rowBits(), float64(q.c.BitLen())+q.wBits()) + 1
	return identity{field: q.field, degree: 2 * q.degree(), size: size, cost: n*n*n + q.n.ModCost(), count: n * n}
}

func (q quotient) isOrthogonal(ctx context.Context, limits limit.Set) bool {
	return q.orthogonality().holds(ctx, limits, func(place numfield.Place) (values []uint64) {
		rows, w := q.at(place)
		w = place.Mul(w, place.Reducer().Int(q.c))
		for i, row := range rows {
			for _, other := range rows[:i] {
				values = append(values, place.Dot(row, other))
			}
			values = append(values, place.Sub(place.Dot(row, row), place.Mul(w, w)))
		}
		return values
	})
}

// at returns N and w with a residue for t.
func (q quotient) at(place numfield.Place) (n modular.Matrix, w uint64) {
	n = modular.Shape(q.n.NumeratorsMod(place), q.n.Rows(), q.n.Cols())
	return n, fpoly.Ring{F: place.Field}.At(q.w.Mod(place.Field), place.T)
}

// An algebraicClaim is u·F(Nx) = v·wᵏ·G, for forms F and G of degree k whose
// coefficients are integer polynomials in t. It says f(Rx) = g(x) for f = F/a and
// g = G/b, if u/v is b/(a·cᵏ).
type algebraicClaim struct {
	f, g dense.Form
	u, v *big.Int
}

// bounds returns the degree in t of the difference of the claim's sides, and e such
// that each of its coefficients is below 2^e at every complex root.
func (q quotient) bounds(c algebraicClaim) (degree int, size float64) {
	k, f, g := c.f.Degree, c.f.Coefs, c.g.Coefs
	degree = k*q.degree() + max(len(f.Powers), len(g.Powers)) - 1

	// At a complex root R need not keep any norm. But a monomial becomes a product of
	// k rows, so the absolute coefficients of F(Nx) sum to at most those of F times 2^(k·rowBits).
	lengthBits := valueBits(q.field, len(f.Powers)-1, f.Height()) + float64(bits.Len(uint(f.Cols())))
	left := float64(c.u.BitLen()) + lengthBits + float64(k)*q.rowBits()
	right := float64(c.v.BitLen()) + float64(k)*q.wBits() + valueBits(q.field, len(g.Powers)-1, g.Height())
	return degree, max(left, right) + 1
}

// carries reports whether f(Rx) = g(x), for aligned lists that are written in t.
func (q quotient) carries(ctx context.Context, s *dense.Space, f, g dense.List) bool {
	id := identity{field: q.field, cost: s.ListCost(f) + g.ModCost() + q.n.ModCost(), count: float64(f.Terms())}
	id.spare = s.N * q.degree() // the roots of det N(t), which is not zero as R is orthogonal
	task.Require(limit.Check("number", float64(s.D)*float64(q.c.BitLen())/64, s.Limits.Number))
	claims := make([]algebraicClaim, len(f))
	for i := range claims {
		u, v := coprimeFactors(ctx, g[i].Coefs.Den, f[i].Coefs.Den, q.c, f[i].Degree)
		claims[i] = algebraicClaim{f[i], g[i], u, v}
		degree, size := q.bounds(claims[i])
		id.degree, id.size = max(id.degree, degree), max(id.size, size)
	}

	return id.holds(ctx, s.Limits, func(place numfield.Place) []uint64 {
		n, w := q.at(place)
		action, invertible := s.ActionMod(ctx, place.Field, n)
		if !invertible {
			return nil
		}
		values := make([]uint64, 0, f.Terms())
		for _, c := range claims {
			image := action.Apply(ctx, c.f.Degree, c.f.Coefs.NumeratorsMod(place))
			place.Scale(image, place.Reducer().Int(c.u))
			factor := place.Mul(place.Reducer().Int(c.v), place.Pow(w, uint64(c.f.Degree)))
			place.AddScaled(image, place.Sub(0, factor), c.g.Coefs.NumeratorsMod(place))
			values = append(values, image...)
		}
		return values
	})
}

// An identity says that some integer polynomials e vanish at the generator t of a field.
type identity struct {
	field  *numfield.Field
	degree int     // bounds the degree of each e
	size   float64 // |e| < 2^size at every complex root of the minimal polynomial

	cost, count float64 // the work of evaluating them all at one residue, and their number
	spare       int     // at how many residues they may be hard to evaluate
}

// primeBits returns how many bits the product P of the primes needs.
//
// Let the minimal polynomial m have degree D and leading coefficient a, and let E
// bound the degree of e. Then a^E·e(t) = r(t) for an integer polynomial r of degree
// below D. If m divides e modulo each prime, P divides r. So a^D·r(t)/P is an
// algebraic integer, and all its conjugates are below a^(E+D)·2^size/P. If that is
// at most 1, their product is an integer below 1, so e(t) = 0.
func (id identity) primeBits() float64 {
	leadBits := new(big.Int).Sub(id.field.Minpoly().Lead(), integer.One).BitLen() // a ≤ 2^leadBits
	return id.size + float64(id.degree+id.field.Degree())*float64(leadBits)
}

// holds tests the identity. values returns each e at a residue, or nil to refuse that residue.
func (id identity) holds(ctx context.Context, limits limit.Set, values func(numfield.Place) []uint64) bool {
	sampler := id.field.Sampler(ctx, id.degree, id.cost)
	points := float64(sampler.Points())
	cost := points * (id.cost + points + float64(id.field.Degree())*id.count)
	ctx = limit.PerCore(ctx, points*id.count)
	return holdsModulo(ctx, id.primeBits(), cost, limits, func(f *modular.Field) outcome {
		samples, ok := sampler.Sample(ctx, f, id.spare, values)
		if !ok {
			return declined
		}
		return outcomeOf(samples.AreZero())
	})
}
