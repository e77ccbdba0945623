package dense

import (
	"context"
	"runtime"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/floats"
	"github.com/orthocert/orthocert/internal/run/task"
)

// TurnTensor multiplies each index of a symmetric tensor of order k by a matrix, given by rows. The
// tensor has one entry for each monomial. Each entry of the result comes from k nested sums of N
// products, and from nothing else, so its error is easy to bound.
func (s *Space) TurnTensor(ctx context.Context, k int, tensor, m []float64) []float64 {
	if k == 0 {
		return slices.Clone(tensor)
	}
	n := s.N
	out := make([]float64, len(tensor))
	matrix := floats.View(m, n, n)
	if k <= 2 {
		s.newTurner(ctx, matrix, out, k).descend(tensor, k, 0, 0)
		return out
	}

	turners := make([]*turner, min(n, runtime.GOMAXPROCS(0)))
	size := s.Size(k - 1)
	contracted := floats.View(make([]float64, n*size), n, size)
	// The first index is shared out by the monomials that it leaves.
	task.Each(ctx, len(turners), s.turnCost(k), func(share int) {
		turners[share] = s.newTurner(ctx, matrix, out, k-1)
		for low := share * blockWidth; low < size; low += len(turners) * blockWidth {
			turners[share].contract(contracted, tensor, 0, low, min(low+blockWidth, size))
		}
	})
	// The others are shared out by the first variable. The work falls with that, so the shares take turns.
	task.Each(ctx, len(turners), s.turnCost(k), func(share int) {
		for v := share; v < n; v += len(turners) {
			turners[share].descend(contracted.Row(v), k-1, int(s.Up(0)[v]), v)
		}
	})
	return out
}

// turnCost returns about the word operations of each half of [Space.TurnTensor].
func (s *Space) turnCost(k int) float64 {
	const perOperation = 8 // products, since they are vectorised
	return s.ActCost(k) / perOperation
}

// blockWidth is how many monomials are unfolded at a time. In 50 variables they fill 25 kB, which the
// first cache holds.
const blockWidth = 64

// A turner walks the monomials of the result, by rising variables.
type turner struct {
	ctx    context.Context
	space  *Space
	matrix floats.Matrix
	out    []float64

	unfolded   []float64   // storage for a block
	contracted [][]float64 // storage for N tensors of each order
}

// newTurner returns a turner that can descend from tensors of at most an order.
func (s *Space) newTurner(ctx context.Context, matrix floats.Matrix, out []float64, order int) *turner {
	t := &turner{ctx: ctx, space: s, matrix: matrix, out: out}
	t.unfolded = make([]float64, s.N*max(s.N, min(blockWidth, s.Size(order))))
	for lower := range order {
		t.contracted = append(t.contracted, make([]float64, s.N*s.Size(lower)))
	}
	return t
}

// descend finds the entries of the result at a monomial times those of degree order ≥ 1 in x_v and later
// variables. tensor has that order, and is what the columns of the monomial's variables have left.
func (t *turner) descend(tensor []float64, order, monomial, v int) {
	n := t.space.N
	if order == 2 {
		t.finish(tensor, monomial, v)
		return
	}
	size := t.space.Size(order - 1)
	contracted := floats.View(t.contracted[order-1], n-v, size)
	for low := 0; low < size; low += blockWidth {
		t.contract(contracted, tensor, v, low, min(low+blockWidth, size))
	}
	for w := v; w < n; w++ {
		product := int(t.space.Up(monomial)[w])
		if order == 1 {
			t.out[product] = contracted.Row(w - v)[0]
		} else {
			t.descend(contracted.Row(w-v), order-1, product, w)
		}
	}
}

// contract multiplies one index of a tensor by each column of the matrix from v on. That leaves a tensor
// of a lower order in each row of into, of which it sets the entries from low to below high.
func (t *turner) contract(into floats.Matrix, tensor []float64, v, low, high int) {
	if high-low == blockWidth { // for less, the check would take much of the time
		task.Check(t.ctx)
	}
	floats.TransposeMul(into.Columns(low, high), t.matrix.Columns(v, t.space.N), t.unfold(tensor, low, high))
}

// unfold returns the matrix whose entry u,j is that of a tensor at x_u times monomial low + j, below high.
func (t *turner) unfold(tensor []float64, low, high int) floats.Matrix {
	n := t.space.N
	unfolded := floats.View(t.unfolded, n, high-low)
	up := t.space.up[low*n:]
	for u := range n {
		gather(unfolded.Row(u), tensor, up[u:], n)
	}
	return unfolded
}

// gather sets row[j] to tensor[from[j·stride]].
func gather(row, tensor []float64, from []int32, stride int) {
	at := 0
	for j := range row {
		row[j] = tensor[from[at]]
		at += stride
	}
}

// finish is [turner.descend] for a tensor of order 2. That is a symmetric matrix S, and the entries
// are those of (Sᵀ·C)ᵀ·C, for the columns C from v on.
func (t *turner) finish(tensor []float64, monomial, v int) {
	s := t.space
	n := s.N
	columns := t.matrix.Columns(v, n)
	once := floats.View(t.contracted[1], n, n-v)
	floats.TransposeMul(once, t.unfold(tensor, 0, n), columns)
	twice := floats.View(t.unfolded, n-v, n-v) // S is no longer needed
	floats.TransposeMulUpper(twice, once, columns)
	for w := v; w < n; w++ {
		products := s.Up(int(s.Up(monomial)[w]))[w:] // the monomial times x_w times each variable from x_w on
		for i, entry := range twice.Row(w - v)[w-v:] {
			t.out[products[i]] = entry
		}
	}
}
