package fpoly

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Quotient is the polynomials modulo a monic Modulus of degree D: the image of a
// number field modulo a prime. An element is D residues, and a vector lists its
// elements end to end. It need not be a field, so some elements have no inverse.
type Quotient struct {
	Ring
	Modulus Poly
}

// Degree returns D.
func (q Quotient) Degree() int { return len(q.Modulus) - 1 }

// At returns the i-th element of a vector, which it shares.
func (q Quotient) At(v []uint64, i int) []uint64 { return v[i*q.Degree():][:q.Degree()] }

// product returns a·b as an element.
func (q Quotient) product(a, b []uint64) []uint64 {
	out := make([]uint64, q.Degree())
	copy(out, q.Mod(q.Mul(Trim(a), Trim(b)), q.Modulus))
	return out
}

// Scale multiplies the vector v by c.
func (q Quotient) Scale(v, c []uint64) {
	if q.Degree() == 1 {
		q.F.Scale(v, c[0])
		return
	}
	for x := range slices.Chunk(v, q.Degree()) {
		copy(x, q.product(x, c))
	}
}

// SubScaled subtracts c·x from the vector y.
func (q Quotient) SubScaled(y, c, x []uint64) {
	if q.Degree() == 1 {
		q.F.AddScaled(y, q.F.Sub(0, c[0]), x)
		return
	}
	x = slices.Clone(x)
	q.Scale(x, c)
	q.F.AddScaled(y, q.F.Sub(0, q.F.One), x)
}

// Apply returns m·v.
func (q Quotient) Apply(m modular.Matrix, v []uint64) []uint64 {
	if q.Degree() == 1 {
		return q.F.Apply(m, v)
	}
	out := make([]uint64, len(m)*q.Degree())
	for i, row := range m {
		for j := range len(v) / q.Degree() {
			q.F.AddScaled(q.At(out, i), q.F.One, q.product(q.At(row, j), q.At(v, j)))
		}
	}
	return out
}

// Invert returns 1/a, or nil if there is none.
func (q Quotient) Invert(a []uint64) []uint64 {
	if q.Degree() == 1 && a[0] != 0 {
		return []uint64{q.F.Inv(a[0])}
	}
	inverse, _ := q.Inverse(Trim(a), q.Modulus)
	if inverse == nil {
		return nil
	}
	return append(inverse, make([]uint64, q.Degree()-len(inverse))...)
}

// Echelon brings m to reduced row echelon form in place and returns the columns of
// its pivots. It reports false if it meets a pivot that has no inverse.
func (q Quotient) Echelon(ctx context.Context, m modular.Matrix) (pivots []int, ok bool) {
	if q.Degree() == 1 {
		pivots, _ = q.F.Echelon(ctx, m)
		return pivots, true
	}
	for col := 0; len(pivots) < len(m) && col < len(m[0])/q.Degree(); col++ {
		task.Check(ctx)
		top := len(pivots)
		r := slices.IndexFunc(m[top:], func(row []uint64) bool { return len(Trim(q.At(row, col))) > 0 })
		if r < 0 {
			continue
		}
		m[top], m[top+r] = m[top+r], m[top]
		inverse := q.Invert(q.At(m[top], col))
		if inverse == nil {
			return nil, false
		}
		q.Scale(m[top], inverse)
		for i, row := range m {
			if i != top {
				q.SubScaled(row, q.At(row, col), m[top])
			}
		}
		pivots = append(pivots, col)
	}
	return pivots, true
}
