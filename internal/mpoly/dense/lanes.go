package dense

import (
	"context"
	"slices"
	"sync"

	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A LaneAction is an [Action] modulo the primes of a ring, all at once.
type LaneAction struct {
	space *Space
	ring  *lanes.Ring
	order []int
	rows  lanes.Matrix
}

// A laneRun is a run in the form that the kernel takes, with its degree.
type laneRun struct {
	lanes.Run
	degree int
	turned []int32 // where its tails go when the variables turn, in a form of that very degree
}

func (s *Space) makeLaneRuns() {
	s.sorted.Do(s.sortRuns)
	for _, r := range s.runs {
		if r.count > lanes.MaxTerms { // that takes more monomials than any limit allows
			panic("dense: a tail has too many variables")
		}
		if len(r.tails) == 0 {
			continue
		}
		// The degree of a tail is the first whose size is above its index.
		degree, _ := slices.BinarySearch(s.sizes, int(r.tails[0])+1)
		own := laneRun{
			Run:    lanes.Run{Count: r.count, From: r.tails, Links: make([]int32, 0, 2*len(r.links))},
			degree: degree,
			turned: make([]int32, len(r.tails)),
		}
		for _, l := range r.links {
			own.Links = append(own.Links, int32(l.v)*lanes.Width, l.down*lanes.Width)
		}
		s.laneRuns = append(s.laneRuns, own)
	}
	s.turned = make([]sync.Once, s.D+1)
}

// ActionInLanes returns the action of m, which it overwrites, or false if it finds no pivots that are units.
// The steps are those of [factor].
func (s *Space) ActionInLanes(ctx context.Context, r *lanes.Ring, m lanes.Matrix) (LaneAction, bool) {
	s.inLanes.Do(s.makeLaneRuns)
	order := identityOrder(s.N)
	for i := s.N - 1; i >= 0; i-- {
		task.Check(ctx)
		pivot := i
		for pivot >= 0 && !m[pivot][i].IsUnit() {
			pivot--
		}
		if pivot < 0 {
			return LaneAction{}, false
		}
		m[i], m[pivot] = m[pivot], m[i]
		order[i], order[pivot] = order[pivot], order[i]
		inverse := r.Inv(m[i][i])
		for _, row := range m[:i] {
			c := r.Mul(row[i], inverse)
			r.AddScaled(row, new(c.Neg()), m[i])
			row[i] = c
		}
	}
	for i, row := range m {
		rotateLeft(row, i)
	}
	return LaneAction{space: s, ring: r, order: order, rows: m}, true
}

// Apply returns the coefficients of p(Mx), for a form p of degree k. They are in the storage of
// v, which holds those of p, or in that of spare, which is as long.
func (a LaneAction) Apply(ctx context.Context, k int, v, spare []lanes.Vector) []lanes.Vector {
	if k == 0 {
		return v
	}
	s := a.space
	turn := s.turn(k)
	s.turned[k].Do(func() { s.turnLaneRuns(k, turn) })
	permutes := !slices.IsSorted(a.order)
	if permutes {
		a.ring.Scatter(spare, s.relabel(k, a.order), new(lanes.Constant(1)), v)
		v, spare = spare, v
	}
	for _, c := range a.rows {
		a.shift(ctx, spare, k, v, c)
		// The rest is [Action.scaleAndTurn], for the tails that shift has left in v.
		power := c[0]
		for m := k - 1; m >= 0; m-- {
			low, high := s.tailsOf(m)
			a.ring.Scatter(spare, turn[low:high], &power, v[low:high])
			power = a.ring.Mul(power, c[0])
		}
		v, spare = spare, v
	}
	return v
}

// turnLaneRuns notes where the tails of degree k go in a turn of the variables.
func (s *Space) turnLaneRuns(k int, turn []int32) {
	for _, run := range s.laneRuns {
		if run.degree != k {
			continue
		}
		for i, tail := range run.From {
			run.turned[i] = turn[tail]
		}
	}
}

// shift is [Action.shift], but for the tails of degree k. Such a tail has only one pass, feeds no
// other and has no x₀ to scale. So it goes straight to its place in out, with the variables turned.
func (a LaneAction) shift(ctx context.Context, out []lanes.Vector, k int, v, c []lanes.Vector) {
	runs := a.space.laneRuns
	for top := k; top > 0; top-- {
		task.Check(ctx)
		for i := range runs {
			run := &runs[i]
			if run.degree > top {
				break
			}
			if run.degree == k {
				a.ring.Shear(out, run.turned, v, c, run.Run)
			} else {
				a.ring.Shear(v, run.From, v, c, run.Run)
			}
		}
	}
}
