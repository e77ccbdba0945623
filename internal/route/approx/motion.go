package approx

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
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
func FindMoved(ctx context.Context, p *proof.Pair, prec int, tolerance float64, norm *big.Float, budget *effort.Budget, stage func(string)) (best Fit) {
	noise := max(tolerance, 1e-12)
	var tried []proof.Motion
	for _, cut := range []cutoff{{min(0.03, math.Sqrt(noise)), false}, {10 * noise, true}, {1e-7, false}, {0.1, false}} {
		stage("centres and norms")
		for _, start := range estimates(ctx, p, cut) {
			if slices.ContainsFunc(tried, func(m proof.Motion) bool { return sameMotion(m, start) }) {
				continue
			}
			tried = append(tried, start)
			const attempts = 8
			share, reduced := effort.Budget{Total: budget.Total / attempts}, start.Apply(ctx, p)
			// The estimates carry noise of their own, which the polish removes.
			const slack = 10
			goal := new(big.Float).Mul(residual.Norm(ctx, reduced), big.NewFloat(slack*noise))
			r := Find(ctx, reduced, 53, slack*noise, goal, &share, stage).R.Shift(prec - 53)
			budget.Spend(share.Spent)

			stage("polishing")
			turned := start.Origin.Mul(ctx, dyadic(r, prec).T()).Scale(ctx, start.Scale)
			start.Translation, start.Origin = start.Translation.Sub(turned), numfield.Zero(1, p.N())
			fit := polishAll(ctx, p, r, start, prec)
			if best.Residual == nil || fit.Relative().Cmp(best.Relative()) < 0 {
				best = fit
			}
			if best.Relative().Cmp(new(big.Float).Mul(norm, big.NewFloat(tolerance))) <= 0 {
				return best
			}
		}
	}
	return best
}

// Relative returns an upper bound on the residual over |c|.
func (f Fit) Relative() *big.Float {
	c, _ := f.Motion.Factor.Rat()
	return integer.UpMul(f.Residual, integer.Up().SetRat(c.Abs(c.Inv(c))))
}

func sameMotion(a, b proof.Motion) bool {
	return a.Scale.Equal(b.Scale) && a.Factor.Equal(b.Factor) && a.Translation.Equal(b.Translation) && a.Origin.Equal(b.Origin)
}

func dyadic(m zmat.Matrix, prec int) numfield.Matrix {
	return numfield.Matrix{Powers: []zmat.Matrix{m}, Den: integer.Pow2(prec)}
}

// exactly returns x·2^exponent, or 0 if x is not finite.
func exactly(x float64, exponent int) numfield.Element {
	value := new(big.Rat).SetFloat64(x)
	if value == nil {
		return numfield.Element{}
	}
	return numfield.Rat(value.Mul(value, integer.Scaled(integer.One, exponent)))
}

func exactRow(entries []float64) numfield.Matrix {
	row := make([]numfield.Element, len(entries))
	for i, x := range entries {
		row[i] = exactly(x, 0)
	}
	return numfield.NewMatrix(1, len(row), row)
}

// A cutoff says what counts as noise: anything below a share of the whole polynomial, or of its higher parts.
type cutoff struct {
	share float64
	whole bool
}

// estimates returns a motion for each sign that c may have.
func estimates(ctx context.Context, p *proof.Pair, cut cutoff) []proof.Motion {
	s, sides := p.Dense(ctx)
	m := proof.Still(p.N())
	if p.UpTo.Has(proof.Translation) && p.N() > 0 {
		sides[0], m.Translation = roughlyCentred(ctx, s, sides[0], cut)
		sides[1], m.Origin = roughlyCentred(ctx, s, sides[1], cut)
	}
	logScale, logFactor := fitNorms(ctx, s, s.Align(ctx, sides[0], sides[1]), p.UpTo, cut)
	power := func(log float64) numfield.Element {
		return exactly(math.Exp2(log-math.Floor(log)), int(math.Floor(log)))
	}
	m.Scale, m.Factor = power(logScale), power(logFactor)
	if !p.UpTo.Has(proof.Factor) {
		return []proof.Motion{m}
	}
	negative := m
	negative.Factor = m.Factor.Neg()
	return []proof.Motion{m, negative}
}

// scaleOf returns the exponent that brings the largest coefficient of some forms near 1.
func scaleOf(ctx context.Context, forms dense.List) int {
	return slices.Min(append(canonical.Scales(ctx, 0, forms), 1<<28))
}

