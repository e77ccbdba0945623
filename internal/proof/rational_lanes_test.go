package proof

import (
	"context"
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

// Past these sizes the kernels would round, run out of primes or pass the memory, so they must leave the claim to others.
func TestWhatTheRingsDoNotDecide(t *testing.T) {
	s := dense.NewSpace(5, 7, limit.Default())
	f, one := zmat.New(1, s.Size(7)), zmat.Scalar(5, integer.One)
	claims := []rationalClaim{{7, f.A, f.A, integer.One, integer.One, 0, 0}}
	small := limit.Default()
	small.Terms = 1
	for name, c := range map[string]struct {
		ctx  context.Context
		m    zmat.Matrix
		size float64
	}{
		"a long difference": {t.Context(), one, lanes.MaxBits + 1},
		"a long entry":      {t.Context(), zmat.Scalar(5, integer.Pow2(lanes.MaxBits)), 10},
		"no ring of use":    {t.Context(), zmat.New(5, 5), 10},
		"little memory":     {limit.ForCheck(t.Context(), small), one, 10},
	} {
		if _, decided := holdsInLanes(c.ctx, s, c.m, claims, c.size, 1); decided {
			t.Errorf("%s is decided", name)
		}
	}
}
