package recognize

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// adjoin returns the root of the monic p that is near theta, in an extension of the field.
func (o Over) adjoin(p numfield.Poly, theta *big.Int, prec int) (x numfield.Element, ok bool) {
	isQuadratic := len(p) == 3
	switch {
	case isQuadratic:
		return o.adjoinSquareRoot(p, theta, prec)
	case o.Field == nil:
		return o.adjoinToRationals(primitive(p), theta, prec)
	}
	equation := numfield.Equation{Coefficients: p, Enclose: o.enclosures(p, theta, prec)}
	_, x, err := o.Field.Adjoin(o.Ctx, equation, o.MaxDegree)
	return x, err == nil
}

// adjoinSquareRoot is adjoin for t² + p₁t + p₀. A square root is the generator that people expect.
func (o Over) adjoinSquareRoot(p numfield.Poly, theta *big.Int, prec int) (x numfield.Element, ok bool) {
	// The roots are centre ± radius.
	centre := p[1].Mul(numfield.Rat(big.NewRat(-1, 2)))
	square := centre.Mul(centre).Sub(p[0])
	if square.Sign(o.Ctx) <= 0 {
		return x, false
	}
	_, radius, err := o.Field.Sqrt(o.Ctx, square, o.MaxDegree)
	if err != nil {
		return x, false
	}
	if theta.Cmp(centre.Floor(o.Ctx, prec)) < 0 {
		radius = radius.Neg()
	}
	return centre.Add(radius), true
}

// adjoinToRationals is adjoin over Q. It fails unless p is irreducible, and has just one root near theta.
func (o Over) adjoinToRationals(p zpoly.Poly, theta *big.Int, prec int) (x numfield.Element, ok bool) {
	lo, hi := around(theta, prec)
	if p.Descartes(lo, hi) != 1 {
		return x, false
	}
	if len(p.Factor(o.Ctx)) != 1 {
		return x, false
	}
	return numfield.Of(o.Ctx, root.Irreducible(p).Between(lo, hi)).Generator(), true
}

// enclosures returns a function that gives ever smaller intervals around the root of p that
// theta approximates. It keeps its best approximation from call to call.
func (o Over) enclosures(p numfield.Poly, theta *big.Int, prec int) func(int) root.Interval {
	return func(wanted int) root.Interval {
		// Half of the working bits absorb the condition of the root.
		for prec < 2*wanted {
			theta = new(big.Int).Lsh(theta, uint(prec))
			prec *= 2
			coefs := numfield.NewMatrix(1, len(p), p).Fixed(o.Ctx, prec).A
			// One step doubles the good bits, and the second makes up for those that theta had wrong.
			theta = newtonStep(coefs, theta, prec)
			theta = newtonStep(coefs, theta, prec)
		}
		centre := integer.Round(new(big.Int), theta, wanted-prec)
		radius := big.NewInt(2) // one unit for that rounding, and one for the error of theta
		return root.Interval{Lo: new(big.Int).Sub(centre, radius), Hi: new(big.Int).Add(centre, radius), Prec: wanted}
	}
}

// newtonStep returns θ - p(θ)/p'(θ), by Horner's rule in fixed point.
func newtonStep(coefs []big.Int, theta *big.Int, prec int) *big.Int {
	value, slope := new(big.Int), new(big.Int)
	for k := range slices.Backward(coefs) {
		slope.Add(times(slope, theta, prec), value)
		value.Add(times(value, theta, prec), &coefs[k])
	}
	step := new(big.Int).Lsh(value, uint(prec))
	step.Quo(step, slope)
	return new(big.Int).Sub(theta, step)
}

// monic returns the monic integer polynomial of scale·t, for a root t of p,
// with scale > 0 as small as modest factoring allows.
func monic(p zpoly.Poly) (zpoly.Poly, *big.Rat) {
	const factoringSteps = 1 << 12 // a factor that is missed only leaves the scale larger
	zero := new(big.Int)
	lead := p.Lead()
	p = p.Compose(integer.One, zero, lead).Primitive()

	// p is the polynomial of lead·t. That root can be divided by a prime only if the prime
	// divides all the lower coefficients, and for as long as the polynomial stays monic.
	content := integer.Content(new(big.Int), p[:p.Degree()])
	shrink := big.NewInt(1)
	for _, factor := range integer.Factor(content, factoringSteps) {
		for {
			next := p.Compose(factor.Base, zero, integer.One).Primitive()
			if next.Lead().Cmp(integer.One) != 0 {
				break
			}
			p = next
			shrink.Mul(shrink, factor.Base)
		}
	}
	return p, integer.Fraction(lead, shrink)
}
