package symmetric

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/task"
)

// maxMembers bounds the solutions that are listed.
const maxMembers = 4096

// maxDepth bounds the length of the words that give them. A finite group of that many elements has shorter ones.
const maxDepth = 300

// A coset is the solutions that some found ones generate: with R₀ and R, also
// R·R₀ᵀ times any solution. Galois conjugation permutes a whole coset.
type coset struct {
	found   [][]float64
	members []member
	partial bool // whether it has stopped taking members
	probe   []float64
	marks   map[int64][]int // members by a rounded linear function of them
}

// A member is found[by]·found[0]ᵀ times an earlier one.
type member struct {
	r          []float64
	parent, by int
	depth      int
}

func (c *coset) mark(r []float64) int64 { return int64(math.Floor(floats.Dot(c.probe, r) * 1e3)) }

func (c *coset) has(r []float64) bool {
	mark := c.mark(r)
	return slices.ContainsFunc(slices.Concat(c.marks[mark-1], c.marks[mark], c.marks[mark+1]), func(i int) bool {
		return floats.Distance(c.members[i].r, r, math.Inf(1)) < 1e-4
	})
}

func (c *coset) keep(m member) {
	c.marks[c.mark(m.r)] = append(c.marks[c.mark(m.r)], len(c.members))
	c.members = append(c.members, m)
}

func newCoset(r []float64) *coset {
	c := &coset{found: [][]float64{r}, marks: map[int64][]int{}}
	for i := range r {
		c.probe = append(c.probe, math.Sin(float64(i*i+1)))
	}
	c.keep(member{r, -1, 0, 0})
	return c
}

func (c *coset) isFull() bool { return c.partial || len(c.members) >= maxMembers }

// add closes the coset under a further solution, and reports whether that is new.
func (c *coset) add(ctx context.Context, r []float64, budget *effort.Budget) bool {
	if c.has(r) {
		return false
	}
	c.found = append(c.found, r)
	var turns [][]float64
	for _, r := range c.found {
		turns = append(turns, numeric.Mul(r, numeric.T(c.found[0])))
	}
	for i := 0; i < len(c.members) && !c.isFull(); i++ {
		task.Check(ctx)
		if c.members[i].depth > maxDepth {
			c.partial = true // the solutions generate an infinite group
		}
		for by := 1; by < len(turns); by++ {
			budget.Spend(math.Pow(float64(len(r)), 1.5) + 1000)
			if next := numeric.Mul(turns[by], c.members[i].r); !c.has(next) {
				c.keep(member{next, i, by, c.members[i].depth + 1})
			}
		}
	}
	return true
}

// A fixedCoset is a coset at a higher precision.
type fixedCoset struct {
	*coset
	first zmat.Matrix
	turns []zmat.Matrix
	prec  int
}

// at takes the found solutions in fixed point.
func (c *coset) at(ctx context.Context, found []zmat.Matrix, prec int) fixedCoset {
	f := fixedCoset{coset: c, first: found[0], prec: prec}
	for _, r := range found {
		f.turns = append(f.turns, r.Mul(ctx, found[0].T()).Shift(-prec))
	}
	return f
}

// times returns each member times m.
func (f fixedCoset) times(ctx context.Context, m zmat.Matrix) []zmat.Matrix {
	out := []zmat.Matrix{f.first.Mul(ctx, m)}
	for _, member := range f.members[1:] {
		out = append(out, f.turns[member.by].Mul(ctx, out[member.parent]).Shift(-f.prec))
	}
	return out
}

// member returns one member.
func (f fixedCoset) member(ctx context.Context, i int) zmat.Matrix {
	if i == 0 {
		return f.first
	}
	return f.turns[f.members[i].by].Mul(ctx, f.member(ctx, f.members[i].parent)).Shift(-f.prec)
}

func (c *coset) ranking(n int) []int {
	members := make([][]float64, len(c.members))
	for i, m := range c.members {
		members[i] = m.r
	}
	return recognize.Rank(n, members)
}
