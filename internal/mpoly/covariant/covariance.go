package covariant

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// pairCost is the work of multiplying two monomials.
const pairCost = 50

// Covariance returns E[f²·x·xᵀ] for a rational homogeneous f and a standard normal x,
// by the cheaper of the two formulas.
func Covariance(ctx context.Context, f *sparse.Poly, limits limit.Set) *zmat.Fraction {
	const fewTerms = 2000 // whose square is affordable, however many variables there are
	n, d, terms := len(f.Used()), f.Degree(), float64(len(f.Terms()))
	cheaperByTerms := pairCost*terms*terms < limit.Binomial(n+d-2, d-1)*float64(n*n+20*n)
	onlyByTerms := limits.Dense(n, d) != nil && terms < fewTerms
	if d < 2 || cheaperByTerms || onlyByTerms {
		return ByTerms(ctx, f)
	}
	return Factored(ctx, f, limits)
}

// Principal returns the matrix of PW-PCA: the covariance of f's homogenisation,
// without the row and column of the added variable.
func Principal(ctx context.Context, f *sparse.Poly, limits limit.Set) numfield.Matrix {
	n := len(f.Names())
	if !f.IsHomogeneous() { // otherwise the added variable would not occur
		// The same terms must still fit, now that they count as monomials of one more variable.
		limits.Variables++
		limits.Terms = int(min(1<<28, float64(limits.Terms)*float64(n+1+f.Degree())/float64(n+1)))
		f = f.Homogenize(sparse.FreshName(f.Names()))
	}
	// The covariance is quadratic in the coefficients.
	k := f.Field()
	return k.Interpolate(ctx, 2*(k.Degree()-1), func(t *big.Int) *zmat.Fraction {
		full := Covariance(ctx, f.Specialised(k, t), limits)
		if full.Num().Rows == n {
			return full
		}
		return zmat.NewFraction(full.Num().Head(n).T().Head(n), full.Den())
	})
}

// ByTerms is Covariance by the paper's formula, on each term a·x^μ of f². A standard
// normal x has E[x^μ] = Π(μᵢ-1)!! if every μᵢ is even, and 0 otherwise. So the term
// counts in entry i,j if exactly μᵢ and μⱼ are odd, and on the diagonal if none is.
func ByTerms(ctx context.Context, f *sparse.Poly) *zmat.Fraction {
	n, terms := len(f.Names()), f.Terms()
	coefs := make([]*big.Rat, len(terms))
	for i, t := range terms {
		coefs[i] = t.Coef
	}
	nums, den := zmat.Common(ctx, coefs)

	pairs, height := float64(len(terms))*float64(len(terms)), integer.MaxBits(nums)
	entryBits, filled := 2*height+momentBits(f.Degree()), min(float64(n)*float64(n), pairs+float64(n))
	work := pairs*(pairCost+integer.MulCost(height, height)) + integer.GCDCost(entryBits, 2*den.BitLen())
	limit.Charge(ctx, work+filled*integer.MulCost(entryBits, 2*den.BitLen()), 4*float64(n)*float64(n)+filled*integer.Words(entryBits))

	sum, diagonal := zmat.New(n, n), new(big.Int)
	oddFactorial := oddFactorials{}
	var mu []sparse.Power
	var odds []int
	var a, term, small big.Int
	for i, s := range terms {
		task.Check(ctx)
		for j, t := range terms[:i+1] {
			mu, odds = s.Monomial.PowersOfProduct(mu[:0], t.Monomial), odds[:0]
			for _, p := range mu {
				if p.Exp%2 == 1 {
					odds = append(odds, p.Var)
				}
			}
			if len(odds) > 2 {
				continue
			}
			a.Mul(&nums[i], &nums[j])
			if i != j {
				a.Lsh(&a, 1) // the pair j, i gives the same term
			}
			for _, p := range mu {
				a.Mul(&a, oddFactorial.of((p.Exp+1)/2))
			}
			if len(odds) == 2 {
				entry := sum.At(odds[0], odds[1])
				sum.At(odds[1], odds[0]).Set(entry.Add(entry, &a))
				continue
			}
			// A further xᵢ² multiplies the moment by μᵢ + 1.
			diagonal.Add(diagonal, &a)
			for _, p := range mu {
				entry := sum.At(p.Var, p.Var)
				entry.Add(entry, term.Mul(&a, small.SetInt64(int64(p.Exp))))
			}
		}
	}
	return zmat.NewFraction(sum.Add(zmat.Scalar(n, diagonal)), den.Mul(den, den))
}

