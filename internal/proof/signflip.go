package proof

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Axes is the spectra of [Matrices], which have the same eigenvalues.
type Axes [2]*spectral.Spectrum

// NewAxes returns the spectra of cospectral matrices.
func NewAxes(ctx context.Context, m [2]*zmat.Fraction) Axes {
	if integer.MaxBits(m[1].Num().A) < integer.MaxBits(m[0].Num().A) {
		s := spectral.New(ctx, m[1])
		return Axes{s.Similar(m[0]), s}
	}
	s := spectral.New(ctx, m[0])
	return Axes{s, s.Similar(m[1])}
}

// Vectors returns V_f and V_g in fixed point.
func (a Axes) Vectors(ctx context.Context, prec int, limits limit.Set) (v [2]zmat.Matrix) {
	n := float64(a[0].Matrix().Num().Rows)
	cost := 5 * n * n * n * math.Pow(float64(prec)/64+8, 1.6)
	limit.Charge(ctx, cost, n*n*float64(prec)/8)
	task.Each(ctx, 2, cost, func(i int) { v[i] = a[i].Vectors(ctx, prec) })
	return v
}

// A Comparison is the canonical forms of f and g, compared up to signs.
type Comparison struct {
	Signs    *canonical.Signs   // equations for σ, unless there is an obstacle
	Obstacle canonical.Obstacle // a proof of inequivalence if the eigenvalues are distinct
	Mirrored bool               // whether det V_f · det V_g is -1
}

// Compare computes the canonical forms to prec bits and compares them.
func (a Axes) Compare(ctx context.Context, p *Pair, prec int) (c Comparison) {
	s, sides := p.Dense(ctx)
	v, scales := a.Vectors(ctx, prec, p.Limits), canonical.Scales(prec, sides[:]...)
	var forms [2]canonical.Form
	for i, side := range sides {
		forms[i] = canonical.New(ctx, s, side, v[i], prec, scales)
		// Nothing within distance 1 of an orthogonal matrix is singular.
		c.Mirrored = c.Mirrored != (v[i].Shift(24-prec).Det(ctx).Sign() < 0)
	}
	c.Signs, c.Obstacle = canonical.Signflip(ctx, s, forms[0], forms[1])
	if c.Obstacle == "" && p.Proper && !c.Signs.Clone().RequireProduct(c.Mirrored) {
		c.Obstacle = canonical.Orientation
	}
	return c
}

// A Signflip proves inequivalence by the canonical forms. With distinct
// eigenvalues, a certificate must be V_f·diag(σ)·V_gᵀ, and no σ fits.
type Signflip struct {
	Recipe    covariant.Recipe // nil for PW-PCA
	Precision int
	Obstacle  canonical.Obstacle
}

// Check recomputes the canonical forms.
func (s Signflip) Check(ctx context.Context, p *Pair) error {
	if s.Precision < canonical.MinPrecision {
		return fmt.Errorf("the precision is below %d bits", canonical.MinPrecision)
	}
	task.Require(limit.Check("number", float64(s.Precision), p.Limits.Number))
	p.Dense(ctx)
	m, err := Matrices(ctx, p, s.Recipe)
	if err != nil {
		return err
	}
	if !Cospectral(ctx, m, p.Limits) {
		return errors.New("f and g have different principal variances, so their canonical forms are not comparable")
	}
	axes := NewAxes(ctx, m)
	if !axes[0].IsSimple() {
		return errors.New("the principal variances are not distinct")
	}
	if found := axes.Compare(ctx, p, s.Precision).Obstacle; found == "" || found != s.Obstacle {
		return errors.New("the canonical forms do not show the stated obstacle")
	}
	return nil
}

// Reason names the obstacle.
func (s Signflip) Reason(*Pair) string {
	const start = "The principal axes are unique up to sign, and "
	switch s.Obstacle {
	case canonical.Magnitudes:
		return start + "a coefficient of the canonical forms differs in size by more than its proven error."
	case canonical.Orientation:
		return start + "any choice of signs that could match the canonical forms gives a reflection, not a rotation."
	}
	return start + "no choice of signs matches the signs of the canonical forms' coefficients."
}
