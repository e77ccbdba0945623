package dense

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Act returns p(Mx) exactly, for a form p of degree k. M must be invertible.
func (s *Space) Act(ctx context.Context, k int, coefs []big.Int, m zmat.Matrix) []big.Int {
	if k == 0 {
		return zmat.Column(coefs).Clone().A
	}
	size := imageBits(k, coefs, m)
	// No limit can be raised this far, so the conversion below cannot wrap.
	task.Require(limit.Check("number", size, math.MaxInt32/2))
	// For each prime, M is factored, it acts, and the coefficients are reduced.
	count := float64(len(coefs))
	cost := math.Pow(float64(s.N), 3) + s.ActCost(k) + count*integer.Words(integer.MaxBits(coefs))
	const wordsPerTerm = 3 // allows for the arrays that one core holds
	ctx = limit.PerCore(ctx, wordsPerTerm*count)
	// The residues for all the primes are held beside the result, which is as large.
	task.Require(limit.Allows(ctx, 0, 2*count*size/modular.Bits))
	return modular.Collect(ctx, int(size), cost, func(f *modular.Field) []uint64 {
		action, ok := s.ActionMod(ctx, f, m.Mod(f))
		if !ok {
			return nil // the prime divides det M
		}
		return action.Apply(ctx, k, f.Reducer().Ints(coefs))
	})
}

// imageBits returns e such that every coefficient of p(Mx) is below 2^e, for a form
// p of degree k. It works with logarithms: a power of a norm can overflow even a big.Float.
func imageBits(k int, coefs []big.Int, m zmat.Matrix) float64 {
	countBits := float64(bits.Len(uint(len(coefs))))

	// A monomial becomes a product of k rows, so the absolute coefficients of
	// p(Mx) sum to at most those of p times RowNorm^k.
	byRows := countBits + float64(k)*float64(m.RowNorm().BitLen())

	// Also, a coefficient is at most k! times the value of p's tensor on k columns of M.
	// By Cauchy-Schwarz that is at most k!·‖p‖₂·ColumnNorm^k, and ‖p‖₂ ≤ √count·max|p|.
	factorialBits := integer.UpLog2(integer.UpAbs(new(big.Int).MulRange(1, int64(k)), 0))
	byColumns := factorialBits + countBits/2 + float64(k)*integer.UpLog2(m.ColumnNorm())

	// Both bounds are multiples of max|p|.
	return math.Ceil(float64(integer.MaxBits(coefs)) + min(byRows, byColumns))
}

// ActOver returns the coefficients of f(Rx), for a form and an invertible matrix over fields of one tower.
func (s *Space) ActOver(ctx context.Context, f Form, r numfield.Matrix) numfield.Matrix {
	k := numfield.Join(f.Coefs.Field, r.Field)
	coefs, r := f.Coefs.In(k), r.In(k)
	s.requireIntermediate(float64(f.Degree) * float64(r.Den.BitLen()))
	den := integer.Mul(coefs.Den, integer.Pow(r.Den, f.Degree))
	if r.IsRational() {
		image := coefs.Map(func(row zmat.Matrix) zmat.Matrix {
			return zmat.Of(1, row.Cols, s.Act(ctx, f.Degree, row.A, r.Powers[0]))
		})
		image.Den = den
		return image
	}
	// The image's numerators are polynomials in t, and are found from their values at integers.
	// Each of their terms is a coefficient of f times as many entries of R as f's degree.
	degree := f.Degree*(len(r.Powers)-1) + len(coefs.Powers) - 1
	coefs.Den, r.Den = integer.One, integer.One // den stands for both
	// R(t) is singular at only finitely many integers.
	isInvertibleAt := func(t *big.Int) bool { return r.Specialised(t).Num().IsInvertible(ctx) }
	imageAt := func(t *big.Int) *zmat.Fraction {
		image := s.Act(ctx, f.Degree, coefs.Specialised(t).Num().A, r.Specialised(t).Num())
		return zmat.NewFraction(zmat.Of(1, len(image), image), den)
	}
	return k.InterpolateFrom(ctx, degree, isInvertibleAt, imageAt)
}
