package cite

import (
	"context"
	"errors"
	"math"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// check returns the exact values of an invariant on a centred pair, or an error unless they refute it.
//
// If f(sRx + b) = c·g(x), the centred polynomials have sᵏ·f_k(Rx) = c·g_k(x) in each degree k. Formulas
// commute with R and are homogeneous in each part, so the value on g is that on f times the scaling.
func check(
	ctx context.Context, v formula.Invariant, pair exact.Pair, group proof.Group,
) (values [2]numfield.Element, err error) {
	values = [2]numfield.Element{numfield.Int(1), numfield.Int(1)}
	size := 0.0 // in bits, of the product so far
	for _, factor := range v.Product {
		switch {
		case factor.Degree != 0:
			return values, errors.New("a factor is not a number")
		case factor.Oriented && !group.Proper:
			return values, errors.New("a factor is kept only by rotations")
		}
		for side, value := range pair.Values(ctx, factor.Formula) {
			size += math.Abs(float64(factor.Exponent)) * float64(value.Height()) / float64(len(values))
			chargeFractions(ctx, value.Field(), size)
			switch {
			case factor.Exponent > 0:
				values[side] = values[side].Mul(value.Pow(ctx, factor.Exponent))
			case value.IsZero():
				return values, errors.New("the denominator is zero")
			default:
				values[side] = values[side].Mul(value.Inv(ctx).Pow(ctx, -factor.Exponent))
			}
		}
	}

	scaling, onF, onG := v.Scaling(group.UpTo), values[0], values[1]
	refutes := false
	switch v.Test {
	case formula.Unequal:
		refutes = scaling == formula.Scaling{} && !onF.Equal(onG)
	case formula.OneIsZero: // no scaling is 0
		refutes = onF.IsZero() != onG.IsZero()
	case formula.OppositeSigns:
		refutes = scaling.IsPositive() && onF.Sign(ctx)*onG.Sign(ctx) < 0
	}
	if !refutes {
		return values, errors.New("some scaling takes the value on f to that on g, for all that the test shows")
	}
	return values, nil
}

// chargeFractions charges for bringing a product of some bits to lowest terms, and later the difference of two.
// That is quadratic in the length, and a ratio of parts of high degree has high powers.
func chargeFractions(ctx context.Context, k *numfield.Field, bits float64) {
	limit.Charge(ctx, 2*float64(k.Degree())*integer.GCDCost(bits, bits), 0)
}
