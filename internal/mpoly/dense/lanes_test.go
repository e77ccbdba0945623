package dense_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// The twin is the exact action.
func TestActionInLanes(t *testing.T) {
	ctx, random, ring := t.Context(), rand.New(rand.NewPCG(1, 1)), lanes.Get(0)
	for i := range 60 {
		n, k := 1+i%6, i%7
		s, m := dense.NewSpace(n, 6, limit.Default()), zmat.New(n, n)
		for !m.IsInvertible(ctx) { // many zeros, so that pivots must be exchanged
			m = m.Map(func(z, _ *big.Int) *big.Int { return z.SetInt64(random.Int64N(2) * (random.Int64N(99) - 49)) })
		}
		coefs := zmat.New(1, s.Size(k)).Map(func(z, _ *big.Int) *big.Int { return z.SetInt64(random.Int64() - 1<<62) }).A
		reduce := func(xs []big.Int) []lanes.Vector {
			return ring.Reducer(lanes.Constant(1), 200).Ints(make([]lanes.Vector, len(xs)), xs)
		}
		action, ok := s.ActionInLanes(ctx, ring, lanes.Shape(reduce(m.A), n))
		same := func(a, b lanes.Vector) bool { return ring.Equal(&a, &b) }
		if !ok || !slices.EqualFunc(action.Apply(ctx, k, reduce(coefs), reduce(coefs)), reduce(s.Act(ctx, k, coefs, m)), same) {
			t.Errorf("the action differs at n = %d, k = %d", n, k)
		}
	}
}
