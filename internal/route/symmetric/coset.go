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

	// A mark is the rounded product with a fixed probe. Members that are near have nearly the same.
	probe []float64
	marks map[int64][]int // the members with each mark
}

// A member is found[by]·found[0]ᵀ times an earlier one.
type member struct {
	r          []float64
	parent, by int
	depth      int // the number of such factors
}

const (
	// Two solutions are the same if no entries differ by this much. The walker's are far more precise.
	sameSolution = 1e-4
	// A mark is wider than that, so the same solution has the same mark or the next.
	marksPerUnit = 1e3
)

func (c *coset) mark(r []float64) int64 {
	return int64(math.Floor(floats.Dot(c.probe, r) * marksPerUnit))
}

func (c *coset) has(r []float64) bool {
	mark := c.mark(r)
	near := slices.Concat(c.marks[mark-1], c.marks[mark], c.marks[mark+1])
	return slices.ContainsFunc(near, func(i int) bool {
		return floats.Distance(c.members[i].r, r, math.Inf(1)) < sameSolution
	})
}

func (c *coset) keep(m member) {
	mark := c.mark(m.r)
	c.marks[mark] = append(c.marks[mark], len(c.members))
	c.members = append(c.members, m)
}

func newCoset(r []float64) *coset {
	c := &coset{found: [][]float64{r}, marks: map[int64][]int{}}
	for i := range r {
		c.probe = append(c.probe, math.Sin(float64(i*i+1))) // any will do that have no pattern
	}
	c.keep(member{r: r, parent: -1})
	return c
}

// firstAlone returns a coset with only the first solution, which takes no more.
func (c *coset) firstAlone() *coset {
	return &coset{found: c.found[:1], members: c.members[:1], partial: true}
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
	// The list grows as it is read, until each turn of each member is in it.
	const lookUpCost = 1000
	cost := math.Pow(float64(len(r)), 1.5) + lookUpCost // a product takes n³, and r has n² entries
	for i := 0; i < len(c.members) && !c.isFull(); i++ {
		task.Check(ctx)
		if c.members[i].depth > maxDepth {
			c.partial = true // the solutions generate an infinite group
		}
		for by := 1; by < len(turns); by++ {
			budget.Spend(cost)
			if next := numeric.Mul(turns[by], c.members[i].r); !c.has(next) {
				c.keep(member{r: next, parent: i, by: by, depth: c.members[i].depth + 1})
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
	m := f.members[i]
	return f.turns[m.by].Mul(ctx, f.member(ctx, m.parent)).Shift(-f.prec)
}

// ranking returns the members, the preferred one first.
func (c *coset) ranking(n int) []int {
	members := make([][]float64, len(c.members))
	for i, m := range c.members {
		members[i] = m.r
	}
	return recognize.Rank(n, members)
}
