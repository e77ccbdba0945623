package poly

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/algnum"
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
		return nil, fmt.Errorf("poly: %w: a %d×%d matrix cannot act on %s",
			rational.ErrShape, rows, cols, variableCount(n))
	}
	return run(ctx, func(ctx context.Context) *sparse.Poly {
		// The absolute coefficients of a monomial's image sum to at most RowNorm^degree.
		stretch := integer.Up().SetRat(integer.Fraction(new(big.Int).Add(a.Num().RowNorm(), a.Den()), a.Den()))
		return act(ctx, f, numfield.Rational(a), f.Blur().Times(integer.UpPow(stretch, f.Blur().Degree), 0))
	})
}

// ActAlgebraic is [Poly.Act] for a matrix of algebraic numbers, given by rows. With the R of a
// certificate, the result is Equal to g.
func (p *Poly) ActAlgebraic(ctx context.Context, m [][]algnum.Number) (*Poly, error) {
	n := len(p.exact().Names())
	if len(m) != n || slices.ContainsFunc(m, func(row []algnum.Number) bool { return len(row) != n }) {
		return nil, fmt.Errorf("poly: %w: a matrix for %s must be %d×%d", rational.ErrShape, variableCount(n), n, n)
	}
	return p.withNumbers(ctx, slices.Concat(m...), func(ctx context.Context, entries []numfield.Element) *sparse.Poly {
		return act(ctx, p.exact(), numfield.NewMatrix(n, n, entries), sparse.Blur{})
	})
}

// Translate returns the polynomial x ↦ p(x + b).
func (p *Poly) Translate(ctx context.Context, b []algnum.Number) (*Poly, error) {
	f := p.exact()
	if len(b) != len(f.Names()) {
		return nil, errPoint(len(b), len(f.Names()))
	}
	return p.withNumbers(ctx, b, func(ctx context.Context, entries []numfield.Element) *sparse.Poly {
		values := make([]*sparse.Poly, len(entries))
		for i, c := range entries {
			values[i] = sparse.New(f.Names(), []sparse.Term{linearTerm(numfield.Int(1), i), sparse.NewTerm(c, "")}, sparse.Blur{})
		}
		return expander(ctx).Substitute(f, f.Names(), values).TimesPi(f.Pi())
	})
}

func linearTerm(c numfield.Element, variable int) sparse.Term {
	return sparse.NewTerm(c, sparse.NewMonomial([]sparse.Power{{Var: variable, Exp: 1}}))
}

// act returns f(m·x) with the given blur, through dense forms if they fit.
func act(ctx context.Context, f *sparse.Poly, m numfield.Matrix, blur sparse.Blur) *sparse.Poly {
	n := m.Rows()
	if f.Degree() > 0 && limit.Default().Dense(n, f.Degree()) == nil && m.IsInvertible(ctx) {
		s := dense.NewSpace(n, f.Degree(), limit.Default())
		images := s.FromSparse(ctx, 0, f, f.Field()).Map(func(form dense.Form) numfield.Matrix { return s.ActOver(ctx, form, m) })
		return s.Sparse(ctx, f.Names(), images, blur).TimesPi(f.Pi())
	}
	rows := make([]*sparse.Poly, n)
	for i := range rows {
		terms := make([]sparse.Term, n)
		for j := range terms {
			terms[j] = linearTerm(m.At(i, j), j)
		}
		rows[i] = sparse.New(f.Names(), terms, sparse.Blur{})
	}
	return sparse.New(f.Names(), expander(ctx).Substitute(f, f.Names(), rows).Terms(), blur).TimesPi(f.Pi())
}