// oddFactorials remembers (2k-1)!! for the k that have been asked for.
type oddFactorials map[int]*big.Int

func (known oddFactorials) of(k int) *big.Int {
	if known[k] == nil {
		product := new(big.Int).MulRange(int64(k+1), int64(2*k)) // (2k)!/k! is 2^k·(2k-1)!!
		known[k] = product.Rsh(product, uint(k))
	}
	return known[k]
}

// momentBits bounds the bits of (2d+1)!!, the greatest moment of a monomial of degree 2d+2.
func momentBits(d int) (size int) {
	for k := 3; k <= 2*d+1; k += 2 {
		size += bits.Len(uint(k))
	}
	return size
}

// Factored is Covariance without squaring f, for a degree of at least 2.
// With h = exp(Δ/2) f and ⟨p,q⟩ = Σ α! p_α q_α,
//
//	E[f² xᵢxⱼ] = δᵢⱼ⟨h,h⟩ + 2⟨∂ᵢh,∂ⱼh⟩ + 2⟨∂ᵢ∂ⱼh,h⟩.
func Factored(ctx context.Context, f *sparse.Poly, limits limit.Set) *zmat.Fraction {
	used, d := f.Used(), f.Degree()
	compact, _ := f.Over(used)
	n, s := len(used), dense.NewSpace(len(used), d, limits)
	form := s.FromSparse(ctx, 0, compact, nil)[0]
	nums, den := form.Numerators(), form.Coefs.Den
	// The absolute coefficients of f² sum to at most the square of those of f.
	size := 2*dense.LengthBits(nums) + momentBits(d)
	cost := float64(s.Size(d-1))*float64(n*n/2+20*n) + float64(s.Size(d))*float64(size/128)
	// That is repeated for each Laplacian. The forms shrink, so together they are about d/2n times the first.
	const stepOverhead = 2000
	cost += float64(d/2) * (cost/float64(n) + stepOverhead)
	limit.Charge(ctx, integer.GCDCost(size, 2*den.BitLen())+float64(n*n)*integer.MulCost(size, 2*den.BitLen()), 0)
	ctx = limit.PerCore(ctx, 3*float64(n)*float64(s.Size(d-1)))
	values := modular.Collect(ctx, size, cost, func(field *modular.Field) []uint64 {
		return NewCalculus(ctx, s, field).moments(Form{d, field.Reducer().Ints(nums)})
	})
	sum := zmat.Scalar(len(f.Names()), &values[0])
	at := make([]int, n)
	for i, name := range used {
		at[i] = slices.Index(f.Names(), name)
	}
	for i := range n {
		for j, index := range s.Up(i) {
			entry := sum.At(at[i], at[j])
			entry.Add(entry, &values[1+index])
		}
	}
	return zmat.NewFraction(sum, integer.Mul(den, den))
}

// moments returns ⟨h,h⟩ and then the other terms of Factored's formula, in the
// order of the monomials xᵢxⱼ.
func (c *Calculus) moments(f Form) []uint64 {
	// Contracting k times gives k!·⟨,⟩, and a Hessian doubles ⟨∂ᵢh,∂ⱼh⟩ once
	// and, for the order k-2, leaves ⟨∂ᵢ∂ⱼh,h⟩ as it is.
	over := func(k int) uint64 { return c.inverseWeights(k)[0] }
	norm, sum := uint64(0), Form{Degree: 2}
	for j, h := 1, f; ; j++ {
		k := h.Degree
		norm = c.F.Add(norm, c.F.Dot(h.Coefs, c.Tensor(h)))
		if k >= 1 {
			sum = c.AddScaled(sum, over(k-1), c.Contract(h, h, k-1))
		}
		if k < 2 {
			return append([]uint64{norm}, c.Tensor(sum)...)
		}
		next := c.Laplacian(h)
		c.F.Scale(next.Coefs, c.invs[2*j])
		sum, h = c.AddScaled(sum, c.F.Add(over(k-2), over(k-2)), c.Contract(h, next, k-2)), next
	}
}
