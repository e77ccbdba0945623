package generic

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// This file is the route for a rational pair with one form, with the vector kernels. It takes the
// same covariants modulo eight primes at once. Whatever it does not settle is left to the general code.

// maxDegreeInLanes keeps the distinct values of α! few. Below minSizeInLanes monomials, one prime at a time is quicker.
const maxDegreeInLanes, minSizeInLanes = 24, 400

// inLanes returns a guess of R, or nil.
func inLanes(ctx context.Context, p *proof.Pair, maxDegree int) proof.Proof {
	s, sides := p.Dense(ctx)
	if !lanes.Vectorised || p.Field != nil || len(sides[0]) != 1 || sides[0][0].Degree < 3 || sides[0][0].Degree > maxDegreeInLanes {
		return nil
	}
	if s.Size(sides[0][0].Degree) < minSizeInLanes {
		return nil
	}
	forms := [2]dense.Form{sides[0][0], sides[1][0]}
	heights := [2]int{forms[0].Coefs.RoughHeight(), forms[1].Coefs.RoughHeight()}
	words := 4 * lanes.Width * float64(s.N*s.Size(forms[0].Degree-1))
	longest := max(heights[0], heights[1], forms[0].Coefs.Den.BitLen(), forms[1].Coefs.Den.BitLen())
	if longest > lanes.MaxBits || limit.Allows(ctx, 0, words) != nil {
		return nil
	}
	r := reconstruction{ctx: ctx, pair: p, even: forms[0].Degree%2 == 0}
	// The longer form has about the degree times the bits of R, and a fraction takes twice its bits.
	likely := 2 * max(heights[0]-heights[1], heights[1]-heights[0]) / forms[0].Degree
	const slackBits = 128 // by which that estimate may be too high
	wanted, most := (likely-slackBits+lanes.Bits-1)/lanes.Bits, min(lanes.MaxRings, 2*longest/lanes.Bits+2)
	cost := float64(s.N * s.N * s.Size(forms[0].Degree-1))
	for done := 0; done < most; {
		// Two rings share two cores more evenly than the two forms of one ring, as one form is longer.
		count, costOfSides := 1, cost
		if min(wanted, most)-done >= 2 {
			count, costOfSides = 2, 0
		}
		images := make([][]lanes.Vector, count)
		task.Each(ctx, count, 2*cost, func(j int) {
			c := newLaneCovariants(ctx, s, lanes.Get(done+j), forms[0].Degree)
			var values [2]laneValues
			task.Each(ctx, 2, costOfSides, func(i int) { values[i] = c.of(forms[i], heights[i]) })
			images[j] = c.transposed(values)
		})
		for _, entries := range images {
			if entries == nil {
				return nil
			}
			r.addRing(lanes.Get(done), entries)
			done++
		}
		if done < wanted {
			continue
		}
		if m, ok := r.matrix(); ok {
			if m, ok = r.normalised(m, maxDegree); ok {
				return proof.Matrix{R: m}
			}
			return nil
		}
	}
	return nil
}

func (r *reconstruction) addRing(ring *lanes.Ring, entries []lanes.Vector) {
	for lane := range lanes.Width {
		field, image := modular.Small(ring.Prime(lane)), make([]uint64, len(entries))
		for i := range image {
			image[i] = field.Uint(ring.Lift(&entries[i], lane))
		}
		r.images.Add(field, image)
	}
}

// laneCovariants computes on forms of one degree, by their tensors: the coefficients times α!.
type laneCovariants struct {
	ctx            context.Context
	space          *dense.Space
	ring           *lanes.Ring
	degree         int
	inverseWeights []lanes.Vector // 1/γ! for the monomials one degree lower
}

func newLaneCovariants(ctx context.Context, s *dense.Space, ring *lanes.Ring, k int) *laneCovariants {
	classes, values := s.FactorialClasses(k - 1)
	inverses, weights := make([]lanes.Vector, len(values)), make([]lanes.Vector, len(classes))
	// Each γ! divides the first, which is (k-1)!, so one inverse gives all.
	first := ring.Inv(ring.Int(values[0]))
	var multinomial big.Int
	for i, x := range values {
		inverses[i] = ring.Mul(first, ring.Int(multinomial.Quo(values[0], x)))
	}
	for i, class := range classes {
		weights[i] = inverses[class]
	}
	return &laneCovariants{ctx, s, ring, k, weights}
}

// laneValues are the matrix C, and the vector v as one row or the matrix D.
type laneValues struct{ c, other lanes.Matrix }

func (c *laneCovariants) of(f dense.Form, height int) (v laneValues) {
	s, ring, n, width := c.space, c.ring, c.space.N, c.space.Size(c.degree-1)
	den := ring.Int(f.Coefs.Den)
	if !den.IsUnit() {
		return v
	}
	room, giveBack := lanes.Borrow(s.Size(c.degree))
	defer giveBack()
	classes, factorials := s.FactorialClasses(c.degree)
	reducers, common := make([]*lanes.Reducer, len(factorials)), ring.Reducer(ring.Inv(den), height)
	for i, x := range factorials {
		reducers[i] = common.Times(ring.Int(x))
	}
	for i, class := range classes {
		reducers[class].Set(&room[i], &f.Numerators()[i])
	}

	// C is the sum over the monomials γ of ∂ᵢ∂^γ f·∂ⱼ∂^γ f/γ!, in blocks that stay in the cache.
	const block = 56
	v.c = lanes.Shape(make([]lanes.Vector, n*n), n)
	plain, weighted, from := lanes.Shape(make([]lanes.Vector, n*block), block), make([]lanes.Vector, block), make([]int32, block)
	sums, one := make([]lanes.Vector, n), lanes.Constant(1)
	for first := 0; first < width; first += block {
		task.Check(c.ctx)
		count := min(block, width-first)
		table := s.Sums(c.degree-1, 1)[first*n:]
		for i := range n {
			for m := range count {
				from[m] = table[m*n+i]
				plain[i][m] = room[from[m]]
			}
			ring.Gather(weighted, c.inverseWeights[first:], room, from[:count])
			for j := range i + 1 {
				ring.Dot(&sums[j], weighted[:count], plain[j])
			}
			ring.AddScaled(v.c[i], &one, sums[:i+1])
		}
	}
	for i := range n {
		for j := range i {
			v.c[j][i] = v.c[i][j]
		}
	}
	v.other = c.traces(room)
	return v
}

