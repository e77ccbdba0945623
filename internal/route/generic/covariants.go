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
// an even pair, the matrix D. An index is invariant.None if there is no such covariant.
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
		switch k := pool.Degree(i); {
		case k == 1:
			traces = append(traces, i)
		case k == 2 && even && seenQuadratic:
			// Of several quadratic forms, as with parameters, the later ones go to D.
			traces = append(traces, i)
		case k == 2:
			matrices = append(matrices, i)
			seenQuadratic = true
		case k > 2:
			matrices = append(matrices, pool.Add(covariant.Contract, []int{i, i}, k-1))
			// An odd form leaves a vector. An even one leaves a matrix, which only an even pair needs.
			if k%2 == 1 || even {
				traces = append(traces, lastLaplacian(pool, i))
			}
		}
	}
	return covariants{Pool: pool, matrix: pool.Sum(matrices), other: pool.Sum(traces), even: even}
}

// lastLaplacian takes Laplacians of a result until its degree is 1 or 2.
func lastLaplacian(pool *invariant.Pool, i int) int {
	for pool.Degree(i) > 2 {
		i = pool.Add(covariant.Laplacian, []int{i})
	}
	return i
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
	if c.other == invariant.None {
		return nil
	}
	// Polynomials modulo t are just the residues.
	residues := fpoly.Quotient{Ring: fpoly.Ring{F: c.Field}, Modulus: fpoly.Poly{0, c.Field.One}}
	entries := newSystem(residues, n, c.even, c.values()).solveR(ctx)
	if entries == nil {
		return nil
	}
	rows := modular.Shape(entries, n, n)
	if !c.Field.IsOrthogonal(rows, c.squaredLength(rows[0])) {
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
		// The guess is √square times Rᵀ, so it makes a form of degree k larger by √square to the k.
		c.Field.Scale(f, c.Field.Pow(square, uint64(form.Degree/2)))
		if !slices.Equal(f, action.Apply(ctx, form.Degree, g)) {
			return false
		}
	}
	return true
}
