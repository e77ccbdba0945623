package proof

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// holdsInLanes is [holdsModulo] for rational claims, with the vector kernels. It decides nothing
// if there are none, if the numbers are too long for them, or if too many primes are of no use.
func holdsInLanes(ctx context.Context, s *dense.Space, m zmat.Matrix, claims []rationalClaim, size, cost float64) (held, decided bool) {
	// No number of a claim, and no entry of M, is longer than the bound on their difference.
	entryBits := integer.MaxBits(m.A)
	if !lanes.Vectorised || max(size, float64(entryBits)) > lanes.MaxBits {
		return false, false
	}
	const minCost = 8000 // below which setting up a ring takes longer than it saves
	if s.ActCost(s.D) < minCost {
		return false, false
	}
	words := 2 * lanes.Width * float64(s.Size(s.D)+s.N*s.N)
	if limit.Allows(ctx, 0, words) != nil {
		return false, false
	}
	ctx = limit.PerCore(ctx, words)
	var failed atomic.Bool
	for next, missing := 0, int(size)/lanes.Bits+1; missing > 0 && !failed.Load(); {
		if next+missing > lanes.MaxRings {
			return false, false
		}
		limit.Charge(ctx, 2*cost*float64(missing), 0)
		var declines atomic.Int64
		task.Each(ctx, missing, cost*float64(missing), func(i int) {
			if failed.Load() {
				return
			}
			ring := lanes.Get(next + i)
			entries := ring.Reducer(lanes.Constant(1), entryBits).Ints(make([]lanes.Vector, len(m.A)), m.A)
			action, ok := s.ActionInLanes(ctx, ring, lanes.Shape(entries, s.N))
			if !ok {
				declines.Add(1)
			} else if slices.ContainsFunc(claims, func(c rationalClaim) bool { return !c.holdsInRing(ctx, ring, action) }) {
				failed.Store(true)
			}
		})
		next, missing = next+missing, int(declines.Load())
	}
	return !failed.Load(), true
}

// holdsInRing tests the claim modulo the primes of a ring.
func (c rationalClaim) holdsInRing(ctx context.Context, ring *lanes.Ring, action dense.LaneAction) bool {
	room, giveBack := lanes.Borrow(2 * len(c.f))
	defer giveBack()
	left := ring.Reducer(ring.Int(c.u), c.fBits).Ints(room[:len(c.f)], c.f)
	image, right := action.Apply(ctx, c.degree, left, room[len(c.f):]), ring.Reducer(ring.Int(c.v), c.gBits)
	var wanted lanes.Vector
	for i := range image {
		right.Set(&wanted, &c.g[i])
		if !ring.Equal(&image[i], &wanted) {
			return false
		}
	}
	return true
}
