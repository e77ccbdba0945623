package spectral

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Vectors returns a matrix Ṽ whose columns are eigenvectors times 2^prec, with
// ‖Ṽ/2^prec - V‖ ≤ n·2^-prec for some orthogonal matrix V of exact eigenvectors.
// The norm is Frobenius's.
//
// The basis of an eigenspace comes from projecting the coordinate vectors on it
// in turn, by Gram-Schmidt, passing over those that leave less than about 0.001.
func (s *Spectrum) Vectors(ctx context.Context, prec int) zmat.Matrix {
	n := s.matrix.Rows()
	if n == 0 {
		return zmat.Matrix{}
	}
	s.mu.Lock()
	picks, last := s.picks, s.last
	s.mu.Unlock()
	if last.vectors.Rows > 0 && last.prec == prec {
		return last.vectors.Clone()
	}

	// Each eigenvalue's projector loses a few bits, and close eigenvalues many more.
	for guard := 64 + 3*len(s.Multiplicities()); ; guard *= 2 {
		size := float64(n) * float64(n)
		limit.Charge(ctx, 4*size*float64(n)*integer.MulCost(prec+guard, prec+guard), 8*size*integer.Words(prec+guard))
		w := s.window(ctx, prec+guard)
		if w == nil {
			continue
		}
		rows, chosen := w.guess(ctx, picks)
		// Half a unit of 2^-prec is left to the guess. Rounding its n² entries to that
		// precision adds n/2 units, and 1/2 + n/2 ≤ n.
		if chosen != nil && w.distance(ctx, rows).BitLen() <= guard-1 {
			vectors := rows.T().Shift(-guard)
			s.mu.Lock()
			s.picks, s.last.prec, s.last.vectors = chosen, prec, vectors
			s.mu.Unlock()
			return vectors.Clone()
		}
	}
}

// A window is the spectrum in fixed point, scaled to a norm of at most 1. An entry
// is within 1 unit of the true one, and an eigenvalue within valueError.
type window struct {
	*Spectrum
	prec   int
	a      zmat.Matrix
	values []*big.Int
}

// minGapBits is the length below which a gap is too coarse to be of use.
const minGapBits = 32

// window returns nil if prec does not tell the eigenvalues apart.
func (s *Spectrum) window(ctx context.Context, prec int) *window {
	shift := prec - s.normBits(ctx)
	w := &window{s, prec, s.matrix.Fixed(ctx, shift), s.Fixed(ctx, shift)}
	for i := range w.values {
		if w.gap(i).BitLen() < minGapBits {
			return nil
		}
	}
	return w
}

// normBits returns e such that Frobenius's norm of the matrix is at most 2^e.
func (s *Spectrum) normBits(ctx context.Context) int {
	if m := s.matrix; m.IsRational() {
		return m.Powers[0].Norm().BitLen() - m.Den.BitLen() + 1
	}
	return s.matrix.Magnitude(ctx) + bits.Len(uint(s.matrix.Rows()))
}

// gap bounds from below the distance of values[i] to the other true eigenvalues.
func (w *window) gap(i int) *big.Int {
	gap := integer.Pow2(w.prec)
	for _, j := range []int{i - 1, i + 1} {
		if j < 0 || j == len(w.values) {
			continue
		}
		if d := new(big.Int).Sub(w.values[i], w.values[j]); d.CmpAbs(gap) < 0 {
			gap.Abs(d)
		}
	}
	gap.Sub(gap, big.NewInt(valueError))
	if gap.Sign() < 0 {
		return new(big.Int)
	}
	return gap
}

// distance bounds, in units, how far the rows are from an orthonormal basis of
// eigenvectors. The bound holds if it is below 1/2.
//
// A row v with residual ‖Av - μv‖ ≤ r is within r/gap of its projection on the
// eigenspace. Let a sum those distances, and η the defects ‖VVᵀ - I‖ of each
// eigenspace's rows. For a, η ≤ 1/2 the projections have a defect of at most η + 4a,
// which bounds their distance to their polar factor. That is the basis: η + 5a in all.
func (w *window) distance(ctx context.Context, rows zmat.Matrix) *big.Int {
	n := rows.Rows
	images := rows.Mul(ctx, w.a)
	// The matrix is off by at most 2n units in norm, and ‖v‖ ≤ 2.
	matrixError := new(big.Int).Lsh(big.NewInt(int64(4*n)), uint(w.prec))

	defects, offsets, first := new(big.Int), new(big.Int), 0
	for i, multiplicity := range w.Multiplicities() {
		block := zmat.Stack(n, rows.AllRows()[first:first+multiplicity]...)
		excess := block.Mul(ctx, block.T()).Sub(zmat.Scalar(multiplicity, integer.Pow2(2*w.prec)))
		defects.Add(defects, integer.Ceil(excess.Norm(), integer.One, -w.prec))

		for row := first; row < first+multiplicity; row++ {
			residual := zmat.Column(images.Row(row)).Sub(zmat.Column(rows.Row(row)).Scale(w.values[i])).Norm()
			residual.Add(residual, matrixError)
			offsets.Add(offsets, integer.Ceil(residual, w.gap(i), 0))
		}
		first += multiplicity
	}
	return defects.Add(defects, offsets.Mul(offsets, big.NewInt(5)))
}
