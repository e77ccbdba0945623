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

// Nothing in this file is trusted: [window.distance] bounds the error of what it finds.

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
		if height.BitLen() < minGapBits {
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
		for i, multiplicity := range w.Multiplicities() {
			if len(bases[i]) == multiplicity || picks != nil && !slices.Contains(picks[i], j) {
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
			length := v.Norm()
			if length.Cmp(threshold) > 0 || picks != nil && length.Sign() > 0 {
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
