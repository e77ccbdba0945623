package modular

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// expandedPfaffian is that of the listed rows and columns of m, by expansion along the first.
func expandedPfaffian(f *Field, m Matrix, indices []int) (sum uint64) {
	if len(indices) == 0 {
		return f.One
	}
	for k, partner := range indices[1:] {
		others := slices.Delete(slices.Clone(indices[1:]), k, k+1)
		term := f.Mul(m[indices[0]][partner], expandedPfaffian(f, m, others))
		if k%2 == 1 {
			term = f.Sub(0, term)
		}
		sum = f.Add(sum, term)
	}
	return sum
}

func TestPfaffianIsItsExpansion(t *testing.T) {
	f, random := Prime(0), rand.New(rand.NewPCG(1, 1))
	for trial := range 500 {
		n := 2 * (trial % 5)
		m := NewMatrix(n, n)
		var indices []int
		for i := range n {
			indices = append(indices, i)
			for j := range i {
				m[i][j] = f.Int64(random.Int64N(2) * (random.Int64N(9) - 4)) // many zeros call for exchanges
				m[j][i] = f.Sub(0, m[i][j])
			}
		}
		want := expandedPfaffian(f, m, indices)
		if got := f.Pfaffian(t.Context(), m); got != want {
			t.Fatalf("trial %d: the Pfaffian is %d; want %d", trial, f.Lift(got), f.Lift(want))
		}
	}
}
