package group

import (
	"errors"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/recognize"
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

// byTopPart takes the matrix of the ⟨∂ᵢp, ∂ⱼp⟩ for the highest part p, if the others have far longer numbers.
// They do after a move to the centre, which leaves p as it is.
func (f finder) byTopPart() (proof.Symmetry, bool) {
	if f.Pair.Degree() <= 2 {
		return proof.Symmetry{}, false
	}
	_, sides := f.Pair.Dense(f.Ctx)
	top := slices.MaxFunc(sides[0], func(a, b dense.Form) int { return a.Degree - b.Degree })
	const ratio, shortBits = 4, 256 // up to which the covariance of all the parts is quick too
	if f.Pair.Height() <= ratio*top.Coefs.Height()+shortBits {
		return proof.Symmetry{}, false
	}
	recipe := covariant.Recipe{
		covariant.PartStep(top),
		{Op: covariant.Contract, Of: []int{0, 0}, With: []int{top.Degree - 1}},
	}
	return f.byBlocks(proof.Blocks{Source: proof.Covariant, Recipe: recipe})
}

// byCovariants takes the further covariant matrix that has the most eigenvalues.
func (f finder) byCovariants() (proof.Symmetry, bool) {
	return f.byBlocks(proof.Blocks{Source: proof.Covariant, Recipe: f.FurtherRecipe()})
}

// byBlocks makes one generator exact for each set of signs that the form along the eigenvectors
// leaves free.
func (f finder) byBlocks(bound proof.Blocks) (found proof.Symmetry, ok bool) {
	f.Stage("eigenvalues of a covariant matrix", 0)
	spectrum, _, err := bound.Spectrum(f.Ctx, f.Pair)
	if err != nil {
		return found, false
	}
	b := &blocks{finder: f, bound: bound, spectrum: spectrum}
	for prec := range f.Precisions(f.MaxPrecision) {
		f.Stage("signs along the axes", prec)
		mayShowMore := found.Bound == nil || prec <= f.AmplePrecision() || errors.Is(err, errNoSymmetry)
		if mayShowMore {
			// The bound states the least precision that leaves so few flips, which is the cheapest to check.
			flips := proof.Flips(f.Ctx, f.Pair, spectrum, prec)
			if found.Bound == nil || len(flips) < len(b.flips) {
				bound.Precision = prec
				found.Bound, b.flips = bound, flips
			}
		}
		found.Generators, err = b.generators(prec)
		seesAllTerms := prec > f.SmallestTerm()
		isHopeless := recognize.IsTooLarge(err) && seesAllTerms
		if err == nil || isHopeless {
			break
		}
	}
	f.stoppedBy(err)
	return found, true
}

// blocks finds the symmetries that negate eigenvectors of a covariant matrix. A block is an eigenspace.
// A component of the group is known by the set of blocks on which its determinant is -1.
type blocks struct {
	finder
	bound    proof.Blocks
	spectrum *spectral.Spectrum
	flips    []*big.Int // a basis of the sets of eigenvectors that may be negated together

	orbits []*orbit // nil until they are needed
}

// errNoSymmetry says that a flip fails the exact check. A term that is too small to see rules it out.
var errNoSymmetry = errors.New("a guess of a symmetry failed its check")

// generators returns those that it can make exact at this precision, and why any others are missing.
func (b *blocks) generators(prec int) (generators []proof.Witness, err error) {
	if b.prefersMirrors() {
		return b.mirrors(), nil
	}
	for _, m := range b.plan() {
		r, failure := b.exact(m, prec)
		if failure == nil && !b.seemsToKeep(r) {
			failure = errNoSymmetry
		}
		switch {
		case failure == nil:
			generators = append(generators, proof.Matrix{R: r})
		case recognize.IsTooLarge(failure):
			err = failure // the others may be within the limit
		default:
			return generators, failure
		}
	}
	return generators, err
}

// prefersMirrors reports whether the polynomial is a quadric whose symmetries would have long entries.
func (b *blocks) prefersMirrors() bool {
	const (
		alwaysShort  = 3  // up to this many variables, entries are written out
		maxVariables = 12 // beyond this many they never are, unless there is a linear part
		maxDegree    = 4  // of an eigenvalue, for the sizes between
		// With a linear part mirrors need format 3, so entries are written for longer.
		maxFieldDegree = 16 // of a generator, up to maxVariables; beyond them, maxDegree
	)
	n := b.Pair.N()
	hasLinearPart := b.Pair.Has(0, 0, 1)
	switch {
	case b.bound.Source != proof.Hessian, n <= alwaysShort, len(b.flips) == 0:
		return false
	case hasLinearPart && n > maxVariables:
		return b.needsFieldAbove(maxDegree)
	case hasLinearPart:
		return b.needsFieldAbove(maxFieldDegree)
	case n > maxVariables:
		return true
	}
	hasHighDegree := func(x root.Number) bool { return x.Minimal(b.Ctx).Degree() > maxDegree }
	return slices.ContainsFunc(b.spectrum.Roots(b.Ctx), hasHighDegree)
}

// needsFieldAbove guesses whether a generator of a quadric's group passes a degree over the field of the coefficients.
func (b *blocks) needsFieldAbove(maxDegree int) bool {
	roots := b.spectrum.Roots(b.Ctx)
	for _, flip := range b.flips {
		for _, block := range members(b.reversed(flip)) {
			// An eigenvalue has at least this degree over the field. Its orbit gives the true one, at more cost.
			degree := roots[block].Minimal(b.Ctx).Degree() / b.Pair.Field.Degree()
			if b.Pair.Field != nil && degree <= maxDegree {
				degree = len(b.orbitOf(block).blocks)
			}
			// One of an even number of conjugate mirrors gives no rotation, with all the others or alone. That takes two.
			if b.Pair.Proper && degree%2 == 0 {
				degree = degree * (degree - 1) / 2
			}
			if degree > maxDegree {
				return true
			}
		}
	}
	return false
}

// mirrors returns generators of a quadric's group that have no entries.
func (b *blocks) mirrors() (generators []proof.Witness) {
	weight := 0
	if hasLinearPart := b.Pair.Has(0, 0, 1); hasLinearPart {
		weight = b.bound.Weight
	}
	span := proof.NewBlockSpan(b.spectrum)
	for _, flip := range b.flips {
		if isNew := span.Add(flip); isNew {
			generators = append(generators, proof.Mirrors{Flip: flip, Weight: weight})
		}
	}
	return generators
}

// reversed returns the set of blocks in which a flip has determinant -1.
func (b *blocks) reversed(flip *big.Int) *big.Int {
	set := new(big.Int)
	for block, size := range b.spectrum.Multiplicities() {
		first := b.firstAxis(block)
		for axis := first; axis < first+size; axis++ {
			set.SetBit(set, block, set.Bit(block)^flip.Bit(axis))
		}
	}
	return set
}

// firstAxis returns the index of a block's first eigenvector.
func (b *blocks) firstAxis(block int) (axis int) {
	for _, size := range b.spectrum.Multiplicities()[:block] {
		axis += size
	}
	return axis
}
