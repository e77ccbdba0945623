package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/approx"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
)

// An Approximation is a matrix R that nearly has f(Rx) = g(x), with proven bounds
// on how nearly. It does not say that an exact R exists. A nil or zero one has no R,
// and its bounds are +Inf.
type Approximation struct {
	question
	r             zmat.Matrix // 2^prec·R
	prec, places  int
	residual      *big.Float
	orthogonality *big.Float
	norm          *big.Float // at most that of g
	within        bool
	motion        proof.Motion
	atLeast       *big.Float // nil unless no R can fit
	tolerance     float64
}

// Approx fits an orthogonal R to polynomials whose coefficients are rounded or
// noisy. It runs the paper's algorithm in floating point, polishes R by
// Gauss-Newton steps, and searches if variances are too close for the noise.
// If f or g was read with [poly.WithRounding], the bound covers that rounding.
func Approx(ctx context.Context, f, g *poly.Poly, options ...Option) (*Approximation, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	prec := cmp.Or(o.startPrecision, 53)
	if err := within("precision of Approx", prec, 53, 1<<16); err != nil {
		return nil, fmt.Errorf("certify: %w", err)
	}
	a := &Approximation{prec: prec, places: o.digits, tolerance: o.tolerance}
	if a.places < 0 {
		a.places = prec*30103/100000 + 2
	}
	return run(ctx, o, func(ctx context.Context, report func(Progress)) (*Approximation, error) {
		if a.question, err = align(f, g, o); err != nil {
			return nil, err
		}
		pair, budget := a.roundedPair(ctx), &effort.Budget{Total: o.effort}
		a.norm = residual.Norm(ctx, pair)
		goal := new(big.Float).SetMode(big.ToZero).Mul(a.norm, big.NewFloat(o.tolerance))
		stage := func(name string) { report(Progress{name, uint(prec), min(1, budget.Spent/budget.Total)}) }
		var fit approx.Fit
		if pair.UpTo == 0 {
			fit = approx.Find(ctx, pair, prec, o.tolerance, goal, budget, stage)
		} else {
			fit = approx.FindMoved(ctx, pair, prec, o.tolerance, a.norm, budget, stage)
		}
		a.r, a.motion, a.residual, a.within = fit.R, fit.Motion, fit.Residual, fit.Relative().Cmp(goal) <= 0
		a.orthogonality = residual.Orthogonality(ctx, a.r, integer.Pow2(prec))
		if !a.within && pair.UpTo == 0 {
			stage("bounding the residual from below")
			a.refute(ctx, pair)
		}
		return a, nil
	})
}

// roundedPair returns the pair with any irrational coefficients rounded, well below the working precision.
func (a *Approximation) roundedPair(ctx context.Context) *proof.Pair {
	const guardBits = 64
	q := a.question
	q.f, q.g = q.f.Rounded(ctx, a.prec+guardBits), q.g.Rounded(ctx, a.prec+guardBits)
	return q.pair()
}

// refute keeps a lower bound on every residual, if that is beyond the tolerance.
func (a *Approximation) refute(ctx context.Context, pair *proof.Pair) {
	var bound *big.Float
	if err := task.Try(func() { bound = residual.AtLeast(ctx, pair) }); errors.Is(err, limit.Err) {
		return // the fit stands without it
	} else if err != nil {
		task.Stop(err)
	}
	// The norm is a lower bound, within 2^-20 of the rounded g's for any number of terms that fits in memory.
	norm := integer.UpMul(a.norm, big.NewFloat(1+0x1p-20))
	norm.Add(norm, cmp.Or(pair.Blur[1].Radius, new(big.Float)))
	if bound.Cmp(integer.UpMul(norm, big.NewFloat(a.tolerance))) > 0 {
		a.atLeast = bound
	}
}

// AtLeast returns a lower bound on the residual of every orthogonal R, and true, if that
// proves that none is within the tolerance. It is not sought when there are freedoms.
func (a *Approximation) AtLeast() (*big.Float, bool) {
	if a.orZero().atLeast == nil {
		return nil, false
	}
	return new(big.Float).Copy(a.atLeast), true
}

// Float64 returns the n² entries of R, row after row, as gonum's mat.NewDense(n, n, data) takes them.
func (a *Approximation) Float64() []float64 { return float64s(a.orZero().r, a.orZero().prec) }

// Motion returns the floats nearest to s, b and c.
func (a *Approximation) Motion() Motion[float64] {
	m := a.orZero().motion
	out := Motion[float64]{Scale: number(m.Scale).Float64(), Factor: number(m.Factor).Float64()}
	for _, b := range m.Translation.Entries() {
		out.Translation = append(out.Translation, number(b).Float64())
	}
	return out
}

func (a *Approximation) orZero() *Approximation {
	if a == nil || a.residual == nil {
		unbounded := new(big.Float).SetInf(false)
		return &Approximation{
			residual: unbounded, orthogonality: unbounded, norm: new(big.Float), motion: proof.Still(0),
		}
	}
	return a
}

// isEmpty reports whether a does not come from Approx.
func (a *Approximation) isEmpty() bool { return a.orZero().f == nil }

// WithinTolerance reports whether Residual is at most the tolerance times the
// Euclidean norm of the coefficients of g, or of c·g.
func (a *Approximation) WithinTolerance() bool { return a.orZero().within }

// Variables returns the variables, in the order of the rows and columns of R.
func (a *Approximation) Variables() []string { return a.orZero().variables() }

// Pair returns f and g, both in those variables.
func (a *Approximation) Pair() (f, g *poly.Poly) {
	return (*poly.Poly)(a.orZero().f), (*poly.Poly)(a.orZero().g)
}

// Float returns R by rows. The bounds are for exactly these numbers.
func (a *Approximation) Float() [][]*big.Float { return a.orZero().r.Dyadics(-a.orZero().prec) }

// Residual returns an upper bound on the Euclidean norm of the coefficients of f(Rx) - g(x),
// or with freedoms of f(s·R·x + b) - c·g(x).
func (a *Approximation) Residual() *big.Float { return new(big.Float).Copy(a.orZero().residual) }

// Orthogonality returns an upper bound on Frobenius's norm of RᵀR - I.
func (a *Approximation) Orthogonality() *big.Float {
	return new(big.Float).Copy(a.orZero().orthogonality)
}
