package maxwell

import (
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// A disc encloses a complex number, in fixed point. A product turns a box, and the box around the result
// is up to √2 times as wide. A disc stays one, so Horner's rule loses no bits that way.
type disc struct{ re, im, radius *big.Int }

// discAround returns a disc that holds a box. No point of the box is further from its corner
// than its two widths together.
func discAround(b box) disc {
	radius := new(big.Int).Sub(b.re.Hi, b.re.Lo)
	radius.Add(radius, new(big.Int).Sub(b.im.Hi, b.im.Lo))
	return disc{b.re.Lo, b.im.Lo, radius}
}

// length returns a bound from above on the absolute value of the centre.
func (a disc) length() *big.Int {
	square := integer.Mul(a.re, a.re)
	return integer.CeilSqrt(square.Add(square, integer.Mul(a.im, a.im)))
}

// largest and least bound the absolute values in a disc. The second is not positive if it could hold 0.
func (a disc) largest() *big.Int { return new(big.Int).Add(a.length(), a.radius) }

func (a disc) least() *big.Int {
	below := new(big.Int).Sub(a.length(), integer.One) // the length was rounded up
	return below.Sub(below, a.radius)
}

// horner encloses p(z) and p'(z), for the centre z of a disc. All have prec bits after the point.
func horner(coefs []disc, z disc, prec int) (value, slope disc) {
	zero := func() disc { return disc{new(big.Int), new(big.Int), new(big.Int)} }
	value, slope = zero(), zero()
	reach := z.length()
	var re, im, term big.Int
	// mulAdd sets a to a·z + c.
	mulAdd := func(a, c disc) {
		re.Sub(re.Mul(a.re, z.re), term.Mul(a.im, z.im))
		im.Add(im.Mul(a.re, z.im), term.Mul(a.im, z.re))
		a.re.Add(re.Rsh(&re, uint(prec)), c.re)
		a.im.Add(im.Rsh(&im, uint(prec)), c.im)
		// The radius grows by the factor |z|. Flooring that loses less than 1, and flooring the centre less than √2.
		const roundings = 3
		term.Rsh(term.Mul(a.radius, reach), uint(prec))
		a.radius.Add(term.Add(&term, c.radius), big.NewInt(roundings))
	}
	for i := len(coefs) - 1; i >= 0; i-- {
		mulAdd(slope, value)
		mulAdd(value, coefs[i])
	}
	return value, slope
}
