package group

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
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

// byBlocks makes one generator exact for each set of signs that the form along the eigenvectors
// leaves free.
func (f finder) byBlocks(bound proof.Blocks) (proof.Symmetry, bool) {
	f.Stage("eigenvalues of a covariant matrix", 0)
	spectrum, _, err := bound.Spectrum(f.Ctx, f.Pair)
	if err != nil {
		return proof.Symmetry{}, false
	}
	b := blocks{f, spectrum}
	for prec := range f.precisionsForRelations() {
		f.Stage("signs along the axes", prec)
		bound.Precision = prec
		if generators, ok := b.generators(prec); ok {
			return proof.Symmetry{Generators: generators, Bound: bound}, true
		}
	}
	return proof.Symmetry{}, false
}

// blocks finds the symmetries that negate eigenvectors of a covariant matrix. A block is an eigenspace.
type blocks struct {
	finder
	spectrum *spectral.Spectrum
}

// generators returns them all, or reports false if one cannot be made exact at this precision.
func (b blocks) generators(prec int) (generators []proof.Witness, ok bool) {
	span := proof.NewBlockSpan(b.spectrum)
	for _, flip := range proof.Flips(b.Ctx, b.Pair, b.spectrum, prec) {
		isNew := span.Add(flip)
		if !isNew {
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
	const (
		alwaysShort  = 3  // up to this many variables, entries are written out
		maxVariables = 12 // beyond this many, they never are
		maxDegree    = 4  // of an eigenvalue, for the sizes between
	)
	n := b.Pair.N()
	hasLinearPart := b.Pair.Has(0, 0, 1)
	switch {
	case !b.Pair.IsQuadric(), hasLinearPart, n <= alwaysShort:
		return false
	case n > maxVariables:
		return true
	}
	hasHighDegree := func(x root.Number) bool { return x.Minimal(b.Ctx).Degree() > maxDegree }
	return slices.ContainsFunc(b.spectrum.Roots(b.Ctx), hasHighDegree)
}

// exact returns a matrix in the component of one that negates some eigenvectors.
func (b blocks) exact(flip *big.Int, prec int) (numfield.Matrix, bool) {
	v := b.spectrum.Vectors(b.Ctx, prec)
	rough := numeric.NegateColumns(v, flip).Mul(b.Ctx, v.T()).Shift(-prec)
	if r, ok := b.Over().Matrix(rough, prec); ok {
		return r, true
	}

	// That matrix is not in the field. Its component also holds a product of mirrors, one in each
	// block that it reverses. Or else negate all, and take mirrors in the blocks that this gets wrong.
	start := numfield.Identity(b.Pair.N())
	mirrors, afterNegation := b.reversed(flip)
	if len(afterNegation) < len(mirrors) {
		start = start.Neg()
		mirrors = afterNegation
	}
	const fewMirrors = 3 // each adjoins an eigenvalue, so more would make the field too large
	if len(mirrors) > fewMirrors && b.spectrum.IsSimple() {
		return b.lift(rough, prec)
	}
	return b.reflected(start, mirrors)
}

// reversed returns the blocks in which a flip has determinant -1, and those in which its negative has.
func (b blocks) reversed(flip *big.Int) (byFlip, byNegative []int) {
	first := 0
	for block, size := range b.spectrum.Multiplicities() {
		negated := 0
		for axis := first; axis < first+size; axis++ {
			negated += int(flip.Bit(axis))
		}
		if negated%2 == 1 {
			byFlip = append(byFlip, block)
		}
		if (size-negated)%2 == 1 {
			byNegative = append(byNegative, block)
		}
		first += size
	}
	return byFlip, byNegative
}

// reflected returns r after a mirror in one exact eigenvector of each of some blocks.
func (b blocks) reflected(r numfield.Matrix, blocks []int) (numfield.Matrix, bool) {
	field := b.Pair.Field
	for _, block := range blocks {
		extension, value, err := field.AdjoinNumber(b.Ctx, b.spectrum.Roots(b.Ctx)[block], b.MaxDegree())
		if err != nil {
			return r, false
		}
		field = extension
		space := isometry.Eigenspace(b.Ctx, b.spectrum.Matrix(), value)
		r = isometry.Reflect(b.Ctx, space.Row(0).T(), r)
	}
	return r, true
}
