package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Mirrors is a symmetry of a quadric xᵀHx/2 + bᵀx + c: the reflection in some eigenvectors of
// M = H + weight·bbᵀ that are orthogonal to b. It keeps M and b, and so H. It stands in for exact
// entries, whose degree can be that of the matrix.
type Mirrors struct {
	Flip     *big.Int // bit i stands for the i-th eigenvector, by falling eigenvalue
	Weight   int      // positive, unless b is 0
	spectrum *spectral.Spectrum
	// along[i] says that the i-th eigenvector is not known to be orthogonal to b.
	along []bool
}

// Kind is "mirrors".
func (Mirrors) Kind() string { return "mirrors" }

// Reason describes the matrix.
func (Mirrors) Reason(*Pair) string { return "R negates some eigenvectors of the quadratic part." }

// axes returns the indices of the eigenvectors that are negated.
func (m Mirrors) axes() (axes []int) {
	for i := range m.Flip.BitLen() {
		if m.Flip.Bit(i) == 1 {
			axes = append(axes, i)
		}
	}
	return axes
}

func (m Mirrors) encode(*writer) Record {
	r := Record{Kind: m.Kind(), Values: []string{}}
	if m.Weight > 0 {
		r.Weight = strconv.Itoa(m.Weight)
	}
	for _, axis := range m.axes() {
		r.Values = append(r.Values, strconv.Itoa(axis))
	}
	return r
}

// withAxes returns the generators with the spectrum that each Mirrors among them refers to.
func withAxes(ctx context.Context, p *Pair, generators []Witness) ([]Witness, error) {
	byWeight := map[int]Mirrors{}
	generators = slices.Clone(generators)
	for i, g := range generators {
		m, isMirrors := g.(Mirrors)
		if !isMirrors {
			continue
		}
		own, isKnown := byWeight[m.Weight]
		if !isKnown {
			spectrum, _, err := Blocks{Source: Hessian, Weight: m.Weight}.Spectrum(ctx, p)
			if err != nil {
				return nil, err
			}
			own = Mirrors{Weight: m.Weight, spectrum: spectrum, along: alongLinearPart(ctx, p, spectrum)}
			byWeight[m.Weight] = own
		}
		own.Flip = m.Flip
		generators[i] = own
	}
	return generators, nil
}

// alongLinearPart reports, for each eigenvector of M, whether it lies in the span of b, Mb, M²b, ...
//
// That span is the sum of the parts of b in the eigenspaces. [Blocks.Spectrum] has shown that it has none
// in those that are no lines. So each eigenvector lies in the span, or is orthogonal to it and so to b.
func alongLinearPart(ctx context.Context, p *Pair, spectrum *spectral.Spectrum) []bool {
	f, _ := p.Quadrics(ctx)
	n := p.N()
	along := make([]bool, n)
	if f.B.IsZero() {
		return along
	}
	span, next := numfield.Zero(0, n), f.B.T()
	for isIndependent(ctx, numfield.Stack(n, span, next)) {
		span = numfield.Stack(n, span, next)
		next = next.Mul(ctx, spectrum.Matrix()).Primitive()
	}
	// Along the eigenvectors the projector on the span is diagonal, with entries 0 and 1. Rounding gives them.
	projector := Matrix{span.Projector(ctx)}
	diagonal := inFrame(ctx, spectrum.Vectors(ctx, roughBits), projector).Shift(-roughBits)
	for i := range along {
		along[i] = diagonal.At(i, i).Sign() != 0
	}
	return along
}

// isIndependent reports whether the rows of m are.
func isIndependent(ctx context.Context, m numfield.Matrix) bool { return m.T().Kernel(ctx).Rows() == 0 }

func (m Mirrors) check(_ context.Context, p *Pair) error {
	isOfQuadric := m.spectrum != nil // withAxes gives one to no other polynomial
	const sideOfF, onlyMember, linear = 0, 0, 1
	hasLinearPart := p.Has(sideOfF, onlyMember, linear)
	switch {
	case !isOfQuadric:
		return errors.New("mirrors are only for the eigenvectors of a quadric")
	case hasLinearPart && m.Weight == 0:
		return errors.New("mirrors are only for the eigenvectors of a quadric with no linear part, or need a weight")
	case m.Flip.BitLen() > p.N():
		return fmt.Errorf("the quadric has %s, counted from 0", plural.Count(p.N(), "eigenvector"))
	case slices.ContainsFunc(m.axes(), func(axis int) bool { return m.along[axis] }):
		return errors.New("an eigenvector is not orthogonal to the linear part")
	case p.Proper && len(m.axes())%2 == 1:
		return errReflection
	}
	return nil
}

// Fixed approximates I - 2·Σ vvᵀ.
func (m Mirrors) Fixed(ctx context.Context, prec int) zmat.Matrix {
	// The vectors are within n units together, which moves the sum by at most 3n, and it is doubled.
	// As 6n < 2^3·n, these bits leave less than 1 unit of the result. Rounding adds a half.
	n := m.spectrum.Matrix().Rows()
	fine := prec + bits.Len(uint(n)) + 3
	all := m.spectrum.Vectors(ctx, fine).T()
	var negated [][]big.Int
	for _, axis := range m.axes() {
		negated = append(negated, all.Row(axis))
	}
	v := zmat.Stack(n, negated...)
	sum := v.T().Mul(ctx, v) // in units of 2^(-2·fine)
	twiceTheSum := sum.Shift(prec - 2*fine + 1)
	return zmat.Scalar(n, integer.Pow2(prec)).Sub(twiceTheSum)
}
