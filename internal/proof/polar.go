package proof

import (
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof/polar"
)

// A Polar proves a pair of degree at most 2 equivalent by an invertible T whose orthogonal
// polar factor is R. T needs no larger field than f and g do, and R's can have degree 2ⁿ.
//
// If H·T = T·H' then TᵀT commutes with H', and so does S = (TᵀT)^(1/2). So R = T·S⁻¹
// has H·R = R·H'. If T·b' = b and Tᵀ·b = b' then S fixes b', so Rᵀ·b = b'.
// S is positive definite, so det R has the sign of det T. R depends on T alone,
// so one T for all the members of a list gives one R for them all.
type Polar struct{ T numfield.Matrix }

// Kind is "polar".
func (Polar) Kind() string { return "polar" }

// Reason describes R.
func (t Polar) Reason(p *Pair) string {
	rational := "rational "
	if !t.T.IsRational() {
		rational = ""
	}
	return "An invertible " + rational + polarReason(p, "f(Rx) = g(x)")
}

// polarReason ends a sentence on T, which has shown a claim.
func polarReason(p *Pair, claim string) string {
	carries := "matrix T carries the quadratic and linear parts of f to those of g"
	if p.members > 1 {
		carries += " for all values of the parameters"
	}
	return carries + ", which was checked exactly, so its orthogonal polar factor R has " + claim + "."
}

// Fixed approximates R.
func (t Polar) Fixed(ctx context.Context, prec int) zmat.Matrix { return polar.Factor(ctx, t.T, prec) }

func (t Polar) check(ctx context.Context, p *Pair) error {
	m := t.T
	if m.Rows() != p.N() || m.Cols() != p.N() {
		return fmt.Errorf("the matrix T is %d by %d, for %s", m.Rows(), m.Cols(), plural.Count(p.N(), "variable"))
	}
	if p.Degree() > 2 {
		return errors.New("a polar proof is only for degree at most 2")
	}
	if err := p.checkField(ctx, m.Field); err != nil {
		return err
	}
	for member := range p.members {
		f, g := p.memberQuadrics(ctx, member)
		if err := t.carries(ctx, f, g); err != nil {
			return err
		}
	}
	switch {
	case !m.IsInvertible(ctx):
		return errors.New("the matrix T is singular")
	case p.Proper && m.DetSign(ctx) < 0:
		return errReflection
	}
	return nil
}

// carries returns nil if the identities of T hold for one member.
func (t Polar) carries(ctx context.Context, f, g Quadric) error {
	m := t.T
	switch {
	case !f.C.Equal(g.C):
		return errors.New("the constant terms differ")
	case !f.H.Mul(ctx, m).Equal(m.Mul(ctx, g.H)): // H·T = T·H'
		return errors.New("the matrix T does not carry the quadratic part of f to that of g")
	case !m.Mul(ctx, g.B).Equal(f.B) || !m.T().Mul(ctx, f.B).Equal(g.B): // T·b' = b and Tᵀ·b = b'
		return errors.New("the matrix T does not carry the linear part of f to that of g")
	}
	return nil
}
