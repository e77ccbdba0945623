package relabel

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Search counts its work against a budget. Once that is spent, it finds nothing more.
type Search struct {
	Ctx    context.Context
	Budget *effort.Budget
	// Proper restricts the automorphisms to determinant 1.
	Proper bool

	nodes int // how many have been compared
}

// Exhausted reports whether the budget ran out, so that a failure to find a map proves nothing.
func (s *Search) Exhausted() bool { return s.Budget.Left() < 0 }

// spend counts work against the budget, and against the limits.
func (s *Search) spend(work float64) {
	task.Check(s.Ctx)
	limit.Charge(s.Ctx, work, 0)
	s.Budget.Spend(work)
}

// A goal says which maps are sought.
type goal struct {
	determinant int  // 1 or -1, or 0 for either
	alongPaths  bool // whether the map must take one path to the other with its very signs
}

// automorphism returns the goal of a search from an array to itself.
func (s *Search) automorphism() goal {
	if s.Proper {
		return goal{determinant: 1, alongPaths: true}
	}
	return goal{alongPaths: true}
}

// Find returns a map that takes a to b, if there is one. If the search is Proper, it has the given determinant.
func (s *Search) Find(a, b *Array, determinant int) (Map, bool) {
	if !s.Proper {
		determinant = 0
	}
	if len(a.terms) != len(b.terms) {
		return Map{}, false
	}
	return s.between(s.root(a), s.root(b), goal{determinant: determinant})
}

// between returns a map from a's array to b's. It finds one whenever some map of the goal's
// determinant takes a's path to b's.
func (s *Search) between(a, b *node, g goal) (Map, bool) {
	s.nodes++
	if s.Exhausted() || !a.resembles(b) {
		return Map{}, false
	}
	// If every variable has its own colour, only one permutation is left. Otherwise it is a cheap guess.
	m, _, ok := s.withSigns(a, b, byColours(a, b), g)
	if ok || a.cells == a.n {
		return m, ok
	}
	// Such a map takes the next point of a to some point of its colour in b.
	next := a.target()
	below := s.child(a, next)
	var failed []Point
	var costly []*node // the first failures that took a search of their own
	excluded := make([]bool, 2*b.n)
	for _, p := range b.matches(a.colours[next.variable()]) {
		if excluded[p] || s.Exhausted() {
			continue
		}
		image := s.child(b, p)
		before := s.nodes
		repeatsAFailure := s.repeats(costly, image)
		if !repeatsAFailure {
			if m, ok := s.between(below, image, g); ok {
				return m, true
			}
			const (
				worthComparing = 2 // nodes, beyond which a failure is costly
				kept           = 3 // costly failures, with which each later point is compared
			)
			if s.nodes-before > worthComparing && len(costly) < kept {
				costly = append(costly, image)
			}
		}
		// An automorphism of b that keeps its path takes a failure to a failure.
		failed = append(failed, p)
		s.spend(float64(len(b.automorphisms) * b.n))
		excluded, _ = Orbit(b.n, Fixing(b.automorphisms, b.path), failed...)
	}
	return Map{}, false
}

// repeats reports whether an automorphism takes one of some nodes to another of their array, and keeps it.
func (s *Search) repeats(nodes []*node, other *node) bool {
	for _, c := range nodes {
		if m, ok := s.between(c, other, s.automorphism()); ok {
			other.automorphisms = append(other.automorphisms, m)
			return true
		}
	}
	return false
}

// byColours returns a permutation that keeps the colours of two like nodes, and moves as little as it can.
func byColours(a, b *node) []int {
	to := make([]int, a.n)
	// A variable that has one colour in both nodes stays. The others are matched in the order of their colours.
	var from, onto []int
	for i, v := range a.order {
		to[v] = v
		if a.colours[v] != b.colours[v] {
			from = append(from, v)
		}
		if w := b.order[i]; a.colours[w] != b.colours[w] {
			onto = append(onto, w)
		}
	}
	for i, v := range from {
		to[v] = onto[i]
	}
	return to
}

