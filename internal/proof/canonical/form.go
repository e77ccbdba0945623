// Package canonical computes canonical forms with a proven tolerance, and
// compares them up to the signs of the variables.
package canonical

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/task"
)

// MinPrecision is the least precision of a form. It makes k·ε ≤ 1 below.
const MinPrecision = 32

// A Part is the coefficients of one degree times 2^Scale. The i-th is within
// Tolerance[i] of the true one.
type Part struct {
	Scale     int
	Coefs     []big.Int
	Tolerance []big.Int
}

// A Form lists its parts by degree. A part that is exactly zero has no coefficients.
type Form []Part

// Scales returns, by degree, the scale that gives the largest coefficient of
// the polynomials about prec bits.
func Scales(prec int, ps ...dense.Poly) []int {
	scales := make([]int, len(ps[0].Parts))
	for k := range scales {
		top := math.MinInt32
		for _, p := range ps {
			top = max(top, p.Magnitude(k))
		}
		scales[k] = prec - top
	}
	return scales
}

// New returns p(Vx), given v/2^prec within ε = n·2^-prec of the orthogonal V.
func New(ctx context.Context, s *dense.Space, p dense.Poly, v zmat.Matrix, prec int, scales []int) Form {
	rounded := make(dense.Parts, len(p.Parts))
	for k, part := range p.Parts {
		if part != nil {
			rounded[k] = s.Fixed(p, k, scales[k])
		}
	}
	form := make(Form, len(p.Parts))
	for k, image := range s.Act(ctx, rounded, v) {
		if image != nil {
			form[k] = Part{scales[k], zmat.Column(image).Shift(-k * prec).A, tolerance(ctx, s, rounded[k], k, prec)}
		}
	}
	return form
}

// tolerance bounds the errors of the image of the rounded part P of degree k.
func tolerance(ctx context.Context, s *dense.Space, part []big.Int, k, prec int) []big.Int {
	// In Bombieri's norm, which orthogonal maps keep, rounding the N coefficients
	// costs √N and the inexact matrix ((1+ε)ᵏ - 1)‖P‖ ≤ 2kε‖P‖. The action itself
	// is exact. A coefficient is at most √(k!/α!) times the norm, and is rounded once more.
	multinomials, norm := s.Multinomials(k), new(big.Int)
	for i := range part {
		task.Check(ctx)
		norm.Add(norm, integer.Ceil(integer.Mul(&part[i], &part[i]), multinomials[i], 0))
	}
	base := integer.Ceil(integer.Mul(integer.CeilSqrt(norm), big.NewInt(2*int64(k)*int64(s.N))), integer.One, -prec)
	base.Add(base, integer.CeilSqrt(big.NewInt(int64(len(part)))))
	out := make([]big.Int, len(part))
	for i, m := range multinomials {
		task.Check(ctx)
		out[i].Add(integer.Mul(base, integer.CeilSqrt(m)), integer.One)
	}
	return out
}
