package fpoly

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
)

var ring = Ring{F: modular.Prime(0)}

func draw(random *rand.Rand, degree int) Poly {
	p := make(Poly, degree+1)
	for i := range p {
		p[i] = 1 + random.Uint64N(ring.F.P-1)
	}
	return p
}

func TestDivisionAndInverse(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 50 {
		a, m := draw(random, i%13), draw(random, 1+i%7)
		quo, rem := ring.DivMod(a, m)
		if len(rem) >= len(m) || !slices.Equal(ring.Sub(a, ring.Mul(quo, m)), rem) {
			t.Errorf("%v is divided wrongly by %v", a, m)
		}
		if inverse, _ := ring.Inverse(rem, m); !slices.Equal(ring.Mod(ring.Mul(inverse, a), m), Poly{ring.F.One}) {
			t.Errorf("%v is inverted wrongly modulo %v", a, m)
		}
	}
}

func TestFactorsMultiplyBackAndHoldTheRoots(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 30 {
		a := ring.Monic(draw(random, 1+i%9))
		for range 1 + i%4 {
			a = ring.Mul(a, ring.Monic(draw(random, 1)))
		}
		product, roots := Poly{ring.F.One}, []uint64(nil)
		for _, factor := range ring.Split(t.Context(), a).Factors(t.Context()) {
			product = ring.Mul(product, factor)
			if len(factor) == 2 {
				roots = append(roots, ring.F.Sub(0, factor[0]))
			}
		}
		slices.Sort(roots)
		if !slices.Equal(product, a) || !slices.Equal(ring.Roots(t.Context(), a), roots) || len(roots) <= i%4 {
			t.Errorf("%v is factored wrongly", a)
		}
	}
}

func TestEchelonSolvesOverAQuotient(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for degree := 1; degree <= 4; degree++ {
		const n = 3
		q := Quotient{ring, ring.Monic(draw(random, degree))}
		var m, both modular.Matrix
		for range n {
			m = append(m, draw(random, n*degree-1))
		}
		x := draw(random, n*degree-1)
		for i, row := range m {
			both = append(both, slices.Concat(row, q.At(q.Apply(m, x), i)))
		}
		if pivots, ok := q.Echelon(t.Context(), both); !ok || len(pivots) != n {
			t.Fatalf("degree %d: the pivots are %v", degree, pivots)
		}
		for i, row := range both {
			if !slices.Equal(q.At(row, n), q.At(x, i)) {
				t.Errorf("degree %d: entry %d is wrong", degree, i)
			}
		}
	}
}

func TestInterpolateInvertsEvaluation(t *testing.T) {
	ring := Ring{F: modular.Prime(0)}
	want := Poly{ring.F.Int64(-7), 0, ring.F.Int64(3), ring.F.Int64(11), 0}
	start := ring.F.Int64(-2)
	values := make([]uint64, len(want))
	for i := range values {
		values[i] = ring.At(want, ring.F.Add(start, ring.F.Uint(uint64(i))))
	}
	if got := ring.Interpolate(start, values); !slices.Equal(got, []uint64(want)) {
		t.Errorf("the coefficients are %v; want %v", got, want)
	}
}
