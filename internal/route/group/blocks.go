package group

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/spectral"
)

// byCovariance takes the matrix of PW-PCA, or for a quadric its Hessian.
func (f finder) byCovariance() (proof.Symmetry, bool) {
	if !f.Pair.IsQuadric() {
		return f.byBlocks(proof.Blocks{Source: proof.Covariant})
	}
	// A weight fails only if it makes an eigenvalue meet another by chance, which at most n weights do.
	for weight := 1; weight <= f.Pair.N()+1; weight++ {
		blocks := proof.Blocks{Source: proof.Hessian, Weight: weight}
		if _, _, err := blocks.Spectrum(f.Ctx, f.Pair); err == nil {
			return f.byBlocks(blocks)
		}
	}
	return proof.Symmetry{}, false
}

// byCovariants takes the further covariant matrix that has the most eigenvalues.
func (f finder) byCovariants() (proof.Symmetry, bool) {
	return f.byBlocks(proof.Blocks{Source: proof.Covariant, Recipe: f.FurtherRecipe()})
}

// byBlocks makes one generator exact for each set of signs that the form along the eigenvectors leaves free.
func (f finder) byBlocks(bound proof.Blocks) (proof.Symmetry, bool) {
	f.Stage("principal variances", 0)
	spectrum, _, err := bound.Spectrum(f.Ctx, f.Pair)
	if err != nil {
		return proof.Symmetry{}, false
	}
	b := blocks{f, spectrum}
	for prec := range f.precisions("signs along the axes", f.lastForRelations()) {
		bound.Precision = prec
		if generators, ok := b.generators(prec); ok {
			return proof.Symmetry{Generators: generators, Bound: bound}, true
		}
	}
	return proof.Symmetry{}, false
}

type blocks struct {
	finder
	spectrum *spectral.Spectrum
}

func (b blocks) generators(prec int) (generators []proof.Witness, ok bool) {
	span := proof.NewBlockSpan(b.spectrum)
	for _, flip := range proof.Flips(b.Ctx, b.Pair, b.spectrum, prec) {
		if !span.Add(flip) {
			continue
		}
		if b.prefersMirrors() {
			generators = append(generators, proof.Mirrors{Flip: flip})
			continue
		}
		r, ok := b.exact(flip, prec)
		if !ok || !b.keeps(r) {
			return nil, false
		}
		generators = append(generators, proof.Matrix{R: r})
	}
	return generators, true
}

// prefersMirrors reports whether the polynomial is a quadric whose symmetries would have long entries.
func (b blocks) prefersMirrors() bool {
	const maxDegree, maxVariables = 4, 12
	if !b.Pair.IsQuadric() || b.Pair.Has(0, 0, 1) || b.Pair.N() <= 3 {
		return false
	}
	return b.Pair.N() > maxVariables || slices.ContainsFunc(b.spectrum.Roots(b.Ctx), func(x root.Number) bool {
		return x.Minimal(b.Ctx).Degree() > maxDegree
	})
}

// exact returns a matrix in the component of one that negates some eigenvectors.
func (b blocks) exact(flip *big.Int, prec int) (r numfield.Matrix, ok bool) {
	n, v := b.Pair.N(), b.spectrum.Vectors(b.Ctx, prec)
	signed := v.Clone()
	for i := range signed.A {
		if flip.Bit(i%n) == 1 {
			signed.A[i].Neg(&signed.A[i])
		}
	}
	rough := signed.Mul(b.Ctx, v.T()).Shift(-prec)
	if r, ok = b.over.Matrix(rough, prec); ok {
		return r, true
	}
	// Otherwise reflect in one exact eigenvector of each block that is reversed, or negate all and reflect in the others.
	var reversed, others []int
	axis := 0
	for block, size := range b.spectrum.Multiplicities() {
		parity := uint(0)
		for range size {
			parity, axis = parity^flip.Bit(axis), axis+1
		}
		if parity == 1 {
			reversed = append(reversed, block)
		}
		if parity != uint(size%2) {
			others = append(others, block)
		}
	}
	r = numfield.Identity(n)
	if len(others) < len(reversed) {
		r, reversed = r.Neg(), others
	}
	const few = 3
	if len(reversed) > few && b.spectrum.IsSimple() {
		return b.lift(rough, prec)
	}
	return b.reflected(r, reversed)
}

// reflected returns r after a mirror in each of some blocks.
func (b blocks) reflected(r numfield.Matrix, blocks []int) (numfield.Matrix, bool) {
	field := b.Pair.Field
	for _, block := range blocks {
		extension, value, err := field.AdjoinNumber(b.Ctx, b.spectrum.Roots(b.Ctx)[block], b.MaxDegree())
		if err != nil {
			return r, false
		}
		space := b.spectrum.Matrix().Sub(numfield.Identity(r.Rows()).Scale(b.Ctx, value)).Kernel(b.Ctx)
		field, r = extension, isometry.Reflect(b.Ctx, space.Row(0).T(), r)
	}
	return r, true
}
