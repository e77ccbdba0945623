package approx

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// FindMoved is [Find] for a pair with freedoms. The tolerance is relative to c·g, whose norm
// is at least |c|·norm.
//
// It estimates the centres and the ratios of the norms in float64, fits R to what those leave,
// and then polishes all the unknowns together. Noise can make a line of centres look like
// a point far away, so directions in which f hardly varies are left to the lower parts.
func FindMoved(
	ctx context.Context, p *proof.Pair, prec int, tolerance float64, norm *big.Float,
	budget *effort.Budget, stage func(string),
) (best Fit) {
	noise := noiseOf(tolerance)
	goal := new(big.Float).Mul(norm, big.NewFloat(tolerance))
	cuts := cutoffs(noise)
	maxStarts := 2 * len(cuts) // one for each sign of c
	var tried []proof.Motion
	for _, cut := range cuts {
		stage("centres and norms")
		for _, start := range estimates(ctx, p, cut) {
			if slices.ContainsFunc(tried, func(m proof.Motion) bool { return sameMotion(m, start) }) {
				continue
			}
			tried = append(tried, start)

			// If the estimate is right, it leaves a pair with no freedom but R.
			share := &effort.Budget{Total: budget.Total / float64(maxStarts)}
			r := roughMatrix(ctx, start.Apply(ctx, p), noise, share, stage).Shift(prec - numeric.FloatBits)
			budget.Spend(share.Spent)

			stage("polishing")
			fit := polishAll(ctx, p, r, withoutOrigin(ctx, start, dyadic(r, prec)), prec)
			if !best.exists() || fit.Relative().Cmp(best.Relative()) < 0 {
				best = fit
			}
			if best.Relative().Cmp(goal) <= 0 {
				return best
			}
		}
	}
	return best
}

// roughMatrix fits R, at the precision of float64, to what an estimate of the motion leaves.
func roughMatrix(
	ctx context.Context, reduced *proof.Pair, noise float64, budget *effort.Budget, stage func(string),
) zmat.Matrix {
	const slack = 10 // the estimate carries noise of its own, which the polish removes
	tolerance := slack * noise
	goal := new(big.Float).Mul(residual.Norm(ctx, reduced), big.NewFloat(tolerance))
	return Find(ctx, reduced, numeric.FloatBits, tolerance, goal, budget, stage).R
}

// withoutOrigin returns the same map with its origin taken into the translation, which becomes b - s·R·origin.
func withoutOrigin(ctx context.Context, m proof.Motion, r numfield.Matrix) proof.Motion {
	image := m.Origin.Mul(ctx, r.T()).Scale(ctx, m.Scale)
	m.Translation = m.Translation.Sub(image)
	m.Origin = numfield.Zero(1, r.Rows())
	return m
}

func sameMotion(a, b proof.Motion) bool {
	sameSizes := a.Scale.Equal(b.Scale) && a.Factor.Equal(b.Factor)
	return sameSizes && a.Translation.Equal(b.Translation) && a.Origin.Equal(b.Origin)
}

// polishAll improves R, s, b and c together by Levenberg-Marquardt steps, for as long as the
// proven residual falls. Each step has an exact residual and a Jacobian in float64.
func polishAll(ctx context.Context, p *proof.Pair, r zmat.Matrix, m proof.Motion, prec int) (best Fit) {
	const (
		bitsPerStep = 20   // that a step near the solution gains, at least
		spareSteps  = 12   // to get near it
		leastGain   = 1.01 // a step that divides the residual by less has met the noise
	)
	for range prec/bitsPerStep + spareSteps {
		r = orthogonalised(ctx, r, prec)
		m = rounded(ctx, m, prec)
		moved := m.Apply(ctx, p)
		fit := Fit{R: r, Residual: residual.Fit(ctx, moved, r, integer.Pow2(prec)), Motion: m}
		if best.exists() {
			before, after := best.Relative(), fit.Relative()
			if after.Cmp(before) >= 0 {
				return best
			}
			if stalls := integer.UpMul(after, big.NewFloat(leastGain)).Cmp(before) > 0; stalls {
				return fit
			}
		}
		best = fit

		// This is the first fit, or clearly better than the last. So another step may pay.
		delta, ok := newModel(ctx, moved, p.UpTo, r, prec).solve(ctx)
		if !ok {
			break
		}
		r, m = delta.apply(ctx, r, m, prec)
	}
	return best
}

// orthogonalised applies Newton and Schulz's iteration, which doubles the bits to which r is orthogonal.
func orthogonalised(ctx context.Context, r zmat.Matrix, prec int) zmat.Matrix {
	const rounds = 4                           // the steps of polishAll do the rest
	roundingBits := 2 + bits.Len(uint(r.Rows)) // of a sum of n products
	for range rounds {
		excess := r.T().Mul(ctx, r).Shift(-prec).Sub(zmat.Scalar(r.Rows, integer.Pow2(prec)))
		if integer.MaxBits(excess.A) <= roundingBits {
			break
		}
		r = r.Sub(r.Mul(ctx, excess).Shift(-prec - 1))
	}
	return r
}
