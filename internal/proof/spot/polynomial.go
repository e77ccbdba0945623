package spot

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A polynomial holds rational coefficients that are not zero, by their exponent.
type polynomial map[int]*big.Rat

func (p polynomial) coefficient(exponent int) *big.Rat {
	if c, ok := p[exponent]; ok {
		return c
	}
	return new(big.Rat)
}

// dense lists the coefficients from the constant term to the leading one.
func (p polynomial) dense() []*big.Rat {
	degree := 0
	for exponent := range p {
		degree = max(degree, exponent)
	}
	coefficients := make([]*big.Rat, degree+1)
	for exponent := range coefficients {
		coefficients[exponent] = p.coefficient(exponent)
	}
	return coefficients
}

// polynomials is the algebra of what must be known exactly: a polynomial with a root, or an exponent.
type polynomials struct {
	ctx      context.Context
	variable string // "" for none
}

func readPolynomial(ctx context.Context, text, variable string) (polynomial, error) {
	return read[polynomial](ctx, polynomials{ctx, variable}, text)
}

func (polynomials) whole(x *big.Int) polynomial {
	if x.Sign() == 0 {
		return polynomial{}
	}
	return polynomial{0: new(big.Rat).SetInt(x)}
}

func (a polynomials) name(name string) (polynomial, bool) {
	return polynomial{1: big.NewRat(1, 1)}, name != "" && name == a.variable
}

// addTerm adds c times a power of the variable to p.
func (a polynomials) addTerm(p polynomial, exponent int, c *big.Rat) {
	const overhead = 500 // of a fraction in a map
	sum := new(big.Rat).Add(p.coefficient(exponent), c)
	limit.Charge(a.ctx, overhead+2*integer.GCDCost(sum.Num().BitLen(), sum.Denom().BitLen()), 0)
	p[exponent] = sum
	if sum.Sign() == 0 {
		delete(p, exponent)
	}
}

func (a polynomials) add(p, q polynomial) polynomial {
	for exponent, c := range q {
		a.addTerm(p, exponent, c)
	}
	return p
}

func (a polynomials) mul(p, q polynomial) polynomial {
	product := polynomial{}
	for i, x := range p {
		for j, y := range q {
			a.addTerm(product, i+j, new(big.Rat).Mul(x, y))
		}
	}
	return product
}

func (a polynomials) neg(p polynomial) polynomial { return a.mul(p, a.whole(big.NewInt(-1))) }

func (polynomials) invert(p polynomial) (polynomial, bool) {
	isConstant := p[0] != nil && len(p) == 1
	if isConstant {
		return polynomial{0: new(big.Rat).Inv(p[0])}, true
	}
	return nil, false
}

func (polynomials) radical(polynomial, int) (polynomial, bool)   { return nil, false }
func (polynomials) circular(polynomial, bool) (polynomial, bool) { return nil, false }
func (polynomials) root(string, int) (polynomial, bool)          { return nil, false }
