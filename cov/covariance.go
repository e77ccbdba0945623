package cov

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// A Covariance is Factor times Matrix.
type Covariance struct {
	Matrix *rational.Matrix
	Factor Factor
}

type formula func(context.Context, *sparse.Poly, limit.Set) *zmat.Fraction

func compute(ctx context.Context, f *poly.Poly, extra int, by formula) (Covariance, error) {
	p := (*sparse.Poly)(f)
	switch {
	case f == nil:
		return Covariance{}, errors.New("cov: the polynomial is nil")
	case f.Rounding() != nil:
		return Covariance{}, errors.New("cov: the polynomial has rounded coefficients")
	case !f.IsRational():
		return Covariance{}, fmt.Errorf("cov: %w; certify.PCA takes such polynomials", poly.ErrIrrational)
	case len(p.Names()) == 0:
		return Covariance{}, errors.New("cov: the polynomial has no variables")
	case extra == 0 && !p.IsHomogeneous():
		return Covariance{}, errors.New("cov: the polynomial is not homogeneous; homogenize it, or use Principal")
	}
	var m *zmat.Fraction
	ctx = limit.ForSearch(ctx, limit.Default())
	if err := task.Run(ctx, func() { m = by(ctx, p, limit.Default()) }); err != nil {
		return Covariance{}, err
	}
	return Covariance{(*rational.Matrix)(m), Factor{len(p.Names()) + extra, p.Reach()}}, nil
}

// Of returns the covariance of a homogeneous f, by the cheaper of [ByTerms] and [Factored].
func Of(ctx context.Context, f *poly.Poly) (Covariance, error) {
	return compute(ctx, f, 0, covariant.Covariance)
}

// ByTerms is [Of] by the paper's formula, a product of double factorials for
// each term of f². It takes N² products for N terms, whatever the degree.
func ByTerms(ctx context.Context, f *poly.Poly) (Covariance, error) {
	return compute(ctx, f, 0, func(ctx context.Context, p *sparse.Poly, _ limit.Set) *zmat.Fraction {
		return covariant.ByTerms(ctx, p)
	})
}

// Factored is [Of] with the double factorials applied to f before squaring. It
// takes about n² products for each monomial of degree d-1 in n variables.
func Factored(ctx context.Context, f *poly.Poly) (Covariance, error) {
	if f.Degree() < 2 {
		return Of(ctx, f)
	}
	return compute(ctx, f, 0, covariant.Factored)
}

// Principal returns the matrix that PW-PCA decomposes, for any f: the
// covariance of f's homogenisation without its last row and column.
func Principal(ctx context.Context, f *poly.Poly) (Covariance, error) {
	return compute(ctx, f, 1, func(ctx context.Context, p *sparse.Poly, limits limit.Set) *zmat.Fraction {
		return covariant.Principal(ctx, p, limits).Fraction()
	})
}

// Variance returns uᵀ·Matrix·u. Times Factor, it is the integral of f(x)²(uᵀx)²
// over the sphere: the variance along u, if u is a unit vector.
func (c Covariance) Variance(u *rational.Vector) (*big.Rat, error) {
	image, err := c.Matrix.MulVec(u)
	if err != nil {
		return nil, fmt.Errorf("cov: the direction: %w", err)
	}
	return u.Dot(image)
}
