package recognize

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// FromConjugates guesses the first of a whole orbit of matrices.
//
// For numbers θₖ, such as ⟨W,Rₖ⟩, that tell the conjugates apart, P = Π(t - θₖ) and
// Q = Σ Rₖ·P/(t - θₖ) have coefficients in the field, and R₁ = Q(θ₁)/P'(θ₁).
func (o Over) FromConjugates(conjugates []zmat.Matrix, prec int) (r numfield.Matrix, err error) {
	if degree := len(conjugates) * o.Field.Degree(); degree > o.MaxDegree {
		return r, TooLarge(degree)
	}
	r, ok := o.fromConjugates(conjugates, prec)
	if !ok {
		return r, ErrPrecision
	}
	return r, nil
}

func (o Over) fromConjugates(conjugates []zmat.Matrix, prec int) (r numfield.Matrix, ok bool) {
	if len(conjugates) == 1 {
		return o.Matrix(conjugates[0], prec)
	}
	thetas := anyValues(conjugates, prec)
	if thetas != nil && o.Field == nil {
		thetas = o.shortGenerator(conjugates, thetas, prec)
	}
	if thetas == nil {
		return r, false
	}
	p, ok := o.polynomial(thetas, prec)
	if !ok {
		return r, false
	}
	q, ok := o.interpolants(conjugates, thetas, prec)
	if !ok {
		return r, false
	}
	theta, ok := o.adjoin(p, thetas[0], prec)
	if !ok {
		return r, false
	}

	// θ₁ is exact now, and so are P and Q. What is left is to evaluate Q(θ₁)/P'(θ₁). Dividing modulo P, over
	// the field, keeps the numbers far shorter than dividing in the extension does.
	quotient, ok := timesSlope(o.Ctx, p).Solve(o.Ctx, q)
	if !ok {
		return r, false
	}
	r = theta.Powers(o.Ctx, len(thetas)).Mul(o.Ctx, quotient)
	return r.Shaped(conjugates[0].Rows, conjugates[0].Cols), true
}

// timesSlope returns the matrix that multiplies a column of coefficients by P', modulo a monic P.
func timesSlope(ctx context.Context, p numfield.Poly) numfield.Matrix {
	degree := len(p) - 1
	entries := make([]numfield.Element, degree*degree)
	multiple := p.Derivative()
	for j := range degree {
		copy(entries[j*degree:], multiple)
		_, multiple = append(numfield.Poly{{}}, multiple...).DivMod(ctx, p) // times t
	}
	return numfield.NewMatrix(degree, degree, entries).T()
}

// shortGenerator returns the conjugates of a small algebraic integer that generates the
// field over Q, in whose powers the entries are short. It returns nil if it finds none.
func (o Over) shortGenerator(conjugates []zmat.Matrix, thetas []*big.Int, prec int) []*big.Int {
	span, ok := o.interpolants(conjugates, thetas, prec)
	if !ok {
		return nil
	}
	// The interpolants span what the conjugates span. A short integer matrix W there will do.
	basis := lattice.Saturate(o.Ctx, span.Powers[0].Span(o.Ctx))
	thetas = separate(basis, conjugates, prec)
	if thetas == nil {
		return nil
	}
	p, ok := o.polynomial(thetas, prec)
	if !ok {
		return nil
	}
	_, scale := monic(primitive(p))
	for i, theta := range thetas {
		thetas[i] = timesRat(theta, scale)
	}
	return thetas
}

// interpolants guesses the matrix whose row j is the coefficient of tʲ in Q.
func (o Over) interpolants(conjugates []zmat.Matrix, thetas []*big.Int, prec int) (numfield.Matrix, bool) {
	degree := len(thetas)
	coefs, noise := product(o.Ctx, thetas, prec)
	quotients := zmat.New(degree, degree) // column k is P/(t - θₖ), from the constant term up
	rows := make([][]big.Int, degree)     // row k lists the entries of Rₖ
	for k, theta := range thetas {
		task.Check(o.Ctx)
		rows[k] = conjugates[k].A
		quotients.At(degree-1, k).Set(&coefs[0])
		for j := degree - 2; j >= 0; j-- { // synthetic division of P by t - θₖ
			quotients.At(j, k).Add(&coefs[degree-1-j], times(theta, quotients.At(j+1, k), prec))
		}
	}
	sums := quotients.Mul(o.Ctx, zmat.Stack(len(rows[0]), rows...)).Shift(-prec)
	// Each step of the division multiplies the error by θ.
	largest := slices.MaxFunc(thetas, (*big.Int).CmpAbs)
	return o.withNoise(sums, prec, noise+degree*wholeBits(largest, prec))
}
