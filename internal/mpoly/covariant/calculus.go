// Package covariant builds polynomials from a polynomial by operations that
// commute with the orthogonal group. All arithmetic is modulo a prime; exact
// values are collected from enough primes.
package covariant

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Form is a homogeneous polynomial. Nil coefficients stand for zero.
type Form struct {
	Degree int
	Coefs  []uint64
}

// IsZero reports whether every coefficient is zero.
func (a Form) IsZero() bool {
	for _, c := range a.Coefs {
		if c != 0 {
			return false
		}
	}
	return true
}

// Value returns the number that a form of degree 0 is.
func (a Form) Value() uint64 {
	if a.Coefs == nil {
		return 0
	}
	return a.Coefs[0]
}

// A Calculus operates on forms over one field. It is not safe to share.
type Calculus struct {
	Space *dense.Space
	F     *modular.Field

	ctx               context.Context
	ints, invs        []uint64 // k and 1/k
	factorials        []uint64 // k!
	inverseFactorials []uint64
	tables            [2][][]uint64 // α! and 1/α!, by degree
}

// NewCalculus returns the calculus on the forms of a space.
func NewCalculus(ctx context.Context, s *dense.Space, f *modular.Field) *Calculus {
	size := max(s.D, 2) + 1
	c := &Calculus{Space: s, F: f, ctx: ctx, ints: make([]uint64, size), invs: make([]uint64, size), factorials: make([]uint64, size)}
	c.factorials[0] = f.One
	for k := 1; k < size; k++ {
		c.ints[k] = f.Add(c.ints[k-1], f.One)
		c.invs[k], c.factorials[k] = c.ints[k], f.Mul(c.factorials[k-1], c.ints[k])
	}
	f.InvertAll(c.invs[1:])
	c.inverseFactorials = append(make([]uint64, 0, size), f.One)
	for k := 1; k < size; k++ {
		c.inverseFactorials = append(c.inverseFactorials, f.Mul(c.inverseFactorials[k-1], c.invs[k]))
	}
	c.tables = [2][][]uint64{make([][]uint64, size), make([][]uint64, size)}
	return c
}

// weights returns α! for the monomials of degree k.
func (c *Calculus) weights(k int) []uint64 {
	if c.tables[0][k] == nil {
		c.tables[0][k] = dense.Walk(c.Space, k, c.factorials[k], func(x uint64, lost, gained int) uint64 {
			return c.F.Mul(x, c.F.Mul(c.ints[gained], c.invs[lost]))
		})
	}
	return c.tables[0][k]
}

// inverseWeights returns 1/α! for the monomials of degree k.
func (c *Calculus) inverseWeights(k int) []uint64 {
	if c.tables[1][k] == nil {
		c.tables[1][k] = dense.Walk(c.Space, k, c.inverseFactorials[k], func(x uint64, lost, gained int) uint64 {
			return c.F.Mul(x, c.F.Mul(c.ints[lost], c.invs[gained]))
		})
	}
	return c.tables[1][k]
}

func (c *Calculus) times(out, a, b []uint64) []uint64 {
	for i, x := range a {
		out[i] = c.F.Mul(x, b[i])
	}
	return out
}

// Tensor returns the derivatives ∂^α a of top order.
func (c *Calculus) Tensor(a Form) []uint64 {
	return c.times(make([]uint64, len(a.Coefs)), a.Coefs, c.weights(a.Degree))
}

// unfold returns the derivatives ∂^(β+γ) a, with a row for each β and a column
// for each γ of degree k.
func (c *Calculus) unfold(a Form, k int) modular.Matrix {
	tensor, table := c.Tensor(a), c.Space.Sums(a.Degree-k, k)
	entries := make([]uint64, len(table))
	for i, at := range table {
		entries[i] = tensor[at]
	}
	return modular.Shape(entries, c.Space.Size(a.Degree-k), c.Space.Size(k))
}

// Contract returns the sum of ∂_I a · ∂_I b over all sequences I of k variables.
func (c *Calculus) Contract(a, b Form, k int) Form {
	i, j := a.Degree-k, b.Degree-k
	if a.Coefs == nil || b.Coefs == nil {
		return Form{Degree: i + j}
	}
	left := c.unfold(a, k)
	right, same := left, a.Degree == b.Degree && &a.Coefs[0] == &b.Coefs[0]
	if !same {
		right = c.unfold(b, k)
	}
	out, table := make([]uint64, c.Space.Size(i+j)), c.Space.Sums(i, j)
	weighted, leftWeights, rightWeights := make([]uint64, len(left[0])), c.inverseWeights(i), c.inverseWeights(j)
	for r, row := range left {
		task.Check(c.ctx)
		c.times(weighted, row, c.inverseWeights(k)) // k!/γ! sequences give ∂^γ
		scale, to, first := c.F.Mul(leftWeights[r], c.factorials[k]), table[r*len(right):], 0
		if same {
			first = r
		}
		for s := first; s < len(right); s++ {
			out[to[s]] = c.F.Add(out[to[s]], c.F.Mul(c.F.Dot(weighted, right[s]), c.F.Mul(scale, rightWeights[s])))
			if same && s == r {
				scale = c.F.Add(scale, scale)
			}
		}
	}
	return Form{i + j, out}
}

// Laplacian returns Δa, for a of degree at least 2.
func (c *Calculus) Laplacian(a Form) Form {
	k := a.Degree - 2
	if a.Coefs == nil {
		return Form{Degree: k}
	}
	tensor, out := c.Tensor(a), make([]uint64, c.Space.Size(k))
	for i := range out {
		for v, once := range c.Space.Up(i) {
			out[i] = c.F.Add(out[i], tensor[c.Space.Up(int(once))[v]])
		}
	}
	return Form{k, c.times(out, out, c.inverseWeights(k))}
}

// AddScaled returns sum + w·a, in the storage of sum.
func (c *Calculus) AddScaled(sum Form, w uint64, a Form) Form {
	if sum.Coefs == nil && a.Coefs != nil {
		sum.Coefs = make([]uint64, len(a.Coefs))
	}
	c.F.AddScaled(sum.Coefs, w, a.Coefs)
	return sum
}

// Radius returns the sum of the squares of the variables.
func (c *Calculus) Radius() Form {
	out := make([]uint64, c.Space.Size(2))
	for v := range c.Space.N {
		out[c.Space.Up(v)[v]] = c.F.One
	}
	return Form{2, out}
}

// Hessian returns the matrix of second derivatives of a quadratic form.
func (c *Calculus) Hessian(a Form) modular.Matrix {
	if a.Coefs == nil {
		return modular.NewMatrix(c.Space.N, c.Space.N)
	}
	return c.unfold(a, 1)
}

// Det returns det(tI - H) for the Hessian H of a quadratic form.
func (c *Calculus) Det(a Form, t uint64) Form {
	m := c.Hessian(a)
	for i, row := range m {
		c.F.Scale(row, c.F.Sub(0, c.F.One))
		row[i] = c.F.Add(row[i], t)
	}
	return Form{0, []uint64{c.F.Det(c.ctx, m)}}
}
