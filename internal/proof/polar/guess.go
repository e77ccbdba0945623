package polar

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// newton guesses the factor by X ← (γX + X⁻ᵀ/γ)/2, in fixed point.
func newton(ctx context.Context, x zmat.Matrix, prec int) (zmat.Matrix, bool) {
	const maxSteps = 200 // after which the caller tries more bits
	for range maxSteps {
		inverse, ok := invert(ctx, x, prec)
		if !ok {
			return x, false
		}
		// γ = √(‖X⁻¹‖/‖X‖) gives the two terms one norm.
		gamma := new(big.Int).Sqrt(integer.Floor(inverse.Norm(), x.Norm(), 2*prec))
		if gamma.Sign() == 0 {
			return x, false
		}
		first := x.Scale(gamma).Shift(-prec)
		second := inverse.T().Shift(prec).Quo(gamma)
		next := first.Add(second).Shift(-1)
		change := integer.MaxBits(next.Sub(x).A)
		x = next
		// A step squares the error, so one that moves only the lower half of the bits leaves nearly all right.
		if change < prec/2 {
			return x, true
		}
	}
	return x, false
}

// invert is Gauss-Jordan elimination in place, with row exchanges.
func invert(ctx context.Context, x zmat.Matrix, prec int) (zmat.Matrix, bool) {
	n := x.Rows
	rows := x.Clone().AllRows()
	from := make([]int, n) // the row that was exchanged with each
	for k := range n {
		from[k] = k
		for i := k; i < n; i++ {
			if rows[i][k].CmpAbs(&rows[from[k]][k]) > 0 {
				from[k] = i
			}
		}
		rows[k], rows[from[k]] = rows[from[k]], rows[k]
		pivot := new(big.Int).Set(&rows[k][k])
		const leastBits = 16 // a shorter pivot is mostly rounding
		if pivot.BitLen() < leastBits {
			return x, false
		}
		rows[k][k].Set(integer.Pow2(prec))
		rows[k] = zmat.Column(rows[k]).Shift(prec).Quo(pivot).A
		task.Each(ctx, n, float64(n*n)*float64(prec), func(i int) {
			if i == k {
				return
			}
			var c, product big.Int
			c.Set(&rows[i][k])
			rows[i][k].SetInt64(0)
			for j := range n {
				product.Mul(&c, &rows[k][j])
				product.Rsh(&product, uint(prec))
				rows[i][j].Sub(&rows[i][j], &product)
			}
		})
	}
	// Exchanging rows of a matrix exchanges columns of its inverse. Undo that, from the last exchange back.
	for k := n - 1; k >= 0; k-- {
		for _, row := range rows {
			row[k], row[from[k]] = row[from[k]], row[k]
		}
	}
	return zmat.Stack(n, rows...), true
}

// cholesky guesses L with LLᵀ = h.
func cholesky(ctx context.Context, h zmat.Matrix) (zmat.Matrix, bool) {
	l := zmat.New(h.Rows, h.Rows)
	for i := range h.Rows {
		task.Check(ctx)
		for j := range i + 1 {
			rest := integer.Dot(l.Row(i)[:j], l.Row(j)[:j])
			rest.Sub(h.At(i, j), rest)
			switch {
			case j < i:
				l.At(i, j).Quo(rest, l.At(j, j))
			case rest.Sign() > 0:
				l.At(i, i).Sqrt(rest)
			default:
				return l, false
			}
		}
	}
	return l, true
}
