package proof

import (
	"context"
	"errors"
	"fmt"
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
func NewQuadric(ctx context.Context, p *sparse.Poly) Quadric {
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
	hNums, hDen := zmat.Common(ctx, h)
	bNums, bDen := zmat.Common(ctx, b)
	return Quadric{zmat.NewFraction(zmat.Of(n, n, hNums), hDen), zmat.NewFraction(zmat.Column(bNums), bDen), c}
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
	task.Require(p.Limits.Dense(p.N(), 2))
	f, g := NewQuadric(ctx, p.F), NewQuadric(ctx, p.G)
	// Each Hessian is scaled by the other's denominator, and the products with b are reduced.
	entries := float64(len(p.F.Terms()) + len(p.G.Terms()))
	height := max(integer.MaxBits(f.H.Num().A), integer.MaxBits(g.H.Num().A), f.H.Den().BitLen(), g.H.Den().BitLen())
	linear := max(f.B.Den().BitLen(), g.B.Den().BitLen()) + t.T.Den().BitLen()
	limit.Charge(ctx, entries*integer.MulCost(height, height)+2*integer.GCDCost(linear, linear), entries*integer.Words(2*height))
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
