// Package polar approximates the orthogonal factor Q = T·(TᵀT)^(-1/2) of an
// invertible matrix, with a proven bound. guess.go guesses it, and this file bounds
// the error of the guess. Norms are Frobenius's.
package polar

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Factor returns 2^prec·Q with each entry within 2 of the true one.
func Factor(ctx context.Context, t numfield.Matrix, prec int) zmat.Matrix {
	n := t.Rows()
	if n == 0 {
		return zmat.Matrix{}
	}
	// The guard bits must cover the condition of T.
	for guard := 192; ; guard *= 2 {
		fine := prec + guard
		// A step takes n³ products, and for each entry some divisions that are worth eight.
		const typicalSteps, productsPerEntry = 50, 8
		products := typicalSteps * float64(n*n) * float64(n+productsPerEntry)
		limit.Charge(ctx, products*math.Pow(float64(fine)/64+8, 1.6), float64(n*n)*float64(fine)/8)

		// A positive multiple of T has the same factor. This one has norm at most 1, and
		// flooring its n² entries moves it by at most n units.
		scaled := t.Fixed(ctx, fine-t.Magnitude(ctx)-bits.Len(uint(n)))
		x, converged := newton(ctx, scaled, fine)
		if !converged {
			continue
		}
		// One unit of 2^-prec is left to the guess, and half a unit to rounding it.
		if bound := distance(ctx, scaled, x, fine); bound != nil && bound.BitLen() <= guard {
			return x.Shift(-guard)
		}
	}
}

// distance bounds ‖X - Q‖ in units, or returns nil. t is within n units of a
// matrix T of norm at most 1 whose factor is Q.
//
// X is within δ = ‖XᵀX - I‖ of its own factor P. Write PᵀT = H + K, symmetric and
// antisymmetric, and suppose H ⪰ s·I > 0. With W = QᵀP and S = (TᵀT)^(1/2),
// S(I - W) + (I - W)H = WK + K. So ‖P - Q‖ = ‖I - W‖ ≤ 2‖K‖/s.
func distance(ctx context.Context, t, x zmat.Matrix, prec int) *big.Int {
	n := t.Rows
	normOver := func(m zmat.Matrix, shift int) *big.Int { return integer.Ceil(m.Norm(), integer.One, -shift) }

	delta := normOver(x.T().Mul(ctx, x).Sub(zmat.Scalar(n, integer.Pow2(2*prec))), prec)
	if delta.BitLen() >= prec {
		return nil
	}
	// The computed product differs from PᵀT by δ through X, and by 2n through t, as ‖X‖₂ ≤ 2.
	product := x.T().Mul(ctx, t)
	productError := new(big.Int).Add(delta, big.NewInt(int64(2*n)))

	skew := normOver(product.Sub(product.T()), prec+1)
	skew.Add(skew, productError) // at least ‖K‖

	// H - 2s·I = LLᵀ + E with ‖E‖ ≤ s shows that H ⪰ s·I. Try s = 2^-spare.
	twiceH := product.Add(product.T()) // with 2·prec bits
	for spare := 64; spare < prec; spare *= 2 {
		shifted := twiceH.Sub(zmat.Scalar(n, integer.Pow2(2*prec-spare+2)))
		l, ok := cholesky(ctx, shifted.Shift(-1))
		if !ok {
			continue
		}
		remainder := normOver(shifted.Sub(l.Mul(ctx, l.T()).Shift(1)), prec+1)
		remainder.Add(remainder, productError) // at least ‖E‖
		if remainder.Cmp(integer.Pow2(prec-spare)) > 0 {
			return nil
		}
		betweenFactors := skew.Lsh(skew, uint(spare+1))
		return betweenFactors.Add(betweenFactors, delta)
	}
	return nil
}
