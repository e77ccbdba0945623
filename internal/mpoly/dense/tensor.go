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
	out, columns := make([]float64, len(tensor)), make([]float64, len(m))
	for i, x := range m {
		columns[i%s.N*s.N+i/s.N] = x
	}
	unfolded := s.gathered(make([]float64, s.N*s.Size(k-1)), tensor)
	// The work falls with the first variable, so each share takes every other one.
	shares := min(s.N, runtime.GOMAXPROCS(0))
	task.Each(ctx, shares, s.ActCost(k), func(share int) {
		t := turner{ctx: ctx, space: s, columns: columns, out: out}
		for order := range k {
			t.rest, t.unfolded = append(t.rest, make([]float64, s.Size(order))), append(t.unfolded, make([]float64, s.N*s.Size(order-1)))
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

// descend contracts one index with the column of a variable. That leaves a tensor of the given
// order, which belongs to a monomial of the result so far times that variable.
func (t *turner) descend(unfolded []float64, order, monomial, v int) {
	n, rest := t.space.N, t.rest[order]
	column := t.columns[v*n:][:n]
	for i := range rest {
		rest[i] = dot(column, unfolded[i*n:])
	}
	monomial = int(t.space.up[monomial*n+v])
	switch order {
	case 0:
		t.out[monomial] = rest[0]
	case 1:
		for w := v; w < n; w++ {
			t.out[t.space.up[monomial*n+w]] = dot(t.columns[w*n:][:n], rest)
		}
	default:
		if len(rest) > 64 {
			task.Check(t.ctx)
		}
		next := t.space.gathered(t.unfolded[order], rest)
		for w := v; w < n; w++ {
			t.descend(next, order-1, monomial, w)
		}
	}
}

func dot(a, b []float64) (sum float64) {
	const worthACall = 12
	if b = b[:len(a)]; len(a) >= worthACall {
		return floats.Dot(a, b)
	}
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
