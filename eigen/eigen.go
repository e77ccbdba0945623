package eigen

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/rational"
)

// A Decomposition is A = V·diag(λ)·Vᵀ with V orthogonal and λ₁ ≥ λ₂ ≥ ...
// It is safe to share between goroutines. A nil or zero one is of the empty matrix.
//
// The columns of V for one eigenvalue come from projecting the coordinate
// vectors on its eigenspace in turn, by Gram-Schmidt, passing over those that
// leave less than about 0.001. So the first entry of a simple eigenvector that
// exceeds that size is positive.
type Decomposition spectral.Spectrum

func (d *Decomposition) spectrum() *spectral.Spectrum {
	if d == nil {
		return new(spectral.Spectrum)
	}
	return (*spectral.Spectrum)(d)
}

// Decompose isolates the eigenvalues of a. Eigenvectors are computed on request.
func Decompose(ctx context.Context, a *rational.Matrix) (*Decomposition, error) {
	if a == nil {
		return nil, errors.New("eigen: the matrix is nil")
	}
	if !a.IsSymmetric() {
		return nil, errors.New("eigen: the matrix is not symmetric")
	}
	var s *spectral.Spectrum
	if err := task.Run(ctx, func() { s = spectral.New(ctx, (*zmat.Fraction)(a)) }); err != nil {
		return nil, err
	}
	return (*Decomposition)(s), nil
}

// Values returns the eigenvalues, largest first, each as often as it repeats.
func (d *Decomposition) Values() (values []algnum.Number) {
	for _, r := range d.spectrum().Roots() {
		for range r.Multiplicity {
			values = append(values, algnum.Number(r.Value))
		}
	}
	return values
}

// Distinct reports whether no eigenvalue repeats.
func (d *Decomposition) Distinct() bool { return d.spectrum().IsSimple() }

func checkPrecision(prec uint) error {
	if prec == 0 {
		return errors.New("eigen: the precision must be at least 1 bit")
	}
	return limit.Check("number", float64(prec), 1<<26)
}

// Floats returns Values, each correctly rounded to prec bits.
func (d *Decomposition) Floats(ctx context.Context, prec uint) ([]*big.Float, error) {
	if err := checkPrecision(prec); err != nil {
		return nil, err
	}
	values := d.Values()
	out := make([]*big.Float, len(values))
	if err := task.Run(ctx, func() {
		task.Each(ctx, len(out), float64(len(out)*len(out))*float64(prec), func(i int) {
			out[i] = root.Number(values[i]).Float(ctx, prec)
		})
	}); err != nil {
		return nil, err
	}
	return out, nil
}

// Vectors returns a matrix, by rows, whose columns are approximate eigenvectors.
// It is within bound ≤ 2^-prec, in Frobenius's norm and so in the spectral
// norm, of an orthogonal matrix of exact eigenvectors in the order of Values.
func (d *Decomposition) Vectors(ctx context.Context, prec uint) (v [][]*big.Float, bound *big.Float, err error) {
	if err := checkPrecision(prec); err != nil {
		return nil, nil, err
	}
	n := len(d.Values())
	fine := int(prec) + bits.Len(uint(n))
	var fixed zmat.Matrix
	if err := task.Run(ctx, func() { fixed = d.spectrum().Vectors(ctx, fine) }); err != nil {
		return nil, nil, err
	}
	return fixed.Dyadics(-fine), integer.Dyadic(big.NewInt(int64(n)), -fine), nil
}

// ExactVectors returns V, by rows. An entry has up to twice the degree of its
// eigenvalue, so this is for small matrices or eigenvalues of low degree.
func (d *Decomposition) ExactVectors(ctx context.Context) ([][]algnum.Number, error) {
	n := len(d.Values())
	rows := make([][]algnum.Number, n)
	if err := task.Run(ctx, func() {
		for _, r := range d.spectrum().Roots() {
			if degree := 2 * r.Value.Minimal(ctx).Degree(); degree > algnum.MaxDegree {
				task.Stop(fmt.Errorf("eigen: entries of degree %d: %w", degree, algnum.ErrTooLarge))
			}
		}
		if n == 0 {
			return
		}
		for _, column := range d.spectrum().Exact(ctx) {
			for i, x := range column {
				rows[i] = append(rows[i], algnum.Number(x))
			}
		}
	}); err != nil {
		return nil, err
	}
	return rows, nil
}
