package generic

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/task"
)

// laneCovariants computes on forms of one degree, by their tensors: the coefficients times α!.
type laneCovariants struct {
	ctx            context.Context
	space          *dense.Space
	ring           *lanes.Ring
	degree         int
	inverseWeights []lanes.Vector // 1/γ! for the monomials one degree lower
}

func newLaneCovariants(ctx context.Context, s *dense.Space, ring *lanes.Ring, k int) *laneCovariants {
	classes, factorials := s.FactorialClasses(k - 1)
	// Each γ! divides the first, which is (k-1)!, so one inverse gives all.
	first := ring.Inv(ring.Int(factorials[0]))
	inverses := make([]lanes.Vector, len(factorials))
	var multinomial big.Int
	for i, factorial := range factorials {
		multinomial.Quo(factorials[0], factorial)
		inverses[i] = ring.Mul(first, ring.Int(&multinomial))
	}
	weights := make([]lanes.Vector, len(classes))
	for i, class := range classes {
		weights[i] = inverses[class]
	}
	return &laneCovariants{ctx: ctx, space: s, ring: ring, degree: k, inverseWeights: weights}
}

// zeros returns a new matrix.
func zeros(rows, cols int) lanes.Matrix { return lanes.Shape(make([]lanes.Vector, rows*cols), cols) }

// laneValues are the matrix C, and the vector v as one row or the matrix D.
type laneValues struct{ c, other lanes.Matrix }

// of returns the covariants of a form whose numerators have at most height bits. They are nil if
// a prime divides its denominator.
func (c *laneCovariants) of(f dense.Form, height int) laneValues {
	ring := c.ring
	den := ring.Int(f.Coefs.Den)
	if !den.IsUnit() {
		return laneValues{}
	}
	// One reducer for each value of α! takes a numerator straight to its entry of the tensor.
	classes, factorials := c.space.FactorialClasses(c.degree)
	overDen := ring.Reducer(ring.Inv(den), height)
	reducers := make([]*lanes.Reducer, len(factorials))
	for i, factorial := range factorials {
		reducers[i] = overDen.Times(ring.Int(factorial))
	}
	tensor, giveBack := lanes.Borrow(c.space.Size(c.degree))
	defer giveBack()
	for i, class := range classes {
		reducers[class].Set(&tensor[i], &f.Numerators()[i])
	}
	return laneValues{c: c.contraction(tensor), other: c.traces(tensor)}
}

// contraction returns C, the sum over the monomials γ of ∂ᵢ∂^γ f·∂ⱼ∂^γ f/γ!.
func (c *laneCovariants) contraction(tensor []lanes.Vector) lanes.Matrix {
	const block = 56 // monomials, which are summed together and stay in the cache
	ring := c.ring
	n := c.space.N
	monomials := c.space.Size(c.degree - 1)
	raised := c.space.Sums(c.degree-1, 1) // entry γ·n + i is the index of x^γ·xᵢ
	one := lanes.Constant(1)

	total := zeros(n, n)
	plain := zeros(n, block)                // row i holds the block's entries of ∂ᵢf
	weighted := make([]lanes.Vector, block) // one such row, over γ!
	from := make([]int32, block)            // where that row's entries are in the tensor
	sums := make([]lanes.Vector, n)
	for first := 0; first < monomials; first += block {
		task.Check(c.ctx)
		count := min(block, monomials-first)
		table := raised[first*n:]
		for i := range n {
			for m := range count {
				from[m] = table[m*n+i]
				plain[i][m] = tensor[from[m]]
			}
			ring.Gather(weighted, c.inverseWeights[first:], tensor, from[:count])
			for j := range i + 1 {
				ring.Dot(&sums[j], weighted[:count], plain[j])
			}
			ring.AddScaled(total[i], &one, sums[:i+1])
		}
	}

	// That was the lower triangle, and C is symmetric.
	for i := range n {
		for j := range i {
			total[j][i] = total[i][j]
		}
	}
	return total
}

// traces takes Laplacians of a tensor until a vector or a matrix is left.
func (c *laneCovariants) traces(tensor []lanes.Vector) lanes.Matrix {
	s := c.space
	ones := slices.Repeat([]lanes.Vector{lanes.Constant(1)}, s.N)
	terms := make([]lanes.Vector, s.N)
	for k := c.degree; k > 2; k -= 2 {
		out := make([]lanes.Vector, s.Size(k-2))
		for i := range out {
			for v, once := range s.Up(i) {
				twice := s.Up(int(once))[v] // monomial i times x_v²
				terms[v] = tensor[twice]
			}
			c.ring.Dot(&out[i], terms, ones)
		}
		tensor = out
	}
	if c.degree%2 == 1 {
		return lanes.Matrix{tensor}
	}
	entries := make([]lanes.Vector, s.N*s.N)
	for i, at := range s.Sums(1, 1) {
		entries[i] = tensor[at]
	}
	return lanes.Shape(entries, s.N)
}
