package isometry

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// How many short vectors are tried for a lucky match, and for a conic.
const fewSamples, manySamples = 24, 60

// samples returns short vectors of a subspace.
func samples(basis zmat.Matrix, count int) [][]big.Int {
	out := basis.AllRows()
	random := rand.New(rand.NewPCG(5, 6))
	for i := 0; basis.Rows > 1 && i < count; i++ {
		v, size := zmat.New(basis.Cols, 1), int64(1+i/8)
		for _, row := range basis.AllRows()[:min(basis.Rows, 4)] {
			v = v.Add(zmat.Column(row).Scale(big.NewInt(random.Int64N(2*size+1) - size)))
		}
		if !v.IsZero() {
			out = append(out, v.Primitive().A)
		}
	}
	return out
}

// rationalPair returns vectors of two rational subspaces whose lengths have a rational ratio, or
// else short ones.
func rationalPair(ctx context.Context, a, b zmat.Matrix) (u, w []big.Int) {
	if integer.MaxBits(a.A) > integer.MaxBits(b.A) {
		w, u = rationalPair(ctx, b, a) // the conic below is easier in the space with the shorter basis
		return u, w
	}
	us, ws := samples(a, fewSamples), samples(b, fewSamples)
	for _, u := range us {
		task.Check(ctx)
		for _, w := range ws {
			if _, exact := integer.Root(integer.Mul(integer.Dot(u, u), integer.Dot(w, w)), 2); exact {
				return u, w
			}
		}
	}
	if a.Rows > 1 {
		tries := ws[:1] // planes that are isometric represent the same numbers
		if a.Rows > 2 {
			tries = samples(b, manySamples)
		}
		for i, w := range tries {
			task.Check(ctx)
			p := us[i%len(us)]
			q := zmat.Reject(us[(i+1)%len(us)], p)
			if zmat.Column(q).IsZero() {
				continue
			}
			if x, y, ok := represent(ctx, integer.Dot(p, p), integer.Dot(q, q), integer.Dot(w, w)); ok {
				return zmat.Column(p).Scale(x).Add(zmat.Column(q).Scale(y)).Primitive().A, w
			}
		}
	}
	return us[0], ws[0]
}
