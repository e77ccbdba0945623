// Package residual bounds, with proof, how far a rational matrix is from a certificate.
package residual

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/certify/internal/proof"
	"github.com/orthocert/orthocert/internal/ratio"
	"github.com/orthocert/orthocert/internal/task"
	"github.com/orthocert/orthocert/internal/zmat"
)

// Orthogonality returns an upper bound on Frobenius's norm of RᵀR - I, for R = r/den.
func Orthogonality(ctx context.Context, r zmat.Matrix, den *big.Int) *big.Float {
	square := ratio.Mul(den, den)
	excess := r.Gram(ctx).Sub(zmat.Scalar(r.Rows, square)) // RRᵀ - I has the same singular values
	return ratio.Up().Quo(ratio.UpSqrt(ratio.Dot(excess.A, excess.A), 0), ratio.Dyadic(square, 0))
}

// Fit returns an upper bound on the Euclidean norm of the coefficients of
// f(Rx) - g(x), for an invertible R = r/den. If f or g was rounded, it
// holds for the polynomials that were meant.
func Fit(ctx context.Context, p *proof.Pair, r zmat.Matrix, den *big.Int) *big.Float {
	s, sides := p.Dense(ctx)
	f, g := sides[0], sides[1]
	image := f.Parts
	if r.Rows > 0 {
		image = s.Act(ctx, f.Parts, r)
	}
	// Each difference is found in units far below the rounding of R, and one unit
	// is added unless it is exact.
	squares := ratio.Up()
	for k := range image {
		if image[k] == nil && g.Parts[k] == nil {
			continue
		}
		scale, twos := den.BitLen()+32-max(f.Magnitude(k), g.Magnitude(k)), den.TrailingZeroBits()
		below := ratio.Mul(f.Den, ratio.Pow(new(big.Int).Rsh(den, twos), k))
		const chunk = 256
		sums := make([]big.Int, (s.Size(k)+chunk-1)/chunk)
		task.Each(ctx, len(sums), 300*float64(s.Size(k)), func(c int) {
			var a, b quotient
			var square big.Int
			for i := c * chunk; i < min(s.Size(k), (c+1)*chunk); i++ {
				exact := a.set(image[k], i, below, scale-k*int(twos))
				exact = b.set(g.Parts[k], i, g.Den, scale) && exact
				if a.floor.Abs(a.floor.Sub(&a.floor, &b.floor)); !exact {
					a.floor.Add(&a.floor, ratio.One)
				}
				sums[c].Add(&sums[c], square.Mul(&a.floor, &a.floor))
			}
		})
		for i := range sums {
			squares.Add(squares, ratio.UpAbs(&sums[i], -2*scale))
		}
	}
	bound := ratio.UpRoot(squares)
	// An error e in f becomes e(Rx), whose absolute coefficients sum to at most
	// those of e times the greatest absolute row sum of R to the degree.
	if blur := p.F.Blur(); blur.Radius != nil {
		growth := ratio.Up().Quo(ratio.UpAbs(r.RowNorm(), 0), ratio.Dyadic(den, 0))
		if growth.Cmp(big.NewFloat(1)) < 0 {
			growth.SetInt64(1)
		}
		bound.Add(bound, ratio.Up().Mul(blur.Radius, ratio.UpPow(growth, blur.Degree)))
	}
	if blur := p.G.Blur(); blur.Radius != nil {
		bound.Add(bound, blur.Radius)
	}
	return bound
}

type quotient struct{ floor, shifted, rest big.Int }

// set finds the floor of 2^scale·part[i]/den, and reports whether that is all of it.
func (q *quotient) set(part []big.Int, i int, den *big.Int, scale int) bool {
	if part == nil || part[i].Sign() == 0 {
		q.floor.SetInt64(0)
		return true
	}
	exact := scale >= 0 || int(part[i].TrailingZeroBits()) >= -scale
	if den.Cmp(ratio.One) == 0 {
		ratio.Shift(&q.floor, &part[i], scale)
		return exact
	}
	q.floor.DivMod(ratio.Shift(&q.shifted, &part[i], scale), den, &q.rest)
	return exact && q.rest.Sign() == 0
}

// Norm returns a lower bound, within a part in 2^60, on the Euclidean norm of the coefficients of g.
func Norm(ctx context.Context, p *proof.Pair) *big.Float {
	_, sides := p.Dense(ctx)
	g, sum := sides[1], new(big.Int)
	drop := max(0, g.Parts.Height()-90)
	var top, square big.Int
	for _, part := range g.Parts {
		for i := range part {
			top.Rsh(top.Abs(&part[i]), uint(drop))
			sum.Add(sum, square.Mul(&top, &top))
		}
	}
	length := ratio.Dyadic(sum.Sqrt(sum.Lsh(sum, 128)), drop-64)
	return new(big.Float).SetPrec(64).SetMode(big.ToZero).Quo(length, ratio.Dyadic(g.Den, 0))
}

// OfDecimals returns the bounds of Fit and Orthogonality for r/2^prec rounded to
// the given decimal places, or nil if that makes it singular.
func OfDecimals(ctx context.Context, p *proof.Pair, r zmat.Matrix, prec, places int) (fit, orthogonality *big.Float) {
	den := ratio.Pow10(places)
	rounded := r.Map(func(z, x *big.Int) *big.Int { return z.Set(ratio.Nearest(ratio.Mul(x, den), ratio.Pow2(prec))) })
	if !rounded.IsInvertible(ctx) {
		return nil, nil
	}
	return Fit(ctx, p, rounded, den), Orthogonality(ctx, rounded, den)
}
