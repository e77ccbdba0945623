package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// The entries are small integers, so nothing is rounded. The larger sizes have several blocks and tiles.
func TestTurningATensorActsOnItsForm(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{1, 1}, {1, 5}, {3, 0}, {4, 1}, {9, 2}, {2, 7}, {3, 3}, {13, 3}, {12, 4}, {5, 7}} {
		n, k := size[0], size[1]
		s := NewSpace(n, max(k, 1), limit.Default())
		m := zmat.New(n, n)
		for !m.IsInvertible(ctx) {
			for i := range m.A {
				m.A[i].SetInt64(random.Int64N(5) - 2)
			}
		}
		f := form(s, random, k)
		tensor := f.Floats(ctx, 0)
		multinomials := s.Multinomials(k)
		coefs := f.Numerators()
		for i := range coefs {
			coefs[i].Mul(&coefs[i], multinomials[i])
		}
		image := s.Act(ctx, k, coefs, m)
		want := make([]float64, len(image))
		for i := range want {
			want[i] = integer.Quotient(&image[i], multinomials[i], 0)
		}
		if got := s.TurnTensor(ctx, k, tensor, m.Floats(0)); !slices.Equal(got, want) {
			t.Errorf("at n = %d, k = %d the tensor is %v; want %v", n, k, got, want)
		}
	}
}
