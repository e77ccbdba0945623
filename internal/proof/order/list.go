package order

import (
	"context"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/floats"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A List is elements of a group, in float64, that are surely different.
//
// The generators are within 2^-52 in each entry, so within n·2^-52 in norm, and each product
// adds a like error. A word here has fewer than maxListed letters, so for n ≤ 1000 it is within
// apart/4 of its true value. Two that differ by more than apart are different.
type List struct {
	Matrices [][]float64 // by rows
	Words    []*Word

	probe []float64
	marks map[int64][]int // the elements by a rounded linear function of them
}

const (
	maxListed = 1 << 14
	apart     = 1e-4
)

// NewList lists the group of some n×n matrices, or as much of it as the limits allow.
func NewList(ctx context.Context, n int, generators [][]float64) *List {
	l := &List{marks: map[int64][]int{}}
	identity := make([]float64, n*n)
	for i := range identity {
		l.probe = append(l.probe, math.Sin(float64(i*i+1))/float64(n*n))
		if i/n == i%n {
			identity[i] = 1
		}
	}
	l.add(identity, nil)
	const maxEntries = 1 << 22
	for i := 0; i < len(l.Words); i++ {
		task.Check(ctx)
		limit.Charge(ctx, float64(len(generators))*(math.Pow(float64(n), 3)+1000), 0)
		for g, generator := range generators {
			if len(l.Words) == maxListed || len(l.Words)*n*n > maxEntries {
				return l
			}
			if product := Product(n, generator, l.Matrices[i]); !l.Has(product) {
				l.add(product, Times(letter(g), l.Words[i]))
			}
		}
	}
	return l
}

// Product multiplies two n×n matrices.
func Product(n int, a, b []float64) []float64 {
	product := make([]float64, n*n)
	for i, x := range a {
		row := product[i/n*n:][:n]
		for j, y := range b[i%n*n:][:n] {
			row[j] += x * y
		}
	}
	return product
}

// mark changes by at most 1 between matrices that are no further apart than the threshold.
func (l *List) mark(m []float64) int64 {
	return int64(math.Floor(floats.Dot(l.probe, m) / (2 * apart)))
}

func (l *List) add(m []float64, w *Word) {
	l.marks[l.mark(m)] = append(l.marks[l.mark(m)], len(l.Words))
	l.Matrices, l.Words = append(l.Matrices, m), append(l.Words, w)
}

// Has reports whether some element is too near m to be told from it.
func (l *List) Has(m []float64) bool {
	mark := l.mark(m)
	return slices.ContainsFunc(slices.Concat(l.marks[mark-1], l.marks[mark], l.marks[mark+1]), func(i int) bool {
		return slices.EqualFunc(l.Matrices[i], m, func(x, y float64) bool { return math.Abs(x-y) <= apart })
	})
}
