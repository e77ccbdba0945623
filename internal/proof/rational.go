package proof

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// checkRational checks a rational R = M/q.
func checkRational(ctx context.Context, p *Pair, r numfield.Matrix) error {
	m, q := r.Powers[0], r.Den
	if !isOrthogonal(ctx, m, q, p.Limits) {
		return errNotOrthogonal
	}
	// No entry of an orthogonal matrix is above 1, so only the identity has the trace n.
	n := big.NewInt(int64(m.Rows))
	isIdentity := m.Trace().Cmp(integer.Mul(q, n)) == 0
	if isIdentity {
		if !p.Same() {
			return errNotImage
		}
		return nil
	}

	s, sides := p.Dense(ctx)
	f, g := sides[0], sides[1]
	if denominatorBits(f) > denominatorBits(g) {
		// g(Rᵀx) = f(x) is the same claim, with smaller numbers.
		f, g = g, f
		m = m.T()
	}
	powerBits := float64(s.D) * float64(q.BitLen()) // of qᵏ
	task.Require(checkIntermediate(powerBits, p.Limits))
	var claims []rationalClaim
	size := 0.0
	for i := range f {
		for _, claim := range rationalClaims(ctx, f[i], g[i], q) {
			claims = append(claims, claim)
			size = max(size, claim.differenceBits(s.N, q))
		}
	}

	ctx = limit.PerCore(ctx, wordsPerTerm*float64(f.Terms()))
	cost := float64(p.Field.Degree())*s.ListCost(f) + g.ModCost()
	if !holdExactly(ctx, s, m, claims, size, cost) {
		return errNotImage
	}
	return nil
}

// wordsPerTerm allows for the arrays that one core holds while it acts on a form modulo a prime.
const wordsPerTerm = 3

// holdExactly reports whether claims about an invertible M hold, given that their sides differ
// by less than 2^size. cost is that of one prime.
func holdExactly(ctx context.Context, s *dense.Space, m zmat.Matrix, claims []rationalClaim, size, cost float64) bool {
	if held, decided := holdsInLanes(ctx, s, m, claims, size, cost); decided {
		return held
	}
	return holdsModulo(ctx, size, cost, s.Limits, func(field *modular.Field) outcome {
		action, invertible := s.ActionMod(ctx, field, m.Mod(field))
		if !invertible {
			return declined // the prime divides the determinant
		}
		isFalse := func(c rationalClaim) bool { return !c.holdsIn(ctx, field, action) }
		return outcomeOf(!slices.ContainsFunc(claims, isFalse))
	})
}

// denominatorBits returns the length of the longest denominator of some forms.
func denominatorBits(forms dense.List) (size int) {
	for _, f := range forms {
		size = max(size, f.Coefs.Den.BitLen())
	}
	return size
}

// isOrthogonal reports whether M·Mᵀ = q²·I.
func isOrthogonal(ctx context.Context, m zmat.Matrix, q *big.Int, limits limit.Set) bool {
	square := integer.Mul(q, q)
	size := orthogonalityBits(m, square)
	// For each prime, an entry of M is reduced and then takes part in n products.
	entryWords := size / 2 / 64
	cost := float64(len(m.A)) * (float64(m.Rows) + entryWords)
	return holdsModulo(ctx, size, cost, limits, func(f *modular.Field) outcome {
		return outcomeOf(f.IsOrthogonal(m.Mod(f), f.Reducer().Int(square)))
	})
}

// orthogonalityBits returns e such that every entry of M·Mᵀ - square·I is below 2^e.
func orthogonalityBits(m zmat.Matrix, square *big.Int) float64 {
	// An entry of M·Mᵀ is a sum of n products of two entries, so it is at most max|M|²·n.
	product := 2*integer.MaxBits(m.A) + bits.Len(uint(m.Rows))
	// A difference is at most twice the larger of its sides.
	return float64(max(product, square.BitLen()) + 1)
}

// A rationalClaim is u·F(Mx) = v·G, for integer forms F and G of one degree.
type rationalClaim struct {
	degree       int
	f, g         []big.Int
	u, v         *big.Int
	fBits, gBits int // of their longest coefficients
}

// rationalClaims returns the claims that make up f(Rx) = g(x), for two forms.
//
// With f = F/a, g = G/b and R = M/q, that is b·F(Mx) = a·qᵏ·G. If the coefficients
// are irrational, F and G are polynomials in the generator t. Its powers are
// independent over Q and R is rational, so the claim holds for each power alone.
func rationalClaims(ctx context.Context, f, g dense.Form, q *big.Int) (claims []rationalClaim) {
	u, v := coprimeFactors(ctx, g.Coefs.Den, f.Coefs.Den, q, f.Degree)
	for j := range max(len(f.Coefs.Powers), len(g.Coefs.Powers)) {
		c := rationalClaim{degree: f.Degree, f: coordinate(f, j), g: coordinate(g, j), u: u, v: v}
		c.fBits, c.gBits = integer.MaxBits(c.f), integer.MaxBits(c.g)
		claims = append(claims, c)
	}
	return claims
}

// coordinate returns the integer form that multiplies tʲ in the numerator of a form.
func coordinate(form dense.Form, j int) []big.Int {
	if j < len(form.Coefs.Powers) {
		return form.Coefs.Powers[j].A
	}
	return make([]big.Int, form.Coefs.Cols())
}

// coprimeFactors returns b and a·qᵏ, divided by their greatest common divisor.
// That is nearly all of b as a rule, and so halves the number of primes.
func coprimeFactors(ctx context.Context, b, a, q *big.Int, k int) (u, v *big.Int) {
	size := float64(a.BitLen()) + float64(k)*float64(q.BitLen())
	limit.Charge(ctx, integer.MulCost(size, size)+integer.GCDCost(float64(b.BitLen()), size), 0)
	v = integer.Mul(a, integer.Pow(q, k))
	common := new(big.Int).GCD(nil, nil, b, v)
	return new(big.Int).Quo(b, common), v.Quo(v, common)
}

// differenceBits returns e such that every coefficient of u·F(Mx) - v·G is below 2^e,
// given that M/q is orthogonal.
//
// An orthogonal map keeps Bombieri's norm, which is at most √N·max|F| for N monomials.
// A coefficient is at most √(k!/α!) ≤ √(nᵏ) times that norm. So one of F(Mx) is at
// most qᵏ·√(nᵏ·N)·max|F|.
func (c rationalClaim) differenceBits(n int, q *big.Int) float64 {
	powerBits := integer.Pow(q, c.degree).BitLen()                          // qᵏ
	multinomialBits := integer.Pow(big.NewInt(int64(n)), c.degree).BitLen() // nᵏ
	countBits := bits.Len(uint(len(c.f)))                                   // N
	spreadBits := (multinomialBits + countBits + 1) / 2                     // √(nᵏ·N), rounded up

	left := c.u.BitLen() + powerBits + spreadBits + c.fBits // |u|·qᵏ·√(nᵏ·N)·max|F|
	right := c.v.BitLen() + c.gBits                         // |v|·max|G|
	return float64(max(left, right) + 1)                    // their sum is at most twice the larger
}

// holdsIn tests the claim modulo a prime.
func (c rationalClaim) holdsIn(ctx context.Context, field *modular.Field, action dense.Action[uint64]) bool {
	reduce := field.Reducer()
	u, v := reduce.Int(c.u), reduce.Int(c.v)
	image := action.Apply(ctx, c.degree, reduce.Ints(c.f))
	for i, x := range image {
		if field.Mul(u, x) != field.Mul(v, reduce.Int(&c.g[i])) {
			return false
		}
	}
	return true
}
