package root

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A sturmSearch isolates the roots of a square-free polynomial by counting them
// with its Sturm sequence. All points are binary fractions, and none is a root.
type sturmSearch struct {
	ctx    context.Context
	source *Source
	chain  zpoly.Chain
	roots  []Number
}

// A stretch is an interval with the numbers of roots above each of its ends.
type stretch struct {
	Interval
	aboveLo, aboveHi int
}

// bySturm returns the real roots of s in increasing order.
func (s *Source) bySturm(ctx context.Context) []Number {
	search := sturmSearch{ctx: ctx, source: s, chain: s.Poly.Sturm(ctx)}
	s.mu.Lock()
	s.sturmLength = len(search.chain)
	s.mu.Unlock()

	// Roots other than 0 lie between two powers of two, in absolute value.
	largeExp := s.Poly.RootBits()
	smallExp := min(largeExp-1, -s.Poly.Reverse().RootBits())
	prec := max(0, -smallExp)
	large, small := integer.Pow2(largeExp+prec), integer.Pow2(smallExp+prec)
	ends := []*big.Int{new(big.Int).Neg(large), new(big.Int).Neg(small), small, large}
	for i := range len(ends) - 1 {
		lo, _ := search.above(ends[i], prec)
		hi, _ := search.above(ends[i+1], prec)
		search.isolate(stretch{Interval{ends[i], ends[i+1], prec}, lo, hi})
	}
	return search.roots
}

// above returns the number of roots above x/2^prec, or false if that is a root.
func (s *sturmSearch) above(x *big.Int, prec int) (count int, ok bool) {
	task.Check(s.ctx)
	limit.Charge(s.ctx, s.chain.Cost(max(x.BitLen(), prec)), 0)
	point := integer.Scaled(x, -prec)
	if s.source.Poly.Sign(point) == 0 {
		return 0, false
	}
	return s.chain.Above(point), true
}

// isolate appends the roots in a stretch, in increasing order.
func (s *sturmSearch) isolate(e stretch) {
	var z zoom
	// Zooming starts once this many cuts in a row have separated nothing.
	const patience = 3
	for idle := 0; e.aboveLo > e.aboveHi; {
		wide := e.isWide()
		if e.aboveLo == e.aboveHi+1 && !wide {
			s.roots = append(s.roots, s.source.Between(e.Ends()))
			return
		}
		if idle >= patience && !wide {
			inner, found := s.zoomIn(z, e)
			z.record(found)
			if found {
				e = inner
				continue
			}
		}
		left, right := s.cut(e)
		switch {
		case left.aboveLo == left.aboveHi:
			e, idle = right, idle+1
		case right.aboveLo == right.aboveHi:
			e, idle = left, idle+1
		default:
			s.isolate(left)
			e, idle, z = right, 0, zoom{}
		}
	}
}

// zoomIn returns a much narrower stretch with all the roots of e, if it guesses one.
func (s *sturmSearch) zoomIn(z zoom, e stretch) (stretch, bool) {
	part, ok := z.propose(s.ctx, s.source.Poly, e.Interval)
	if !ok {
		return e, false
	}
	if lo, ok := s.above(part.Lo, part.Prec); !ok || lo != e.aboveLo {
		return e, false
	}
	hi, ok := s.above(part.Hi, part.Prec)
	return stretch{part, e.aboveLo, hi}, ok && hi == e.aboveHi
}

// isWide reports whether the ends have one sign and are many powers of two apart.
func (e stretch) isWide() bool {
	a, b := e.Lo.BitLen(), e.Hi.BitLen()
	return e.Sign() != 0 && max(a-b, b-a) >= 4
}

// cut divides a stretch: at a power of two if it is wide, and else at its middle.
func (s *sturmSearch) cut(e stretch) (left, right stretch) {
	middle := new(big.Int).Add(e.Lo, e.Hi)
	if e.isWide() {
		middle.Lsh(big.NewInt(int64(e.Sign())), uint(e.Lo.BitLen()+e.Hi.BitLen())/2)
	}
	fine := e.At(e.Prec + 1)
	for {
		if count, ok := s.above(middle, fine.Prec); ok {
			return stretch{Interval{fine.Lo, middle, fine.Prec}, e.aboveLo, count},
				stretch{Interval{middle, fine.Hi, fine.Prec}, count, e.aboveHi}
		}
		// The cut is a root. Move it halfway to the upper end.
		middle.Add(middle, fine.Hi)
		fine = fine.At(fine.Prec + 1)
	}
}
