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
	if !q.carries(ctx, s, sides[0].In(p.Field), sides[1].In(p.Field), q.basisOf(ctx, p.Field)) {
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
	cleared := r.Scale(ctx, field.Element(derivative, integer.One))
	isShorter := cleared.Height() < r.Height()
	if isShorter && !cleared.IsZero() {
		return quotient{field: field, n: cleared, c: cleared.Den, w: derivative}
	}
	return quotient{field: field, n: r, c: r.Den, w: zpoly.Ints(1)}
}

// basisOf returns a column of integer polynomials in t, for the powers of the generator of a field within Q(t).
// They are all times one number that is not zero. That keeps a claim, and like w it shortens them.
func (q quotient) basisOf(ctx context.Context, k *numfield.Field) numfield.Matrix {
	limit.Charge(ctx, float64(k.Degree())*q.field.MulCost(q.n.Height()), 0) // of writing them in t
	powers := k.Generator().Powers(ctx, k.Degree()).T().In(q.field)
	return newQuotient(ctx, q.field, powers).n
}

// degree bounds the degree in t of N and w.
func (q quotient) degree() int { return max(len(q.n.Powers), len(q.w)) - 1 }

// Below, |p| is the sum of the absolute coefficients of a polynomial. That of a product is at most |p|·|q|.

// sumBits returns e such that |p| < 2^e, if p has at most the given degree and its coefficients are below 2^height.
func sumBits(degree, height int) float64 {
	return float64(height + bits.Len(uint(degree))) // it has degree + 1 ≤ 2^Len terms
}

// rowBits returns e such that the |p| of the entries in a row of N sum to less than 2^e.
func (q quotient) rowBits() float64 {
	entryBits := sumBits(len(q.n.Powers)-1, q.n.Height())
	return entryBits + float64(bits.Len(uint(q.n.Rows()))) // a row has n entries
}

// wBits returns e such that |w| < 2^e.
func (q quotient) wBits() float64 { return sumBits(q.w.Degree(), integer.MaxBits(q.w)) }

// orthogonality returns the identity N·Nᵀ = c²w²·I.
func (q quotient) orthogonality() identity {
	// An entry of N·Nᵀ is at most the product of two rows' absolute sums, and |c²w²| is |c·w|².
	// Their difference is at most twice the larger.
	size := 2*max(q.rowBits(), float64(q.c.BitLen())+q.wBits()) + 1
	n := float64(q.n.Rows())
	return identity{
		field: q.field, degree: 2 * q.degree(), size: size,
		reducing: q.n.ModCost(), cost: n * n * (n + float64(len(q.n.Powers))), count: n * n,
	}
}

// isOrthogonal tests that identity. Both its sides are symmetric, so the lower triangle is enough.
func (q quotient) isOrthogonal(ctx context.Context, limits limit.Set) bool {
	return q.orthogonality().holds(ctx, limits, func(f *modular.Field) evaluator {
		image := q.mod(f)
		return func(place numfield.Place) (values []uint64) {
			rows, w := image.at(place.T)
			divisor := f.Mul(w, image.c)
			square := f.Mul(divisor, divisor)
			for i, row := range rows {
				for _, other := range rows[:i] {
					values = append(values, f.Dot(row, other))
				}
				values = append(values, f.Sub(f.Dot(row, row), square))
			}
			return values
		}
	})
}

// A quotientImage is a [quotient] modulo a prime.
type quotientImage struct {
	ring fpoly.Ring
	size int // the rows of N
	n    numfield.Residues
	c    uint64
	w    fpoly.Poly
}

func (q quotient) mod(f *modular.Field) quotientImage {
	return quotientImage{fpoly.Ring{F: f}, q.n.Rows(), q.n.Residues(f), f.Reducer().Int(q.c), q.w.Mod(f)}
}

// at returns N and w with a residue for t.
func (q quotientImage) at(t uint64) (n modular.Matrix, w uint64) {
	return modular.Shape(q.n.At(t), q.size, q.size), q.ring.At(q.w, t)
}

// An algebraicClaim is u·F(Nx) = v·wᵏ·G, for forms F and G of degree k whose coefficients
// are integer combinations of a basis. It says f(Rx) = g(x) for f = F/a and g = G/b, if u/v is b/(a·cᵏ).
type algebraicClaim struct {
	f, g dense.Form
	u, v *big.Int
}

