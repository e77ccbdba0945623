package zpoly

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A knapsack finds which of r modular factors multiply to true ones, by van
// Hoeij's method.
//
// A true factor g is a 0-1 vector v. The map g ↦ p·g'/g turns products into
// sums and has small coefficients on true factors, so each coefficient gives
// numbers xᵢ with Σ vᵢxᵢ close to an integer. Each window of their digits
// becomes a column of a lattice. The invariant is that the lattice holds, for
// every true factor, a vector that starts with weight·v and has squared length
// at most bound. Rows are dropped only when exact arithmetic shows that no
// such vector needs them.
type knapsack struct {
	r      int
	weight int64
	rows   [][]int64
	bound  int64
	tried  int // the number of classes in the last partition that failed
}

const columnBits = 30

func newKnapsack(r int) *knapsack {
	k := &knapsack{r: r, weight: int64(r/4 + 1)}
	k.bound = k.weight * k.weight * int64(r)
	for i := range r {
		k.rows = append(k.rows, make([]int64, r))
		k.rows[i][i] = k.weight
	}
	return k
}

// solve returns the irreducible factors of p from its monic factors modulo m,
// or nil if m is too small to tell.
func (k *knapsack) solve(ctx context.Context, p Poly, local []Poly, m *big.Int) []Poly {
	if factors := k.recombine(p, local, m); factors != nil {
		return factors
	}
	n := p.Degree()
	data := make([]Poly, k.r)
	task.Each(ctx, k.r, float64(n*n)*math.Pow(float64(m.BitLen())/64, 2), func(i int) {
		cofactor, _ := p.DivMod(local[i], m)
		data[i] = cofactor.Mul(local[i].Derivative()).Reduce(m)
	})
	// p·g'/g is the sum of p/(t - α) over the roots α of g. The coefficient of
	// t^j in that is Σ p[i]·α^(i-j-1) over i > j, and minus the same over i ≤ j.
	// The first is bounded by its terms at |α| = 1 when |α| ≤ 1, the second otherwise.
	size := integer.MaxBits(p) + 2*bits.Len(uint(n+1))
	for skip := 0; skip+columnBits+size < m.BitLen()-1; skip += columnBits {
		for j := range n {
			column := make([]int64, k.r)
			for i := range column {
				x := integer.Nearest(new(big.Int).Lsh(data[i].Coefficient(n-1-j), uint(skip+columnBits)), m)
				column[i] = x.Mod(x, integer.Pow2(columnBits)).Int64()
			}
			if !k.add(ctx, column) {
				continue
			}
			if factors := k.recombine(p, local, m); factors != nil {
				return factors
			}
		}
	}
	return nil
}

// add appends a column on which each true factor sums to within r/2 + 1 of a
// multiple of 2^columnBits, and reports whether it told anything.
func (k *knapsack) add(ctx context.Context, column []int64) bool {
	const unit = 1 << columnBits
	slack := int64(k.r/2 + 2)
	rows, largest := make([][]int64, len(k.rows), len(k.rows)+1), int64(0)
	for i, row := range k.rows {
		var sum int64 // overflow keeps the low bits
		for j, x := range column {
			sum += row[j] / k.weight * x
		}
		sum = (sum+unit/2)&(unit-1) - unit/2
		rows[i], largest = append(slices.Clone(row), sum), max(largest, sum, -sum)
	}
	if largest < unit>>10 {
		return false
	}
	wrap := make([]int64, len(rows[0]))
	wrap[len(wrap)-1] = unit
	rows = append(rows, wrap)
	lengths := lattice.ReduceWords(ctx, rows)
	if lengths == nil {
		return false
	}
	k.rows, k.bound = rows, k.bound+slack*slack
	if last := lengths[len(lengths)-1]; last*last > float64(k.bound) {
		k.rows = rows[:lattice.Needed(ctx, rows, big.NewInt(k.bound))]
	}
	return true
}

// recombine groups the modular factors that no row tells apart. Every true
// factor is a union of groups, so if each group divides p, it is irreducible.
func (k *knapsack) recombine(p Poly, local []Poly, m *big.Int) []Poly {
	var groups [][]Poly
	index := map[string]int{}
	for j, factor := range local {
		column := make([]int64, len(k.rows))
		for i, row := range k.rows {
			column[i] = row[j]
		}
		key := fmt.Sprint(column)
		if _, seen := index[key]; !seen {
			index[key], groups = len(groups), append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], factor)
	}
	if len(groups) == k.tried {
		return nil
	}
	k.tried = len(groups)
	var factors []Poly
	half := new(big.Int).Rsh(m, 1)
	for _, group := range groups[1:] {
		g := Of(p.Lead())
		for _, factor := range group {
			g = g.Mul(factor).Reduce(m)
		}
		for i := range g {
			if g[i].Cmp(half) > 0 {
				g[i].Sub(&g[i], m)
			}
		}
		g = g.Primitive()
		rest, ok := p.Divide(g)
		if !ok {
			return nil
		}
		factors, p = append(factors, g), rest
	}
	return append(factors, p)
}
