package proof

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Quadric is xᵀHx/2 + bᵀx + c.
type Quadric struct {
	H, B numfield.Matrix // b is a column
	C    numfield.Element
}

// Quadrics returns f and g of a pair that [Pair.IsQuadric].
func (p *Pair) Quadrics(ctx context.Context) (f, g Quadric) { return p.memberQuadrics(ctx, 0) }

// memberQuadrics returns one member of f and of g, for a pair of degree at most 2.
func (p *Pair) memberQuadrics(ctx context.Context, member int) (f, g Quadric) {
	sides := p.Sparse(ctx)
	return newQuadric(ctx, sides[0][member], p.Field), newQuadric(ctx, sides[1][member], p.Field)
}

func newQuadric(ctx context.Context, p *sparse.Poly, k *numfield.Field) Quadric {
	n := len(p.Names())
	entries := borderedEntries(ctx, p, k)
	h := make([]numfield.Element, 0, n*n)
	for i := range n {
		h = append(h, entries[i*(n+1):][:n]...)
	}
	lastRow := entries[n*(n+1):]
	return Quadric{numfield.Gather(ctx, n, n, h), numfield.Gather(ctx, n, 1, lastRow[:n]), lastRow[n]}
}

// A coordinate of a matrix takes so many words to hold and operations to make, besides those of its digits.
const wordsPerCoordinate, workPerCoordinate = 8, 50

// borderedEntries lists those of the symmetric matrix [[H, b], [bᵀ, c]] by rows, for a p of degree at most 2 over k.
func borderedEntries(ctx context.Context, p *sparse.Poly, k *numfield.Field) []numfield.Element {
	task.Check(ctx)
	last := len(p.Names())
	size := last + 1
	coordinates := float64(size) * float64(size) * float64(p.Field().Degree())
	limit.Charge(ctx, workPerCoordinate*coordinates, wordsPerCoordinate*coordinates)
	entries := make([]numfield.Element, size*size)
	for _, t := range p.Terms() {
		m := t.Monomial
		value := t.Value().In(k)
		var i, j int
		switch {
		case t.Degree == 0:
			i, j = last, last
		case t.Degree == 1:
			i, j = m.At(0).Var, last
		case m.Len() == 1: // xᵢ², whose second derivative is 2
			i, j = m.At(0).Var, m.At(0).Var
			value = value.Add(value)
		default: // xᵢxⱼ
			i, j = m.At(0).Var, m.At(1).Var
		}
		entries[i*size+j], entries[j*size+i] = value, value
	}
	return entries
}

// Bordered returns the symmetric matrices B₁, ..., Bₘ of f and those of g, for a pair of degree at most 2.
// Each member gives one, [[H, b], [bᵀ, c]]. The last is that of the constant 1, which marks the border.
//
// If f(Rx) = g(x), then Q = [[R, 0], [0, 1]] has Qᵀ·B·Q = B' for each B of f and the like B' of g.
func (p *Pair) Bordered(ctx context.Context) (sides [2][]numfield.Matrix) {
	size := p.N() + 1
	held := 0.0 // words, by all the matrices so far
	for side, members := range p.Sparse(ctx) {
		for _, member := range members {
			b := numfield.Gather(ctx, size, size, borderedEntries(ctx, member, p.Field)).In(p.Field)
			coordinates := float64(size) * float64(size) * float64(len(b.Powers))
			held += coordinates * (wordsPerCoordinate + integer.Words(b.Height()))
			limit.Charge(ctx, 0, held)
			sides[side] = append(sides[side], b)
		}
		ofOne := make([]numfield.Element, size*size)
		ofOne[len(ofOne)-1] = numfield.Int(1)
		sides[side] = append(sides[side], numfield.NewMatrix(size, size, ofOne))
	}
	return sides
}
