package certify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/cov"
	"github.com/orthocert/orthocert/eigen"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// Components is the result of polynomial-weighted principal component analysis.
// It comes from [PCA]; a nil or zero one has no variables.
type Components struct {
	f      *sparse.Poly
	axes   *spectral.Spectrum
	limits limit.Set
}

// PCA is the paper's PW-PCA: it homogenises f, takes the exact covariance without
// the row and column of the added variable, and isolates its eigenvalues.
func PCA(ctx context.Context, f *poly.Poly, options ...Option) (*Components, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	return run(ctx, o, func(ctx context.Context, _ func(Progress)) (*Components, error) {
		o.parameters = nil
		q, err := exactQuestion(ctx, f, f, o)
		switch {
		case err != nil:
			return nil, err
		case q.f.Pi() != nil:
			return nil, fmt.Errorf("certify: %w, and has a power of π, which moves no axis; use SplitPi", poly.ErrIrrational)
		case len(q.f.Names()) == 0:
			return nil, errors.New("certify: the polynomial has no variables")
		}
		matrix := covariant.Principal(ctx, q.f, o.limits)
		if err := proof.Affordable(ctx, matrix); err != nil {
			return nil, err
		}
		return &Components{q.f, spectral.New(ctx, matrix, spectral.Fastest), o.limits}, nil
	})
}

func (c *Components) orZero() *Components {
	if c == nil {
		return new(Components)
	}
	return c
}

// Variables returns the variables, in the order of the covariance's rows.
func (c *Components) Variables() []string { return slices.Clone(c.orZero().f.Names()) }

// Covariance returns the matrix that was decomposed, and its factor in π. The
// Matrix is nil if it has irrational entries: see AlgebraicCovariance.
func (c *Components) Covariance() cov.Covariance {
	c = c.orZero()
	var matrix *rational.Matrix
	if c.axes != nil && c.axes.Matrix().IsRational() {
		matrix = (*rational.Matrix)(c.axes.Matrix().Fraction())
	}
	return cov.Covariance{Matrix: matrix, Factor: cov.Factor{Variables: len(c.f.Names()) + 1, Degree: c.f.Reach()}}
}

// Axes returns the decomposition. Its eigenvalues, times the factor of the
// covariance, are the principal variances, and its eigenvectors V the principal axes.
func (c *Components) Axes() *eigen.Decomposition { return (*eigen.Decomposition)(c.orZero().axes) }

// Canonical returns the canonical form f(Vx) from axes of prec ≥ 32 bits. Each
// coefficient of form, absent ones too, is within tolerance of the true one.
// With distinct variances, equivalent polynomials have the same true form up to
// the signs of the variables.
func (c *Components) Canonical(ctx context.Context, prec uint) (form *poly.Poly, tolerance *big.Float, err error) {
	if c.orZero().axes == nil {
		return nil, nil, errors.New("certify: the components do not come from PCA")
	}
	if err := within("precision", prec, canonical.MinPrecision, 1<<24); err != nil {
		return nil, nil, fmt.Errorf("certify: %w", err)
	}
	ctx = limit.ForSearch(ctx, c.limits)
	var result *sparse.Poly
	widest := integer.Up()
	if err := task.Run(ctx, func() {
		s := dense.NewSpace(len(c.f.Names()), c.f.Reach(), c.limits)
		forms := s.FromSparse(ctx, 0, c.f, c.f.Field())
		v, scales := c.axes.Vectors(ctx, int(prec)), canonical.Scales(ctx, int(prec), forms)
		for i, part := range canonical.New(ctx, s, forms, v, int(prec), scales) {
			coefs := zmat.Of(1, len(part.Coefs), part.Coefs).Shift(max(0, -part.Scale))
			forms[i].Coefs = numfield.Matrix{Powers: []zmat.Matrix{coefs}, Den: integer.Pow2(max(0, part.Scale))}
			largest := slices.MaxFunc(part.Tolerance, func(x, y big.Int) int { return x.Cmp(&y) })
			widest = slices.MaxFunc([]*big.Float{widest, integer.UpAbs(&largest, -part.Scale)}, (*big.Float).Cmp)
		}
		result = s.Sparse(ctx, c.f.Names(), forms, sparse.Blur{})
	}); err != nil {
		return nil, nil, err
	}
	return (*poly.Poly)(result), widest, nil
}

// AlgebraicCovariance returns the matrix of Covariance by rows, whatever its entries.
func (c *Components) AlgebraicCovariance() [][]algnum.Number {
	if c.orZero().axes == nil {
		return nil
	}
	return numbers(c.axes.Matrix())
}

// String gives the variables and the principal variances.
func (c *Components) String() string {
	return fmt.Sprintf("PW-PCA in (%s): the variances are %v times %.10g",
		strings.Join(c.Variables(), ", "), c.Covariance().Factor, c.Axes().Values())
}

var errComponentsNotSaved = errors.New("certify: components have no JSON form; save the polynomial")

// MarshalJSON returns an error: save the polynomial.
func (c Components) MarshalJSON() ([]byte, error) { return nil, errComponentsNotSaved }

// UnmarshalJSON returns an error.
func (c *Components) UnmarshalJSON([]byte) error { return errComponentsNotSaved }
