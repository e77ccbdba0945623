package numeric

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Walker descends from seeded random starts.
type Walker struct {
	Best     []float64 // the best R so far, or nil
	BestCost float64

	calculus *Calculus
	random   *rand.Rand
	frames   [2][]float64
	blocks   []int
	layers   []Layer
	stages   [2][]*Objective // within the blocks, and without them
	signs    *canonical.Signs
	proper   bool
	goal     float64

	count     int
	base      []float64 // the point that the next start varies
	baseScore float64
	baseAge   int
}

// NewWalker looks for R = V_f·X·V_gᵀ with X in diagonal blocks of the given sizes.
// The layers are in the frames V already. A point is a solution if its distance
// is at most goal. A coefficient above floor is trusted for its sign.
func (c *Calculus) NewWalker(layers []Layer, frames [2][]float64, blocks []int, proper bool, goal, floor float64) *Walker {
	w := &Walker{BestCost: math.Inf(1), calculus: c, random: rand.New(rand.NewPCG(8, 9)), frames: frames, blocks: blocks, proper: proper, goal: goal * goal}
	w.layers = slices.SortedStableFunc(slices.Values(layers), func(a, b Layer) int { return a.Degree - b.Degree })
	var alone []bool
	for _, size := range blocks {
		alone = append(alone, slices.Repeat([]bool{size == 1}, size)...)
	}
	w.signs = c.Signs(layers, alone, floor)
	return w
}

// objectives returns growing sets of the layers, the cheapest first.
func (w *Walker) objectives(whole int) []*Objective {
	if w.stages[whole] == nil {
		blocks := [][]int{w.blocks, {w.calculus.Space.N}}[whole]
		for i, l := range w.layers {
			// A stage of its own pays if it can fix a rotation, and is much cheaper than the last.
			isLast, size := i+1 == len(w.layers), w.calculus.Space.Size
			isCheap := l.Degree >= 3 && size(w.layers[len(w.layers)-1].Degree) > 3*size(l.Degree)
			if isLast || isCheap && w.layers[i+1].Degree > l.Degree {
				w.stages[whole] = append(w.stages[whole], w.calculus.NewObjective(w.layers[:i+1], blocks, nil, 1e-3, 3e7))
			}
		}
	}
	return w.stages[whole]
}

// start returns a random point, or base with one block made random.
func (w *Walker) start(base []float64) []float64 {
	n := w.calculus.Space.N
	x, only := slices.Clone(base), w.random.IntN(len(w.blocks)+1)
	if base == nil {
		x = make([]float64, n*n)
	}
	sigma, flips := w.signs.Solve()
	for _, flip := range flips {
		if w.random.IntN(2) == 1 {
			sigma.Xor(sigma, flip)
		}
	}
	first, wide := 0, w.random.IntN(n)
	for b, size := range w.blocks {
		switch fresh := base == nil || b == only; {
		case size == 1 && (base == nil || only == len(w.blocks) || w.blocks[only] == 1):
			x[first*(n+1)] = 1 - 2*float64(sigma.Bit(first))
		case size > 1 && fresh:
			rows := make([][]float64, size)
			for i := range rows {
				rows[i] = x[(first+i)*n+first:][:size]
				for j := range rows[i] {
					rows[i][j] = w.random.NormFloat64()
				}
			}
			Orthonormalize(rows)
		}
		if size > 1 && (b == only || w.random.IntN(2) == 0) {
			wide = first
		}
		first += size
	}
	if w.proper && Det(x)*Det(w.frames[0])*Det(w.frames[1]) < 0 {
		floats.Scale(-1, x[wide*n:][:n])
	}
	return x
}

// Next returns a solution, or nil once the budget has been spent up to until.
func (w *Walker) Next(until float64) []float64 {
	budget := w.calculus.Budget
	for budget.Spent < until && budget.Left() > 0 && len(w.layers) > 0 {
		task.Check(w.calculus.ctx)
		budget.Spend(2e4 + 3*math.Pow(float64(w.calculus.Space.N), 3))
		w.count++
		// Most starts vary one block of the best recent point. Now and then one
		// may leave the blocks, which can lead round a local minimum.
		whole, base := 0, w.base
		w.baseAge++
		if len(w.blocks) == 1 || w.baseAge > 4*len(w.blocks) {
			w.base, base = nil, nil
		}
		if len(w.blocks) > 1 && w.count%16 == 0 {
			whole = 1
		}
		x, score := w.start(base), 0.0
		stages := w.objectives(whole)
		for i, stage := range stages {
			var cost float64
			x, cost = stage.Descend(x, w.goal*1e-6)
			score = float64(len(stages)-i) + cost/(1+cost) // lower for a later stage, and then for a lower cost
			if solved := cost <= w.goal; !solved {
				if i < len(stages)-1 && w.Best != nil {
					cost = math.Inf(1)
				} else if i < len(stages)-1 {
					cost = stages[len(stages)-1].Cost(x)
				}
				w.record(x, cost)
				break
			} else if i == len(stages)-1 {
				w.base = nil
				return w.record(x, cost)
			}
		}
		if whole == 0 && (w.base == nil || score < w.baseScore-1e-6) {
			w.base, w.baseScore, w.baseAge = x, score, 0
		}
	}
	return nil
}

// record returns R for a point, and keeps it if it is the best.
func (w *Walker) record(x []float64, cost float64) []float64 {
	r := Mul(w.frames[0], x, T(w.frames[1]))
	if cost < w.BestCost && IsFinite(r) {
		w.Best, w.BestCost = r, cost
	}
	return r
}

// Starts returns the number of starts so far.
func (w *Walker) Starts() int { return w.count }

// IsRigid reports whether every rotation within the blocks seems to move g.
func (w *Walker) IsRigid() bool {
	// Conjugate gradients, or the factor, recover a vector from its image under
	// H, except for its part in the kernel.
	o := w.calculus.NewObjective(w.layers, w.blocks, nil, 1e-10, 3e7)
	s := make([]float64, len(o.planes))
	if len(s) == 0 {
		return true
	}
	for i := range s {
		s[i] = w.random.NormFloat64()
	}
	image := o.metric(s)
	floats.AddScaled(image, -o.damping, s)
	return floats.Distance(o.solve(image, 100), s, 2) < 1e-4
}
