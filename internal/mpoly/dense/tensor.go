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
	out := make([]float64, len(tensor))
	columns := make([]float64, len(m))
	for at, x := range m {
		i, j := at/s.N, at%s.N
		columns[j*s.N+i] = x
	}
	unfolded := s.gathered(make([]float64, s.N*s.Size(k-1)), tensor)
	// The work falls with the first variable, so each share takes every other one.
	shares := min(s.N, runtime.GOMAXPROCS(0))
	task.Each(ctx, shares, s.ActCost(k), func(share int) {
		t := turner{ctx: ctx, space: s, columns: columns, out: out}
		for order := range k {
			t.rest = append(t.rest, make([]float64, s.Size(order)))
			t.unfolded = append(t.unfolded, make([]float64, s.N*s.Size(order-1)))
		}
		for v := share; v < s.N; v += shares {
			t.descend(unfolded, k-1, 0, v)
		}
	})
	return out
}

// gathered fills rows with the entries of a tensor at each lower monomial times each variable.
func (s *Space) gathered(rows, tensor []float64) []float64 {
	for i, at := range s.up[:len(rows)] {
		rows[i] = tensor[at]
	}
	return rows
}

// A turner walks the monomials of the result, by rising variables.
type turner struct {
	ctx            context.Context
	space          *Space
	columns, out   []float64
	rest, unfolded [][]float64 // storage for the tensor of each order that is left
}

// column returns that of the matrix for a variable.
func (t *turner) column(v int) []float64 {
	n := t.space.N
	return t.columns[v*n : (v+1)*n]
}

// descend contracts one index with the column of a variable. That leaves a tensor of the given
// order, which belongs to a monomial of the result so far times that variable.
func (t *turner) descend(unfolded []float64, order, monomial, v int) {
	n := t.space.N
	rest := t.rest[order]
	column := t.column(v)
	for i := range rest {
		rest[i] = dot(column, unfolded[i*n:]) // with row i, which has n entries
	}
	monomial = int(t.space.up[monomial*n+v])
	switch order {
	case 0:
		t.out[monomial] = rest[0]
	case 1: // the last step needs no unfolding
		products := t.space.Up(monomial)
		for w := v; w < n; w++ {
			t.out[products[w]] = dot(t.column(w), rest)
		}
	default:
		const worthACheck = 64 // entries, below which the check would take much of the time
		if len(rest) > worthACheck {
			task.Check(t.ctx)
		}
		next := t.space.gathered(t.unfolded[order], rest)
		for w := v; w < n; w++ {
			t.descend(next, order-1, monomial, w)
		}
	}
}

// dot returns the product of a with as many entries of b.
func dot(a, b []float64) (sum float64) {
	const worthACall = 12
	b = b[:len(a)]
	if len(a) >= worthACall {
		return floats.Dot(a, b)
	}
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
