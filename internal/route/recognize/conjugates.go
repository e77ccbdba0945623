package recognize

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// FromConjugates guesses the first of a whole orbit of matrices.
//
// For numbers θₖ = ⟨W,Rₖ⟩ that tell the conjugates apart, P = Π(t - θₖ) and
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
	powers := make([]numfield.Element, len(thetas))
	var slope numfield.Element
	for j, c := range p.Derivative() {
		powers[j] = theta.Pow(o.Ctx, j)
		slope = slope.Add(c.Mul(powers[j]))
	}
	r = numfield.NewMatrix(1, len(powers), powers).Mul(o.Ctx, q).Scale(o.Ctx, slope.Inv(o.Ctx))
	return r.Shaped(conjugates[0].Rows, conjugates[0].Cols), true
}

// shortGenerator returns the conjugates of a small algebraic integer that generates the
// field over Q, in whose powers the entries are short. It returns nil if it finds none.
func (o Over) shortGenerator(conjugates []zmat.Matrix, thetas []*big.Int, prec int) []*big.Int {
	span, ok := o.interpolants(conjugates, thetas, prec)
	if !ok {
		return nil
	}
	// The interpolants span what the conjugates span. A short integer matrix W there will do.
	if thetas = separate(lattice.Saturate(o.Ctx, span.Powers[0].Span(o.Ctx)), conjugates, prec); thetas == nil {
		return nil
	}
	p, ok := o.polynomial(thetas, prec)
	if !ok {
		return nil
	}
	_, scale := monic(primitive(p))
	for i, theta := range thetas {
		thetas[i] = integer.Floor(integer.Mul(theta, scale.Num()), scale.Denom(), 0)
	}
	return thetas
}

// interpolants guesses the matrix whose row j is the coefficient of tʲ in Q.
func (o Over) interpolants(conjugates []zmat.Matrix, thetas []*big.Int, prec int) (numfield.Matrix, bool) {
	degree := len(thetas)
	coefs, noise := product(o.Ctx, thetas, prec)
	quotients, rows := zmat.New(degree, degree), make([][]big.Int, degree)
	for k, theta := range thetas {
		task.Check(o.Ctx)
		rows[k] = conjugates[k].A
		quotients.At(degree-1, k).Set(&coefs[0])
		for j := degree - 2; j >= 0; j-- { // synthetic division of P by t - θₖ
			quotients.At(j, k).Add(&coefs[degree-1-j], times(theta, quotients.At(j+1, k), prec))
		}
	}
	sums := quotients.Mul(o.Ctx, zmat.Stack(len(rows[0]), rows...)).Shift(-prec)
	largest := slices.MaxFunc(thetas, (*big.Int).CmpAbs)
	return o.withNoise(sums, prec, noise+degree*max(0, largest.BitLen()-prec))
}

// adjoin returns the root of the monic p that is near theta, in an extension of the field.
func (o Over) adjoin(p numfield.Poly, theta *big.Int, prec int) (x numfield.Element, ok bool) {
	if len(p) == 3 { // a square root is the generator that people expect
		centre := p[1].Mul(numfield.Rat(big.NewRat(-1, 2)))
		square := centre.Mul(centre).Sub(p[0])
		if square.Sign(o.Ctx) <= 0 {
			return x, false
		}
		_, radius, err := o.Field.Sqrt(o.Ctx, square, o.MaxDegree)
		if theta.Cmp(centre.Floor(o.Ctx, prec)) < 0 {
			radius = radius.Neg()
		}
		return centre.Add(radius), err == nil
	}
	if o.Field == nil {
		minpoly := primitive(p)
		lo, hi := around(theta, prec)
		if minpoly.Descartes(lo, hi) != 1 || len(minpoly.Factor(o.Ctx)) != 1 {
			return x, false
		}
		return numfield.Of(o.Ctx, root.Irreducible(minpoly).Between(lo, hi)).Generator(), true
	}
	_, x, err := o.Field.Adjoin(o.Ctx, numfield.Equation{Coefficients: p, Enclose: o.newton(p, theta, prec)}, o.MaxDegree)
	return x, err == nil
}

// newton returns ever smaller intervals around the root of p that theta approximates.
func (o Over) newton(p numfield.Poly, theta *big.Int, prec int) func(int) root.Interval {
	return func(wanted int) root.Interval {
		// Half of the working bits absorb the condition of the root.
		for prec < 2*wanted {
			coefs := numfield.NewMatrix(1, len(p), p).Fixed(o.Ctx, 2*prec).A
			theta, prec = new(big.Int).Lsh(theta, uint(prec)), 2*prec
			for range 2 {
				value, slope := new(big.Int), new(big.Int)
				for k := range slices.Backward(coefs) {
					slope.Add(times(slope, theta, prec), value)
					value.Add(times(value, theta, prec), &coefs[k])
				}
				theta.Sub(theta, value.Quo(value.Lsh(value, uint(prec)), slope))
			}
		}
		centre, radius := integer.Round(new(big.Int), theta, wanted-prec), big.NewInt(2)
		return root.Interval{Lo: new(big.Int).Sub(centre, radius), Hi: centre.Add(centre, radius), Prec: wanted}
	}
}

// monic returns the monic integer polynomial of scale·t, for a root t of p,
// with scale > 0 as small as modest factoring allows.
func monic(p zpoly.Poly) (zpoly.Poly, *big.Rat) {
	degree, lead := p.Degree(), p.Lead()
	p = p.Compose(integer.One, new(big.Int), lead).Primitive()
	shrink := big.NewInt(1)
	for _, factor := range integer.Factor(integer.Content(new(big.Int), p[:degree]), 1<<12) {
		for {
			next := p.Compose(factor.Base, new(big.Int), integer.One).Primitive()
			if next.Lead().Cmp(integer.One) != 0 {
				break
			}
			p, shrink = next, shrink.Mul(shrink, factor.Base)
		}
	}
	return p, integer.Fraction(lead, shrink)
}
