// Package order bounds from below the order of the group that some orthogonal matrices generate.
// With each bound comes a way to list that many elements.
package order

import (
	"cmp"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A Word is a product of generators and their inverses. Words share their parts. nil is the identity.
type Word struct {
	Left, Right *Word // both nil for a generator
	Generator   int
	Inverted    bool // whether the word is the inverse of Left, and has no Right
	Depth       int  // it has at most 2^Depth letters
}

func letter(i int) *Word { return &Word{Generator: i} }

// Times returns a·b.
func Times(a, b *Word) *Word {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return &Word{Left: a, Right: b, Depth: max(a.Depth, b.Depth) + 1}
}

func inverse(a *Word) *Word {
	if a == nil {
		return nil
	}
	return &Word{Left: a, Inverted: true, Depth: a.Depth}
}

// An Evaluator computes words in some kind of orthogonal matrix, and keeps the results.
type Evaluator[T zmat.Matrix | numfield.Matrix] struct {
	Identity   T
	Generators []T
	Mul        func(a, b T) T
	Transpose  func(T) T

	known map[*Word]T
}

// Value returns the matrix of a word.
func (e *Evaluator[T]) Value(w *Word) T {
	switch {
	case w == nil:
		return e.Identity
	case w.Left == nil:
		return e.Generators[w.Generator]
	case w.Inverted:
		return e.Transpose(e.Value(w.Left))
	}
	if e.known == nil {
		e.known = map[*Word]T{}
	}
	if _, ok := e.known[w]; !ok {
		e.known[w] = e.Mul(e.Value(w.Left), e.Value(w.Right))
	}
	return e.known[w]
}

// A Chain lists different elements of a group: each product of one word from every level, in their order.
type Chain [][]*Word

// Doubled returns the chain with a generator that lies outside the group so far.
func (c Chain) Doubled(generator int) Chain {
	cosets := []*Word{nil, letter(generator)} // the identity, and that generator
	return append(Chain{cosets}, c...)
}

// Count returns the number of those elements.
func (c Chain) Count() *big.Int {
	count := big.NewInt(1)
	for _, level := range c {
		count.Mul(count, big.NewInt(int64(len(level))))
	}
	return count
}
