package generic

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A system holds the covariants of f and g in the image of the field of the coefficients modulo a
// prime. An element of that ring is several residues, and a vector lists its elements end to end.
type system struct {
	ring fpoly.Quotient
	n    int
	even bool

	cf, cg modular.Matrix
	vf, vg []uint64       // unless the pair is even
	df, dg modular.Matrix // if it is
}

// newSystem takes values in the order of [covariants.values]. It shares them.
func newSystem(ring fpoly.Quotient, n int, even bool, values []uint64) system {
	y := system{ring: ring, n: n, even: even}
	// The values are rows of n elements: n rows for each matrix, and one for each vector.
	rows := modular.Shape(values, len(values)/y.width(), y.width())
	y.cf, y.cg = rows[:n], rows[n:2*n]
	others := rows[2*n:]
	if even {
		y.df, y.dg = others[:n], others[n:]
	} else {
		y.vf, y.vg = others[0], others[1]
	}
	return y
}

// width returns the number of residues in a vector.
func (y system) width() int { return y.n * y.ring.Degree() }

// solveR returns the entries of Rᵀ by rows, or nil if the covariants do not fix it. For an even
// pair it is the multiple whose first entry that is not zero is 1, which is the same for every prime.
func (y system) solveR(ctx context.Context) []uint64 {
	u, w := y.vf, y.vg
	if y.even {
		u, w = y.match(ctx)
		if u == nil {
			return nil
		}
	}

	// R·w = u, so R·C_gᵏ·w = C_fᵏ·u for each k. With those vectors as rows, K_g·Rᵀ = K_f.
	transposed := y.solve(ctx, y.krylov(y.cg, w), y.krylov(y.cf, u))
	entries := slices.Concat(transposed...)
	first := slices.IndexFunc(entries, func(x uint64) bool { return x != 0 })
	if first < 0 {
		return nil
	}
	if y.even {
		inverse := y.ring.Invert(y.ring.At(entries, first/y.ring.Degree()))
		if inverse == nil {
			return nil
		}
		y.ring.Scale(entries, inverse)
	}
	return entries
}

// krylov returns the rows v, Cv, ..., Cⁿ⁻¹v.
func (y system) krylov(c modular.Matrix, v []uint64) modular.Matrix {
	rows := modular.Matrix{v}
	for len(rows) < y.n {
		v = y.ring.Apply(c, v)
		rows = append(rows, v)
	}
	return rows
}

// solve returns a⁻¹b, or nil if a is singular.
func (y system) solve(ctx context.Context, a, b modular.Matrix) modular.Matrix {
	both := make(modular.Matrix, y.n)
	for i := range both {
		both[i] = slices.Concat(a[i], b[i])
	}
	pivots, _ := y.ring.Echelon(ctx, both)
	if leadingPivots(pivots) < y.n {
		return nil
	}
	// The rows are now those of the identity, followed by those of a⁻¹b.
	for i := range both {
		both[i] = both[i][y.width():]
	}
	return both
}

// leadingPivots returns how many columns have a pivot, before the first that has none.
func leadingPivots(pivots []int) int {
	for i, column := range pivots {
		if column != i {
			return i
		}
	}
	return len(pivots)
}

// unit returns the i-th coordinate vector.
func (y system) unit(i int) []uint64 {
	v := make([]uint64, y.width())
	y.ring.At(v, i)[0] = y.ring.F.One
	return v
}

// match returns some vector w, and a multiple u of R·w, or nil. If D_g·w = p(C_g)·w, then u is
// in the kernel of D_f - p(C_f). It overwrites D_f.
func (y system) match(ctx context.Context) (u, w []uint64) {
	// Any w will do that no structure of the pair singles out. It must be the same for every prime.
	random := rand.New(rand.NewPCG(1, 1))
	w = make([]uint64, y.width())
	for i := range y.n {
		y.ring.At(w, i)[0] = y.ring.F.Uint(uint64(random.Uint32()))
	}
	p := y.coordinates(ctx, y.ring.Apply(y.dg, w), y.krylov(y.cg, w))
	if p == nil {
		return nil, nil
	}

	// C_f is symmetric, so row i of p(C_f) is that matrix times the i-th coordinate vector.
	for i, row := range y.df {
		task.Check(ctx)
		for k, power := range y.krylov(y.cf, y.unit(i)) {
			y.ring.SubScaled(row, p[k], power)
		}
	}
	return y.kernelLine(ctx, y.df), w
}

// coordinates returns those of v in a basis, one to a row, or nil if that is no basis.
func (y system) coordinates(ctx context.Context, v []uint64, basis modular.Matrix) modular.Matrix {
	columns := modular.NewMatrix(y.n, y.width())
	for k, row := range basis {
		for i := range y.n {
			copy(y.ring.At(columns[i], k), y.ring.At(row, i))
		}
	}
	return y.solve(ctx, columns, modular.Shape(v, y.n, y.ring.Degree()))
}

// kernelLine returns a vector that spans the kernel of m, or nil if that is no line. It overwrites m.
func (y system) kernelLine(ctx context.Context, m modular.Matrix) []uint64 {
	pivots, _ := y.ring.Echelon(ctx, m)
	if len(pivots) != y.n-1 {
		return nil
	}
	// One column has no pivot. It is a combination of those before it, with its own entries as the weights.
	free := leadingPivots(pivots)
	field := y.ring.F
	minusOne := field.Sub(0, field.One)
	u := y.unit(free)
	for i := range free {
		field.AddScaled(y.ring.At(u, i), minusOne, y.ring.At(m[i], free))
	}
	return u
}
