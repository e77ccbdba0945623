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
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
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
	if err := task.Run(ctx, func() { s = spectral.New(ctx, numfield.Rational((*zmat.Fraction)(a)), spectral.Fastest) }); err != nil {
		return nil, err
	}
	return (*Decomposition)(s), nil
}

// Values returns the eigenvalues, largest first, each as often as it repeats.
func (d *Decomposition) Values() (values []algnum.Number) {
	for i, x := range d.spectrum().Roots(context.Background()) {
		for range d.spectrum().Multiplicities()[i] {
			values = append(values, algnum.Number(algebraic.OfRoot(x)))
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
			out[i] = algebraic.Number(values[i]).Floors(ctx).Float(prec)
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
	n := d.spectrum().Matrix().Rows()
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
	n := d.spectrum().Matrix().Rows()
	return task.Get(ctx, func() ([][]algnum.Number, error) {
		rows := make([][]algnum.Number, n)
		if n == 0 {
			return rows, nil
		}
		for _, x := range d.spectrum().Roots(ctx) {
			if degree := 2 * x.Minimal(ctx).Degree(); degree > algnum.MaxDegree {
				return nil, fmt.Errorf("eigen: entries of degree %d: %w", degree, algnum.ErrTooLarge)
			}
		}
		columns, err := d.spectrum().Exact(ctx)
		if err != nil {
			return nil, fmt.Errorf("eigen: %v: %w", err, algnum.ErrTooLarge)
		}
		for _, column := range columns {
			for i, x := range column {
				rows[i] = append(rows[i], algnum.Number(algebraic.OfRoot(x)))
			}
		}
		return rows, nil
	})
}

// String lists the eigenvalues to ten digits.
func (d *Decomposition) String() string { return fmt.Sprintf("eigenvalues %.10g", d.Values()) }

var errNotSaved = errors.New("eigen: a decomposition has no JSON form; save the matrix or the values")

// MarshalJSON returns an error: save the matrix, or Values.
func (d *Decomposition) MarshalJSON() ([]byte, error) { return nil, errNotSaved }

// UnmarshalJSON returns an error.
func (d *Decomposition) UnmarshalJSON([]byte) error { return errNotSaved }
