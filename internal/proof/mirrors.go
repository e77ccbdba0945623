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
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Mirrors is a symmetry of a quadric with no linear part: the reflection in some eigenvectors of
// its Hessian. It stands in for exact entries, whose degree can be that of the matrix.
type Mirrors struct {
	Flip     *big.Int // bit i stands for the i-th eigenvector, by falling eigenvalue
	spectrum *spectral.Spectrum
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
	for _, axis := range m.axes() {
		r.Values = append(r.Values, strconv.Itoa(axis))
	}
	return r
}

// withAxes returns the generators with the spectrum that each Mirrors among them refers to.
func withAxes(ctx context.Context, p *Pair, generators []Witness) ([]Witness, error) {
	var spectrum *spectral.Spectrum
	generators = slices.Clone(generators)
	for i, g := range generators {
		m, isMirrors := g.(Mirrors)
		if !isMirrors {
			continue
		}
		if spectrum == nil {
			var err error
			spectrum, _, err = Blocks{Source: Hessian}.Spectrum(ctx, p)
			if err != nil {
				return nil, err
			}
		}
		generators[i] = Mirrors{m.Flip, spectrum}
	}
	return generators, nil
}

func (m Mirrors) check(_ context.Context, p *Pair) error {
	isOfQuadric := m.spectrum != nil // withAxes gives one to no other polynomial
	const sideOfF, onlyMember, linear = 0, 0, 1
	hasLinearPart := p.Has(sideOfF, onlyMember, linear)
	switch {
	case !isOfQuadric || hasLinearPart:
		return errors.New("mirrors are only for the eigenvectors of a quadric with no linear part")
	case m.Flip.BitLen() > p.N():
		return fmt.Errorf("the quadric has %s, counted from 0", plural.Count(p.N(), "eigenvector"))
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
