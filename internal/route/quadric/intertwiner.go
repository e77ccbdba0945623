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

	// On the span of b, Hb, ... the isometry is forced: it takes the rows of K_g to those of K_f.
	place, _ := p.Field.FirstPlace(ctx, seed)
	spanning := krylov(ctx, f.H, f.B, degree).In(p.Field)
	pivots, _ := place.Echelon(ctx, modular.Shape(spanning.NumeratorsMod(place), degree, p.N()))
	dimension := len(pivots)
	kf, kg := spanning.Slice(0, dimension), krylov(ctx, g.H, g.B, dimension)
	dual, ok := kf.Mul(ctx, kf.T()).Solve(ctx, kf)
	if !ok {
		return t
	}
	dual = dual.T() // K_fᵀ(K_f·K_fᵀ)⁻¹
	forced := dual.Mul(ctx, kg)
	if dimension == p.N() {
		return forced
	}

	// T is kept on the rest, so project that span out of its image, and then out of its domain.
	// K_g has the same inner products as K_f, so dualᵀ·dual is (K_g·K_gᵀ)⁻¹.
	t = t.Sub(dual.Mul(ctx, kf.Mul(ctx, t)))
	dualOfG := dual.T().Mul(ctx, dual).Mul(ctx, kg)
	t = t.Sub(t.Mul(ctx, kg.T()).Mul(ctx, dualOfG))
	if t.IsZero() {
		return forced
	}
	// The rest is scaled to the size of the forced part, which keeps T well conditioned.
	t = t.Primitive()
	scale := integer.Scaled(integer.One, -t.Magnitude(ctx))
	return forced.Add(t.Scale(ctx, numfield.Rat(scale)))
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
	hankel := hankelOf(minimal)

	// The random vectors are wider with each attempt, so that success becomes certain.
	const maxDoublings = 20 // so that they fit in a word
	n := hf.Rows()
	reach := int64(4*n) << min(seed, maxDoublings)
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	randomKrylov := func(h numfield.Matrix) numfield.Matrix {
		v := zmat.New(n, 1)
		for i := range v.A {
			v.A[i].SetInt64(random.Int64N(2*reach+1) - reach)
		}
		return krylov(ctx, h, numfield.Integral(v), degree)
	}

	// Each turn divides one of each eigenvalue out of rest, so there are as many as the largest multiplicity.
	t = numfield.Zero(n, n)
	eachOnce := minimal
	for len(eachOnce) > 1 {
		left := randomKrylov(hf)
		right := randomKrylov(hg)
		t = t.Add(hankel.Mul(ctx, left).T().Mul(ctx, right))
		rest, _ = rest.DivMod(ctx, eachOnce)
		eachOnce = rest.SquareFree(ctx)
	}
	return t, degree
}

// hankelOf returns a multiple of the matrix whose entry i,j is the coefficient of tⁱ⁺ʲ⁺¹ in m.
func hankelOf(m numfield.Poly) numfield.Matrix {
	degree := len(m) - 1
	entries := make([]numfield.Element, degree*degree)
	for i := range degree {
		copy(entries[i*degree:], m[i+1:])
	}
	return numfield.NewMatrix(degree, degree, entries).Primitive()
}
