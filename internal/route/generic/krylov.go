// Package generic guesses R for a generic pair without eigenvectors, modulo primes.
//
// Every certificate R has C_f·R = R·C_g for a covariant matrix C, and v_f = R·v_g
// for a covariant vector v. If the vectors Cᵏ·v are a basis, that fixes R, and R is
// rational. An even polynomial has no such vector, but a second matrix D fixes R
// up to a factor.
package generic

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/run/task"
)

// covariants holds the indices of C, and of v or else D, in a pool.
type covariants struct {
	*invariant.Pool
	c, other int
	even     bool
}

// build returns the covariants, with an index of -1 for one that does not exist.
func build(pool *invariant.Pool, parts []int) covariants {
	even := true
	for k := 1; k < len(parts); k += 2 {
		even = even && parts[k] < 0
	}
	var matrices, traces []int
	for k, i := range parts {
		switch {
		case i < 0 || k == 0:
			continue
		case k == 2:
			matrices = append(matrices, i)
		case k > 2:
			matrices = append(matrices, pool.Add(covariant.Contract, []int{i, i}, k-1))
		}
		if k%2 == 1 || even && k > 2 {
			for ; k > 2; k -= 2 {
				i = pool.Add(covariant.Laplacian, []int{i})
			}
			traces = append(traces, i)
		}
	}
	return covariants{pool, pool.Sum(matrices), pool.Sum(traces), even}
}

// basis returns the rows v, Cv, ..., Cⁿ⁻¹v.
func basis(f *modular.Field, c modular.Matrix, v []uint64) modular.Matrix {
	rows := modular.Matrix{v}
	for len(rows) < len(c) {
		rows = append(rows, f.Apply(c, rows[len(rows)-1]))
	}
	return rows
}

// solve returns a⁻¹b, or nil if a is singular.
func solve(ctx context.Context, f *modular.Field, a, b modular.Matrix) modular.Matrix {
	n, both := len(a), make(modular.Matrix, len(a))
	for i := range both {
		both[i] = slices.Concat(a[i], b[i])
	}
	if pivots, _ := f.Echelon(ctx, both); len(pivots) < n || pivots[n-1] != n-1 {
		return nil
	}
	for i := range both {
		both[i] = both[i][n:]
	}
	return both
}

// transposed returns Rᵀ by rows, or nil if the covariants do not fix it. For an
// even pair it is the multiple whose first non-zero entry is 1.
func (c covariants) transposed(ctx context.Context) []uint64 {
	if c.c < 0 || c.other < 0 {
		return nil
	}
	f, cf, cg := c.Field, c.Hessian(0, c.c), c.Hessian(1, c.c)
	u, w := c.Results[0][c.other].Coefs, c.Results[1][c.other].Coefs
	if c.even {
		u, w = c.match(ctx, cf, cg)
	}
	if u == nil || w == nil {
		return nil
	}
	entries := slices.Concat(solve(ctx, f, basis(f, cg, w), basis(f, cf, u))...)
	if first := slices.IndexFunc(entries, func(x uint64) bool { return x != 0 }); first < 0 {
		return nil
	} else if c.even {
		f.Scale(entries, f.Inv(entries[first]))
	}
	return entries
}

// match returns a vector w and a multiple u of R·w. If D_g·w = p(C_g)·w, then
// u is in the kernel of D_f - p(C_f).
func (c covariants) match(ctx context.Context, cf, cg modular.Matrix) (u, w []uint64) {
	f, n := c.Field, len(cf)
	for i := range n {
		w = append(w, f.Uint(uint64(1009+i*i*i*7919)))
	}
	columns := modular.NewMatrix(n, n)
	for k, row := range basis(f, cg, w) {
		for i, x := range row {
			columns[i][k] = x
		}
	}
	p := solve(ctx, f, columns, modular.Shape(f.Apply(c.Hessian(1, c.other), w), n, 1))
	if p == nil {
		return nil, nil
	}
	m := c.Hessian(0, c.other)
	for i, row := range m {
		task.Check(ctx)
		unit := make([]uint64, n)
		unit[i] = f.One
		for k, power := range basis(f, cf, unit) {
			f.AddScaled(row, f.Sub(0, p[k][0]), power)
		}
	}
	if kernel, _ := f.Kernel(ctx, m, n); len(kernel) == 1 {
		return kernel[0], w
	}
	return nil, nil
}

