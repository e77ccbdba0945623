package spectral

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Vectors returns a matrix Ṽ whose columns are eigenvectors times 2^prec, with
// ‖Ṽ/2^prec - V‖ ≤ n·2^-prec for some orthogonal matrix V of exact eigenvectors.
// The norm is Frobenius's.
//
// The basis of an eigenspace comes from projecting the coordinate vectors on it
// in turn, by Gram-Schmidt, passing over those that leave less than about 0.001.
func (s *Spectrum) Vectors(ctx context.Context, prec int) zmat.Matrix {
	n := s.matrix.Num().Rows
	s.mu.Lock()
	picks := s.picks
	s.mu.Unlock()
	for guard := 64 + 3*len(s.roots); n > 0; guard *= 2 {
		w := s.window(ctx, prec+guard)
		if w == nil {
			continue
		}
		// Rounding to prec bits moves the n² entries by n/2 units in all.
		rows, chosen := w.guess(ctx, picks)
		if chosen != nil && w.distance(ctx, rows).BitLen() <= guard-1 {
			s.mu.Lock()
			s.picks = chosen
			s.mu.Unlock()
			return rows.T().Shift(-guard)
		}
	}
	return zmat.Matrix{}
}

// A window is the spectrum in fixed point, scaled to a norm of at most 1.
// Entries and eigenvalues are each within 2 units of the true ones.
type window struct {
	*Spectrum
	prec   int
	a      zmat.Matrix
	values []*big.Int
}

// window returns nil if prec does not tell the eigenvalues apart.
func (s *Spectrum) window(ctx context.Context, prec int) *window {
	shift := prec - (s.matrix.Num().Norm().BitLen() - s.matrix.Den().BitLen() + 1)
	w := &window{s, prec, s.matrix.Fixed(shift), make([]*big.Int, len(s.roots))}
	task.Each(ctx, len(s.roots), float64(len(s.roots)*len(s.roots))*float64(prec)*20, func(i int) {
		fine := max(shift, 0)
		floor, _ := s.roots[i].Value.Floor(ctx, integer.Pow2(fine))
		w.values[i] = floor.Rsh(floor, uint(fine-shift))
	})
	for i := range w.values {
		if w.gap(i).BitLen() < 32 {
			return nil
		}
	}
	return w
}

// gap bounds from below the distance of values[i] to the other true eigenvalues.
func (w *window) gap(i int) *big.Int {
	gap := integer.Pow2(w.prec)
	for _, j := range []int{i - 1, i + 1} {
		if j >= 0 && j < len(w.values) {
			if d := new(big.Int).Sub(w.values[i], w.values[j]); d.CmpAbs(gap) < 0 {
				gap.Abs(d)
			}
		}
	}
	if gap.Sub(gap, big.NewInt(2)).Sign() < 0 {
		return new(big.Int)
	}
	return gap
}

// distance bounds, in units, how far the rows are from an orthonormal basis of
// eigenvectors.
func (w *window) distance(ctx context.Context, rows zmat.Matrix) *big.Int {
	// A row v with residual r is within r/gap of its projection on the eigenspace.
	// Let a sum those distances, and η the defects ‖VVᵀ - I‖ of each eigenspace's
	// rows. For a, η ≤ 1/2 the projections have a defect of at most η + 4a, which
	// bounds their distance to their polar factor. That is the basis: η + 5a in all.
	n := rows.Rows
	images := rows.Mul(ctx, w.a)
	total, first := new(big.Int), 0
	for i, r := range w.roots {
		block := zmat.Stack(n, rows.AllRows()[first:first+r.Multiplicity]...)
		defect := block.Mul(ctx, block.T()).Sub(zmat.Scalar(block.Rows, integer.Pow2(2*w.prec))).Norm()
		total.Add(total, integer.Ceil(defect, integer.One, -w.prec))
		for range r.Multiplicity {
			residual := zmat.Column(images.Row(first)).Sub(zmat.Column(rows.Row(first)).Scale(w.values[i])).Norm()
			residual.Add(residual, new(big.Int).Lsh(big.NewInt(int64(4*n)), uint(w.prec))) // the matrix is off by 2n, and ‖v‖ ≤ 2
			total.Add(total, integer.Mul(integer.Ceil(residual, w.gap(i), 0), big.NewInt(5)))
			first++
		}
	}
	return total
}

// projectors returns, in row i, the coefficients of the polynomial that is 1 at
// eigenvalue i and 0 at the others.
func (w *window) projectors(ctx context.Context) (zmat.Matrix, bool) {
	m := len(w.values)
	times := func(a, b *big.Int) *big.Int { return integer.Floor(integer.Mul(a, b), integer.One, -w.prec) }
	product := make([]big.Int, m+1)
	product[m].Set(integer.Pow2(w.prec))
	for j, value := range w.values {
		task.Check(ctx)
		for k := m - j - 1; k < m; k++ {
			product[k].Sub(&product[k], times(value, &product[k+1]))
		}
	}
	out := zmat.New(m, m)
	for i, value := range w.values {
		task.Check(ctx)
		row, height := out.Row(i), integer.Pow2(w.prec)
		row[m-1].Set(&product[m])
		for k := m - 1; k > 0; k-- {
			row[k-1].Add(&product[k], times(value, &row[k]))
		}
		for j, other := range w.values {
			if j != i {
				height = times(height, new(big.Int).Sub(value, other))
			}
		}
		if height.BitLen() < 32 {
			return out, false
		}
		inverse := new(big.Int).Quo(integer.Pow2(2*w.prec), height)
		for k := range row {
			row[k].Set(times(&row[k], inverse))
		}
	}
	return out, true
}

// guess returns approximate eigenvectors as rows, and the coordinate vectors
// that they come from: those of picks, if it is not nil.
func (w *window) guess(ctx context.Context, picks [][]int) (zmat.Matrix, [][]int) {
	n, m := w.a.Rows, len(w.values)
	projectors, ok := w.projectors(ctx)
	if !ok {
		return zmat.Matrix{}, nil
	}
	// An odd constant, so that no simple input sits on the threshold.
	threshold := integer.FromFloat(new(big.Int), 0.00097131, w.prec-max(0, bits.Len(uint(n))-8))
	bases, chosen, missing := make([][][]big.Int, m), make([][]int, m), n
	for j := 0; j < n && missing > 0; j++ {
		var krylov zmat.Matrix
		for i, r := range w.roots {
			if len(bases[i]) == r.Multiplicity || picks != nil && !slices.Contains(picks[i], j) {
				continue
			}
			if krylov.Rows == 0 {
				krylov = zmat.New(m, n)
				krylov.At(0, j).Set(integer.Pow2(w.prec))
				for k := 1; k < m; k++ {
					copy(krylov.Row(k), zmat.Of(1, n, krylov.Row(k-1)).Mul(ctx, w.a).Shift(-w.prec).A)
				}
			}
			v := zmat.Of(1, m, projectors.Row(i)).Mul(ctx, krylov).Shift(-w.prec)
			for _, u := range bases[i] {
				v = v.Sub(zmat.Of(1, n, u).Scale(integer.Dot(u, v.A)).Shift(-2 * w.prec))
			}
			if length := v.Norm(); length.Cmp(threshold) > 0 || picks != nil && length.Sign() > 0 {
				bases[i], chosen[i] = append(bases[i], v.Shift(w.prec).Quo(length).A), append(chosen[i], j)
				missing--
			}
		}
	}
	if missing > 0 {
		return zmat.Matrix{}, nil
	}
	return zmat.Stack(n, slices.Concat(bases...)...), chosen
}