// withSigns returns a map with the given permutation that meets the goal, and a basis of the
// sets of signs that can be flipped in it. The signs solve linear equations over GF(2).
func (s *Search) withSigns(a, b *node, to []int, g goal) (m Map, flips []*big.Int, ok bool) {
	m = Map{To: to, Negated: new(big.Int)}
	const costPerTerm = 60
	images := make([]int, 0, 16) // the index in b of each term's image; most guesses fail within a few
	for _, t := range a.terms {
		s.Budget.Spend(costPerTerm)
		monomial, _ := m.Image(t.Monomial)
		at, found := b.index[key{t.Member, monomial}]
		if !found || b.terms[at].Colour != t.Colour {
			return m, nil, false
		}
		images = append(images, at)
	}
	const passesPerWord = 4 // the equations cost as much as these, for each word of a row
	s.spend(a.size * integer.Words(a.n) * passesPerWord)
	signs := canonical.NewSigns(a.n)
	for i, t := range a.terms {
		changesSign := t.Negative != b.terms[images[i]].Negative
		isConsistent := signs.Require(canonical.Odd(nil, a.powers[i]), changesSign)
		if !isConsistent {
			return m, nil, false
		}
	}
	canFollowPaths := g.requirePaths(signs, to, a.path, b.path)
	if !canFollowPaths {
		return m, nil, false
	}
	canHaveDeterminant := g.requireDeterminant(signs, m)
	if !canHaveDeterminant {
		return m, nil, false
	}
	m.Negated, flips = signs.Solve()
	return m, flips, true
}

// requireDeterminant adds the equation for the signs to give a permutation the goal's determinant,
// if it has one. It reports whether they can.
func (g goal) requireDeterminant(signs *canonical.Signs, permutation Map) bool {
	if g.determinant == 0 {
		return true
	}
	return signs.RequireProduct(permutation.Determinant() != g.determinant)
}

// requirePaths adds the equations for a map with a given permutation to take each point of one path to
// the like point of another, if the goal asks for that. It reports whether such a map can.
func (g goal) requirePaths(signs *canonical.Signs, to []int, from, onto []Point) bool {
	if !g.alongPaths {
		return true
	}
	for i, p := range from {
		q := onto[i]
		if to[p.variable()] != q.variable() {
			return false
		}
		isConsistent := signs.Require([]int{p.variable()}, p.minus() != q.minus())
		if !isConsistent {
			return false
		}
	}
	return true
}

// Group returns generators of the automorphisms of an array, and their number. If the
// search is exhausted, those are only some of them.
//
// It follows one path to a node in which each variable has its own colour. The maps that keep
// that whole path only change signs. Going back up, the order grows by the orbit of each point
// under the maps that keep the points before it.
func (s *Search) Group(a *Array) (generators []Map, base []Point, order *big.Int) {
	path := []*node{s.root(a)}
	last := path[0]
	for last.cells < a.n && !s.Exhausted() {
		last = s.child(last, last.target())
		path = append(path, last)
	}
	identity, flips, _ := s.withSigns(last, last, byColours(last, last), s.automorphism())
	base = last.path
	order = integer.Pow2(len(flips))
	for _, flip := range flips {
		generators = append(generators, Map{identity.To, flip})
	}
	for level := len(base) - 1; level >= 0; level-- {
		// Here the generators give all the maps that keep the base up to this point, and the point too.
		parent, point := path[level], base[level]
		orbit, size := Orbit(a.n, generators, point)
		var failed []Point
		excluded := make([]bool, 2*a.n)
		for _, p := range parent.matches(parent.colours[point.variable()]) {
			if orbit[p] || excluded[p] || s.Exhausted() {
				continue
			}
			m, ok := s.between(path[level+1], s.child(parent, p), s.automorphism())
			if ok {
				generators = append(generators, m)
				a.automorphisms = append(a.automorphisms, m)
			} else {
				failed = append(failed, p)
			}
			s.spend(float64(2 * len(generators) * a.n)) // for the two orbits
			orbit, size = Orbit(a.n, generators, point)
			excluded, _ = Orbit(a.n, generators, failed...)
		}
		order.Mul(order, big.NewInt(int64(size)))
	}
	return generators, base, order
}
