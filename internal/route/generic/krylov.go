package generic

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A system solves for R in the image of the field of the coefficients modulo a prime.
type system struct {
	ring fpoly.Quotient
	n    int
	even bool
}

// transposed returns Rᵀ by rows, from the values of the covariants, or nil if they
// do not fix it. For an even pair it is the multiple whose first entry that is not zero is 1.
func (y system) transposed(ctx context.Context, values []uint64) []uint64 {
	width := y.n * y.ring.Degree()
	square := func(i int) modular.Matrix { return modular.Shape(values[i*y.n*width:], y.n, width) }
	cf, cg := square(0), square(1)
	var u, w []uint64 // R·w = u
	if y.even {
		u, w = y.match(ctx, cf, cg, square(2), square(3))
	} else {
		u, w = values[2*y.n*width:][:width], values[2*y.n*width+width:]
	}
	if u == nil {
		return nil
	}
	entries := slices.Concat(y.solve(ctx, y.basis(cg, w), y.basis(cf, u))...)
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

// basis returns the rows v, Cv, ..., Cⁿ⁻¹v.
func (y system) basis(c modular.Matrix, v []uint64) modular.Matrix {
	rows := modular.Matrix{v}
	for len(rows) < y.n {
		rows = append(rows, y.ring.Apply(c, rows[len(rows)-1]))
	}
	return rows
}

// solve returns a⁻¹b, or nil if a is singular.
func (y system) solve(ctx context.Context, a, b modular.Matrix) modular.Matrix {
	both := make(modular.Matrix, y.n)
	for i := range both {
		both[i] = slices.Concat(a[i], b[i])
	}
	if pivots, _ := y.ring.Echelon(ctx, both); len(pivots) < y.n || pivots[y.n-1] != y.n-1 {
		return nil
	}
	for i := range both {
		both[i] = both[i][len(a[i]):]
	}
	return both
}

// match returns some vector w, and a multiple u of R·w. If D_g·w = p(C_g)·w, then u is
// in the kernel of D_f - p(C_f). It overwrites df.
func (y system) match(ctx context.Context, cf, cg, df, dg modular.Matrix) (u, w []uint64) {
	ring, f, width := y.ring, y.ring.F, y.n*y.ring.Degree()
	// Any w will do that no structure of the pair singles out. It must be the same for every prime.
	random := rand.New(rand.NewPCG(1, 1))
	w = make([]uint64, width)
	for i := range y.n {
		ring.At(w, i)[0] = f.Uint(uint64(random.Uint32()))
	}
	columns := modular.NewMatrix(y.n, width)
	for k, row := range y.basis(cg, w) {
		for i := range y.n {
			copy(ring.At(columns[i], k), ring.At(row, i))
		}
	}
	p := y.solve(ctx, columns, modular.Shape(ring.Apply(dg, w), y.n, ring.Degree()))
	if p == nil {
		return nil, nil
	}

	for i, row := range df {
		task.Check(ctx)
		unit := make([]uint64, width)
		ring.At(unit, i)[0] = f.One
		for k, power := range y.basis(cf, unit) {
			ring.SubScaled(row, p[k], power)
		}
	}
	pivots, _ := ring.Echelon(ctx, df)
	if len(pivots) != y.n-1 {
		return nil, nil
	}
	free := 0
	for free < len(pivots) && pivots[free] == free {
		free++
	}
	u = make([]uint64, width)
	ring.At(u, free)[0] = f.One
	for i := range free {
		f.AddScaled(ring.At(u, i), f.Sub(0, f.One), ring.At(df[i], free))
	}
	return u, w
}
