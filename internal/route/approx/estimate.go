package approx

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/numeric"
)

// This file estimates the translation, the scale and the factor, without R.

// A cutoff says what counts as noise: anything below a share of the whole polynomial, or of its higher parts.
type cutoff struct {
	share float64
	whole bool
}

// cutoffs returns those to try, the likeliest first.
func cutoffs(noise float64) []cutoff {
	return []cutoff{
		{share: min(0.03, math.Sqrt(noise))}, // halfway, in digits, between the noise and the parts
		{share: 10 * noise, whole: true},     // a high part may be nothing but noise
		{share: 1e-7},                        // the noise may be far less than stated
		{share: 0.1},                         // or far more
	}
}

// estimates returns a motion for each sign that c may have.
func estimates(ctx context.Context, p *proof.Pair, cut cutoff) []proof.Motion {
	s, sides := p.Dense(ctx)
	m := proof.Still(p.N())
	if p.UpTo.Has(proof.Translation) && p.N() > 0 {
		sides[0], m.Translation = roughlyCentred(ctx, s, sides[0], cut)
		sides[1], m.Origin = roughlyCentred(ctx, s, sides[1], cut)
	}
	logScale, logFactor := ratiosOfNorms(ctx, s, s.Align(ctx, sides[0], sides[1]), cut).fit(p.UpTo)
	m.Scale = powerOfTwo(logScale)
	m.Factor = powerOfTwo(logFactor)
	if !p.UpTo.Has(proof.Factor) {
		return []proof.Motion{m}
	}
	negative := m
	negative.Factor = m.Factor.Neg()
	return []proof.Motion{m, negative}
}

// scaleOf returns the exponent that brings the largest coefficient of some forms near 1.
func scaleOf(ctx context.Context, forms dense.List) int {
	const forNoForms = 1 << 28 // above any true exponent, and far from overflow
	return slices.Min(append(canonical.Scales(ctx, 0, forms), forNoForms))
}

// bombieri returns the entries of rows of degree k, times 2^scale, in coordinates in which
// Bombieri's norm is the Euclidean one.
func bombieri(ctx context.Context, s *dense.Space, rows numfield.Matrix, k, scale int) []float64 {
	entries := dense.Form{Coefs: rows.Shaped(1, rows.Rows()*rows.Cols())}.Floats(ctx, scale)
	next := func(weight float64, lost, gained int) float64 {
		return weight * math.Sqrt(float64(gained)/float64(lost))
	}
	weights := dense.Walk(s, k, 1.0, next)
	for row := range slices.Chunk(entries, len(weights)) {
		floats.Mul(row, weights)
	}
	return entries
}

// normOf returns 2^scale times Bombieri's norm of a form.
func normOf(ctx context.Context, s *dense.Space, f dense.Form, scale int) float64 {
	return floats.Norm(bombieri(ctx, s, f.Coefs, f.Degree, scale), 2)
}

// roughlyCentred follows [dense.Space.Centred], with small singular values taken for zero.
// It returns the moved forms and their centre.
//
// From the highest degree k down, it moves so that the part of degree k-1 is least. Each degree
// decides the directions in which its part clearly varies, and leaves the others to the next.
func roughlyCentred(ctx context.Context, s *dense.Space, forms dense.List, cut cutoff) (dense.List, numfield.Matrix) {
	n := s.N
	scale := scaleOf(ctx, forms)
	size := 0.0 // against which noise is measured
	if cut.whole {
		for _, f := range forms {
			size = math.Hypot(size, normOf(ctx, s, f, scale))
		}
	}
	centre := numfield.Zero(1, n)
	free := mat.NewDense(n, n, numeric.Identity(n)) // projects on the directions that remain
	for k := s.D; k > 0; k-- {
		if hasDirections := mat.Trace(free) > 0.5; !hasDirections { // the trace counts them
			break
		}
		for _, f := range forms {
			if f.Degree == k {
				size = max(size, normOf(ctx, s, f, scale))
			}
		}
		gram, slope := centringEquations(ctx, s, forms, k, scale, free)
		values, vectors := frame(n, gram.RawMatrix().Data)
		axes := mat.NewDense(n, n, vectors)
		move := mat.NewVecDense(n, nil)
		for i, value := range values {
			// A derivative has up to k times the norm of its form.
			if isClear := math.Sqrt(value) > cut.share*size*float64(k); isClear {
				axis := axes.ColView(i)
				move.AddScaledVec(move, -mat.Dot(axis, slope)/value, axis)
				free.RankOne(free, -1, axis, axis)
			}
		}
		step := exactRow(move.RawVector().Data)
		forms = s.Translated(ctx, forms, step, 0)
		centre = centre.Add(step)
	}
	return forms, centre
}