// Guess returns a proof to be checked, or nil if the pair is not generic enough.
func Guess(ctx context.Context, p *proof.Pair) proof.Proof {
	pool, next := invariant.FirstPool(ctx, p, 0)
	parts := pool.Parts()
	if found := pool.Norms(parts); found != nil {
		return found
	}
	first, n := build(pool, parts), p.N()
	if first.c < 0 {
		return nil
	}
	entries := first.transposed(ctx)
	if entries == nil || !pool.Field.IsOrthogonal(modular.Shape(entries, n, n), first.square(entries[:n])) {
		return pool.Spectra(first.c)
	}
	plan, _ := pool.Recipe.Plan(n)
	var images modular.Images
	images.Add(pool.Field, entries)
	for tested := false; ; {
		residues, modulus := images.Combine(ctx)
		if nums, den, ok := integer.FromResidues(ctx, residues, modulus); ok {
			if r, ok := lift(ctx, zmat.Of(n, n, nums).T(), den, first.even); ok {
				return proof.Matrix{R: r}
			}
		}
		count := len(images.Fields)
		if count > 16 && !tested {
			if tested = true; !first.carries(ctx, p, entries) {
				return nil
			}
		}
		if count*modular.Bits > 4*p.Limits.Number {
			return nil
		}
		batch := make([][]uint64, max(2, count/4*2))
		task.Each(ctx, len(batch), plan.Cost*float64(len(batch)), func(i int) {
			if pool := invariant.NewPool(ctx, p, modular.Prime(next+i)); pool != nil {
				batch[i] = build(pool, pool.Parts()).transposed(ctx)
			}
		})
		for i, image := range batch {
			if image != nil {
				images.Add(modular.Prime(next+i), image)
			}
		}
		if next += len(batch); next > 2*len(images.Fields)+8 {
			return nil // the first prime was a fluke
		}
	}
}

// square returns what the squared length of a row of the guess should be.
func (c covariants) square(row []uint64) uint64 {
	if c.even {
		return c.Field.Dot(row, row)
	}
	return c.Field.One
}

// carries reports whether the guess takes g to f modulo the prime. It spares a
// long reconstruction of a matrix that is no certificate.
func (c covariants) carries(ctx context.Context, p *proof.Pair, transposed []uint64) bool {
	s, sides := p.Dense(ctx)
	f, g, square := sides[0].Mod(c.Field), sides[1].Mod(c.Field), c.square(transposed[:s.N])
	if !s.ActMod(ctx, c.Field, g, modular.Shape(slices.Clone(transposed), s.N, s.N)) {
		return false
	}
	for k := range f {
		if c.Field.Scale(f[k], c.Field.Pow(square, uint64(k/2))); !slices.Equal(f[k], g[k]) {
			return false
		}
	}
	return true
}

// lift returns the orthogonal matrix m/den. For an even pair it returns the better
// of the two orthogonal multiples of m.
func lift(ctx context.Context, m zmat.Matrix, den *big.Int, even bool) (r numfield.Matrix, ok bool) {
	square := integer.Mul(den, den)
	if even {
		square = integer.Dot(m.Row(0), m.Row(0))
	}
	if f := modular.Prime(0); square.Sign() == 0 || integer.Dot(m.Row(m.Rows-1), m.Row(m.Rows-1)).Cmp(square) != 0 || !f.IsOrthogonal(m.Mod(f), f.Reducer().Int(square)) {
		return r, false
	}
	if !even {
		return numfield.Matrix{Powers: []zmat.Matrix{m}, Den: den}, true
	}
	s, k := integer.SplitSquare(square)
	if r = (numfield.Matrix{Powers: []zmat.Matrix{m}, Den: s}); k.Cmp(integer.One) != 0 {
		r = numfield.Matrix{Field: numfield.SquareRoot(k), Powers: []zmat.Matrix{zmat.New(m.Rows, m.Rows), m}, Den: s.Mul(s, k)}
	}
	if m.Rows%2 == 1 && r.Orientation(ctx) < 0 || m.Rows%2 == 0 && m.Trace().Sign() < 0 {
		return r.Neg(), true
	}
	return r, true
}
