package quadric

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/task"
)

// krylov returns the rows v, Hv, ..., H^(count-1)·v, for a column v.
func krylov(ctx context.Context, h, v numfield.Matrix, count int) numfield.Matrix {
	rows := make([]numfield.Matrix, count)
	for k := range rows {
		if k > 0 {
			v = h.Mul(ctx, v)
		}
		rows[k] = v.T()
	}
	return numfield.Stack(h.Rows(), rows...)
}

// Intertwiner guesses T for equivalent quadrics. Another seed gives another T,
// which may be invertible, or of the other determinant, where this one is not.
func Intertwiner(ctx context.Context, p *proof.Pair, seed int) numfield.Matrix {
	f, g := p.Quadrics(ctx)
	t, degree := ofHessians(ctx, f.H, g.H, seed)
	if f.B.IsZero() {
		return t.Primitive()
	}

	// On the span of b, Hb, ... the isometry is forced, and T is kept on the rest.
	place, _ := p.Field.FirstPlace(ctx, seed)
	spanning := krylov(ctx, f.H, f.B, degree).In(p.Field)
	pivots, _ := place.Echelon(ctx, modular.Shape(spanning.NumeratorsMod(place), degree, p.N()))
	kf, kg := spanning.Slice(0, len(pivots)), krylov(ctx, g.H, g.B, len(pivots))
	dual, ok := kf.Mul(ctx, kf.T()).Solve(ctx, kf)
	if !ok {
		return t
	}
	dual = dual.T() // K_fᵀ(K_f·K_fᵀ)⁻¹
	forced := dual.Mul(ctx, kg)
	if len(pivots) == p.N() {
		return forced
	}
	t = t.Sub(dual.Mul(ctx, kf.Mul(ctx, t)))
	t = t.Sub(t.Mul(ctx, kg.T()).Mul(ctx, dual.T().Mul(ctx, dual).Mul(ctx, kg)))
	if t.IsZero() {
		return forced
	}
	// The rest is scaled to the size of the forced part, which keeps T well conditioned.
	t = t.Primitive()
	return forced.Add(t.Scale(ctx, numfield.Rat(integer.Scaled(integer.One, -t.Magnitude(ctx)))))
}

// ofHessians guesses a T with H_f·T = T·H_g, and returns the degree of their minimal polynomial m.
//
// The operator (m(a) - m(a'))/(a - a'), with H_f for a on the left and H_g for a' on the
// right, takes any X to such a T. It has the Hankel matrix of m's coefficients. On
// X = uwᵀ it gives rank 1 in each eigenspace, so the sum has as many as the largest dimension.
func ofHessians(ctx context.Context, hf, hg numfield.Matrix, seed int) (t numfield.Matrix, degree int) {
	short := hf
	if hg.Height() < hf.Height() {
		short = hg
	}
	task.Require(proof.Affordable(ctx, short))
	rest := short.CharPoly(ctx)
	minimal := rest.SquareFree(ctx)
	degree = len(minimal) - 1
	entries := make([]numfield.Element, degree*degree)
	for i := range degree {
		copy(entries[i*degree:], minimal[i+1:])
	}
	hankel := numfield.NewMatrix(degree, degree, entries).Primitive()

	n, random := hf.Rows(), rand.New(rand.NewPCG(uint64(seed), 7))
	reach := int64(4*n) << min(seed, 20) // wider with each attempt, so that success becomes certain
	draw := func(h numfield.Matrix) numfield.Matrix {
		v := zmat.New(n, 1)
		for i := range v.A {
			v.A[i].SetInt64(random.Int64N(2*reach+1) - reach)
		}
		return krylov(ctx, h, numfield.Integral(v), degree)
	}
	t = numfield.Zero(n, n)
	for once := minimal; len(once) > 1; once = rest.SquareFree(ctx) { // as often as the largest multiplicity
		t = t.Add(hankel.Mul(ctx, draw(hf)).T().Mul(ctx, draw(hg)))
		rest, _ = rest.DivMod(ctx, once)
	}
	return t, degree
}
