package relabel

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/effort"
)

func newSearch(t *testing.T, proper bool) *Search {
	return &Search{Ctx: t.Context(), Budget: &effort.Budget{Total: 4e9}, Proper: proper}
}

// allMaps lists every signed permutation of n variables.
func allMaps(n int) (maps []Map) {
	var extend func(to []int)
	extend = func(to []int) {
		for v := range n {
			if !slices.Contains(to, v) {
				extend(append(slices.Clone(to), v))
			}
		}
		for signs := 0; len(to) == n && signs < 1<<n; signs++ {
			maps = append(maps, Map{to, big.NewInt(int64(signs))})
		}
	}
	extend(nil)
	return maps
}

func image(terms []Term, m Map) []Term {
	out := slices.Clone(terms)
	for i, t := range out {
		monomial, negated := m.Image(t.Monomial)
		out[i].Monomial, out[i].Negative = monomial, t.Negative != negated
	}
	return out
}

func takes(m Map, a, b *Array) bool {
	return len(a.terms) == len(b.terms) && !slices.ContainsFunc(image(a.terms, m), func(t Term) bool {
		at, found := b.index[key{t.Member, t.Monomial}]
		return !found || b.terms[at] != t
	})
}

// randomTerms returns a few orbits of monomials under a random map, so that there is symmetry to find.
func randomTerms(random *rand.Rand, n int, maps []Map) (terms []Term) {
	m, seen := maps[random.IntN(len(maps))], map[sparse.Monomial]bool{}
	for range 1 + random.IntN(4) {
		var powers []sparse.Power
		for range 1 + random.IntN(4) {
			powers = append(powers, sparse.Power{Var: random.IntN(n), Exp: 1})
		}
		t := Term{Monomial: sparse.NewMonomial(powers), Colour: random.IntN(2), Negative: random.IntN(2) == 0}
		for ; !seen[t.Monomial]; t = image([]Term{t}, m)[0] {
			terms, seen[t.Monomial] = append(terms, t), true
		}
	}
	return terms
}

func TestAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 5; n++ {
		maps := allMaps(n)
		for range min(400, 400_000/len(maps)) {
			terms, proper := randomTerms(random, n, maps), random.IntN(2) == 0
			other := image(terms, maps[random.IntN(len(maps))])
			if random.IntN(2) == 0 {
				other[0].Negative = !other[0].Negative
			}
			a, b, wanted := NewArray(n, terms), NewArray(n, other), 1-2*random.IntN(2)
			exists, count := false, int64(0)
			for _, m := range maps {
				exists = exists || (!proper || m.Determinant() == wanted) && takes(m, a, b)
				if (!proper || m.Determinant() == 1) && takes(m, a, a) {
					count++
				}
			}
			m, found := newSearch(t, proper).Find(a, b, wanted)
			if found != exists || found && (!takes(m, a, b) || proper && m.Matrix().Det(t.Context()).Sign() != wanted) {
				t.Fatalf("%v against %v: found is %t", terms, other, found)
			}
			if _, _, order := newSearch(t, proper).Group(a); order.Int64() != count {
				t.Fatalf("%v has %v automorphisms; want %d", terms, order, count)
			}
		}
	}
}

// graph returns the terms xᵢ³, and xᵢxⱼ for each edge.
func graph(n int, adjacent func(i, j int) bool) *Array {
	var terms []Term
	for i := range n {
		terms = append(terms, Term{Monomial: sparse.NewMonomial([]sparse.Power{{Var: i, Exp: 3}})})
		for j := range i {
			if adjacent(i, j) {
				terms = append(terms, Term{Monomial: sparse.NewMonomial([]sparse.Power{{Var: i, Exp: 1}, {Var: j, Exp: 1}})})
			}
		}
	}
	return NewArray(n, terms)
}

// Refinement alone cannot tell unions of cycles apart, and without pruning these take 12!·3^12 steps.
func TestPruningByAutomorphisms(t *testing.T) {
	cycles := func(lengths ...int) *Array {
		var next []int
		for _, length := range lengths {
			for i, first := 0, len(next); i < length; i++ {
				next = append(next, first+(i+1)%length)
			}
		}
		return graph(len(next), func(i, j int) bool { return next[i] == j || next[j] == i })
	}
	triangles := slices.Repeat([]int{3}, 12)
	s := newSearch(t, false)
	if _, found := s.Find(cycles(append(triangles, 3, 3)...), cycles(append(triangles, 6)...), 0); found || s.Exhausted() {
		t.Errorf("found is %t, after %g operations", found, s.Budget.Spent)
	}
	s.Budget.Total = s.Budget.Spent + 1000
	if _, found := s.Find(cycles(9), cycles(9), 0); found || !s.Exhausted() {
		t.Error("the budget does not end the search")
	}
}

// No variable is in a constant term, so no colour tells of it.
func TestConstantTermsMustMatchToo(t *testing.T) {
	x := Term{Monomial: sparse.NewMonomial([]sparse.Power{{Exp: 1}})}
	for name, terms := range map[string][2][]Term{"one more": {{x}, {x, {}}}, "another size": {{x, {}}, {x, {Colour: 1}}}} {
		if _, found := newSearch(t, false).Find(NewArray(1, terms[0]), NewArray(1, terms[1]), 0); found {
			t.Errorf("%s is matched", name)
		}
	}
}

// Colours are hashes, so a map that keeps them need not keep the points that were singled out.
func TestAnAutomorphismMustFollowThePath(t *testing.T) {
	s := newSearch(t, false)
	c := s.child(s.root(graph(2, func(int, int) bool { return true })), 0)
	if _, _, ok := s.withSigns(c, c, []int{1, 0}, s.automorphism()); ok {
		t.Error("a map that moves the path is taken")
	}
}

func TestEachFreeSignIsAGenerator(t *testing.T) {
	square := func(v int) Term {
		return Term{Monomial: sparse.NewMonomial([]sparse.Power{{Var: v, Exp: 2}}), Colour: v}
	}
	generators, _, order := newSearch(t, false).Group(NewArray(3, []Term{square(0), square(1), square(2)}))
	if len(generators) != 3 || order.Int64() != 8 {
		t.Errorf("%d generators give %v elements", len(generators), order)
	}
}

func TestAGroupSearchEndsWithItsBudget(t *testing.T) {
	for _, budget := range []float64{0, 1000, 10_000} {
		s := newSearch(t, false)
		s.Budget.Total = budget
		if _, _, order := s.Group(graph(8, func(int, int) bool { return true })); !s.Exhausted() || order.Int64() >= 40320 {
			t.Errorf("%v operations find %v elements", budget, order)
		}
	}
}
