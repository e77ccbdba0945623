// Package polar approximates the orthogonal factor Q = T·(TᵀT)^(-1/2) of an
// invertible matrix, with a proven bound.
package polar

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Factor returns 2^prec·Q with each entry within 2 of the true one.
func Factor(ctx context.Context, t zmat.Matrix, prec int, limits limit.Set) zmat.Matrix {
	n := t.Rows
	for guard := 192; n > 0; guard *= 2 {
		fine := prec + guard
		limit.Charge(ctx, 50*math.Pow(float64(n), 3)*math.Pow(float64(fine)/64+8, 1.6), float64(n*n)*float64(fine)/8)
		// A positive multiple of T has the same factor. This one has norm at most 1.
		scaled := t.Shift(fine - t.Norm().BitLen())
		if x, ok := newton(ctx, scaled, fine); ok {
			if bound := distance(ctx, scaled, x, fine); bound != nil && bound.BitLen() <= guard {
				return x.Shift(-guard)
			}
		}
	}
	return t
}

// distance bounds ‖X - Q‖ in units, or returns nil. t is within n units of a
// matrix of norm at most 1 whose factor is Q. Norms are Frobenius's.
func distance(ctx context.Context, t, x zmat.Matrix, prec int) *big.Int {
	// X is within δ = ‖XᵀX - I‖ of its own factor P. Write PᵀT = H + K, symmetric
	// and antisymmetric. If H ⪰ s·I > 0 then P is the factor of PH = T - PK, so
	// ‖P - Q‖ ≤ 2‖K‖/s, as docs/method.md derives.
	n := t.Rows
	up := func(m zmat.Matrix, shift int) *big.Int { return integer.Ceil(m.Norm(), integer.One, -shift) }
	delta := up(x.T().Mul(ctx, x).Sub(zmat.Scalar(n, integer.Pow2(2*prec))), prec)
	if delta.BitLen() >= prec {
		return nil
	}
	product := x.T().Mul(ctx, t)
	slack := new(big.Int).Add(delta, big.NewInt(int64(2*n))) // at least ‖XᵀT - PᵀT‖, as ‖X‖₂ ≤ 2
	k := up(product.Sub(product.T()), prec+1)
	k.Add(k, slack)
	twice := product.Add(product.T()) // about 2H, with 2·prec bits
	// H - 2s·I = LLᵀ + E with ‖E‖ ≤ s shows that H ⪰ s·I.
	for spare := 64; spare < prec; spare *= 2 {
		s := integer.Pow2(prec - spare)
		shifted := twice.Sub(zmat.Scalar(n, integer.Pow2(2*prec-spare+2)))
		if l, ok := cholesky(ctx, shifted.Shift(-1)); ok {
			rest := up(shifted.Sub(l.Mul(ctx, l.T()).Shift(1)), prec+1)
			if rest.Add(rest, slack).Cmp(s) > 0 {
				return nil
			}
			return k.Add(k.Lsh(k, uint(spare+1)), delta)
		}
	}
	return nil
}
