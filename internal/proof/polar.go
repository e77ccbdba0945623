package proof

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/polar"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Quadric is xᵀHx/2 + bᵀx + c.
type Quadric struct {
	H, B *zmat.Fraction // b is a column
	C    *big.Rat
}

// NewQuadric returns p, of degree at most 2, as a Quadric.
func NewQuadric(p *sparse.Poly) Quadric {
	n, zero := len(p.Names()), new(big.Rat)
	h, b, c := slices.Repeat([]*big.Rat{zero}, n*n), slices.Repeat([]*big.Rat{zero}, n), zero
	for _, t := range p.Terms() {
		switch m := t.Monomial; {
		case t.Degree == 0:
			c = t.Coef
		case t.Degree == 1:
			b[m.At(0).Var] = t.Coef
		case m.Len() == 1:
			h[m.At(0).Var*(n+1)] = new(big.Rat).Add(t.Coef, t.Coef)
		default:
			h[m.At(0).Var*n+m.At(1).Var], h[m.At(1).Var*n+m.At(0).Var] = t.Coef, t.Coef
		}
	}
	return Quadric{zmat.FromRats(n, n, h), zmat.FromRats(n, 1, b), c}
}

// A Polar proves two quadrics equivalent by a rational T whose orthogonal polar
// factor is R.
//
// If H·T = T·H' then S = (TᵀT)^(1/2) commutes with H', so R = T·S⁻¹ has H·R = R·H'.
// If T·b' = b and Tᵀ·b = b' then S fixes b', so Rᵀ·b = b'.
type Polar struct{ T *zmat.Fraction }

// Reason describes R.
func (Polar) Reason(*Pair) string {
	return "An invertible rational matrix T carries the quadratic and linear parts of f to those of g, which was checked exactly, so its orthogonal polar factor R has f(Rx) = g(x)."
}

// Fixed approximates R.
func (t Polar) Fixed(ctx context.Context, prec int, limits limit.Set) zmat.Matrix {
	return polar.Factor(ctx, t.T.Num(), prec, limits)
}

// Check tests the identities of T.
func (t Polar) Check(ctx context.Context, p *Pair) error {
	m := t.T.Num()
	if m.Rows != p.N() || m.Cols != p.N() {
		return fmt.Errorf("the matrix T is %d by %d, for %d variables", m.Rows, m.Cols, p.N())
	}
	if p.Degree() > 2 {
		return errors.New("a polar proof is only for degree at most 2")
	}
	_, sides := p.Dense(ctx)
	words := float64(integer.MaxBits(m.A)+max(sides[0].Parts.Height(), sides[1].Parts.Height()))/64 + 8
	task.Require(p.Limits.Proof(m.CharPolyCost()+math.Pow(float64(m.Rows), 3)*math.Pow(words, 1.6), float64(len(m.A))*words))
	f, g := NewQuadric(p.F), NewQuadric(p.G)
	switch {
	case f.C.Cmp(g.C) != 0:
		return errors.New("the constant terms differ")
	case !f.H.Num().Scale(g.H.Den()).Mul(ctx, m).Equal(m.Mul(ctx, g.H.Num().Scale(f.H.Den()))):
		return errors.New("the matrix T does not carry the quadratic part of f to that of g")
	case !t.T.Mul(ctx, g.B).Equal(f.B) || !t.T.T().Mul(ctx, f.B).Equal(g.B):
		return errors.New("the matrix T does not carry the linear part of f to that of g")
	case !m.IsInvertible(ctx):
		return errors.New("the matrix T is singular")
	case p.Proper && m.Det(ctx).Sign() < 0:
		return errReflection
	}
	return nil
}