// bombieri returns the entries of rows of degree k in coordinates in which Bombieri's norm is the Euclidean one.
func bombieri(ctx context.Context, s *dense.Space, rows numfield.Matrix, k, scale int) []float64 {
	entries := dense.Form{Coefs: rows.Shaped(1, rows.Rows()*rows.Cols())}.Floats(ctx, scale)
	weights := dense.Walk(s, k, 1.0, func(x float64, lost, gained int) float64 { return x * math.Sqrt(float64(gained)/float64(lost)) })
	for row := range slices.Chunk(entries, len(weights)) {
		floats.Mul(row, weights)
	}
	return entries
}

// roughlyCentred follows [dense.Space.Centred], with small singular values taken for zero.
func roughlyCentred(ctx context.Context, s *dense.Space, forms dense.List, cut cutoff) (dense.List, numfield.Matrix) {
	n, scale := s.N, scaleOf(ctx, forms)
	centre, size := numfield.Zero(1, n), 0.0
	for _, f := range forms {
		if cut.whole {
			size = math.Hypot(size, floats.Norm(bombieri(ctx, s, f.Coefs, f.Degree, scale), 2))
		}
	}
	free := mat.NewDense(n, n, numeric.Identity(n)) // projects on the directions that remain
	for k := s.D; k > 0 && mat.Trace(free) > 0.5; k-- {
		gram, slope := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		for _, f := range forms {
			if f.Degree != k {
				continue
			}
			var gradient, square mat.Dense
			gradient.Mul(free, mat.NewDense(n, s.Size(k-1), bombieri(ctx, s, s.Unfold(ctx, f, 1), k-1, scale)))
			square.Mul(&gradient, gradient.T())
			gram.Add(gram, &square)
			size = max(size, floats.Norm(bombieri(ctx, s, f.Coefs, k, scale), 2))
			if i := forms.Find(f.Member, k-1); i >= 0 {
				var part mat.VecDense
				part.MulVec(&gradient, mat.NewVecDense(s.Size(k-1), bombieri(ctx, s, forms[i].Coefs, k-1, scale)))
				slope.AddVec(slope, &part)
			}
		}
		values, vectors := frame(n, gram.RawMatrix().Data)
		move := mat.NewVecDense(n, nil)
		for i, value := range values {
			if math.Sqrt(value) > cut.share*size*float64(k) {
				axis := mat.NewDense(n, n, vectors).ColView(i)
				move.AddScaledVec(move, -mat.Dot(axis, slope)/value, axis)
				free.RankOne(free, -1, axis, axis)
			}
		}
		step := exactRow(move.RawVector().Data)
		forms, centre = s.Translated(ctx, forms, step, 0), centre.Add(step)
	}
	return forms, centre
}

// fitNorms solves k·log s - log|c| = log(‖g_k‖/‖f_k‖) by least squares, in base 2. A part
// counts by the square of its size, and not at all if it is noise on both sides.
func fitNorms(ctx context.Context, s *dense.Space, sides [2]dense.List, free proof.Freedom, cut cutoff) (logScale, logFactor float64) {
	var logs [2][]float64
	for side, forms := range sides {
		for _, f := range forms {
			scale := -f.Magnitude(ctx)
			if f.Coefs.IsZero() {
				scale = 0
			}
			logs[side] = append(logs[side], math.Log2(floats.Norm(bombieri(ctx, s, f.Coefs, f.Degree, scale), 2))-float64(scale))
		}
	}
	var degrees, ratios, weights []float64
	for i, f := range sides[0] {
		a, b := logs[0][i]-slices.Max(logs[0]), logs[1][i]-slices.Max(logs[1])
		if max(a, b) > math.Log2(cut.share) && !math.IsInf(min(a, b), 0) {
			const lightest = -20 // so that a small part still fixes s when nothing else does
			degrees, ratios = append(degrees, float64(f.Degree)), append(ratios, logs[1][i]-logs[0][i])
			weights = append(weights, math.Exp2(max(2*min(a, b), lightest)))
		}
	}
	switch {
	case len(degrees) == 0:
	case free.Has(proof.Scale) && free.Has(proof.Factor) && slices.Min(degrees) < slices.Max(degrees):
		floats.Scale(float64(2*len(weights))/floats.Sum(weights), weights) // gonum reads them as counts
		intercept, slope := stat.LinearRegression(degrees, ratios, weights, false)
		return slope, -intercept
	case free.Has(proof.Factor):
		return 0, -stat.Mean(ratios, weights)
	case free.Has(proof.Scale) && slices.Max(degrees) > 0:
		_, slope := stat.LinearRegression(degrees, ratios, weights, true)
		return slope, 0
	}
	return 0, 0
}
