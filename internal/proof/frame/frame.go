// Package frame finds n axes that every orthogonal map between two forms must respect, up to order and sign.
//
// A form f of degree at least 3 gives an [Operator] Φ on quadratic forms. It is built from f
// alone, so if f(Rx) = g(x) then R carries the kernel of h(Φ_g) to that of h(Φ_f), for any polynomial h.
//
// Suppose that A_f commutes with all of the kernel for f, that A_g lies in the kernel for g,
// and that both have distinct eigenvalues. Then R·A_g·Rᵀ commutes with A_f, so the two have
// the same eigenvectors: R takes those of A_g to those of A_f, in some order and with some signs.
package frame

import (
	"context"
	"errors"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// ErrNone says that the form gives no frame, or none that this package finds.
var ErrNone = errors.New("the form has no frame")

// Cost returns about the work of [Find] on forms of degree k, before the size of their numbers counts,
// and the words that it holds.
func Cost(s *dense.Space, k int) (work, words float64) {
	// Φ is a product of matrices with these two sides. Its shorter way round takes some eliminations.
	m, other := float64(s.Size(2)), float64(s.Size(k-2))
	short := min(m, other)
	const wordsPerEntry = 16 // a big.Int in each of several arrays
	return short * (m*other + 2*short*short), wordsPerEntry * m * other
}

// Find returns the spectra of A_f and A_g. The eigenvalues of each are distinct.
func Find(
	ctx context.Context, s *dense.Space, kind Operator, f, g dense.Form,
) (spectra [2]*spectral.Spectrum, err error) {
	// The argument holds with f and g exchanged, and the first has more to be checked.
	if g.Coefs.Height() < f.Coefs.Height() {
		spectra, err = Find(ctx, s, kind, g, f)
		return [2]*spectral.Spectrum{spectra[1], spectra[0]}, err
	}
	work, words := Cost(s, f.Degree)
	task.Require(limit.Allows(ctx, work, words)) // each step charges for itself
	k := numfield.Join(f.Coefs.Field, g.Coefs.Field)
	first := newOperator(ctx, s, kind, f, k)
	h, rest := first.commutingFactor()
	if h == nil {
		return spectra, ErrNone
	}
	spectra[0] = first.central(h, rest)
	if spectra[0] == nil {
		return spectra, ErrNone
	}
	spectra[1] = spectra[0]
	if !f.Coefs.Equal(g.Coefs) {
		spectra[1] = newOperator(ctx, s, kind, g, k).simple(h, rest)
	}
	if spectra[1] == nil {
		return spectra, ErrNone
	}
	return spectra, nil
}

// central is [operator.simple] for a member that commutes with all of the kernel.
func (o operator) central(h, rest numfield.Poly) *spectral.Spectrum {
	kernel, ok := o.kernel(h, rest)
	if !ok {
		return nil
	}
	spectrum := o.simple(h, rest)
	if spectrum == nil || !o.commutes(spectrum.Matrix(), kernel) {
		return nil
	}
	return spectrum
}

// kernel returns a basis of the kernel of h(Φ), as rows. If h·rest is Φ's minimal polynomial,
// rest(Φ) maps onto it. Nothing rests on that: the rows are tested.
func (o operator) kernel(h, rest numfield.Poly) (basis numfield.Matrix, ok bool) {
	// The kernel has no more dimensions than h has roots among the eigenvalues, and a place can only
	// add to those. So as many independent members as that are a basis.
	dimension, ok := o.multiplicityAtPlace(h)
	if !ok {
		return basis, false
	}
	if dimension > o.space.N { // no more symmetric matrices than that commute
		return basis, false
	}
	basis = o.polynomial(rest, o.random(dimension)).PrimitiveRows().In(o.field)
	// Rows that are independent at a place are independent.
	basisAtPlace := modular.Shape(basis.NumeratorsMod(o.place), dimension, basis.Cols())
	independent, _ := o.place.Echelon(o.ctx, basisAtPlace)
	return basis, len(independent) == dimension && o.polynomial(h, basis).IsZero()
}

// simple returns the spectrum of a member of the kernel of h(Φ) that has distinct eigenvalues, or nil.
func (o operator) simple(h, rest numfield.Poly) *spectral.Spectrum {
	member := o.polynomial(rest, o.random(1)).Primitive().In(o.field)
	if !o.polynomial(h, member).IsZero() {
		return nil
	}
	a := o.matrix(member)
	// A test at the place spares the exact one when it would fail.
	image := modular.Shape(a.NumeratorsMod(o.place), a.Rows(), a.Cols())
	distinctRoots := fpoly.Ring{F: o.place.Field}.DistinctRoots(o.place.CharPoly(o.ctx, image))
	if distinctRoots < a.Rows() {
		return nil
	}
	if spectrum := spectral.New(o.ctx, a, spectral.Fastest); spectrum.IsSimple() {
		return spectrum
	}
	return nil
}

// commutes reports whether a symmetric matrix commutes with that of each row.
func (o operator) commutes(a, rows numfield.Matrix) bool {
	for i := range rows.Rows() {
		// For symmetric A and B, the transpose of AB is BA.
		product := a.Mul(o.ctx, o.matrix(rows.Row(i)))
		if !product.Equal(product.T()) {
			return false
		}
	}
	return true
}
