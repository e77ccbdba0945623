package dense

import (
	"context"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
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
	order := identityOrder(s.N)
	// Each step takes the factor Eᵢ off the right of M. The rows after i are then done: they
	// hold their own factors, and stand for rows of the identity in what is left of M.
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
			break // no row is above it, which spares an inversion
		}
		// Row i is that of Eᵢ. A row above it is c times that one, plus a rest that is zero in
		// column i. So times Eᵢ⁻¹ it is that rest, with c in column i.
		inverse := a.invert(m[i][i])
		for _, row := range m[:i] {
			c := a.mul(row[i], inverse)
			a.eliminate(row, c, m[i])
			row[i] = c
		}
	}
	// When Eᵢ acts, the variables have been turned i times.
	for i, row := range m {
		rotateLeft(row, i)
	}
	return Action[T]{space: s, arith: a, order: order, rows: m}, true
}

// identityOrder returns 0, 1, ..., n-1.
func identityOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// rotateLeft moves the first i entries of a row to its end, in place. That leaves them in the
// order i, i+1, ..., n-1, 0, 1, ..., i-1.
func rotateLeft[T int | number | lanes.Vector](row []T, i int) {
	slices.Reverse(row[:i]) // i-1, ..., 0, i, ..., n-1
	slices.Reverse(row[i:]) // i-1, ..., 0, n-1, ..., i
	slices.Reverse(row)     // i, ..., n-1, 0, ..., i-1
}

// Apply returns the coefficients of p(Mx), for those of a form p of degree k, which it overwrites.
func (a Action[T]) Apply(ctx context.Context, k int, v []T) []T {
	if k == 0 {
		return v
	}
	s := a.space
	spare := make([]T, len(v))
	turn := s.turn(k)
	permutes := !slices.IsSorted(a.order)
	if permutes {
		for i, to := range s.relabel(k, a.order) {
			spare[to] = v[i]
		}
		v, spare = spare, v
	}
	// After all N turns, each variable is back in its place.
	for _, c := range a.rows {
		a.shift(ctx, k, v, c)
		a.scaleAndTurn(spare, turn, k, v, c[0])
		v, spare = spare, v
	}
	return v
}

// shift puts x₀ + c₁x₁ + c₂x₂ + ... for x₀ in a form v of degree k.
func (a Action[T]) shift(ctx context.Context, k int, v, c []T) {
	isNotZero := func(x T) bool { return x != 0 }
	if !slices.ContainsFunc(c[1:], isNotZero) {
		return
	}
	// Horner's rule: each pass goes one degree of tails less far.
	for top := k; top > 0; top-- {
		task.Check(ctx)
		a.arith.shear(a.space, v[:a.space.sizes[top]], c)
	}
}

// scaleAndTurn sets out to a form v of degree k, with c·x₀ put for x₀ and then the variables turned.
// A monomial whose tail has degree m has the factor x₀^(k-m), and so gains c^(k-m).
func (a Action[T]) scaleAndTurn(out []T, turn []int32, k int, v []T, c T) {
	low, high := a.space.tailsOf(k)
	for j := low; j < high; j++ {
		out[turn[j]] = v[j]
	}
	power := c
	for m := k - 1; m >= 0; m-- {
		low, high := a.space.tailsOf(m)
		a.arith.move(out, turn[low:high], power, v[low:high])
		power = a.arith.mul(power, c)
	}
}

// relabel returns where each monomial of degree k goes when x_order[i] becomes xᵢ.
func (s *Space) relabel(k int, order []int) []int32 {
	label := make([]int, s.N)
	for i, old := range order {
		label[old] = i
	}
	to := make([]int32, s.Size(k))
	powers := make([]sparse.Power, 0, usualPowers)
	for i := range to {
		powers = s.Powers(powers[:0], k, i)
		// Index needs them by increasing variable. So each is renamed, and inserted among those before it.
		for j, p := range powers {
			p.Var = label[p.Var]
			at := j
			for at > 0 && powers[at-1].Var > p.Var {
				powers[at] = powers[at-1]
				at--
			}
			powers[at] = p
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
		order := identityOrder(s.N)
		rotateLeft(order, 1)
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
	rows := slices.Collect(slices.Chunk(slices.Clone(m), s.N))
	action, ok := factor(ctx, s, doubles{}, rows)
	if !ok {
		return nil
	}
	return action.Apply(ctx, k, slices.Clone(coefs))
}
