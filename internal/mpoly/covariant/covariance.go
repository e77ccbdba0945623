package covariant

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Covariance returns E[f²·x·xᵀ] for a homogeneous f and a standard normal x,
// by the cheaper of the two formulas.
func Covariance(ctx context.Context, f *sparse.Poly, limits limit.Set) *zmat.Fraction {
	n, d, terms := len(f.Used()), f.Degree(), float64(len(f.Terms()))
	if d < 2 || 50*terms*terms < limit.Binomial(n+d-2, d-1)*float64(n*n+20*n) || limits.Dense(n, d) != nil && terms < 2000 {
		return ByTerms(ctx, f, limits)
	}
	return Factored(ctx, f, limits)
}

// Principal returns the matrix of PW-PCA: the covariance of f's homogenisation,
// without the row and column of the added variable.
func Principal(ctx context.Context, f *sparse.Poly, limits limit.Set) *zmat.Fraction {
	if f.IsHomogeneous() {
		return Covariance(ctx, f, limits) // the added variable does not occur
	}
	n := len(f.Names())
	limits.Variables++
	limits.Terms = int(min(1<<28, float64(limits.Terms)*float64(n+1+f.Degree())/float64(n+1)))
	full := Covariance(ctx, f.Homogenize(sparse.FreshName(f.Names())), limits)
	return zmat.NewFraction(full.Num().Head(n).T().Head(n), full.Den())
}

// ByTerms is Covariance by the paper's formula, on each term a·x^μ of f².
func ByTerms(ctx context.Context, f *sparse.Poly, limits limit.Set) *zmat.Fraction {
	n := len(f.Names())
	task.Require(limits.Proof(0, float64(n)*float64(n)*4))
	coefs := make([]*big.Rat, len(f.Terms()))
	for i, t := range f.Terms() {
		coefs[i] = t.Coef
	}
	task.Require(limits.Proof(math.Pow(float64(len(coefs)), 2)*(50+math.Pow(float64(f.Height())/64, 2)), 0))
	nums, den := integer.Common(coefs)
	odd := []*big.Int{big.NewInt(1)} // odd[k] is (2k-1)!!
	for k := 1; k <= f.Degree(); k++ {
		odd = append(odd, integer.Mul(odd[k-1], big.NewInt(int64(2*k-1))))
	}
	sum, diagonal := zmat.New(n, n), new(big.Int)
	var mu []sparse.Power
	var odds []int
	var a, term, small big.Int
	for i, s := range f.Terms() {
		task.Check(ctx)
		for j, t := range f.Terms()[:i+1] {
			mu, odds = s.Monomial.Times(t.Monomial).Powers(mu[:0]), odds[:0]
			for _, p := range mu {
				if p.Exp%2 == 1 {
					odds = append(odds, p.Var)
				}
			}
			if len(odds) > 2 {
				continue
			}
			if a.Mul(&nums[i], &nums[j]); i != j {
				a.Lsh(&a, 1)
			}
			for _, p := range mu {
				a.Mul(&a, odd[(p.Exp+1)/2])
			}
			if len(odds) == 2 {
				entry := sum.At(odds[0], odds[1])
				sum.At(odds[1], odds[0]).Set(entry.Add(entry, &a))
				continue
			}
			diagonal.Add(diagonal, &a)
			for _, p := range mu {
				entry := sum.At(p.Var, p.Var)
				entry.Add(entry, term.Mul(&a, small.SetInt64(int64(p.Exp))))
			}
		}
	}
	return zmat.NewFraction(sum.Add(zmat.Scalar(n, diagonal)), den.Mul(den, den))
}

// Factored is Covariance without squaring f, for a degree of at least 2.
// With h = exp(Δ/2) f and ⟨p,q⟩ = Σ α! p_α q_α,
//
//	E[f² xᵢxⱼ] = δᵢⱼ⟨h,h⟩ + 2⟨∂ᵢh,∂ⱼh⟩ + 2⟨∂ᵢ∂ⱼh,h⟩.
func Factored(ctx context.Context, f *sparse.Poly, limits limit.Set) *zmat.Fraction {
	used, d := f.Used(), f.Degree()
	compact, _ := f.Over(used)
	n, s := len(used), dense.NewSpace(len(used), d, limits)
	p := s.FromSparse(ctx, compact)
	// A monomial of degree 2d+2 has a moment of at most (2d+1)!!.
	size := 2 * dense.LengthBits(p.Parts[d])
	for k := 3; k <= 2*d+1; k += 2 {
		size += bits.Len(uint(k))
	}
	cost := float64(s.Size(d-1))*float64(n*n/2+20*n) + float64(s.Size(d))*float64(size/128)
	task.Require(limits.Proof(cost*float64(modular.Count(size)), float64(n*n)*float64(modular.Count(size))))
	values := modular.Collect(ctx, size, cost, func(field *modular.Field) []uint64 {
		return NewCalculus(ctx, s, field).moments(Form{d, field.Reducer().Ints(p.Parts[d])})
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
	return zmat.NewFraction(sum, integer.Mul(p.Den, p.Den))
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
		norm = c.F.Add(norm, c.F.Dot(h.Coefs, c.tensor(h)))
		if k >= 1 {
			sum = c.AddScaled(sum, over(k-1), c.Contract(h, h, k-1))
		}
		if k < 2 {
			return append([]uint64{norm}, c.tensor(sum)...)
		}
		next := c.Laplacian(h)
		c.F.Scale(next.Coefs, c.invs[2*j])
		sum, h = c.AddScaled(sum, c.F.Add(over(k-2), over(k-2)), c.Contract(h, next, k-2)), next
	}
}
