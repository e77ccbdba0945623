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

// samples returns short vectors of a subspace: its basis, and up to count small combinations of that.
func samples(basis zmat.Matrix, count int) [][]big.Int {
	out := basis.AllRows()
	if basis.Rows <= 1 {
		return out
	}
	const (
		maxRows = 4 // that are combined: the first are the shortest
		perSize = 8 // samples, before the weights grow by 1
	)
	random := rand.New(rand.NewPCG(5, 6))
	for i := range count {
		size := int64(1 + i/perSize)
		v := zmat.New(basis.Cols, 1)
		for row := range min(basis.Rows, maxRows) {
			weight := random.Int64N(2*size+1) - size
			v = v.Add(zmat.Column(basis.Row(row)).Scale(big.NewInt(weight)))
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
			if haveRationalRatio(u, w) {
				return u, w
			}
		}
	}
	if a.Rows <= 1 {
		return us[0], ws[0]
	}

	// No two samples match by luck. So solve for a vector in a plane of a, for one w after another.
	targets := ws[:1] // planes that are isometric represent the same numbers
	if a.Rows > 2 {
		targets = samples(b, manySamples)
	}
	for i, w := range targets {
		task.Check(ctx)
		if u, ok := matchInPlane(ctx, us[i%len(us)], us[(i+1)%len(us)], w); ok {
			return u, w
		}
	}
	return us[0], ws[0]
}

// haveRationalRatio reports whether |u|/|w| is rational. It is if |u|²·|w|² is a square.
func haveRationalRatio(u, w []big.Int) bool {
	_, isSquare := integer.Root(integer.Mul(integer.Dot(u, u), integer.Dot(w, w)), 2)
	return isSquare
}

// matchInPlane looks for a combination of p and other whose length is a rational multiple of w's.
func matchInPlane(ctx context.Context, p, other, w []big.Int) (u []big.Int, ok bool) {
	q := zmat.Reject(other, p)
	if zmat.Column(q).IsZero() {
		return nil, false
	}
	// p and q are orthogonal, so |xp + yq|² = x²|p|² + y²|q|².
	x, y, ok := represent(ctx, integer.Dot(p, p), integer.Dot(q, q), integer.Dot(w, w))
	if !ok {
		return nil, false
	}
	return zmat.Column(p).Scale(x).Add(zmat.Column(q).Scale(y)).Primitive().A, true
}