// centringEquations returns the normal equations gram·b = -slope of the move b that makes
// f_(k-1) + b·∇f_k least, within the directions on which free projects.
func centringEquations(
	ctx context.Context, s *dense.Space, forms dense.List, k, scale int, free *mat.Dense,
) (gram *mat.Dense, slope *mat.VecDense) {
	gram = mat.NewDense(s.N, s.N, nil)
	slope = mat.NewVecDense(s.N, nil)
	length := s.Size(k - 1)
	for _, f := range forms {
		if f.Degree != k {
			continue
		}
		var gradient, square mat.Dense
		derivatives := bombieri(ctx, s, s.Unfold(ctx, f, 1), k-1, scale)
		gradient.Mul(free, mat.NewDense(s.N, length, derivatives))
		square.Mul(&gradient, gradient.T())
		gram.Add(gram, &square)
		if below := forms.Find(f.Member, k-1); below >= 0 {
			var part mat.VecDense
			part.MulVec(&gradient, mat.NewVecDense(length, bombieri(ctx, s, forms[below].Coefs, k-1, scale)))
			slope.AddVec(slope, &part)
		}
	}
	return gram, slope
}

// ratios lists log(‖g_k‖/‖f_k‖) in base 2 for some parts, with the degree k and the weight of each.
type ratios struct{ degrees, logs, weights []float64 }

// ratiosOfNorms returns the ratios of two aligned lists. A part counts by the square of its size,
// and not at all if it is noise on both sides, or zero on one.
func ratiosOfNorms(ctx context.Context, s *dense.Space, sides [2]dense.List, cut cutoff) (r ratios) {
	const lightest = -20 // the log of the least weight, so that a small part still fixes s when nothing else does
	ofF, ofG := logNorms(ctx, s, sides[0]), logNorms(ctx, s, sides[1])
	for i, f := range sides[0] {
		// The part's size beside the largest of its own side.
		a, b := ofF[i]-slices.Max(ofF), ofG[i]-slices.Max(ofG)
		isVisible := max(a, b) > math.Log2(cut.share)
		lacksOneSide := math.IsInf(min(a, b), 0)
		if isVisible && !lacksOneSide {
			r.degrees = append(r.degrees, float64(f.Degree))
			r.logs = append(r.logs, ofG[i]-ofF[i])
			r.weights = append(r.weights, math.Exp2(max(2*min(a, b), lightest)))
		}
	}
	return r
}

// logNorms returns the logarithm in base 2 of each form's norm, which is -∞ for zero.
func logNorms(ctx context.Context, s *dense.Space, forms dense.List) (logs []float64) {
	for _, f := range forms {
		scale := 0 // that keeps the form within the range of float64
		if !f.Coefs.IsZero() {
			scale = -f.Magnitude(ctx)
		}
		logs = append(logs, math.Log2(normOf(ctx, s, f, scale))-float64(scale))
	}
	return logs
}

// fit solves k·log s - log|c| = log(‖g_k‖/‖f_k‖) by least squares, for those of s and c that are free.
func (r ratios) fit(free proof.Freedom) (logScale, logFactor float64) {
	if len(r.degrees) == 0 {
		return 0, 0
	}
	bothFree := free.Has(proof.Scale) && free.Has(proof.Factor)
	hasTwoDegrees := slices.Min(r.degrees) < slices.Max(r.degrees)
	switch {
	case bothFree && hasTwoDegrees:
		// gonum reads the weights as counts, so their sum must be well above 1.
		counts := slices.Clone(r.weights)
		floats.Scale(float64(2*len(counts))/floats.Sum(counts), counts)
		intercept, slope := stat.LinearRegression(r.degrees, r.logs, counts, false)
		return slope, -intercept
	case free.Has(proof.Factor): // with one degree, c does all that s could
		return 0, -stat.Mean(r.logs, r.weights)
	case free.Has(proof.Scale) && slices.Max(r.degrees) > 0:
		const throughOrigin = true
		_, slope := stat.LinearRegression(r.degrees, r.logs, r.weights, throughOrigin)
		return slope, 0
	}
	return 0, 0
}
