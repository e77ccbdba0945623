package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Matrix proves equivalence by the exact entries of R.
type Matrix struct{ R numfield.Matrix }

// Reason says where the identities were checked.
func (m Matrix) Reason(*Pair) string {
	where := "the rationals"
	if degree := m.R.Field.Degree(); degree > 1 {
		where = fmt.Sprintf("a number field of degree %d", degree)
	}
	return "R is orthogonal and f(Rx) = g(x): both identities were checked exactly over " + where + "."
}

// Fixed approximates R.
func (m Matrix) Fixed(ctx context.Context, prec int, _ limit.Set) zmat.Matrix {
	return m.R.Fixed(ctx, prec)
}

var (
	errNotOrthogonal = errors.New("the matrix R is not orthogonal")
	errNotImage      = errors.New("f(Rx) is not g(x)")
	errReflection    = errors.New("the matrix R has determinant -1, so it is not a rotation")
)

// Check tests RᵀR = I and f(Rx) = g(x).
func (m Matrix) Check(ctx context.Context, p *Pair) error {
	if rows, cols := m.R.Dims(); rows != p.N() || cols != p.N() {
		return fmt.Errorf("the matrix R is %d by %d, for %d variables", rows, cols, p.N())
	}
	check := checkRational
	if m.R.Field.Minpoly != nil {
		check = checkAlgebraic
	}
	if err := check(ctx, p, m.R); err != nil {
		return err
	}
	if p.Proper && m.R.Orientation(ctx) < 0 {
		return errReflection
	}
	return nil
}

// holdsModulo reports whether test holds in enough fields for their product to
// exceed 2^size. test may decline finitely many primes. cost is that of one call.
func holdsModulo(ctx context.Context, size, cost float64, limits limit.Set, test func(*modular.Field) (holds, declined bool)) bool {
	limit.Charge(ctx, (cost+modular.PrimeCost)*(size/modular.Bits+1), 0)
	task.Require(limit.Check("number", size/64, limits.Number))
	var failed atomic.Bool
	for next, need := 0, modular.Count(int(size)); need > 0 && !failed.Load(); {
		var declines atomic.Int64
		task.Each(ctx, need, cost*float64(need), func(i int) {
			if failed.Load() {
				return
			}
			if holds, declined := test(modular.Prime(next + i)); declined {
				declines.Add(1)
			} else if !holds {
				failed.Store(true)
			}
		})
		next, need = next+need, int(declines.Load())
	}
	return !failed.Load()
}

// isOrthogonal reports whether mᵀm = square·I, for square > 0.
func isOrthogonal(ctx context.Context, m zmat.Matrix, square *big.Int, limits limit.Set) bool {
	size := max(2*integer.MaxBits(m.A)+bits.Len(uint(m.Rows)), square.BitLen()) + 1
	cost := float64(len(m.A)) * float64(m.Rows+size/128)
	return holdsModulo(ctx, float64(size), cost, limits, func(f *modular.Field) (bool, bool) {
		return f.IsOrthogonal(m.Mod(f), f.Reducer().Int(square)), false
	})
}

func checkRational(ctx context.Context, p *Pair, r numfield.Matrix) error {
	m, q := r.Powers[0], r.Den
	if !isOrthogonal(ctx, m, integer.Mul(q, q), p.Limits) {
		return errNotOrthogonal
	}
	if m.Trace().Cmp(integer.Mul(q, big.NewInt(int64(m.Rows)))) == 0 { // R = I
		if !p.F.Same(p.G) {
			return errNotImage
		}
		return nil
	}
	s, sides := p.Dense(ctx)
	f, g := sides[0], sides[1]
	if f.Den.BitLen() > g.Den.BitLen() {
		f, g, m = g, f, m.T() // g(Rᵀx) = f(x) is the same claim, with smaller numbers
	}
	// With f = F/a, g = G/b and R = M/q, the claim in degree k is b·F(Mx) = a·qᵏ·G.
	// Divided by gcd(b, a·qᵏ), it is u·F(Mx) = v·G. R keeps Bombieri's norm, so a
	// coefficient of F(Mx) is at most qᵏ·√(k!/α!)·‖F‖ ≤ qᵏ·√(nᵏ·N)·max|F|.
	task.Require(limit.Check("number", float64(s.D)*float64(q.BitLen())/64, p.Limits.Number))
	size := 0
	u, v := make([]big.Int, s.D+1), make([]big.Int, s.D+1)
	for k, part := range f.Parts {
		if (part == nil) != (g.Parts[k] == nil) {
			return errNotImage
		}
		if part != nil {
			limit.Charge(ctx, integer.GCDCost(g.Den.BitLen(), f.Den.BitLen()+k*q.BitLen())+integer.MulCost(k*q.BitLen(), k*q.BitLen()), 0)
			power := integer.Pow(q, k)
			v[k].Mul(f.Den, power)
			common := new(big.Int).GCD(nil, nil, g.Den, &v[k])
			u[k].Quo(g.Den, common)
			v[k].Quo(&v[k], common)
			spread := (integer.Pow(big.NewInt(int64(s.N)), k).BitLen() + bits.Len(uint(len(part))) + 1) / 2
			size = max(size, u[k].BitLen()+power.BitLen()+spread+integer.MaxBits(part), v[k].BitLen()+integer.MaxBits(g.Parts[k]))
		}
	}
	ctx = limit.PerCore(ctx, 3*float64(f.Parts.Terms()))
	cost := s.PartsCost(f.Parts) + float64(g.Parts.Terms())*float64(g.Parts.Height()/64)
	if !holdsModulo(ctx, float64(size+1), cost, p.Limits, func(field *modular.Field) (bool, bool) {
		reduce := field.Reducer()
		image := f.Parts.Mod(reduce)
		if !s.ActMod(ctx, field, image, m.Mod(field)) {
			return false, true // the prime divides q
		}
		for k, part := range image {
			left, right := reduce.Int(&u[k]), reduce.Int(&v[k])
			for i, x := range part {
				if field.Mul(left, x) != field.Mul(right, reduce.Int(&g.Parts[k][i])) {
					return false, false
				}
			}
		}
		return true, false
	}) {
		return errNotImage
	}
	return nil
}
