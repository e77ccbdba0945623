package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// A step is a result of the paper's algorithm whose error is measured.
type step int

const (
	eigenvalues step = iota
	axes
	forms
	matrix
	residual
	polished
	stepCount
)

var stepTexts = [stepCount]struct{ name, meaning string }{
	eigenvalues: {"eigenvalues", "the greatest relative error of an eigenvalue of f or g"},
	axes:        {"axes", "‖Ṽ - V‖ in Frobenius's norm, for the worse of V_f and V_g"},
	forms:       {"canonical forms", "the greatest error of a coefficient of f(V_f·x) or g(V_g·x)"},
	matrix:      {"R", "‖R̃ - R‖ in Frobenius's norm, for R̃ = Ṽ_f·diag(σ)·Ṽ_gᵀ, as the paper has it"},
	residual:    {"residual", "the Euclidean norm of the coefficients of f(R̃x) - g(x)"},
	polished: {"residual of Approx", "the same for the R that certify.Approx has polished, " +
		"with the bound that it returns"},
}

func (s step) String() string  { return stepTexts[s].name }
func (s step) meaning() string { return stepTexts[s].meaning }

// A measurement is the true error of one step at one precision, and a proven bound on it.
type measurement struct {
	step         step
	bits         uint
	error, bound *big.Float
}

// passesBound reports whether the error is above the bound, by more than its own rounding. Some bounds are that tight.
func (m measurement) passesBound() bool { return m.error.Cmp(above(m.bound)) > 0 }

// roundedUp writes a bound in three digits.
func roundedUp(bound *big.Float) string {
	if bound.Sign() == 0 {
		return "0"
	}
	const nudge = 1.0005 // less than a unit of the third digit
	for x := up(0).Set(bound); ; x.Mul(x, big.NewFloat(nudge)) {
		text := x.Text('e', 2)
		if shown, _ := up(0).SetString(text); shown.Cmp(bound) >= 0 {
			return text
		}
	}
}

// resolution returns the least error that can be measured. The residuals are exact. The other errors are taken
// against enclosures, whose own bound is about 2^-(bits + guardBits) of this one. Half the guard is left as a margin.
func (m measurement) resolution() *big.Float {
	if m.step == residual || m.step == polished {
		return new(big.Float)
	}
	return new(big.Float).Mul(m.bound, unit(m.bits+guardBits/2))
}

// isResolved reports whether the error is known not to be 0.
func (m measurement) isResolved() bool { return m.error.Cmp(m.resolution()) > 0 }

func (m measurement) errorText() string {
	switch {
	case m.isResolved():
		return m.error.Text('e', 2)
	case m.resolution().Sign() == 0:
		return "0"
	}
	return "<" + roundedUp(up(0).Mul(m.resolution(), up(2))) // twice, for the enclosure's own error
}

// looseness says by what factor the bound exceeds the error.
func (m measurement) looseness() string {
	if !m.isResolved() {
		return "-"
	}
	return new(big.Float).Quo(m.bound, m.error).Text('g', 3)
}

// A study is a pair with its exact answer.
//
// That answer is algebraic numbers, of degrees up to 2ⁿ·n! for the canonical forms. So it is used through
// enclosures, which are proven to guardBits more than twice the precision in question. Their own error
// is then far below the digits that are shown. The residual is computed in exact arithmetic.
type study struct {
	certificate *certify.Certificate
	sides       [2]*poly.Poly
	components  [2]*certify.Components
	withoutPi   bool
}

const guardBits = 128

func newStudy(ctx context.Context, c *certify.Certificate) (s *study, err error) {
	s = &study{certificate: c}
	s.sides[0], s.sides[1] = c.Pair()
	for i, side := range s.sides {
		power, algebraic := side.SplitPi()
		s.sides[i], s.withoutPi = algebraic, s.withoutPi || power.Sign() != 0
		if s.components[i], err = certify.PCA(ctx, algebraic); err != nil {
			return nil, err
		}
		if !s.components[i].Axes().Distinct() {
			return nil, fmt.Errorf("%c has repeated principal variances, "+
				"so its axes are not unique and the paper's method does not apply", "fg"[i])
		}
	}
	return s, nil
}

// A run of the first two steps, on one polynomial at one precision.
type results struct {
	values        []*big.Float
	axes          [][]*big.Float
	axesBound     *big.Float
	form          *poly.Poly
	formTolerance *big.Float
}

