// Package residual bounds, with proof, how far a rational matrix is from a certificate.
package residual

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Orthogonality returns an upper bound on Frobenius's norm of RᵀR - I, for R = r/den.
func Orthogonality(ctx context.Context, r zmat.Matrix, den *big.Int) *big.Float {
	square := integer.Mul(den, den)
	excess := r.Gram(ctx).Sub(zmat.Scalar(r.Rows, square)) // RRᵀ - I has the same singular values
	return integer.Up().Quo(integer.UpSqrt(integer.Dot(excess.A, excess.A), 0), integer.Dyadic(square, 0))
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
	// Each difference is found in units far below the rounding of R, and the error
	// of that is added.
	squares := integer.Up()
	for k := range image {
		if image[k] == nil && g.Parts[k] == nil {
			continue
		}
		scale, twos := den.BitLen()+32-max(f.Magnitude(k), g.Magnitude(k)), den.TrailingZeroBits()
		left := newDivider(integer.Mul(f.Den, integer.Pow(new(big.Int).Rsh(den, twos), k)), scale-k*int(twos), integer.MaxBits(image[k]))
		right := newDivider(g.Den, scale, integer.MaxBits(g.Parts[k]))
		const chunk = 512
		sums := make([]big.Int, (s.Size(k)+chunk-1)/chunk)
		task.Each(ctx, len(sums), 80*float64(s.Size(k)), func(c int) {
			var a, b big.Int
			var scratch [2]big.Int
			for i := c * chunk; i < min(s.Size(k), (c+1)*chunk); i++ {
				slack := left.divide(&a, image[k], i, &scratch) + right.divide(&b, g.Parts[k], i, &scratch)
				a.Add(a.Abs(a.Sub(&a, &b)), b.SetInt64(slack))
				sums[c].Add(&sums[c], b.Mul(&a, &a))
			}
		})
		for i := range sums {
			squares.Add(squares, integer.UpAbs(&sums[i], -2*scale))
		}
	}
	bound := integer.UpRoot(squares)
	// An error e in f becomes e(Rx), whose absolute coefficients sum to at most
	// those of e times the greatest absolute row sum of R to the degree.
	if blur := p.F.Blur(); blur.Radius != nil {
		growth := integer.Up().Quo(integer.UpAbs(r.RowNorm(), 0), integer.Dyadic(den, 0))
		if growth.Cmp(big.NewFloat(1)) < 0 {
			growth.SetInt64(1)
		}
		bound.Add(bound, integer.UpMul(blur.Radius, integer.UpPow(growth, blur.Degree)))
	}
	if blur := p.G.Blur(); blur.Radius != nil {
		bound.Add(bound, blur.Radius)
	}
	return bound
}

// A divider finds 2^scale·x/den, for integers x of at most a given height.
type divider struct {
	den, reciprocal *big.Int // the reciprocal is nil if den is short
	scale, drop     int
}

func newDivider(den *big.Int, scale, height int) divider {
	// The quotient has at most size bits. Dropping the low bits of x and rounding
	// 1/den each cost under half a unit, and the last shift under one.
	size := height + scale - den.BitLen() + 1
	drop := den.BitLen() - scale - 2
	if size < 1 || drop < 1 || den.BitLen() < 128 {
		return divider{den: den, scale: scale}
	}
	return divider{den, integer.Floor(integer.One, den, scale+drop+size+2), size + 2, drop}
}

// divide sets z to the quotient of part[i] and returns a bound on its error.
func (d divider) divide(z *big.Int, part []big.Int, i int, scratch *[2]big.Int) int64 {
	switch {
	case part == nil || part[i].Sign() == 0:
		z.SetInt64(0)
		return 0
	case d.reciprocal != nil:
		z.Rsh(scratch[1].Mul(scratch[0].Rsh(&part[i], uint(d.drop)), d.reciprocal), uint(d.scale))
		return 2
	}
	exact := int(part[i].TrailingZeroBits()) >= -d.scale
	if d.den.Cmp(integer.One) == 0 {
		integer.Shift(z, &part[i], d.scale)
	} else if z.DivMod(integer.Shift(&scratch[0], &part[i], d.scale), d.den, &scratch[1]); scratch[1].Sign() != 0 {
		exact = false
	}
	if exact {
		return 0
	}
	return 1
}

// Norm returns a close lower bound on the Euclidean norm of the coefficients of g.
func Norm(ctx context.Context, p *proof.Pair) *big.Float {
	_, sides := p.Dense(ctx)
	g, height, sum := sides[1], sides[1].Parts.Height(), 0.0
	for _, part := range g.Parts {
		for i := range part {
			x := integer.Float(&part[i], -height)
			sum += x * x
		}
	}
	// A square comes from fewer than 16 roundings, and the sum adds one for each term.
	length := big.NewFloat(math.Sqrt(sum) * (1 - float64(g.Parts.Terms()+32)*0x1p-52))
	return new(big.Float).SetPrec(64).SetMode(big.ToZero).Quo(length.SetMantExp(length, height), integer.Dyadic(g.Den, 0))
}

// OfDecimals returns the bounds of Fit and Orthogonality for r/2^prec rounded to
// the given decimal places, or nil if that makes it singular.
func OfDecimals(ctx context.Context, p *proof.Pair, r zmat.Matrix, prec, places int) (fit, orthogonality *big.Float) {
	den := integer.Pow10(places)
	rounded := r.Map(func(z, x *big.Int) *big.Int { return z.Set(integer.Nearest(integer.Mul(x, den), integer.Pow2(prec))) })
	if !rounded.IsInvertible(ctx) {
		return nil, nil
	}
	return Fit(ctx, p, rounded, den), Orthogonality(ctx, rounded, den)
}
