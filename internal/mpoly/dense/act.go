package dense

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

type number interface{ uint64 | float64 }

// arithmetic is what the action needs of its numbers.
type arithmetic[T number] interface {
	// better reports whether x is a better pivot than y.
	better(x, y T) bool
	invert(x T) T
	mul(x, y T) T
	// eliminate subtracts c·x from y.
	eliminate(y []T, c T, x []T)
	// shear adds to each of v[1:], in order, the sum of c[l.v]·v[l.down] over its links.
	shear(s *Space, v, c []T)
	// move sets out[to[i]] to c·v[i].
	move(out []T, to []int32, c T, v []T)
}

// An Action takes a form p to p(Mx), for an invertible M.
//
// Gauss-Jordan elimination writes M as a permutation times E₀···E_{N-1}, where
// Eᵢ is the identity but for row i. Acting by Eᵢ is N-1 shears of xᵢ at once, a
// Taylor shift by a linear form, and then a scaling of xᵢ. The variables are
// turned after each, so that the one at work is always x₀.
type Action[T number] struct {
	space *Space
	arith arithmetic[T]
	order []int // the permutation
	rows  [][]T // row i of Eᵢ, turned so that its diagonal entry comes first
}

// factor returns the action of m, which it overwrites, or false if m is singular.
func factor[T number](ctx context.Context, s *Space, a arithmetic[T], m [][]T) (Action[T], bool) {
	order := make([]int, s.N)
	for i := range order {
		order[i] = i
	}
	for i := s.N - 1; i >= 0; i-- {
		task.Check(ctx)
		pivot := i
		for k := range i {
			if a.better(m[k][i], m[pivot][i]) {
				pivot = k
			}
		}
		m[i], m[pivot] = m[pivot], m[i]
		order[i], order[pivot] = order[pivot], order[i]
		if m[i][i] == 0 {
			return Action[T]{}, false
		}
		if i == 0 {
			break
		}
		inverse := a.invert(m[i][i])
		for _, row := range m[:i] {
			c := a.mul(row[i], inverse)
			a.eliminate(row, c, m[i])
			row[i] = c
		}
	}
	for i, row := range m {
		slices.Reverse(row[:i])
		slices.Reverse(row[i:])
		slices.Reverse(row)
	}
	return Action[T]{s, a, order, m}, true
}

// Apply returns the coefficients of p(Mx), for those of a form p of degree k, which it overwrites.
func (a Action[T]) Apply(ctx context.Context, k int, v []T) []T {
	if k == 0 {
		return v
	}
	s := a.space
	spare, turn := make([]T, len(v)), s.turn(k)
	if !slices.IsSorted(a.order) {
		for i, to := range s.relabel(k, a.order) {
			spare[to] = v[i]
		}
		v, spare = spare, v
	}
	for _, c := range a.rows {
		// Horner's rule for x₀ → x₀ + c₁x₁ + ...: each pass goes one degree of tails less far.
		if slices.ContainsFunc(c[1:], func(x T) bool { return x != 0 }) {
			for top := k; top > 0; top-- {
				task.Check(ctx)
				a.arith.shear(s, v[:s.sizes[top]], c)
			}
		}
		// x₀ → c₀x₀ multiplies a monomial by c₀ to the power that its tail leaves.
		for j := s.sizes[k-1]; j < len(v); j++ {
			spare[turn[j]] = v[j]
		}
		power := c[0]
		for tail := k - 1; tail >= 0; tail-- {
			low, high := s.Size(tail-1), s.sizes[tail]
			a.arith.move(spare, turn[low:high], power, v[low:high])
			power = a.arith.mul(power, c[0])
		}
		v, spare = spare, v
	}
	return v
}

// relabel returns where each monomial of degree k goes when x_order[i] becomes xᵢ.
func (s *Space) relabel(k int, order []int) []int32 {
	label := make([]int, s.N)
	for i, old := range order {
		label[old] = i
	}
	to := make([]int32, s.Size(k))
	powers := make([]sparse.Power, 0, 16)
	for i := range to {
		powers = s.Powers(powers[:0], k, i)
		for j, p := range powers {
			p.Var = label[p.Var]
			for ; j > 0 && powers[j-1].Var > p.Var; j-- {
				powers[j] = powers[j-1]
			}
			powers[j] = p
		}
		to[i] = int32(s.Index(powers, k))
	}
	return to
}

// turn is relabel for the order 1, 2, ..., N-1, 0.
func (s *Space) turn(k int) []int32 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.turns == nil {
		s.turns = map[int][]int32{}
	}
	if s.turns[k] == nil {
		order := make([]int, s.N)
		for i := range order {
			order[i] = (i + 1) % s.N
		}
		s.turns[k] = s.relabel(k, order)
	}
	return s.turns[k]
}

