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
	maxListed = 1 << 14 // elements in a list, and so letters in a word
	apart     = 1e-4    // in some entry, between two elements that count as different
)

// NewList lists the group of some n×n matrices, or as much of it as the limits allow.
func NewList(ctx context.Context, n int, generators [][]float64) *List {
	l := &List{marks: map[int64][]int{}}
	identity := make([]float64, n*n)
	for at := range identity {
		// Any weights would do whose absolute values sum to at most 1. These have no pattern.
		l.probe = append(l.probe, math.Sin(float64(at*at+1))/float64(n*n))
		row, column := at/n, at%n
		if row == column {
			identity[at] = 1
		}
	}
	l.add(identity, nil)
	const (
		maxEntries = 1 << 22 // bounds the memory
		lookupCost = 1000
	)
	// The list grows while it is read, until no product is new.
	for i := 0; i < len(l.Words); i++ {
		task.Check(ctx)
		limit.Charge(ctx, float64(len(generators))*(math.Pow(float64(n), 3)+lookupCost), 0)
		for g, generator := range generators {
			isFull := len(l.Words) == maxListed || len(l.Words)*n*n > maxEntries
			if isFull {
				return l
			}
			product := Product(n, generator, l.Matrices[i])
			if !l.Has(product) {
				l.add(product, Times(letter(g), l.Words[i]))
			}
		}
	}
	return l
}

// Product multiplies two n×n matrices.
func Product(n int, a, b []float64) []float64 {
	product := make([]float64, n*n)
	for at, x := range a {
		// The entry of a in row i and column k adds a multiple of row k of b to row i.
		i, k := at/n, at%n
		row := product[i*n : (i+1)*n]
		for j, y := range b[k*n : (k+1)*n] {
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
	mark := l.mark(m)
	l.marks[mark] = append(l.marks[mark], len(l.Words))
	l.Matrices = append(l.Matrices, m)
	l.Words = append(l.Words, w)
}

// Has reports whether some element is too near m to be told from it.
func (l *List) Has(m []float64) bool {
	mark := l.mark(m)
	neighbours := slices.Concat(l.marks[mark-1], l.marks[mark], l.marks[mark+1])
	areNear := func(x, y float64) bool { return math.Abs(x-y) <= apart }
	return slices.ContainsFunc(neighbours, func(i int) bool { return slices.EqualFunc(l.Matrices[i], m, areNear) })
}
