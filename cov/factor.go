package cov

import (
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/text/display"
)

// A Factor is the constant π^(m/2) / (2^d·Γ(m/2 + d + 1)) for m variables and
// degree d. Negative fields count as 0.
type Factor struct{ Variables, Degree int }

// Symbol returns c and k with Factor = c·π^k.
func (f Factor) Symbol() (c *big.Rat, k int) {
	// Γ(m/2+d+1) is a product down to Γ(1) = 1, or to Γ(1/2) = √π.
	m, d := max(f.Variables, 0), max(f.Degree, 0)
	den := big.NewInt(1)
	for twice := m + 2*d; twice > 0; twice -= 2 {
		den.Mul(den, big.NewInt(int64(twice)))
	}
	return integer.Fraction(integer.Pow2((m+1)/2), den), m / 2
}

// String returns the factor as in "π^2/960".
func (f Factor) String() string {
	c, k := f.Symbol()
	if k == 0 {
		return c.RatString()
	}
	text := "π"
	if k > 1 {
		text = fmt.Sprintf("π^%d", k)
	}
	if c.Num().Cmp(integer.One) != 0 {
		text = c.Num().String() + "*" + text
	}
	if !c.IsInt() {
		text += "/" + c.Denom().String()
	}
	return text
}

// Float returns the factor to prec bits, or to 53 if prec is 0. It is for
// display: its last bit is not proven, and no proof uses it.
func (f Factor) Float(prec uint) *big.Float {
	if prec == 0 {
		prec = 53
	}
	c, k := f.Symbol()
	z := display.PiPower(k, prec+64)
	return z.Mul(z, new(big.Float).SetPrec(prec+64).SetRat(c)).SetPrec(prec)
}
