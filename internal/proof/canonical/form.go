// Package canonical computes canonical forms with a proven tolerance, and
// compares them up to the signs of the variables.
//
// ‖p‖ is Bombieri's norm: ‖p‖² = Σ p_α²·α!/k! for a form of degree k. Orthogonal
// maps keep it, and so |p_α| ≤ √(k!/α!)·‖p‖ in every orthonormal frame.
package canonical

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// MinPrecision is the least precision of a form. There are fewer than 2^16
// variables and the degree is below 2^16, so it makes k·ε ≤ 1 below.
const MinPrecision = 32

// A Part is the coefficients of one form times 2^Scale. The i-th is within
// Tolerance[i] of the true one.
type Part struct {
	Degree, Scale int
	Coefs         []big.Int
	Tolerance     []big.Int
}

// A Form has one part for each form of a list.
type Form []Part

// Scales returns, for each form of some aligned lists, the scale that gives its
// largest coefficient in any of them about prec bits.
func Scales(ctx context.Context, prec int, lists ...dense.List) []int {
	scales := make([]int, len(lists[0]))
	for i := range scales {
		top := math.MinInt32
		for _, list := range lists {
			top = max(top, list[i].Magnitude(ctx))
		}
		scales[i] = prec - top
	}
	return scales
}

// New returns p(Vx) for each form p, given v/2^prec within ε = n·2^-prec of the orthogonal V.
func New(ctx context.Context, s *dense.Space, forms dense.List, v zmat.Matrix, prec int, scales []int) Form {
	out := make(Form, len(forms))
	for i, p := range forms {
		k := p.Degree
		rounded := p.Fixed(ctx, scales[i])
		// Each of the k entries of v in a term brings a factor 2^prec.
		image := zmat.Column(s.Act(ctx, k, rounded, v)).Shift(-k * prec)
		out[i] = Part{Degree: k, Scale: scales[i], Coefs: image.A, Tolerance: tolerance(ctx, s, rounded, k, prec)}
	}
	return out
}

// tolerance bounds the error of each coefficient of the image of a form P of
// degree k, whose N coefficients were rounded to integers. It is
//
//	√(k!/α!)·(2kε‖P‖ + √N) + 1.
func tolerance(ctx context.Context, s *dense.Space, rounded []big.Int, k, prec int) []big.Int {
	multinomials := s.Multinomials(k)     // k!/α!
	const stepsPerTerm, overhead = 4, 100 // a square, a quotient, a root and a product, which each allocate
	limit.Charge(ctx, stepsPerTerm*float64(len(rounded))*(overhead+integer.MulCost(prec, prec)), 0)
	squaredNorm := new(big.Int) // at least ‖P‖²
	for i := range rounded {
		task.Check(ctx)
		square := integer.Mul(&rounded[i], &rounded[i])
		squaredNorm.Add(squaredNorm, integer.Ceil(square, multinomials[i], 0))
	}

	// The inexact matrix moves the image by ((1+ε)ᵏ - 1)·‖P‖, which is at most 2kε‖P‖ for kε ≤ 1.
	twiceKN := big.NewInt(2 * int64(k) * int64(s.N)) // 2kε, times 2^prec
	fromMatrix := integer.Ceil(integer.Mul(integer.CeilSqrt(squaredNorm), twiceKN), integer.One, -prec)
	// Rounding moved each coefficient by less than 1, and no weight α!/k! is above 1.
	fromRounding := integer.CeilSqrt(big.NewInt(int64(len(rounded))))
	inNorm := new(big.Int).Add(fromMatrix, fromRounding)

	// The action itself is exact, and its result is rounded once more.
	out := make([]big.Int, len(rounded))
	for i, multinomial := range multinomials {
		task.Check(ctx)
		out[i].Mul(inNorm, integer.CeilSqrt(multinomial))
		out[i].Add(&out[i], integer.One)
	}
	return out
}

// A Margin says how near two canonical forms are, in the units of their polynomials.
type Margin struct {
	Tolerance  *big.Float // the greatest sum of the tolerances of two like coefficients
	Difference *big.Float // the greatest difference between the sizes of two like coefficients
}

// Measure returns the margin of forms of the same scales. It is only for showing.
func Measure(f, g Form) Margin {
	m := Margin{integer.Up(), integer.Up()}
	var allowed, gap, other, widest, largest big.Int
	for p, a := range f {
		b := g[p]
		widest.SetInt64(0)
		largest.SetInt64(0)
		for i := range a.Coefs {
			allowed.Add(&a.Tolerance[i], &b.Tolerance[i])
			if allowed.Cmp(&widest) > 0 {
				widest.Set(&allowed)
			}
			gap.Sub(gap.Abs(&a.Coefs[i]), other.Abs(&b.Coefs[i]))
			if gap.CmpAbs(&largest) > 0 {
				largest.Abs(&gap)
			}
		}
		m.Tolerance = greatest(m.Tolerance, integer.UpAbs(&widest, -a.Scale))
		m.Difference = greatest(m.Difference, integer.UpAbs(&largest, -a.Scale))
	}
	return m
}

func greatest(values ...*big.Float) *big.Float { return slices.MaxFunc(values, (*big.Float).Cmp) }
