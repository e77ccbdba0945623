package residual

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// AtLeast returns a lower bound on the Euclidean norm of the coefficients of f(Rx) - g(x)
// that holds for every orthogonal R. The pair is rational, and may be rounded.
//
// Flatten the symmetric tensor of a form to a matrix with n rows. Its Frobenius norm is the
// form's Bombieri norm, and R multiplies it by orthogonal matrices on both sides. By Mirsky's
// inequality two such matrices are at least as far apart as their lists of singular values.
// At degree 2 the same holds for the eigenvalues, and a constant does not move at all.
// Bombieri's norm is at most the Euclidean one, and the parts are orthogonal to each other.
func AtLeast(ctx context.Context, p *proof.Pair) *big.Float {
	s, sides := p.Dense(ctx)
	squares := new(big.Rat)
	for i, f := range sides[0] {
		squares.Add(squares, squaredGap(ctx, s, f, sides[1][i]))
	}
	bound := rootBelow(squares)
	// A rounding's Bombieri norm is at most the sum of its absolute coefficients, and R keeps it.
	for _, blur := range p.Blur {
		if blur.Radius != nil {
			bound.Sub(bound, blur.Radius)
		}
	}
	if bound.Sign() < 0 {
		return down()
	}
	return bound
}

// squaredGap returns a lower bound on the squared distance between the spectra of two forms of one degree.
func squaredGap(ctx context.Context, s *dense.Space, f, g dense.Form) *big.Rat {
	prec := boundBits - max(f.Magnitude(ctx), g.Magnitude(ctx))
	a, b := spectrum(ctx, s, f, prec), spectrum(ctx, s, g, prec)
	sum := new(big.Int)
	for j := range a {
		// The true entries are at least |a - b| apart, less the error of each.
		gap := new(big.Int).Sub(a[j], b[j])
		gap.Abs(gap)
		gap.Sub(gap, big.NewInt(2*spectrumError))
		if gap.Sign() > 0 {
			sum.Add(sum, integer.Mul(gap, gap))
		}
	}
	return integer.Scaled(sum, -2*prec)
}

// down returns a zero whose operations round down.
func down() *big.Float { return new(big.Float).SetPrec(64).SetMode(big.ToNegativeInf) }

// rootBelow returns a close lower bound on √x, whose operations round down.
func rootBelow(x *big.Rat) *big.Float {
	rootBits := (x.Num().BitLen() - x.Denom().BitLen()) / 2
	shift := boundBits - rootBits // so that 2^shift·√x has about boundBits
	root := new(big.Int).Sqrt(integer.Floor(x.Num(), x.Denom(), 2*shift))
	return down().Set(integer.Dyadic(root, -shift))
}

const (
	boundBits     = 80 // below the largest coefficient, to which the spectra are found
	spectrumError = 4  // bounds the error of each entry of a spectrum, in units
)

// spectrum returns 2^prec times the numbers that the bound compares, largest first.
func spectrum(ctx context.Context, s *dense.Space, f dense.Form, prec int) []*big.Int {
	k := f.Degree
	if k == 0 {
		return []*big.Int{&f.Fixed(ctx, prec)[0]}
	}
	gradient := s.Unfold(ctx, f, 1)
	if k == 2 { // the tensor is half of the Hessian
		return eigenvalues(ctx, gradient, prec-1)
	}
	// Row i of the flattening is the tensor of ∂ᵢf/k, and Weighted gives (k-1)! times Bombieri's product.
	divisor := integer.Mul(new(big.Int).MulRange(1, int64(k)), big.NewInt(int64(k)))
	products := s.Weighted(gradient, k-1).Mul(ctx, gradient.T())
	gram := products.Scale(ctx, numfield.Rat(integer.Fraction(integer.One, divisor))) // over (k-1)!·k² = k!·k
	// Its eigenvalues are the squares of the singular values.
	values := eigenvalues(ctx, gram, 2*prec)
	for _, value := range values {
		// |√a - √b| ≤ √|a - b| < 2, and the floor adds less than 1.
		if value.Sign() < 0 {
			value.SetInt64(0)
		}
		value.Sqrt(value)
	}
	return values
}

// eigenvalues returns 2^prec times those of a symmetric matrix, each within 3.
func eigenvalues(ctx context.Context, m numfield.Matrix, prec int) (values []*big.Int) {
	// Flooring the entries to guard more bits moves the matrix, and by Weyl's inequality
	// each eigenvalue, by less than 1 unit. Their own fixed point adds 2.
	guard := bits.Len(uint(m.Rows()))
	rounded := numfield.Integral(m.Fixed(ctx, prec+guard))
	task.Require(proof.Affordable(ctx, rounded))
	s := spectral.New(ctx, rounded, spectral.Fastest)
	for i, value := range s.Fixed(ctx, -guard) {
		for range s.Multiplicities()[i] {
			values = append(values, new(big.Int).Set(value))
		}
	}
	return values
}
