package proof

import (
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Each g here differs from the image of f by a product of the rings' primes, which only a further ring shows.
func TestDifferencesThatRingsHide(t *testing.T) {
	if !lanes.Vectorised {
		t.Skip("there are no vector kernels")
	}
	ctx, s := t.Context(), dense.NewSpace(5, 7, limit.Default())
	f, hidden := zmat.New(1, s.Size(7)), big.NewInt(1)
	for rings := 1; rings <= 3; rings++ {
		for lane := range lanes.Width {
			hidden.Mul(hidden, new(big.Int).SetUint64(lanes.Get(rings-1).Prime(lane)))
		}
		g := f.Clone()
		g.A[9].Set(hidden)
		claims := []rationalClaim{{7, f.A, g.A, integer.One, integer.One, 0, hidden.BitLen()}}
		if held, decided := holdsInLanes(ctx, s, zmat.Scalar(5, integer.One), claims, float64(hidden.BitLen()), 1); held || !decided {
			t.Errorf("a multiple of %d rings passes for 0", rings)
		}
	}
	// The first ring cannot invert this matrix, and must not count.
	g := f.Clone()
	g.A[9].SetInt64(1)
	m := zmat.Scalar(5, new(big.Int).SetUint64(lanes.Get(0).Prime(3)))
	if held, _ := holdsInLanes(ctx, s, m, []rationalClaim{{7, f.A, g.A, integer.One, integer.One, 0, 1}}, 10, 1); held {
		t.Error("a ring that was declined has decided")
	}
}
