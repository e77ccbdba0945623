package root

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Root is a number with its multiplicity.
type Root struct {
	Value        Number
	Multiplicity int
}

// Roots returns the real roots of p ≠ 0 in increasing order. cuts may hold
// increasing guesses of points that separate them.
func Roots(ctx context.Context, p zpoly.Poly, cuts []*big.Rat) (roots []Root) {
	parts := p.ByMultiplicity(ctx)
	for i, part := range parts {
		for _, x := range (&Source{Poly: part}).Isolate(ctx, cuts) {
			roots = append(roots, Root{x, i + 1})
		}
	}
	if len(parts) > 1 {
		slices.SortFunc(roots, func(a, b Root) int { return a.Value.Cmp(ctx, b.Value) })
	}
	return roots
}

// Isolate returns the real roots of s in increasing order.
func (s *Source) Isolate(ctx context.Context, cuts []*big.Rat) []Number {
	if s.Poly.Degree() < 1 {
		return nil
	}
	if s.Poly.Degree() == 1 {
		return []Number{s.Between(nil, nil)}
	}
	if roots := s.byCuts(ctx, cuts); roots != nil {
		return roots
	}
	return s.bySturm(ctx)
}

// byCuts succeeds if the sign changes between cuts as often as the degree allows.
func (s *Source) byCuts(ctx context.Context, cuts []*big.Rat) (roots []Number) {
	last := 0
	for i, cut := range cuts {
		task.Check(ctx)
		sign := s.Poly.Sign(cut)
		if sign == -last && sign != 0 {
			roots = append(roots, s.Between(cuts[i-1], cut))
		}
		last = sign
	}
	if len(roots) < s.Poly.Degree() {
		return nil
	}
	return roots
}
