// Package residual bounds, with proof, how far a rational matrix is from a certificate.
package residual

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Fit returns an upper bound on the Euclidean norm of the coefficients of
// f(Rx) - g(x), for an invertible R = r/den. If f or g was rounded, it
// holds for the polynomials that were meant.
func Fit(ctx context.Context, p *proof.Pair, r zmat.Matrix, den *big.Int) *big.Float {
	s, sides := p.Dense(ctx)
	squares := integer.Up()
	blurs := p.Blur
	for i := range sides[0] {
		var forms [2]dense.Form
		for side := range forms {
			var blur sparse.Blur
			forms[side], blur = rationalised(ctx, sides[side][i], den.BitLen()+2*guardBits)
			blurs[side] = blurs[side].Plus(blur)
		}
		squares.Add(squares, squaredDistance(ctx, s, forms[0], forms[1], r, den))
	}
	bound := integer.UpRoot(squares)

	// An error e in f becomes e(Rx). Its absolute coefficients sum to at most those of e
	// times the greatest absolute row sum of R, if that is above 1, to the degree.
	if blur := blurs[0]; blur.Radius != nil {
		growth := integer.Up().Quo(integer.UpAbs(r.RowNorm(), 0), integer.Dyadic(den, 0))
		if growth.Cmp(big.NewFloat(1)) < 0 {
			growth.SetInt64(1)
		}
		bound.Add(bound, integer.UpMul(blur.Radius, integer.UpPow(growth, blur.Degree)))
	}
	if blur := blurs[1]; blur.Radius != nil {
		bound.Add(bound, blur.Radius)
	}
	return bound
}

// guardBits is how far below the rounding of R a difference is found.
const guardBits = 32

// rationalised returns f if it is rational, and else f rounded to prec bits, with the blur of that.
func rationalised(ctx context.Context, f dense.Form, prec int) (dense.Form, sparse.Blur) {
	if f.Coefs.IsRational() {
		return f, sparse.Blur{}
	}
	scale := max(0, prec-f.Magnitude(ctx))
	floors := numfield.Matrix{Powers: []zmat.Matrix{f.Coefs.Fixed(ctx, scale)}, Den: integer.Pow2(scale)}
	// Each floor is off by less than 2^-scale.
	radius := integer.UpAbs(big.NewInt(int64(floors.Cols())), -scale)
	return f.With(floors), sparse.Blur{Radius: radius, Degree: f.Degree}
}

// squaredDistance bounds the sum of the squared coefficients of f(Rx) - g(x), for two rational forms.
func squaredDistance(ctx context.Context, s *dense.Space, f, g dense.Form, r zmat.Matrix, den *big.Int) *big.Float {
	k := f.Degree
	image := s.Act(ctx, k, f.Numerators(), r)

	// Both sides are divided in units of 2^-scale, and the errors of that are added.
	scale := den.BitLen() + guardBits - max(f.Magnitude(ctx), g.Magnitude(ctx))
	// The image is over f's denominator times denᵏ. The twos of den are a shift, and need no division.
	twos := den.TrailingZeroBits()
	odd := new(big.Int).Rsh(den, twos)
	imageDen := integer.Mul(f.Coefs.Den, integer.Pow(odd, k))
	left := newDivider(imageDen, scale-k*int(twos), integer.MaxBits(image))
	right := newDivider(g.Coefs.Den, scale, g.Coefs.Height())

	const chunk, costPerTerm = 512, 80
	sums := make([]big.Int, (len(image)+chunk-1)/chunk) // one for each chunk of the terms
	task.Each(ctx, len(sums), costPerTerm*float64(len(image)), func(c int) {
		var a, b big.Int
		var scratch [2]big.Int
		for i := c * chunk; i < min(len(image), (c+1)*chunk); i++ {
			slack := left.divide(&a, &image[i], &scratch) + right.divide(&b, &g.Numerators()[i], &scratch)
			// The true difference is at most |a - b| + slack. Once it is subtracted, b serves as scratch.
			gap := a.Sub(&a, &b)
			gap.Abs(gap)
			gap.Add(gap, b.SetInt64(slack))
			sums[c].Add(&sums[c], b.Mul(gap, gap))
		}
	})
	total := integer.Up()
	for i := range sums {
		total.Add(total, integer.UpAbs(&sums[i], -2*scale))
	}
	return total
}

// Norm returns a close lower bound on the Euclidean norm of the coefficients of a rational g.
func Norm(ctx context.Context, p *proof.Pair) *big.Float {
	_, sides := p.Floats(ctx)
	magnitude := math.MinInt32 / 2 // below that of any form
	for _, form := range sides[1] {
		magnitude = max(magnitude, form.Magnitude)
	}
	sum, terms := 0.0, 0
	for _, form := range sides[1] {
		for _, x := range form.Scaled(-magnitude) {
			sum += x * x
		}
		terms += len(form.Entries)
	}
	// A square comes from fewer than 32 roundings, and the sum adds one for each term.
	// Each of those is counted as twice the roundoff.
	const roundingsPerSquare = 32
	relativeError := float64(terms+roundingsPerSquare) * (2 * unit)
	length := big.NewFloat(math.Sqrt(sum) * (1 - relativeError))
	return length.SetMantExp(length, magnitude)
}

// OfDecimals returns the bounds of Fit and Orthogonality for r/2^prec rounded to
// the given decimal places, or nil if that makes it singular.
func OfDecimals(ctx context.Context, p *proof.Pair, r zmat.Matrix, prec, places int) (fit, orthogonality *big.Float) {
	den := integer.Pow10(places)
	rounded := r.Map(func(z, x *big.Int) *big.Int {
		return z.Set(integer.Nearest(integer.Mul(x, den), integer.Pow2(prec)))
	})
	if !rounded.IsInvertible(ctx) {
		return nil, nil
	}
	return Fit(ctx, p, rounded, den), Orthogonality(ctx, rounded, den)
}
