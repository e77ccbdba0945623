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
func holdsInLanes(
	ctx context.Context, s *dense.Space, m zmat.Matrix, claims []rationalClaim, size, cost float64,
) (held, decided bool) {
	// No number of a claim is longer than the bound on the difference of its sides.
	entryBits := integer.MaxBits(m.A)
	isTooLong := max(size, float64(entryBits)) > lanes.MaxBits
	if !lanes.Vectorised || isTooLong {
		return false, false
	}
	const minCost = 8000 // below which setting up a ring takes longer than it saves
	if s.ActCost(s.D) < minCost {
		return false, false
	}
	words := 2 * lanes.Width * float64(s.Size(s.D)+s.N*s.N) // a form and M, each with room to spare
	if limit.Allows(ctx, 0, words) != nil {
		return false, false
	}
	ctx = limit.PerCore(ctx, words)

	var failed atomic.Bool
	next := 0 // the index of the first ring that has not been tried
	// The primes of each ring have a product above 2^lanes.Bits, so those of this many have one above 2^size.
	missing := int(size)/lanes.Bits + 1
	for missing > 0 && !failed.Load() {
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
			action, hasPivots := s.ActionInLanes(ctx, ring, lanes.Shape(entries, s.N))
			isFalse := func(c rationalClaim) bool { return !c.holdsInRing(ctx, ring, action) }
			if !hasPivots {
				declines.Add(1)
			} else if slices.ContainsFunc(claims, isFalse) {
				failed.Store(true)
			}
		})
		// Each ring that was declined is replaced by a new one.
		next += missing
		missing = int(declines.Load())
	}
	return !failed.Load(), true
}

// holdsInRing tests the claim modulo the primes of a ring.
func (c rationalClaim) holdsInRing(ctx context.Context, ring *lanes.Ring, action dense.LaneAction) bool {
	room, giveBack := lanes.Borrow(2 * len(c.f))
	defer giveBack()
	form, spare := room[:len(c.f)], room[len(c.f):]

	// The action is linear, so the factors u and v are put in as the numbers are reduced.
	timesU := ring.Reducer(ring.Int(c.u), c.fBits)
	image := action.Apply(ctx, c.degree, timesU.Ints(form, c.f), spare)
	timesV := ring.Reducer(ring.Int(c.v), c.gBits)
	var wanted lanes.Vector
	for i := range image {
		timesV.Set(&wanted, &c.g[i])
		if !ring.Equal(&image[i], &wanted) {
			return false
		}
	}
	return true
}
