// Package quadric builds the rational matrix T of a polar proof.
package quadric

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// krylov returns the rows v, Hv, ..., H^(count-1)·v.
func krylov(ctx context.Context, h, v *zmat.Fraction, count int) *zmat.Fraction {
	vectors, den := make([]*zmat.Fraction, count), big.NewInt(1)
	for k := range vectors {
		if k > 0 {
			v = h.Mul(ctx, v)
		}
		vectors[k] = v
		integer.LCM(den, v.Den())
	}
	rows := make([][]big.Int, count)
	for k, v := range vectors {
		rows[k] = v.Num().Scale(new(big.Int).Quo(den, v.Den())).A
	}
	return zmat.NewFraction(zmat.Stack(h.Num().Rows, rows...), den)
}

func whole(m zmat.Matrix) *zmat.Fraction { return zmat.NewFraction(m, integer.One) }

// Intertwiner guesses T for equivalent quadrics. Another seed gives another T,
// which may be invertible, or of the other determinant, where this one is not.
func Intertwiner(ctx context.Context, p *proof.Pair, seed int) *zmat.Fraction {
	f, g, n := proof.NewQuadric(ctx, p.F), proof.NewQuadric(ctx, p.G), p.N()
	short := slices.MinFunc([]*zmat.Fraction{f.H, g.H}, func(a, b *zmat.Fraction) int { return integer.MaxBits(a.Num().A) - integer.MaxBits(b.Num().A) })
	task.Require(proof.Affordable(ctx, short))
	charPoly := zpoly.FromRats(short.CharPoly(ctx))
	minimal := charPoly.SquareFree(ctx)
	// (m(a) - m(a'))/(a - a') has the Hankel matrix of m's coefficients. On X = uwᵀ
	// it gives rank 1 in each eigenspace, so sum as many as the largest dimension.
	degree := minimal.Degree()
	hankel := zmat.New(degree, degree)
	for i := range degree {
		for j := range degree - i {
			hankel.At(i, j).Set(&minimal[i+j+1])
		}
	}
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	draw := func(h *zmat.Fraction) *zmat.Fraction {
		v, size := zmat.New(n, 1), int64(4*n)<<min(seed, 20)
		for i := range v.A {
			v.A[i].SetInt64(random.Int64N(2*size+1) - size)
		}
		return krylov(ctx, h, whole(v), degree)
	}
	t := whole(zmat.New(n, n))
	for range charPoly.ByMultiplicity(ctx) {
		t = t.Add(whole(hankel).Mul(ctx, draw(f.H)).T().Mul(ctx, draw(g.H)))
	}
	if f.B.Num().IsZero() {
		return whole(t.Num().Primitive())
	}
	// On the span of b, Hb, ... the isometry is forced, and T is kept on the rest.
	field := modular.Prime(seed)
	pivots, _ := field.Echelon(ctx, krylov(ctx, f.H, f.B, degree).Num().Mod(field))
	kf, kg := krylov(ctx, f.H, f.B, len(pivots)), krylov(ctx, g.H, g.B, len(pivots))
	gram := kf.Mul(ctx, kf.T())
	limit.Charge(ctx, 10*gram.Num().CharPolyCost(), 0)
	x, den, ok := gram.Num().Solve(ctx, kf.Num())
	if !ok {
		return t
	}
	dual := zmat.NewFraction(x.Scale(gram.Den()), den.Mul(den, kf.Den())).T() // K_fᵀ(K_f·K_fᵀ)⁻¹
	if len(pivots) == n {
		return dual.Mul(ctx, kg)
	}
	minus := big.NewRat(-1, 1)
	t = t.Add(dual.Mul(ctx, kf.Mul(ctx, t)).Scale(minus))
	t = t.Add(t.Mul(ctx, kg.T()).Mul(ctx, dual.T().Mul(ctx, dual).Mul(ctx, kg)).Scale(minus))
	rest := t.Num().Primitive()
	return dual.Mul(ctx, kg).Add(zmat.NewFraction(rest, integer.Pow2(integer.MaxBits(rest.A))))
}