// firstSteps runs them. Each eigenvalue and each entry of the axes is a float of the given bits.
func firstSteps(ctx context.Context, c *certify.Components, bits uint) (r results, err error) {
	var errValues, errAxes, errForm error
	r.values, errValues = c.Axes().Floats(ctx, bits)
	r.axes, r.axesBound, errAxes = c.Axes().Vectors(ctx, bits)
	r.form, r.formTolerance, errForm = c.Canonical(ctx, bits)
	if err := errors.Join(errValues, errAxes, errForm); err != nil {
		return r, err
	}
	r.axesBound = roundEntries(r.axes, bits, r.axesBound)
	return r, nil
}

// measure returns the errors of every step that the pair has, at one precision.
func (s *study) measure(ctx context.Context, bits uint) (list []measurement, err error) {
	var found, exact [2]results
	for i, c := range s.components {
		var errFound, errExact error
		exact[i], errExact = firstSteps(ctx, c, 2*bits+guardBits)
		found[i], errFound = firstSteps(ctx, c, bits)
		if err := errors.Join(errFound, errExact); err != nil {
			return nil, err
		}
	}
	record := func(step step, err, bound *big.Float) {
		list = append(list, measurement{step, bits, err, bound})
	}

	valueError, axesError, formError := new(big.Float), new(big.Float), new(big.Float)
	for i := range found {
		valueError = greater(valueError, relativeError(found[i].values, exact[i].values))
		axesError = greater(axesError, distance(found[i].axes, exact[i].axes))
		coefficients, err := coefficientsOfDifference(found[i].form, exact[i].form)
		if err != nil {
			return nil, err
		}
		formError = greater(append(coefficients, formError)...)
	}
	record(eigenvalues, valueError, unit(bits)) // they are correctly rounded
	record(axes, axesError, greater(found[0].axesBound, found[1].axesBound))
	record(forms, formError, greater(found[0].formTolerance, found[1].formTolerance))
	if s.certificate.Verdict() != certify.Equivalent {
		return list, nil
	}

	// The signs are no approximation: they are right or wrong. These are the ones of the exact R.
	exactR, err := s.certificate.Float(ctx, 2*bits+guardBits)
	if err != nil {
		return nil, err
	}
	r := turn(found[0].axes, signs(exact[0].axes, exactR, exact[1].axes), found[1].axes)
	matrixBound := roundEntries(r, bits, productBound(found[0].axesBound, found[1].axesBound))
	record(matrix, distance(r, exactR), matrixBound)

	plain, errPlain := s.residualOf(ctx, r)
	bound, errBound := residualBound(s.sides[0], matrixBound)
	fit, errFit := certify.Approx(ctx, s.sides[0], s.sides[1], certify.WithPrecision(bits))
	if err := errors.Join(errPlain, errBound, errFit); err != nil {
		return nil, err
	}
	record(residual, plain, bound)
	afterPolishing, err := s.residualOf(ctx, fit.Float())
	if err != nil {
		return nil, err
	}
	record(polished, afterPolishing, fit.Residual())
	return list, nil
}

// residualOf returns the norm of f(Rx) - g(x), for exactly the given floats.
func (s *study) residualOf(ctx context.Context, r [][]*big.Float) (*big.Float, error) {
	rows := make([][]*big.Rat, len(r))
	for i, row := range r {
		for _, x := range row {
			exactly, _ := x.Rat(nil)
			rows[i] = append(rows[i], exactly)
		}
	}
	m, err := rational.NewMatrix(rows)
	if err != nil {
		return nil, err
	}
	image, err := s.sides[0].Act(ctx, m)
	if err != nil {
		return nil, err
	}
	coefficients, err := coefficientsOfDifference(image, s.sides[1])
	return norm(coefficients), err
}

// coefficientsOfDifference returns the sizes of the coefficients of p - q. The difference is exact, and only
// then rounded.
func coefficientsOfDifference(p, q *poly.Poly) (sizes []*big.Float, err error) {
	difference, err := p.Sub(q)
	if err != nil {
		return nil, err
	}
	terms, err := difference.AlgebraicTerms()
	for _, t := range terms {
		sizes = append(sizes, t.Coefficient.Abs().Float(shownBits))
	}
	return sizes, err
}

func relativeError(found, exact []*big.Float) *big.Float {
	worst := new(big.Float)
	for i, x := range exact {
		if gap := new(big.Float).Sub(found[i], x); x.Sign() != 0 {
			worst = greater(worst, gap.Abs(gap.Quo(gap, x)))
		}
	}
	return worst
}

func greater(values ...*big.Float) *big.Float { return slices.MaxFunc(values, (*big.Float).Cmp) }
