package numeric

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Landscape is where a walker looks: at R = V_f·X·V_gᵀ, with X in diagonal blocks.
type Landscape struct {
	Layers []Layer      // which are in the frames already
	Frames [2][]float64 // V_f and V_g
	Blocks []int        // their sizes
	Proper bool         // whether R must be a rotation

	Solved      float64 // the distance within which a point is a solution
	TrustedSign float64 // the size above which a coefficient's sign is trusted
}

// A Walker descends from seeded random starts.
type Walker struct {
	Best     []float64 // the best R so far, or nil
	BestCost float64

	land     Landscape // with the layers by rising degree
	calculus *Calculus
	random   *rand.Rand
	signs    *canonical.Signs // for the blocks of one variable
	goal     float64          // the cost of a solution

	// The stages of a descent within the blocks, and of one that may leave them. They are made when needed.
	inBlocks, unconfined []*Objective

	starts    int
	base      []float64 // the point that the next start varies, or nil
	baseScore float64
	baseAge   int // in starts
}

// NewWalker returns a walker that has made no start.
func (c *Calculus) NewWalker(land Landscape) *Walker {
	var alone []bool // for each variable, whether it is a block by itself
	for _, size := range land.Blocks {
		alone = append(alone, slices.Repeat([]bool{size == 1}, size)...)
	}
	signs := c.Signs(land.Layers, alone, land.TrustedSign)
	byDegree := func(a, b Layer) int { return a.Degree - b.Degree }
	land.Layers = slices.SortedStableFunc(slices.Values(land.Layers), byDegree)
	return &Walker{
		BestCost: math.Inf(1),
		land:     land,
		calculus: c,
		random:   rand.New(rand.NewPCG(8, 9)),
		signs:    signs,
		goal:     land.Solved * land.Solved,
	}
}

// Next returns a solution, or nil once the budget has been spent up to until.
func (w *Walker) Next(until float64) []float64 {
	if len(w.land.Layers) == 0 {
		return nil
	}
	budget := w.calculus.Budget
	for budget.Spent < until && budget.Left() > 0 {
		task.Check(w.calculus.ctx)
		if r := w.tryOnce(); r != nil {
			return r
		}
	}
	return nil
}

// tryOnce descends from one start, and returns R if that has led to a solution.
func (w *Walker) tryOnce() []float64 {
	const (
		startCost       = 2e4  // beside a few products of matrices
		triesPerBlock   = 4    // for which a base is kept without getting better
		unconfinedEvery = 16   // starts
		progress        = 1e-6 // the least fall in the score that counts
	)
	w.calculus.Budget.Spend(startCost + 3*math.Pow(float64(w.calculus.Space.N), 3))
	w.starts++
	w.baseAge++

	// Most starts vary one block of the best recent point. Now and then one
	// may leave the blocks, which can lead round a local minimum.
	blocks := len(w.land.Blocks)
	if blocks == 1 || w.baseAge > triesPerBlock*blocks {
		w.base = nil
	}
	leavesBlocks := blocks > 1 && w.starts%unconfinedEvery == 0
	start := w.start()
	x, solution, score := w.descend(start, w.stages(leavesBlocks))
	if solution != nil {
		w.base = nil
		return solution
	}

	// x is a local minimum. If it is within the blocks, the next starts may vary it.
	isBetter := w.base == nil || score < w.baseScore-progress
	if isBetter && !leavesBlocks {
		w.base = x
		w.baseScore = score
		w.baseAge = 0
	}
	return nil
}

// descend goes through the stages until one is not solved, and returns where it ended. If all are
// solved it also returns R. Otherwise the score is lower for a later stage, and then for a lower cost.
func (w *Walker) descend(x []float64, stages []*Objective) (end, solution []float64, score float64) {
	const overshoot = 1e-6 // a descent aims this far below the goal, so that a solution has digits to spare
	last := len(stages) - 1
	var cost float64
	for i, stage := range stages {
		x, cost = stage.Descend(x, w.goal*overshoot)
		if cost <= w.goal {
			continue
		}
		// Only the cost of the last stage compares with the best. It is worth computing if there is no best yet.
		switch {
		case i == last:
			w.record(x, cost)
		case w.Best == nil:
			w.record(x, stages[last].Cost(x))
		}
		return x, nil, float64(len(stages)-i) + cost/(1+cost)
	}
	return x, w.record(x, cost), 0
}

// stages returns the objectives of a descent.
func (w *Walker) stages(leavesBlocks bool) []*Objective {
	if leavesBlocks {
		if w.unconfined == nil {
			w.unconfined = w.newStages([]int{w.calculus.Space.N})
		}
		return w.unconfined
	}
	if w.inBlocks == nil {
		w.inBlocks = w.newStages(w.land.Blocks)
	}
	return w.inBlocks
}

// newStages returns the objectives of growing sets of the layers, the cheapest first. The last has them all.
func (w *Walker) newStages(blocks []int) (stages []*Objective) {
	// A stage of its own pays if it can fix a rotation, and is much cheaper than the last.
	const minDegree, minSaving = 3, 3
	layers := w.land.Layers
	last := len(layers) - 1
	size := w.calculus.Space.Size
	for i, l := range layers[:last] {
		endsDegree := layers[i+1].Degree > l.Degree
		isCheap := size(layers[last].Degree) > minSaving*size(l.Degree)
		if endsDegree && isCheap && l.Degree >= minDegree {
			stages = append(stages, w.calculus.NewObjective(layers[:i+1], blocks, nil, searching))
		}
	}
	return append(stages, w.calculus.NewObjective(layers, blocks, nil, searching))
}

// record returns R for a point, and keeps it if it is the best.
func (w *Walker) record(x []float64, cost float64) []float64 {
	r := Mul(w.land.Frames[0], x, T(w.land.Frames[1]))
	if cost < w.BestCost && IsFinite(r) {
		w.Best = r
		w.BestCost = cost
	}
	return r
}

// Starts returns the number of starts so far.
func (w *Walker) Starts() int { return w.starts }

// IsRigid reports whether every rotation within the blocks seems to move g.
func (w *Walker) IsRigid() bool {
	// Conjugate gradients, or the factor, recover a vector from its image under
	// H, except for its part in the kernel. A random vector has a part there of about 1.
	const steps, recovered = 100, 1e-4
	o := w.calculus.NewObjective(w.land.Layers, w.land.Blocks, nil, Polishing)
	if len(o.planes) == 0 {
		return true
	}
	s := make([]float64, len(o.planes))
	for i := range s {
		s[i] = w.random.NormFloat64()
	}
	image := o.metric(s)
	floats.AddScaled(image, -o.damping, s)
	return floats.Distance(o.solve(image, steps), s, 2) < recovered
}
