package certify

import (
	"context"
	"errors"
	"math/big"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/cite"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/poly"
)

// An Explanation says how [Exact] came to its verdict. It is no part of the proof, and is not saved.
type Explanation struct {
	Findings []Finding // in the order in which the routes ran; the last settled the pair, if any did
	Steps    *Steps    // of the paper's method, or nil if it did not run
	// Proof says what a proof of inequivalence holds, with its numbers, such as the coefficient that a signflip
	// has found to differ. It is empty for another verdict.
	Proof string
}

// A Finding is what one route found.
type Finding struct{ Route, Found string }

// Steps are the results of the paper's four steps. Arrays have f's and then g's. With
// freedoms, they are those of the centred and scaled pair. A common power of π is left out.
type Steps struct {
	// Covariance is the matrix of PW-PCA by rows, without its factor in π.
	Covariance [2][][]algnum.Number
	// Variances are its distinct eigenvalues, largest first.
	Variances [2][]Variance
	// SturmLength counts the polynomials in the Sturm sequence that isolated them, or is 0 if none was needed.
	SturmLength int
	// Axes are V_f and V_g by rows, to 256 bits. Like Forms, they are nil if there was no trial,
	// or if that precision would pass a limit.
	Axes [2][][]*big.Float
	// Forms are the canonical forms f(V_f·x) and g(V_g·x) from those axes. Each coefficient is right to
	// seven digits or more. A term that is too small for that, beside the others of its degree, is left out.
	Forms [2]*poly.Poly
	// Trials has one entry for each precision at which the canonical forms were compared.
	Trials []Trial
	// Sigma has the signs of R = V_f·diag(σ)·V_gᵀ, for the axes of [Components.Axes]. It is nil if none were chosen.
	Sigma []int
	// FreeSigns lists sets of axes, counted from 0, whose signs the forms allow to flip together.
	FreeSigns [][]int
}

// A Variance is an eigenvalue of the covariance. No other lies from Lo to Hi.
type Variance struct {
	Value        algnum.Number
	Multiplicity int
	Lo, Hi       *big.Rat
}

// A Trial is one comparison of the canonical forms.
type Trial struct {
	Precision uint
	// Tolerance is the greatest error that was derived for the difference of two like coefficients,
	// and Difference is the greatest that was seen between their sizes.
	Tolerance, Difference *big.Float
	Refutes               bool // whether no signs fit
}

// Explain says how the verdict was found. For a certificate that was read, the explanation is empty.
func (c *Certificate) Explain(ctx context.Context) (Explanation, error) {
	c = c.orZero()
	return task.Get(ctx, func() (e Explanation, err error) {
		for _, f := range c.findings {
			e.Findings = append(e.Findings, Finding(f))
		}
		if c.claim == nil && c.Verdict() == Inequivalent {
			e.Proof = cite.ProofText(ctx, c.toCite())
		}
		ctx := limit.ForSearch(ctx, c.limits)
		if c.steps != nil && c.steps.Matrices[0].Rows() > 0 {
			e.Steps = newSteps(ctx, c.steps)
		}
		if e.Steps == nil || len(e.Steps.Trials) == 0 {
			return e, nil
		}
		err = task.Try(func() { e.Steps.Axes, e.Steps.Forms = c.shownForms(ctx) })
		if errors.Is(err, limit.Err) {
			return e, nil // they take more bits than the verdict did, and the rest stands without them
		}
		return e, err
	})
}

func newSteps(ctx context.Context, from *route.Steps) *Steps {
	steps, n := new(Steps), from.Matrices[0].Rows()
	for side, m := range from.Matrices {
		var spectrum *spectral.Spectrum
		if from.Axes != nil {
			spectrum = from.Axes[side]
		} else { // the characteristic polynomials differed, so nothing was isolated
			task.Require(proof.Affordable(ctx, m))
			spectrum = spectral.New(ctx, m, spectral.BySturm)
		}
		steps.Covariance[side], steps.SturmLength = numbers(m), spectrum.SturmLength()
		steps.Variances[side] = variances(ctx, spectrum)
	}
	for _, t := range from.Trials {
		steps.Trials = append(steps.Trials, Trial{uint(t.Precision), new(big.Float).Copy(t.Tolerance), new(big.Float).Copy(t.Difference), t.Obstacle != ""})
	}
	if from.Sigma != nil {
		steps.Sigma = signsOf(from.Sigma, n)
	}
	for _, flip := range from.Free {
		var axes []int
		for i := range n {
			if flip.Bit(i) == 1 {
				axes = append(axes, i)
			}
		}
		steps.FreeSigns = append(steps.FreeSigns, axes)
	}
	return steps
}

// shownForms computes the axes and the canonical forms. A trial may have too few bits to show a small coefficient.
func (c *Certificate) shownForms(ctx context.Context) (v [2][][]*big.Float, shown [2]*poly.Poly) {
	const prec, rightBits = 256, 24 // a relative error of 2^-24 is less than a unit of the seventh digit
	pair, axes := c.steps.Pair, c.steps.Axes
	space, lists := pair.Dense(ctx)
	vectors, forms := axes.Vectors(ctx, prec), axes.Canonical(ctx, pair, prec).Forms
	_, ofMember := sparse.ByParameters(c.parameters, c.f, c.g)
	for side, list := range lists {
		v[side] = vectors[side].Dyadics(-prec)
		var terms []sparse.Term
		for i, part := range forms[side] {
			inParameters := ofMember[list[i].Member]
			for j := range part.Coefs {
				if part.Coefs[j].CmpAbs(new(big.Int).Lsh(&part.Tolerance[j], rightBits)) > 0 {
					m := sparse.NewMonomial(inParameters.Powers(space.Powers(nil, part.Degree, j)))
					coefficient := integer.Scaled(&part.Coefs[j], -part.Scale)
					terms = append(terms, sparse.Term{Monomial: m, Degree: m.Degree(), Coef: coefficient})
				}
			}
		}
		shown[side] = (*poly.Poly)(sparse.New(c.f.Names(), terms, sparse.Blur{}))
	}
	return v, shown
}

// variances returns the eigenvalues, with their isolating intervals narrowed until no two meet.
func variances(ctx context.Context, s *spectral.Spectrum) []Variance {
	roots := s.Roots(ctx)
	list := make([]Variance, len(roots))
	for prec, apart := 0, false; !apart; prec = 2*prec + 4 {
		apart = true
		for i, x := range roots {
			floor, _ := x.Floor(ctx, integer.Pow2(prec))
			lo, hi := integer.Scaled(floor, -prec), integer.Scaled(new(big.Int).Add(floor, integer.One), -prec)
			list[i] = Variance{algnum.Number(algebraic.OfRoot(x)), s.Multiplicities()[i], lo, hi}
			apart = apart && (i == 0 || hi.Cmp(list[i-1].Lo) < 0)
		}
	}
	return list
}
