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
	const firstGuard = 3 * firstSpare // leaves room for the first s that distance tries
	for guard := firstGuard; ; guard *= 2 {
		fine := prec + guard
		// A step takes n³ products, and for each entry some divisions that are worth eight.
		const typicalSteps, productsPerEntry = 50, 8
		products := typicalSteps * float64(n*n) * float64(n+productsPerEntry)
		productCost := math.Pow(float64(fine)/64+8, 1.6) // by Karatsuba's method, with some words of overhead
		const matrices = 8                               // that are held at once
		limit.Charge(ctx, products*productCost, matrices*float64(n*n)*float64(fine)/64)

		// A positive multiple of T has the same factor. This one has norm at most 1, and
		// flooring its n² entries moves it by at most n units.
		scaled := t.Fixed(ctx, fine-t.Magnitude(ctx)-bits.Len(uint(n)))
		x, converged := newton(ctx, scaled, fine)
		if !converged {
			continue
		}
		// One unit of 2^-prec is left to the guess, and half a unit to rounding it.
		bound := distance(ctx, scaled, x, fine)
		if bound != nil && bound.BitLen() <= guard {
			return x.Shift(-guard)
		}
	}
}

// firstSpare is the first e for which [distance] tries s = 2^-e.
const firstSpare = 64

// distance bounds ‖X - Q‖ in units, or returns nil. t is within n units of a
// matrix T of norm at most 1 whose factor is Q.
//
// X is within δ = ‖XᵀX - I‖ of its own factor P. Write PᵀT = H + K, symmetric and
// antisymmetric, and suppose H ⪰ s·I > 0. With W = QᵀP and S = (TᵀT)^(1/2),
// S(I - W) + (I - W)H = WK + K. So ‖P - Q‖ = ‖I - W‖ ≤ 2‖K‖/s.
func distance(ctx context.Context, t, x zmat.Matrix, prec int) *big.Int {
	n := t.Rows
	// normOver bounds ‖m‖/2^shift. A product has 2·prec bits, so a shift of prec gives units, and one more halves it.
	normOver := func(m zmat.Matrix, shift int) *big.Int { return integer.Ceil(m.Norm(), integer.One, -shift) }

	identity := zmat.Scalar(n, integer.Pow2(2*prec))
	delta := normOver(x.T().Mul(ctx, x).Sub(identity), prec)
	if delta.BitLen() >= prec {
		return nil // δ is not below 1/2
	}
	// The computed product differs from PᵀT by δ through X, and by 2n through t, as ‖X‖₂ ≤ 2.
	product := x.T().Mul(ctx, t)
	productError := new(big.Int).Add(delta, big.NewInt(int64(2*n)))

	twiceK := product.Sub(product.T())
	skew := normOver(twiceK, prec+1)
	skew.Add(skew, productError) // at least ‖K‖

	// H - 2s·I = LLᵀ + E with ‖E‖ ≤ s shows that H ⪰ s·I. Try s = 2^-spare.
	twiceH := product.Add(product.T()) // with 2·prec bits
	for spare := firstSpare; spare < prec; spare *= 2 {
		fourS := integer.Pow2(2*prec - spare + 2)
		shifted := twiceH.Sub(zmat.Scalar(n, fourS)) // 2·(H - 2s·I)
		l, ok := cholesky(ctx, shifted.Shift(-1))
		if !ok {
			continue
		}
		twiceE := shifted.Sub(l.Mul(ctx, l.T()).Shift(1))
		remainder := normOver(twiceE, prec+1)
		remainder.Add(remainder, productError) // at least ‖E‖
		s := integer.Pow2(prec - spare)
		if remainder.Cmp(s) > 0 {
			return nil
		}
		betweenFactors := skew.Lsh(skew, uint(spare+1))  // ‖P - Q‖ ≤ 2‖K‖/s
		return betweenFactors.Add(betweenFactors, delta) // ‖X - Q‖ ≤ ‖P - Q‖ + δ
	}
	return nil
}
