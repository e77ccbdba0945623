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

// act replaces each part p by p(Mx), and reports false if M is singular. It
// overwrites m.
//
// Gauss-Jordan elimination writes M as a permutation times E₀···E_{N-1}, where
// Eᵢ is the identity but for row i. Acting by Eᵢ is N-1 shears of xᵢ at once, a
// Taylor shift by a linear form, and then a scaling of xᵢ. The variables are
// turned after each, so that the one at work is always x₀.
func act[T number](ctx context.Context, s *Space, a arithmetic[T], parts, m [][]T) bool {
	n := s.N
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	for i := n - 1; i >= 0; i-- {
		task.Check(ctx)
		best := i
		for k := range i {
			if a.better(m[k][i], m[best][i]) {
				best = k
			}
		}
		m[i], m[best], order[i], order[best] = m[best], m[i], order[best], order[i]
		if m[i][i] == 0 {
			return false
		}
		if i > 0 {
			inverse := a.invert(m[i][i])
			for _, row := range m[:i] {
				c := a.mul(row[i], inverse)
				a.eliminate(row, c, m[i])
				row[i] = c
			}
		}
	}
	c := make([]T, n)
	for k, v := range parts {
		if v == nil || k == 0 {
			continue
		}
		spare, turn := make([]T, len(v)), s.turn(k)
		if !slices.IsSorted(order) {
			for i, to := range s.relabel(k, order) {
				spare[to] = v[i]
			}
			v, spare = spare, v
		}
		for i, row := range m {
			copy(c[copy(c, row[i:]):], row[:i])
			if slices.ContainsFunc(c[1:], func(x T) bool { return x != 0 }) {
				for top := k; top > 0; top-- {
					task.Check(ctx)
					a.shear(s, v[:s.sizes[top]], c)
				}
			}
			for j := s.sizes[k-1]; j < len(v); j++ {
				spare[turn[j]] = v[j]
			}
			for tail, power := k-1, c[0]; tail >= 0; tail, power = tail-1, a.mul(power, c[0]) {
				low, high := s.Size(tail-1), s.sizes[tail]
				a.move(spare, turn[low:high], power, v[low:high])
			}
			v, spare = spare, v
		}
		parts[k] = v
	}
	return true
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

// PartsCost returns the word operations of reducing parts modulo a prime and acting on them.
func (s *Space) PartsCost(parts Parts) float64 {
	cost := math.Pow(float64(s.N), 3) + float64(parts.Terms())*float64(parts.Height()/64+4)
	for k, part := range parts {
		if part != nil {
			cost += s.ActCost(k)
		}
	}
	return cost
}

// ActMod replaces each part p by p(Mx), and reports false if M is singular.
// It overwrites m.
func (s *Space) ActMod(ctx context.Context, f *modular.Field, parts [][]uint64, m modular.Matrix) bool {
	s.sorted.Do(s.sortRuns)
	return act(ctx, s, residues{f}, parts, m)
}

// ActFloat returns about p(Mx) for each part p, or nil if M, given by rows, is singular.
func (s *Space) ActFloat(ctx context.Context, parts [][]float64, m []float64) [][]float64 {
	out := make([][]float64, len(parts))
	for k, part := range parts {
		out[k] = slices.Clone(part)
	}
	if !act(ctx, s, doubles{}, out, slices.Collect(slices.Chunk(slices.Clone(m), s.N))) {
		return nil
	}
	return out
}

// Act returns p(Mx) exactly for each part p. M must be invertible.
func (s *Space) Act(ctx context.Context, parts Parts, m zmat.Matrix) Parts {
	bound := imageBits(parts, m)
	// No limit can be raised this far, so the conversion below cannot wrap.
	task.Require(limit.Check("number", bound, math.MaxInt32/2))
	size, cost := int(bound), s.PartsCost(parts)
	ctx = limit.PerCore(ctx, 3*float64(parts.Terms()))
	values := modular.Collect(ctx, size, cost, func(f *modular.Field) []uint64 {
		images := parts.Mod(f.Reducer())
		if !s.ActMod(ctx, f, images, m.Mod(f)) {
			return nil
		}
		if top := images[len(images)-1]; len(top) == parts.Terms() && top != nil {
			return top
		}
		all := make([]uint64, 0, parts.Terms())
		for _, image := range images {
			all = append(all, image...)
		}
		return all
	})
	out := make([][]big.Int, len(parts))
	for k, part := range parts {
		if part != nil {
			out[k], values = values[:len(part)], values[len(part):]
		}
	}
	return out
}

// imageBits returns e such that every coefficient of each part p(Mx) is below 2^e.
// It works with logarithms: a power of a norm can overflow even a big.Float.
func imageBits(parts Parts, m zmat.Matrix) float64 {
	rowBits, columnBits := float64(m.RowNorm().BitLen()), integer.UpLog2(m.ColumnNorm())
	size, factorialBits := 0.0, 0.0
	for k, part := range parts {
		factorialBits += integer.UpLog2(big.NewFloat(float64(max(k, 1))))
		if part == nil {
			continue
		}
		countBits := float64(bits.Len(uint(len(part))))
		// A monomial becomes a product of k rows, so the absolute coefficients of
		// p(Mx) sum to at most those of p times RowNorm^k.
		byRows := countBits + float64(k)*rowBits
		// Also, each is at most k! times p's tensor on k columns, so at most k!·‖p‖₂·ColumnNorm^k.
		byColumns := factorialBits + countBits/2 + float64(k)*columnBits
		size = max(size, float64(integer.MaxBits(part))+min(byRows, byColumns))
	}
	return math.Ceil(size)
}
