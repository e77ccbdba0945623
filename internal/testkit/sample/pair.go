// Package sample makes seeded polynomials and pairs for examples, tests and benchmarks.
package sample

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// A Source makes the same samples for the same seed. Its methods panic on sizes
// past the default limits, which [Check] tells beforehand.
type Source struct{ *rand.Rand }

// New returns the source of a seed.
func New(seed uint64) Source { return Source{rand.New(rand.NewPCG(seed, 0))} }

// Check returns an error unless there are samples of degree d in n variables.
func Check(n, d int) error {
	if n < 1 || d < 1 {
		return fmt.Errorf("n and d must be positive, not %d and %d", n, d)
	}
	return limit.Default().Dense(n, d)
}

// Must returns x, for an operation that cannot fail on valid samples.
func Must[T *poly.Poly | *rational.Matrix](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// Names returns x1, ..., xn.
func Names(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = "x" + strconv.Itoa(i+1)
	}
	return names
}

// Monomials returns the exponents of the monomials of degree d in n variables.
func Monomials(n, d int) (all [][]int) {
	exponents := make([]int, n)
	var fill func(v, rest int)
	fill = func(v, rest int) {
		if v == n-1 || rest == 0 {
			exponents[v] = rest
			all = append(all, slices.Clone(exponents))
		} else {
			for e := rest; e >= 0; e-- {
				exponents[v] = e
				fill(v+1, rest-e)
			}
		}
		exponents[v] = 0
	}
	fill(0, d)
	return all
}

// Dense returns a polynomial with every monomial of the given degrees, and
// coefficients from ±1 to ±100.
func (s Source) Dense(n int, degrees ...int) *poly.Poly {
	var terms []poly.Term
	for _, d := range degrees {
		for _, exponents := range Monomials(n, d) {
			terms = append(terms, poly.Term{Coefficient: big.NewRat((1+s.Int64N(100))*(1-2*s.Int64N(2)), 1), Exponents: exponents})
		}
	}
	return Must(poly.New(Names(n), terms...))
}

// Orthogonal returns (S - I)⁻¹(S + I)·diag(σ) for random signs σ and an
// antisymmetric S with entries from -size to size.
func (s Source) Orthogonal(n, size int) *rational.Matrix {
	skew, signs := make([][]int, n), make([][]int, n)
	for i := range n {
		skew[i], signs[i] = make([]int, n), make([]int, n)
		signs[i][i] = 1 - 2*s.IntN(2)
		for j := range i {
			skew[i][j] = s.IntN(2*size+1) - size
			skew[j][i] = -skew[i][j]
		}
	}
	cayley := Must(rational.Cayley(context.Background(), Must(rational.MatrixFromInts(skew))))
	return Must(cayley.Mul(Must(rational.MatrixFromInts(signs))))
}

// Turn returns f(Rx) and R, for a random orthogonal R.
func (s Source) Turn(f *poly.Poly, size int) (*poly.Poly, *rational.Matrix) {
	r := s.Orthogonal(len(f.Variables()), size)
	return Must(f.Act(context.Background(), r)), r
}

// A Pair has F(Rx) = G(x).
type Pair struct {
	F, G *poly.Poly
	R    *rational.Matrix
}

// Benchmark returns a pair of the paper's benchmark: a dense form and its image
// under a Cayley rotation with entries up to 10.
func Benchmark(n, d int, seed uint64) Pair {
	s := New(seed<<32 | uint64(n)<<16 | uint64(d))
	f := s.Dense(n, d)
	g, r := s.Turn(f, 10)
	return Pair{f, g, r}
}

// Running returns the paper's running example.
func Running() (f, g *poly.Poly) {
	return Must(poly.Parse("-27*x1^3 + 27*x2^2*x3 - 9*x3")),
		Must(poly.Parse("-12*x1^3 + 12*x1^2*x2 - 12*x1^2*x3 + 6*x1*x2^2 + 36*x1*x2*x3 - 33*x1*x3^2 + 9*x2^3 - 6*x2^2*x3 + 6*x2*x3^2 - 6*x3^3 + 3*x1 - 6*x2 - 6*x3"))
}
