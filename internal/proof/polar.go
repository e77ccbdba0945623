package proof

import (
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof/polar"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Quadric is xᵀHx/2 + bᵀx + c.
type Quadric struct {
	H, B numfield.Matrix // b is a column
	C    numfield.Element
}

// Quadrics returns f and g of a pair that [Pair.IsQuadric].
func (p *Pair) Quadrics(ctx context.Context) (f, g Quadric) {
	sides := p.Sparse(ctx)
	return newQuadric(ctx, sides[0][0], p.Field), newQuadric(ctx, sides[1][0], p.Field)
}

func newQuadric(ctx context.Context, p *sparse.Poly, k *numfield.Field) Quadric {
	n := len(p.Names())
	const wordsPerCoordinate = 8
	limit.Charge(ctx, 0, wordsPerCoordinate*float64(n)*float64(n)*float64(p.Field().Degree()))
	h := make([]numfield.Element, n*n) // by rows
	b := make([]numfield.Element, n)
	var c numfield.Element
	for _, t := range p.Terms() {
		m := t.Monomial
		value := t.Value().In(k)
		switch {
		case t.Degree == 0:
			c = value
		case t.Degree == 1:
			b[m.At(0).Var] = value
		case m.Len() == 1: // xᵢ², whose second derivative is 2
			i := m.At(0).Var
			h[i*n+i] = value.Add(value)
		default: // xᵢxⱼ
			i, j := m.At(0).Var, m.At(1).Var
			h[i*n+j], h[j*n+i] = value, value
		}
	}
	return Quadric{numfield.Gather(ctx, n, n, h), numfield.Gather(ctx, n, 1, b), c}
}

// A Polar proves two quadrics equivalent by an invertible T whose orthogonal polar
// factor is R. T needs no larger field than f and g do, and R's can have degree 2ⁿ.
//
// If H·T = T·H' then TᵀT commutes with H', and so does S = (TᵀT)^(1/2). So R = T·S⁻¹
// has H·R = R·H'. If T·b' = b and Tᵀ·b = b' then S fixes b', so Rᵀ·b = b'.
// S is positive definite, so det R has the sign of det T.
type Polar struct{ T numfield.Matrix }

// Kind is "polar".
func (Polar) Kind() string { return "polar" }

// Reason describes R.
func (t Polar) Reason(*Pair) string {
	rational := "rational "
	if !t.T.IsRational() {
		rational = ""
	}
	return "An invertible " + rational + "matrix T carries the quadratic and linear parts of f to those of g, " +
		"which was checked exactly, so its orthogonal polar factor R has f(Rx) = g(x)."
}

// Fixed approximates R.
func (t Polar) Fixed(ctx context.Context, prec int) zmat.Matrix { return polar.Factor(ctx, t.T, prec) }

func (t Polar) check(ctx context.Context, p *Pair) error {
	m := t.T
	if m.Rows() != p.N() || m.Cols() != p.N() {
		return fmt.Errorf("the matrix T is %d by %d, for %s", m.Rows(), m.Cols(), plural.Count(p.N(), "variable"))
	}
	if !p.IsQuadric() {
		return errors.New("a polar proof is only for degree at most 2, without parameters")
	}
	if err := p.checkField(ctx, m.Field); err != nil {
		return err
	}
	f, g := p.Quadrics(ctx)
	switch {
	case !f.C.Equal(g.C):
		return errors.New("the constant terms differ")
	case !f.H.Mul(ctx, m).Equal(m.Mul(ctx, g.H)): // H·T = T·H'
		return errors.New("the matrix T does not carry the quadratic part of f to that of g")
	case !m.Mul(ctx, g.B).Equal(f.B) || !m.T().Mul(ctx, f.B).Equal(g.B): // T·b' = b and Tᵀ·b = b'
		return errors.New("the matrix T does not carry the linear part of f to that of g")
	case !m.IsInvertible(ctx):
		return errors.New("the matrix T is singular")
	case p.Proper && m.DetSign(ctx) < 0:
		return errReflection
	}
	return nil
}