// traces takes Laplacians of a tensor until a vector or a matrix is left.
func (c *laneCovariants) traces(tensor []lanes.Vector) lanes.Matrix {
	s, k := c.space, c.degree
	ones, terms := slices.Repeat([]lanes.Vector{lanes.Constant(1)}, s.N), make([]lanes.Vector, s.N)
	for ; k > 2; k -= 2 {
		out := make([]lanes.Vector, s.Size(k-2))
		for i := range out {
			for v, once := range s.Up(i) {
				terms[v] = tensor[s.Up(int(once))[v]]
			}
			c.ring.Dot(&out[i], terms, ones)
		}
		tensor = out
	}
	if k == 1 {
		return lanes.Matrix{tensor}
	}
	entries := make([]lanes.Vector, s.N*s.N)
	for i, at := range s.Sums(1, 1) {
		entries[i] = tensor[at]
	}
	return lanes.Shape(entries, s.N)
}

// krylov returns the rows v, Cv, ..., Cⁿ⁻¹v.
func (c *laneCovariants) krylov(m lanes.Matrix, v []lanes.Vector) lanes.Matrix {
	rows := lanes.Matrix{v}
	for len(rows) < len(m) {
		rows = append(rows, c.ring.Apply(m, rows[len(rows)-1]))
	}
	return rows
}

// transposed is [system.transposed]. It also returns nil if the result is not orthogonal.
func (c *laneCovariants) transposed(values [2]laneValues) []lanes.Vector {
	f, g, n := values[0], values[1], c.space.N
	if f.c == nil || g.c == nil {
		return nil
	}
	u, w := f.other[0], g.other[0]
	if c.degree%2 == 0 {
		if u, w = c.match(f, g); u == nil {
			return nil
		}
	}
	both := c.krylov(g.c, w)
	for i, row := range c.krylov(f.c, u) {
		both[i] = slices.Concat(both[i], row)
	}
	if !c.ring.Eliminate(c.ctx, both, n) {
		return nil
	}
	entries := make([]lanes.Vector, 0, n*n)
	for _, row := range both {
		entries = append(entries, row[n:]...)
	}
	if c.degree%2 == 0 {
		if !entries[0].IsUnit() {
			return nil
		}
		c.ring.Scale(entries, new(c.ring.Inv(entries[0])), entries)
	}
	products := c.ring.Apply(lanes.Shape(entries, n), entries[:n])
	if slices.ContainsFunc(products[1:], func(x lanes.Vector) bool { return x != lanes.Vector{} }) {
		return nil
	}
	return entries
}

// match is [system.match].
func (c *laneCovariants) match(f, g laneValues) (u, w []lanes.Vector) {
	ring, n, random := c.ring, c.space.N, rand.New(rand.NewPCG(1, 1))
	for range n {
		w = append(w, lanes.Constant(random.IntN(1<<24)))
	}
	system := lanes.Shape(make([]lanes.Vector, n*(n+1)), n+1)
	for k, row := range append(c.krylov(g.c, w), ring.Apply(g.other, w)) {
		for i, x := range row {
			system[i][k] = x
		}
	}
	if !ring.Eliminate(c.ctx, system, n) {
		return nil, nil
	}
	// p(C_f) by the method of Paterson and Stockmeyer: Horner's rule in C^step, on blocks of lower powers.
	step := int(math.Sqrt(float64(n))) + 1
	powers := []lanes.Matrix{lanes.Shape(make([]lanes.Vector, n*n), n), f.c}
	for i := range n {
		powers[0][i][i] = lanes.Constant(1)
	}
	for len(powers) <= step {
		powers = append(powers, c.product(powers[len(powers)-1], f.c))
	}
	sum := lanes.Shape(make([]lanes.Vector, n*n), n)
	for k := n - 1; k >= 0; k-- {
		for i, row := range sum {
			ring.AddScaled(row, &system[k][n], powers[k%step][i])
		}
		if k%step == 0 && k > 0 {
			sum = c.product(sum, powers[step])
		}
	}
	for i, row := range sum {
		ring.AddScaled(row, new(lanes.Constant(-1)), f.other[i])
	}
	if !ring.Eliminate(c.ctx, sum, n-1) {
		return nil, nil
	}
	for _, row := range sum[:n-1] {
		u = append(u, row[n-1].Neg())
	}
	return append(u, lanes.Constant(1)), w
}

// product multiplies two symmetric matrices that commute.
func (c *laneCovariants) product(a, b lanes.Matrix) lanes.Matrix {
	out := lanes.Shape(make([]lanes.Vector, len(a)*len(a)), len(a))
	for i, row := range a {
		for j := range i + 1 {
			c.ring.Dot(&out[i][j], row, b[j])
			out[j][i] = out[i][j]
		}
	}
	return out
}
