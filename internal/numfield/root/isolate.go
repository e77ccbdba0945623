package root

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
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

func (s *Source) bySturm(ctx context.Context) (roots []Number) {
	p := s.Poly
	chain := p.Sturm(ctx)
	var split func(lo, hi *big.Rat, aboveLo, aboveHi int)
	split = func(lo, hi *big.Rat, aboveLo, aboveHi int) {
		task.Check(ctx)
		if aboveLo == aboveHi {
			return
		}
		middle, wide := between(lo, hi)
		if aboveLo == aboveHi+1 && !wide {
			roots = append(roots, s.Between(lo, hi))
			return
		}
		for p.Sign(middle) == 0 {
			middle.Quo(middle.Add(middle, hi), big.NewRat(2, 1))
		}
		above := chain.Above(middle)
		split(lo, middle, aboveLo, above)
		split(middle, hi, above, aboveHi)
	}
	// Roots other than 0 lie between two powers of two.
	large, small := integer.Scaled(integer.One, p.RootBits()), integer.Scaled(integer.One, -p.Reverse().RootBits())
	ends := []*big.Rat{new(big.Rat).Neg(large), new(big.Rat).Neg(small), small, large}
	for i := range 3 {
		split(ends[i], ends[i+1], chain.Above(ends[i]), chain.Above(ends[i+1]))
	}
	return roots
}

// between returns a point inside (lo, hi): a power of two if the ends have one
// sign and are many powers apart, which it reports, and else the middle.
func between(lo, hi *big.Rat) (middle *big.Rat, wide bool) {
	exponent := func(x *big.Rat) int { return x.Num().BitLen() - integer.Denom(x).BitLen() }
	if a, b := exponent(lo), exponent(hi); lo.Sign() == hi.Sign() && max(a-b, b-a) >= 4 {
		return integer.Scaled(big.NewInt(int64(lo.Sign())), (a+b)/2), true
	}
	middle = new(big.Rat).Add(lo, hi)
	return middle.Quo(middle, big.NewRat(2, 1)), false
}
