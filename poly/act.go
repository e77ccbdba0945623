package poly

import (
	"context"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/rational"
)

// Act returns the polynomial x ↦ p(m·x), within the default [Limits]. m has a
// row and a column for each variable.
func (p *Poly) Act(ctx context.Context, m *rational.Matrix) (*Poly, error) {
	f, a := p.exact(), (*zmat.Fraction)(m)
	n := len(f.Names())
	if rows, cols := m.Dims(); m == nil || rows != n || cols != n {
		return nil, fmt.Errorf("poly: %w: a %d×%d matrix cannot act on %d variables", rational.ErrShape, rows, cols, n)
	}
	return run(ctx, func(ctx context.Context) *sparse.Poly {
		// The absolute coefficients of a monomial's image sum to at most RowNorm^degree.
		stretch := integer.Up().SetRat(integer.Fraction(new(big.Int).Add(a.Num().RowNorm(), a.Den()), a.Den()))
		blur := f.Blur().Times(integer.UpPow(stretch, f.Blur().Degree), 0)
		if f.Degree() > 0 && limit.Default().Dense(n, f.Degree()) == nil && a.Num().IsInvertible(ctx) {
			s := dense.NewSpace(n, f.Degree(), limit.Default())
			images := s.FromSparse(ctx, 0, f, f.Field()).Map(func(form dense.Form) numfield.Matrix { return s.ActOver(ctx, form, numfield.Rational(a)) })
			return s.Sparse(ctx, f.Names(), images, blur)
		}
		rows := make([]*sparse.Poly, n)
		for i := range rows {
			terms := make([]sparse.Term, n)
			for j := range terms {
				terms[j] = sparse.Term{Monomial: sparse.NewMonomial([]sparse.Power{{Var: j, Exp: 1}}), Degree: 1, Coef: a.At(i, j)}
			}
			rows[i] = sparse.New(f.Names(), terms, sparse.Blur{})
		}
		return sparse.New(f.Names(), expander(ctx).Substitute(f, f.Names(), rows).Terms(), blur)
	})
}
