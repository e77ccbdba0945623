package order

import (
	"slices"

	"github.com/orthocert/orthocert/internal/run/task"
)

// This file chooses the base vectors of a chain. Any that are moved would do, and short orbits save room.

// movedBy returns a vector that g moves and whose orbit is short, or nil if g is the identity.
func (s *Sims) movedBy(g element) []uint64 {
	moves := func(v []uint64) bool { return !slices.Equal(s.field.Apply(g.m, v), v) }
	candidates := slices.DeleteFunc(s.identity().m, func(v []uint64) bool { return !moves(v) })
	if len(candidates) == 0 {
		return nil
	}
	for _, l := range s.levels {
		if i := slices.IndexFunc(l.points, moves); i >= 0 {
			return l.points[i]
		}
	}
	const shareOfRoom = 4 // an orbit that would fill a quarter of the room is not followed further
	best := candidates[0]
	shortest := s.orbitLength(best, s.room/shareOfRoom)
	if shortest <= 2*s.n { // as short as under signed permutations
		return best
	}
	// The normal of a mirror has a short orbit, and some power of a random element is often a mirror.
	const tries = 30
	next := s.randomElements()
	for range tries {
		for _, v := range s.axesOfInvolution(next()) {
			length := s.orbitLength(v, shortest)
			if length < shortest && moves(v) {
				best, shortest = v, length
			}
		}
	}
	return best
}

// axesOfInvolution returns a vector that the power of g of order 2 keeps, and one that it negates.
func (s *Sims) axesOfInvolution(g element) (vectors [][]uint64) {
	const maxOrder = 120
	one := s.identity().m
	powers := []element{g} // g, g², ..., up to the identity
	last := g
	for len(powers) < maxOrder && !slices.EqualFunc(last.m, one, slices.Equal) {
		last = s.times(g, last)
		powers = append(powers, last)
	}
	exponent := max(len(powers)/2, 1)
	half := powers[exponent-1].m // symmetric, if it has order 2
	// Then it keeps each row of half + I, and negates each of half - I. Take the first that is not zero.
	for _, sign := range []int64{1, -1} {
		for i, row := range half {
			v := slices.Clone(row)
			v[i] = s.field.Add(v[i], s.field.Int64(sign))
			if slices.Max(v) > 0 {
				vectors = append(vectors, v)
				break
			}
		}
	}
	return vectors
}

// orbitLength returns that of v under all the generators, or a given bound if that is less.
func (s *Sims) orbitLength(v []uint64, bound int) int {
	seen := map[string]bool{keyOf(v): true}
	queue := [][]uint64{v}
	for len(queue) > 0 && len(seen) < bound {
		task.Check(s.ctx)
		s.chargeImages(len(s.generators))
		point := queue[0]
		queue = queue[1:]
		for _, g := range s.generators {
			image := s.field.Apply(g.m, point)
			if !seen[keyOf(image)] {
				seen[keyOf(image)] = true
				queue = append(queue, image)
			}
		}
	}
	return min(len(seen), bound)
}
