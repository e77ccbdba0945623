package residual

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/floats"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/proof"
)

// unit is the unit roundoff of float64.
const unit = 0x1p-53

// InFloats is [Fit] for an R in float64, by rows, with no exact arithmetic. Its bound is looser by
// some orders of magnitude. It returns nil unless the pair is rational and not rounded, and R is
// nearly orthogonal.
func InFloats(ctx context.Context, p *proof.Pair, r []float64) *big.Float {
	s, sides := p.Floats(ctx)
	const maxDegree = 32 // so that no multinomial overflows
	isRounded := p.Blur[0].Radius != nil || p.Blur[1].Radius != nil
	if p.Field != nil || isRounded || s.D > maxDegree || !isNearlyOrthogonal(s.N, r) {
		return nil
	}
	squares := integer.Up()
	for i, f := range sides[0] {
		g := sides[1][i]
		scale := -max(f.Magnitude, g.Magnitude) // brings the largest coefficient near 1
		bound := integer.Up().SetFloat64(distance(ctx, s, f.Degree, f.Scaled(scale), g.Scaled(scale), r))
		bound.SetMantExp(bound, -scale)
		squares.Add(squares, integer.UpMul(bound, bound))
	}
	return integer.UpRoot(squares)
}

// isNearlyOrthogonal reports whether ‖R‖₂ ≤ 1 + 2^-20. No row of RᵀR - I then sums to more than
// 2^-21 as computed, and for fewer than 2^15 variables its rounding adds less than as much again.
func isNearlyOrthogonal(n int, r []float64) bool {
	const maxRowSum, tooManyVariables = 0x1p-21, 1 << 15
	matrix := floats.View(r, n, n)
	gram := floats.View(make([]float64, n*n), n, n)
	floats.TransposeMul(gram, matrix, matrix)
	for i := range n {
		excess := gram.Row(i)
		excess[i]--
		sum := 0.0
		for _, x := range excess {
			sum += math.Abs(x)
		}
		isSmall := sum <= maxRowSum // which a NaN is not
		if !isSmall {
			return false
		}
	}
	return n < tooManyVariables
}

// conversionError bounds the relative error of a coefficient in float64, in units of the roundoff.
// Each of two leading parts takes up to five roundings, and their quotient one more. That holds for any
// numerator and denominator, in lowest terms or not. Scaling by powers of two is exact, but for underflow.
const conversionError = 16

// distance bounds ‖f(Rx) - g(x)‖ for forms of degree k whose largest coefficient is near 1.
//
// Let T be the symmetric tensor of f. It is multiplied by R along one index after another. Each
// new entry is a sum of n products, and so is off by at most n·u times the sum of their absolute values,
// in whatever order they are added, and whether or not a product is fused with its addition.
// In Frobenius's norm, that is at most n·u·‖|R|‖₂ ≤ n^1.5·u times the tensor. R then keeps the
// size of that error, so the k steps leave at most k·n^1.5·u·‖T‖. T itself has 2k roundings from
// its weights and one from their product. A coefficient is an entry times at most the largest multinomial.
func distance(ctx context.Context, s *dense.Space, k int, f, g, r []float64) float64 {
	trade := func(x float64, lost, gained int) float64 { return x * float64(lost) / float64(gained) }
	multinomials := dense.Walk(s, k, 1.0, trade)
	tensor := floats.Map(f, multinomials, func(x, weight float64) float64 { return x / weight })
	turned := s.TurnTensor(ctx, k, tensor, r)
	image := floats.Map(turned, multinomials, func(x, weight float64) float64 { return x * weight })
	difference := floats.Map(image, g, func(x, y float64) float64 { return x - y })

	// These errors are in units of the roundoff u.
	n := float64(s.N)
	weightError := float64(2*k + 1)
	// The turned tensor is off by this much of ‖T‖: from the k steps, from converting f, and from T's weights.
	tensorError := float64(k)*n*math.Sqrt(n) + conversionError + weightError
	tensorNorm := math.Sqrt(floats.Dot(tensor, f)) // an entry occurs in T as often as its multinomial says
	fromSteps := tensorError * tensorNorm * slices.Max(multinomials)
	// The image then takes the weights again, and g was converted.
	fromEnds := weightError*floats.Norm(image) + conversionError*floats.Norm(g)
	// The margin covers the terms of second order, R's norm to the k-th power, and the roundings
	// of these sums, for fewer than 2^27 terms. The last term covers underflow, that of squares too.
	const margin, underflow = 1.001, 0x1p-400
	return margin*(floats.Norm(difference)+unit*(fromSteps+fromEnds)) + underflow
}
