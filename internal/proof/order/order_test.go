package order

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

// reflections returns those in the simple roots of a Weyl group.
func reflections(t *testing.T, roots [][]int64) (list []numfield.Matrix) {
	n := len(roots[0])
	turn := fields.Rotation(rand.New(rand.NewPCG(1, 1)), nil, n) // so that no coordinate vector has a short orbit
	for _, root := range roots {
		v := numfield.Integral(zmat.New(n, 1))
		for i, x := range root {
			v.Powers[0].A[i].SetInt64(x)
		}
		list = append(list, isometry.Reflect(t.Context(), turn.Mul(t.Context(), v), numfield.Identity(n)))
	}
	return list
}

func TestOrdersOfWeylGroups(t *testing.T) {
	ctx, place := t.Context(), numfield.Place{Field: modular.Prime(0)}
	e8 := [][]int64{{1, -1, -1, -1, -1, -1, -1, 1}, {1, 1, 0, 0, 0, 0, 0, 0}}
	for i := range 6 {
		root := make([]int64, 8)
		root[i], root[i+1] = -1, 1
		e8 = append(e8, root)
	}
	for want, roots := range map[int64][][]int64{
		48: {{1, -1, 0}, {0, 1, -1}, {0, 0, 1}}, 1152: {{0, 1, -1, 0}, {0, 0, 1, -1}, {0, 0, 0, 1}, {1, -1, -1, -1}}, 696729600: e8,
	} {
		n, generators := len(roots[0]), reflections(t, roots)
		var images []modular.Matrix
		var rough [][]float64
		for _, g := range generators {
			images, rough = append(images, g.Mod(place)), append(rough, g.Fixed(ctx, 60).Floats(-60))
		}
		s := NewSims(ctx, place.Field, n)
		s.Add(images, nil)
		if got := s.Chain().Count(); got.Int64() != want {
			t.Errorf("the chain has %v elements; want %d", got, want)
		}
		if got := len(NewList(ctx, n, rough).Words); int64(got) != min(want, maxListed) {
			t.Errorf("the list has %d elements; want %d", got, want)
		}
		if want > 48 {
			continue
		}
		// The words of the chain give each element once.
		e := Evaluator[numfield.Matrix]{Identity: numfield.Identity(n), Generators: generators, Transpose: numfield.Matrix.T,
			Mul: func(a, b numfield.Matrix) numfield.Matrix { return a.Mul(ctx, b) }}
		words, seen := []*Word{nil}, map[string]bool{}
		for _, level := range s.Chain() {
			var longer []*Word
			for _, w := range words {
				for _, next := range level {
					longer = append(longer, Times(w, next))
				}
			}
			words = longer
		}
		for _, w := range words {
			seen[fmt.Sprint(e.Value(w).Mod(place))] = true
		}
		if len(seen) != 48 || Name(NewList(ctx, n, rough).Matrices) != "Oh" {
			t.Errorf("the words give %d matrices", len(seen))
		}
	}
}

// signedCycle returns generators of all the signed permutations, by rows.
func signedCycle(n int) (generators [][]float64) {
	cycle, exchange, flip := make([]float64, n*n), make([]float64, n*n), make([]float64, n*n)
	for i := range n {
		cycle[i*n+(i+1)%n], exchange[i*n+i], flip[i*n+i] = 1, 1, 1
	}
	exchange[0], exchange[1], exchange[n], exchange[n+1], flip[0] = 0, 1, 1, 0, -1
	return [][]float64{cycle, exchange, flip}
}

func TestAListOfLargeMatricesStopsEarly(t *testing.T) {
	const n = 24
	if got := len(NewList(t.Context(), n, signedCycle(n)).Words); got >= maxListed/2 {
		t.Errorf("the list has %d elements", got)
	}
}

func TestAChainStopsWhenItsRoomIsUsed(t *testing.T) {
	const room = 5
	place := numfield.Place{Field: modular.Prime(0)}
	s := NewSims(t.Context(), place.Field, 2)
	s.room = room
	// A random rotation has an orbit far too long to hold.
	s.Add([]modular.Matrix{fields.Rotation(rand.New(rand.NewPCG(1, 1)), nil, 2).Mod(place)}, nil)
	if got := s.Chain().Count(); got.Int64() != room+1 {
		t.Errorf("the chain has %v elements", got)
	}
}

func TestTheIdentityIsItsOwnInverse(t *testing.T) {
	if inverse(nil) != nil {
		t.Error("it is another word")
	}
}
