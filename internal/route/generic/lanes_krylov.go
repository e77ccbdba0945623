package generic

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/lanes"
)

// krylov returns the rows v, Cv, ..., Cⁿ⁻¹v.
func (c *laneCovariants) krylov(m lanes.Matrix, v []lanes.Vector) lanes.Matrix {
	rows := lanes.Matrix{v}
	for len(rows) < len(m) {
		rows = append(rows, c.ring.Apply(m, rows[len(rows)-1]))
	}
	return rows
}

// solveR is [system.solveR]. It also returns nil if the result is not orthogonal.
func (c *laneCovariants) solveR(f, g laneValues) []lanes.Vector {
	if f.c == nil || g.c == nil {
		return nil
	}
	n := c.space.N
	even := c.degree%2 == 0
	u, w := f.other[0], g.other[0]
	if even {
		u, w = c.match(f, g)
		if u == nil {
			return nil
		}
	}

	// R·w = u, so eliminating K_g from the rows of K_g and K_f side by side leaves Rᵀ.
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
	if even {
		if !entries[0].IsUnit() {
			return nil
		}
		inverse := c.ring.Inv(entries[0])
		c.ring.Scale(entries, &inverse, entries)
	}

	// It is enough to test the first row against the others: an unrelated pair fails that.
	rows := lanes.Shape(entries, n)
	products := c.ring.Apply(rows, rows[0])
	if slices.ContainsFunc(products[1:], func(x lanes.Vector) bool { return x != lanes.Vector{} }) {
		return nil
	}
	return entries
}

// match is [system.match].
func (c *laneCovariants) match(f, g laneValues) (u, w []lanes.Vector) {
	const reach = 1 << 24 // of the entries of w, which keeps them below the primes
	ring := c.ring
	n := c.space.N
	random := rand.New(rand.NewPCG(1, 1))
	for range n {
		w = append(w, lanes.Constant(random.IntN(reach)))
	}
	p := c.coordinates(ring.Apply(g.other, w), c.krylov(g.c, w))
	if p == nil {
		return nil, nil
	}

	// D_g·w = p(C_g)·w, so u is in the kernel of p(C_f) - D_f. Its last entry is taken to be 1.
	m := c.evaluate(p, f.c)
	minusOne := lanes.Constant(-1)
	for i, row := range m {
		ring.AddScaled(row, &minusOne, f.other[i])
	}
	if !ring.Eliminate(c.ctx, m, n-1) {
		return nil, nil
	}
	for _, row := range m[:n-1] {
		u = append(u, row[n-1].Neg())
	}
	return append(u, lanes.Constant(1)), w
}

// coordinates returns those of v in a basis, or nil if that is no basis.
func (c *laneCovariants) coordinates(v []lanes.Vector, basis lanes.Matrix) []lanes.Vector {
	n := len(v)
	columns := zeros(n, n+1)
	for k, vector := range append(basis, v) {
		for i, x := range vector {
			columns[i][k] = x
		}
	}
	if !c.ring.Eliminate(c.ctx, columns, n) {
		return nil
	}
	coordinates := make([]lanes.Vector, n)
	for k, row := range columns {
		coordinates[k] = row[n]
	}
	return coordinates
}

// evaluate returns p(M) for a symmetric M, by the method of Paterson and Stockmeyer: Horner's rule
// in M^step, on blocks of lower powers. That takes about 2√n products, and not n.
func (c *laneCovariants) evaluate(p []lanes.Vector, m lanes.Matrix) lanes.Matrix {
	n := len(m)
	step := int(math.Sqrt(float64(n))) + 1
	identity := zeros(n, n)
	for i := range n {
		identity[i][i] = lanes.Constant(1)
	}
	powers := []lanes.Matrix{identity, m}
	for len(powers) <= step {
		powers = append(powers, c.product(powers[len(powers)-1], m))
	}

	sum := zeros(n, n)
	for k := range slices.Backward(p) {
		for i, row := range sum {
			c.ring.AddScaled(row, &p[k], powers[k%step][i])
		}
		if endsBlock := k%step == 0; endsBlock && k > 0 {
			sum = c.product(sum, powers[step])
		}
	}
	return sum
}

// product multiplies two symmetric matrices that commute.
func (c *laneCovariants) product(a, b lanes.Matrix) lanes.Matrix {
	out := zeros(len(a), len(a))
	for i, row := range a {
		for j := range i + 1 {
			c.ring.Dot(&out[i][j], row, b[j])
			out[j][i] = out[i][j]
		}
	}
	return out
}
