// Package lattice reduces integer lattices by the LLL method.
//
// Floats steer the reduction, and the basis changes only by exact unimodular
// steps. So the lattice is always kept, and the quality of its basis is a guess.
package lattice

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/run/task"
)

// ReduceWords reduces independent rows in place, and returns the approximate
// lengths of their Gram-Schmidt vectors. Entries must be below 2^60. It returns
// nil if they would not stay so, or if the floats do not settle.
func ReduceWords(ctx context.Context, rows [][]int64) []float64 {
	n := len(rows)
	if n == 0 {
		return []float64{}
	}
	h := householder{rows: rows, r: make([][]float64, n), mirrors: make([][]float64, n)}
	for i := range n {
		h.r[i], h.mirrors[i] = make([]float64, len(rows[0])), make([]float64, len(rows[0]))
	}
	const delta = 0.98
	for k, steps := 0, 0; k < n; steps++ {
		if steps%64 == 0 {
			task.Check(ctx)
		}
		if steps > 20000*n*n || !h.sizeReduce(k) {
			return nil
		}
		// Sink row k to where Lovász's condition holds.
		r, place := h.r[k], k
		for tail := floats.Dot(r[k:], r[k:]); place > 0; place-- {
			tail += r[place-1] * r[place-1]
			if d := h.r[place-1][place-1]; delta*d*d <= tail {
				break
			}
		}
		if row := rows[k]; place < k {
			copy(rows[place+1:k+1], rows[place:k])
			rows[place] = row
			h.project(place)
		}
		if !h.close(place) {
			return nil
		}
		k = place + 1
	}
	lengths := make([]float64, n)
	for i := range lengths {
		lengths[i] = math.Abs(h.r[i][i])
	}
	return lengths
}

// householder is a QR factorisation of the leading rows.
type householder struct {
	rows       [][]int64
	r, mirrors [][]float64
}

// project writes row k in the frame of the rows before it.
func (h *householder) project(k int) {
	r := h.r[k]
	for j, x := range h.rows[k] {
		r[j] = float64(x)
	}
	for j, mirror := range h.mirrors[:k] {
		floats.AddScaled(r[j:], -floats.Dot(r[j:], mirror[j:]), mirror[j:])
	}
}

// close extends the frame by the projected row k.
func (h *householder) close(k int) bool {
	r, mirror := h.r[k][k:], h.mirrors[k][k:]
	length := math.Copysign(math.Sqrt(floats.Dot(r, r)), r[0])
	if length == 0 {
		return false
	}
	copy(mirror, r)
	mirror[0] += length
	floats.Scale(1/math.Sqrt(length*mirror[0]), mirror)
	r[0] = -length
	return true
}

func (h *householder) sizeReduce(k int) bool {
	row, r := h.rows[k], h.r[k]
	for pass := range 40 {
		h.project(k)
		largest := 0.0
		for j := k - 1; j >= 0; j-- {
			mu := r[j] / h.r[j][j]
			if math.Abs(mu) <= 0.51 {
				continue
			}
			mu = math.Round(mu)
			if !(math.Abs(mu)*magnitude(h.rows[j])+magnitude(row) < 1<<61) {
				return false
			}
			floats.AddScaled(r[:j+1], -mu, h.r[j][:j+1])
			for i, x := range h.rows[j] {
				row[i] -= int64(mu) * x
			}
			largest = max(largest, math.Abs(mu))
		}
		// Small steps lose no accuracy, and late passes only chase rounding.
		if largest <= 16 || pass > 8 && largest < 1<<20 {
			return true
		}
	}
	return false
}

func magnitude(row []int64) float64 { return float64(max(slices.Max(row), -slices.Min(row))) }
