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
		degree, _ := slices.BinarySearch(s.sizes, int(r.tails[0])+1)
		own := laneRun{lanes.Run{Count: r.count, From: r.tails, Links: make([]int32, 0, 2*len(r.links))}, degree, make([]int32, len(r.tails))}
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
	order := make([]int, s.N)
	for i := range order {
		order[i] = i
	}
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
		slices.Reverse(row[:i])
		slices.Reverse(row[i:])
		slices.Reverse(row)
	}
	return LaneAction{s, r, order, m}, true
}

// Apply returns the coefficients of p(Mx), for a form p of degree k. They are in the storage of
// v, which holds those of p, or in that of spare, which is as long.
func (a LaneAction) Apply(ctx context.Context, k int, v, spare []lanes.Vector) []lanes.Vector {
	if k == 0 {
		return v
	}
	s, turn := a.space, a.space.turn(k)
	s.turned[k].Do(func() {
		for _, run := range s.laneRuns {
			for i := 0; run.degree == k && i < len(run.From); i++ {
				run.turned[i] = turn[run.From[i]]
			}
		}
	})
	if !slices.IsSorted(a.order) {
		a.ring.Scatter(spare, s.relabel(k, a.order), new(lanes.Constant(1)), v)
		v, spare = spare, v
	}
	for _, c := range a.rows {
		for top := k; top > 0; top-- {
			task.Check(ctx)
			for i := 0; i < len(s.laneRuns) && s.laneRuns[i].degree <= top; i++ {
				// A tail of degree k has only this one pass, feeds no other and has no x₀ to scale. So it goes straight to its place.
				if run := &s.laneRuns[i]; run.degree == k {
					a.ring.Shear(spare, run.turned, v, c, run.Run)
				} else {
					a.ring.Shear(v, run.From, v, c, run.Run)
				}
			}
		}
		power := c[0]
		for tail := k - 1; tail >= 0; tail-- {
			low, high := s.Size(tail-1), s.sizes[tail]
			a.ring.Scatter(spare, turn[low:high], &power, v[low:high])
			power = a.ring.Mul(power, c[0])
		}
		v, spare = spare, v
	}
	return v
}
