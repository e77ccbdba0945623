package generic

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/invariant"
)

// covariants holds the indices in a pool of the matrix C, and of the vector v or, for
// an even pair, the matrix D. An index is -1 if there is no such covariant.
type covariants struct {
	*invariant.Pool
	matrix, other int
	even          bool
}

// build sums a matrix from each form: the form itself, or its contraction with
// itself. Iterated Laplacians give the vector or the second matrix.
func build(pool *invariant.Pool, parts []int) covariants {
	even := !slices.ContainsFunc(parts, func(i int) bool { return pool.Degree(i)%2 == 1 })
	var matrices, traces []int
	seenQuadratic := false
	for _, i := range parts {
		k := pool.Degree(i)
		// Of several quadratic forms, as with parameters, the later ones go to D.
		laterQuadratic := k == 2 && seenQuadratic
		switch {
		case k == 2 && !(even && laterQuadratic):
			matrices, seenQuadratic = append(matrices, i), true
		case k > 2:
			matrices = append(matrices, pool.Add(covariant.Contract, []int{i, i}, k-1))
		}
		if k%2 == 1 || even && (k > 2 || laterQuadratic) {
			for ; k > 2; k -= 2 {
				i = pool.Add(covariant.Laplacian, []int{i})
			}
			traces = append(traces, i)
		}
	}
	return covariants{pool, pool.Sum(matrices), pool.Sum(traces), even}
}

// values returns the entries of C_f and C_g, and then those of the other covariant of f and of g.
func (c covariants) values() (entries []uint64) {
	for side := range 2 {
		entries = append(entries, slices.Concat(c.Hessian(side, c.matrix)...)...)
	}
	for side := range 2 {
		if c.even {
			entries = append(entries, slices.Concat(c.Hessian(side, c.other)...)...)
		} else {
			entries = append(entries, c.Results[side][c.other].Coefs...)
		}
	}
	return entries
}

// atPlace returns Rᵀ at the pool's own place, or a multiple of it for an even pair.
// It returns nil if the covariants do not fix it, or if it is not orthogonal.
func (c covariants) atPlace(ctx context.Context, n int) []uint64 {
	if c.other < 0 {
		return nil
	}
	residues := fpoly.Quotient{Ring: fpoly.Ring{F: c.Field}, Modulus: fpoly.Poly{0, c.Field.One}}
	entries := system{residues, n, c.even}.transposed(ctx, c.values())
	if entries == nil || !c.Field.IsOrthogonal(modular.Shape(entries, n, n), c.squaredLength(entries[:n])) {
		return nil
	}
	return entries
}

// squaredLength returns what the squared length of a row of the guess should be.
func (c covariants) squaredLength(row []uint64) uint64 {
	if c.even {
		return c.Field.Dot(row, row)
	}
	return c.Field.One
}

// carries reports whether the guess takes g to f at the pool's place.
func (c covariants) carries(ctx context.Context, p *proof.Pair, transposed []uint64) bool {
	s, sides := p.Dense(ctx)
	action, invertible := s.ActionMod(ctx, c.Field, modular.Shape(slices.Clone(transposed), s.N, s.N))
	if !invertible {
		return false
	}
	square := c.squaredLength(transposed[:s.N])
	for i, form := range sides[0] { // the pool starts with the forms
		f, g := slices.Clone(c.Results[0][i].Coefs), slices.Clone(c.Results[1][i].Coefs)
		c.Field.Scale(f, c.Field.Pow(square, uint64(form.Degree/2)))
		if !slices.Equal(f, action.Apply(ctx, form.Degree, g)) {
			return false
		}
	}
	return true
}
