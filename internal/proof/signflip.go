package proof

import (
	"context"
	"errors"
	"math"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Axes is the spectra of [Matrices], which have the same eigenvalues.
type Axes [2]*spectral.Spectrum

// NewAxes returns the spectra of cospectral matrices. It isolates the eigenvalues of the shorter one.
func NewAxes(ctx context.Context, m [2]numfield.Matrix, how spectral.Isolation) Axes {
	if m[1].Height() < m[0].Height() {
		s := spectral.New(ctx, m[1], how)
		return Axes{s.Similar(m[0]), s}
	}
	s := spectral.New(ctx, m[0], how)
	return Axes{s, s.Similar(m[1])}
}

// Vectors returns V_f and V_g in fixed point.
func (a Axes) Vectors(ctx context.Context, prec int) (v [2]zmat.Matrix) {
	n := float64(a[0].Matrix().Rows())
	// This estimate only says whether a second core repays: some n³ products, each by Karatsuba's method.
	words := float64(prec)/64 + 8
	cost := 5 * n * n * n * math.Pow(words, 1.6)
	task.Each(ctx, 2, cost, func(i int) { v[i] = a[i].Vectors(ctx, prec) })
	return v
}

// Canonical is f(V_f·x) and g(V_g·x), for the principal axes V.
type Canonical struct {
	Forms    [2]canonical.Form
	Mirrored bool // whether det V_f · det V_g is -1
}

// Canonical computes the canonical forms from axes of prec bits.
func (a Axes) Canonical(ctx context.Context, p *Pair, prec int) (c Canonical) {
	s, sides := p.Dense(ctx)
	v := a.Vectors(ctx, prec)
	scales := canonical.Scales(ctx, prec, sides[:]...)
	for i, side := range sides {
		c.Forms[i] = canonical.New(ctx, s, side, v[i], prec, scales)
		// With 24 bits, fewer than 2^16 variables leave V well within distance 1 of an
		// orthogonal matrix, and nothing so near is singular. So the sign is the true one.
		const signBits = 24
		rough := v[i].Shift(signBits - prec)
		if rough.Det(ctx).Sign() < 0 {
			c.Mirrored = !c.Mirrored
		}
	}
	return c
}

// A Comparison is the canonical forms of f and g, compared up to signs.
type Comparison struct {
	Canonical
	Signs    *canonical.Signs   // equations for σ, unless there is an obstacle
	Obstacle canonical.Obstacle // a proof of inequivalence if the eigenvalues are distinct
}

// Compare is the signflip.
func (c Canonical) Compare(ctx context.Context, p *Pair) Comparison {
	s, _ := p.Dense(ctx)
	signs, obstacle := canonical.Signflip(ctx, s, c.Forms[0], c.Forms[1])
	// det R = det V_f · det V_g · Πσ, so a rotation needs Πσ = -1 exactly if the axes are mirrored.
	allowsRotation := func() bool { return signs.Clone().RequireProduct(c.Mirrored) }
	if obstacle == "" && p.Proper && !allowsRotation() {
		obstacle = canonical.Orientation
	}
	return Comparison{c, signs, obstacle}
}

// A Signflip proves inequivalence by the canonical forms. R takes each eigenvector
// of C_g to one of C_f with the same eigenvalue. If the eigenvalues are distinct, R
// must be V_f·diag(σ)·V_gᵀ for signs σ, and the obstacle shows that no σ fits.
type Signflip struct {
	Recipe    covariant.Recipe // nil for PW-PCA
	Precision int
	Obstacle  canonical.Obstacle
}

// Kind is "signflip".
func (Signflip) Kind() string { return "signflip" }

func (s Signflip) check(ctx context.Context, p *Pair) error {
	rungs, err := p.rungs(s.Precision)
	if err != nil {
		return err
	}
	p.Dense(ctx) // a pair that is too large is refused before any other work
	m, err := Matrices(ctx, p, s.Recipe)
	if err != nil {
		return err
	}
	if !Cospectral(ctx, m) {
		return errors.New("f and g have different principal variances, so their canonical forms are not comparable")
	}
	axes := NewAxes(ctx, m, spectral.Fastest)
	if !axes[0].IsSimple() {
		return errors.New("the principal variances are not distinct")
	}
	showsObstacle := func(ctx context.Context, prec int) bool {
		found := axes.Canonical(ctx, p, prec).Compare(ctx, p).Obstacle
		return found != "" && found == s.Obstacle
	}
	if !p.climb(ctx, rungs, showsObstacle) {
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
