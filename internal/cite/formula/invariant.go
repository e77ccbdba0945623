package formula

import "github.com/orthocert/orthocert/internal/proof"

// A Scaling is the factor s^S/c^C by which f(sRx + b) = c·g(x) takes a number of the centred f to that of g.
type Scaling struct{ S, C int }

// Scaling returns that of a formula. It has no power of a number that is not free, which is 1.
func (f *Formula) Scaling(free proof.Freedom) (s Scaling) {
	if free.Has(proof.Scale) {
		s.S = f.Weight
	}
	if free.Has(proof.Factor) {
		s.C = f.Order
	}
	return s
}

// IsPositive reports whether the factor is positive for every s > 0 and c ≠ 0.
func (s Scaling) IsPositive() bool { return s.C%2 == 0 }

// Text writes a scaling with no negative power, given the names of s and c and how to write an exponent above 1.
func (s Scaling) Text(scale, factor string, exponent func(k int) string) string {
	power := func(base string, k int) string {
		if k == 1 {
			return base
		}
		return base + exponent(k)
	}
	text := "1"
	if s.S > 0 {
		text = power(scale, s.S)
	}
	if s.C > 0 {
		text += "/" + power(factor, s.C)
	}
	return text
}

// A Factor is a power of a formula of degree 0. The exponent is not 0.
type Factor struct {
	*Formula
	Exponent int
}

// A Product is a product of factors.
type Product []Factor

// Scaling returns that of the product.
func (p Product) Scaling(free proof.Freedom) (s Scaling) {
	for _, factor := range p {
		own := factor.Scaling(free)
		s.S += factor.Exponent * own.S
		s.C += factor.Exponent * own.C
	}
	return s
}

// Split returns the numerator and the denominator, both with positive exponents.
func (p Product) Split() (numerator, denominator Product) {
	for _, factor := range p {
		if factor.Exponent > 0 {
			numerator = append(numerator, factor)
		} else {
			denominator = append(denominator, Factor{factor.Formula, -factor.Exponent})
		}
	}
	return numerator, denominator
}

// Steps is [Steps] for the factors.
func (p Product) Steps() []*Formula {
	formulas := make([]*Formula, len(p))
	for i, factor := range p {
		formulas[i] = factor.Formula
	}
	return Steps(formulas...)
}

// A Test is the way in which two values tell f from g.
type Test int

// The tests. The last two are for a product that s or c changes.
const (
	Unequal       Test = iota // s and c cancel, and the values differ
	OneIsZero                 // only one of the values is 0
	OppositeSigns             // the scaling is positive, and the values have opposite signs
)

// An Invariant is a number, with the claim that its values on f and g pass a test.
type Invariant struct {
	Product
	Test Test
}

// Alone returns the invariant that is one formula.
func Alone(f *Formula, test Test) *Invariant { return &Invariant{Product{{f, 1}}, test} }