// ActCost returns the number of multiply-adds in acting on a part of degree k.
func (s *Space) ActCost(k int) float64 { return float64(s.Size(k)) * float64(s.N) * float64(k+2) }

// ListCost returns the word operations of reducing forms modulo a prime and acting on them.
func (s *Space) ListCost(forms List) float64 {
	cost := math.Pow(float64(s.N), 3) + forms.ModCost()
	for _, f := range forms {
		cost += s.ActCost(f.Degree)
	}
	return cost
}

// ActionMod returns the action of m modulo a prime, or false if m is singular there. It overwrites m.
func (s *Space) ActionMod(ctx context.Context, f *modular.Field, m modular.Matrix) (Action[uint64], bool) {
	s.sorted.Do(s.sortRuns)
	return factor(ctx, s, residues{f}, m)
}

// ActFloat returns about p(Mx) for a form p of degree k, or nil if M, given by rows, is singular.
func (s *Space) ActFloat(ctx context.Context, k int, coefs, m []float64) []float64 {
	action, ok := factor(ctx, s, doubles{}, slices.Collect(slices.Chunk(slices.Clone(m), s.N)))
	if !ok {
		return nil
	}
	return action.Apply(ctx, k, slices.Clone(coefs))
}

// Act returns p(Mx) exactly, for a form p of degree k. M must be invertible.
func (s *Space) Act(ctx context.Context, k int, coefs []big.Int, m zmat.Matrix) []big.Int {
	if k == 0 {
		return zmat.Column(coefs).Clone().A
	}
	size := imageBits(k, coefs, m)
	// No limit can be raised this far, so the conversion below cannot wrap.
	task.Require(limit.Check("number", size, math.MaxInt32/2))
	cost := math.Pow(float64(s.N), 3) + s.ActCost(k) + float64(len(coefs))*integer.Words(integer.MaxBits(coefs))
	ctx = limit.PerCore(ctx, 3*float64(len(coefs)))
	task.Require(limit.Allows(ctx, 0, 2*float64(len(coefs))*size/modular.Bits))
	return modular.Collect(ctx, int(size), cost, func(f *modular.Field) []uint64 {
		action, ok := s.ActionMod(ctx, f, m.Mod(f))
		if !ok {
			return nil // the prime divides det M
		}
		return action.Apply(ctx, k, f.Reducer().Ints(coefs))
	})
}

// imageBits returns e such that every coefficient of p(Mx) is below 2^e, for a form
// p of degree k. It works with logarithms: a power of a norm can overflow even a big.Float.
func imageBits(k int, coefs []big.Int, m zmat.Matrix) float64 {
	countBits := float64(bits.Len(uint(len(coefs))))

	// A monomial becomes a product of k rows, so the absolute coefficients of
	// p(Mx) sum to at most those of p times RowNorm^k.
	byRows := countBits + float64(k)*float64(m.RowNorm().BitLen())

	// Also, a coefficient is at most k! times the value of p's tensor on k columns of M.
	// By Cauchy-Schwarz that is at most k!·‖p‖₂·ColumnNorm^k, and ‖p‖₂ ≤ √count·max|p|.
	factorialBits := integer.UpLog2(integer.UpAbs(new(big.Int).MulRange(1, int64(k)), 0))
	byColumns := factorialBits + countBits/2 + float64(k)*integer.UpLog2(m.ColumnNorm())

	return math.Ceil(float64(integer.MaxBits(coefs)) + min(byRows, byColumns))
}

// ActOver returns the coefficients of f(Rx), for a form and an invertible matrix over fields of one tower.
func (s *Space) ActOver(ctx context.Context, f Form, r numfield.Matrix) numfield.Matrix {
	k := numfield.Join(f.Coefs.Field, r.Field)
	coefs, r := f.Coefs.In(k), r.In(k)
	denBits := float64(f.Degree) * float64(r.Den.BitLen())
	task.Require(limit.Check("number", denBits/64, s.Limits.Number))
	den := integer.Mul(coefs.Den, integer.Pow(r.Den, f.Degree))
	if r.IsRational() {
		image := coefs.Map(func(row zmat.Matrix) zmat.Matrix {
			return zmat.Of(1, row.Cols, s.Act(ctx, f.Degree, row.A, r.Powers[0]))
		})
		image.Den = den
		return image
	}
	// R(t) is singular at only finitely many integers.
	degree := f.Degree*(len(r.Powers)-1) + len(coefs.Powers) - 1
	coefs.Den, r.Den = integer.One, integer.One
	return k.InterpolateFrom(ctx, degree, func(t *big.Int) bool { return r.Specialised(t).Num().IsInvertible(ctx) }, func(t *big.Int) *zmat.Fraction {
		image := s.Act(ctx, f.Degree, coefs.Specialised(t).Num().A, r.Specialised(t).Num())
		return zmat.NewFraction(zmat.Of(1, len(image), image), den)
	})
}
