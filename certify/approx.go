package certify

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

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
// on how nearly. It does not say that an exact R exists. A nil or zero one is empty.
type Approximation struct {
	question
	r             zmat.Matrix // 2^prec·R
	prec, places  int
	residual      *big.Float
	orthogonality *big.Float
	norm          *big.Float // at most that of g
	within        bool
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
		pair, budget := a.pair(), &effort.Budget{Total: o.effort}
		a.norm = residual.Norm(ctx, pair)
		goal := new(big.Float).SetMode(big.ToZero).Mul(a.norm, big.NewFloat(o.tolerance))
		fit := approx.Find(ctx, pair, prec, o.tolerance, goal, budget, func(stage string) {
			report(Progress{stage, uint(prec), min(1, budget.Spent/budget.Total)})
		})
		a.r, a.residual, a.within = fit.R, fit.Residual, fit.Residual.Cmp(goal) <= 0
		a.orthogonality = residual.Orthogonality(ctx, a.r, integer.Pow2(prec))
		return a, nil
	})
}

func (a *Approximation) orZero() *Approximation {
	if a == nil || a.residual == nil {
		return &Approximation{residual: new(big.Float), orthogonality: new(big.Float), norm: new(big.Float)}
	}
	return a
}

// WithinTolerance reports whether Residual is at most the tolerance times the
// Euclidean norm of the coefficients of g.
func (a *Approximation) WithinTolerance() bool { return a.orZero().within }

// Variables returns the variables, in the order of the rows and columns of R.
func (a *Approximation) Variables() []string { return a.orZero().variables() }

// Pair returns f and g, both in those variables.
func (a *Approximation) Pair() (f, g *poly.Poly) {
	return (*poly.Poly)(a.orZero().f), (*poly.Poly)(a.orZero().g)
}

// Float returns R by rows. The bounds are for exactly these numbers.
func (a *Approximation) Float() [][]*big.Float { return a.orZero().r.Dyadics(-a.orZero().prec) }

// Residual returns an upper bound on the Euclidean norm of the coefficients of f(Rx) - g(x).
func (a *Approximation) Residual() *big.Float { return new(big.Float).Copy(a.orZero().residual) }

// Orthogonality returns an upper bound on Frobenius's norm of RᵀR - I.
func (a *Approximation) Orthogonality() *big.Float {
	return new(big.Float).Copy(a.orZero().orthogonality)
}

// Decimal returns R by rows, to the places of [WithDigits], with upper bounds
// like Residual and Orthogonality that hold both for R and for these decimals.
func (a *Approximation) Decimal(ctx context.Context) (r [][]string, residualBound, orthogonalityBound string, err error) {
	a = a.orZero()
	fit, orthogonality := a.residual, a.orthogonality
	if a.r.Rows > 0 {
		ctx = limit.ForSearch(ctx, a.limits)
		var bounds [2]*big.Float
		if err := task.Run(ctx, func() { bounds[0], bounds[1] = residual.OfDecimals(ctx, a.pair(), a.r, a.prec, a.places) }); err != nil {
			return nil, "", "", err
		}
		if bounds[0] == nil {
			return nil, "", "", fmt.Errorf("certify: R is singular when rounded to %d digits", a.places)
		}
		fit = slices.MaxFunc([]*big.Float{fit, bounds[0]}, (*big.Float).Cmp)
		orthogonality = slices.MaxFunc([]*big.Float{orthogonality, bounds[1]}, (*big.Float).Cmp)
	}
	return proof.Format(a.r, integer.Pow2(a.prec), a.places), integer.Above(fit), integer.Above(orthogonality), nil
}

// Reason compares the residual with the tolerance, in words.
func (a *Approximation) Reason() string {
	a = a.orZero()
	size := "is at most " + integer.Above(a.residual)
	if a.norm.Sign() > 0 {
		size = "is at most " + integer.Above(integer.Up().Quo(a.residual, a.norm)) + " of the norm of g"
	}
	if a.within {
		return fmt.Sprintf("At %d bits the residual of R %s, within the tolerance %g. This does not prove that an exact R exists.%s", a.prec, size, a.tolerance, a.pairing)
	}
	return fmt.Sprintf("At %d bits the residual of the best R found %s, which is not within the tolerance %g. This does not prove that there is no better R.%s", a.prec, size, a.tolerance, a.pairing)
}

// MarshalJSON writes the verdict "approximate" or "undecided", with the results of Decimal.
func (a Approximation) MarshalJSON() (data []byte, err error) {
	d := a.document("undecided", a.Reason())
	if a.within {
		d.Verdict = "approximate"
	}
	if d.Decimal, d.Residual, d.Orthogonality, err = a.Decimal(context.Background()); err != nil {
		return nil, err
	}
	return a.marshal(d)
}