// bounds returns the degree in t of the difference of the claim's sides, and e such
// that |p| < 2^e for its coefficient p of each monomial in x.
func (q quotient) bounds(c algebraicClaim, basis numfield.Matrix) (degree int, size float64) {
	k := c.f.Degree
	f, g := c.f.Coefs, c.g.Coefs
	// A term on either side is k entries of N, or wᵏ, times a coefficient of F or G.
	degree = k*q.degree() + len(basis.Powers) - 1
	basisBits := sumBits(len(basis.Powers)-1, basis.Height()) // the largest |p| in the basis

	// A monomial becomes a product of k rows, so the absolute coefficients of F(Nx), in x and
	// t, sum to at most those of F times 2^(k·rowBits).
	fBits := sumBits(len(f.Powers)-1, f.Height()) + basisBits           // max|F|
	lengthBits := fBits + float64(bits.Len(uint(f.Cols())))             // Σ|F| ≤ max|F|·(its number of terms)
	left := float64(c.u.BitLen()) + lengthBits + float64(k)*q.rowBits() // |u|·Σ|F|·(a row's sum)ᵏ

	gBits := sumBits(len(g.Powers)-1, g.Height()) + basisBits     // max|G|
	right := float64(c.v.BitLen()) + float64(k)*q.wBits() + gBits // |v|·|w|ᵏ·max|G|

	return degree, max(left, right) + 1 // their sum is at most twice the larger
}

// carries reports whether f(Rx) = g(x), for aligned lists over the field of a basis.
func (q quotient) carries(ctx context.Context, s *dense.Space, f, g dense.List, basis numfield.Matrix) bool {
	id := identity{
		field:    q.field,
		reducing: f.ModCost() + g.ModCost() + q.n.ModCost() + basis.ModCost(),
		cost:     s.ListCost(f) + float64((s.N*s.N+basis.Rows())*q.field.Degree()),
		count:    float64(f.Terms()),
		spare:    s.N * q.degree(), // the roots of det N(t), which is not zero as R is orthogonal
	}
	powerBits := float64(s.D) * float64(q.c.BitLen()) // of cᵏ
	task.Require(checkIntermediate(powerBits, s.Limits))
	claims := make([]algebraicClaim, len(f))
	for i := range claims {
		u, v := coprimeFactors(ctx, g[i].Coefs.Den, f[i].Coefs.Den, q.c, f[i].Degree)
		claims[i] = algebraicClaim{f[i], g[i], u, v}
		degree, size := q.bounds(claims[i], basis)
		id.degree = max(id.degree, degree)
		id.size = max(id.size, size)
		id.cost += float64(f[i].Coefs.Cols() * (len(f[i].Coefs.Powers) + len(g[i].Coefs.Powers)))
	}

	return id.holds(ctx, s.Limits, func(field *modular.Field) evaluator {
		image, basisImage := q.mod(field), basis.Residues(field)
		images := make([]claimImage, len(claims))
		for i, c := range claims {
			images[i] = c.mod(field)
		}
		return func(place numfield.Place) []uint64 {
			n, w := image.at(place.T)
			action, invertible := s.ActionMod(ctx, field, n)
			if !invertible {
				return nil
			}
			powers := basisImage.At(place.T)
			values := make([]uint64, 0, f.Terms())
			for _, c := range images {
				values = append(values, c.difference(ctx, field, action, w, powers)...)
			}
			return values
		}
	})
}

// A claimImage is an [algebraicClaim] modulo a prime.
type claimImage struct {
	degree int
	f, g   numfield.Residues
	u, v   uint64
}

func (c algebraicClaim) mod(field *modular.Field) claimImage {
	reducer := field.Reducer()
	return claimImage{c.f.Degree, c.f.Coefs.Residues(field), c.g.Coefs.Residues(field), reducer.Int(c.u), reducer.Int(c.v)}
}

// difference returns the coefficients of u·F(Nx) - v·wᵏ·G at a residue, given N's action, w and the basis there.
func (c claimImage) difference(
	ctx context.Context, field *modular.Field, action dense.Action[uint64], w uint64, basis []uint64,
) []uint64 {
	difference := action.Apply(ctx, c.degree, c.f.With(basis))
	field.Scale(difference, c.u)
	factor := field.Mul(c.v, field.Pow(w, uint64(c.degree)))
	field.AddScaled(difference, field.Sub(0, factor), c.g.With(basis))
	return difference
}
