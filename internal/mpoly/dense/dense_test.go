package dense

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// form returns a form with random integer coefficients.
func form(s *Space, random *rand.Rand, k int) Form {
	f := s.Zero(0, k)
	for i := range f.Numerators() {
		f.Numerators()[i].SetInt64(random.Int64N(2001) - 1000)
	}
	return f
}

// value evaluates a form term by term.
func value(s *Space, k int, coefs, x []big.Int) *big.Int {
	sum := new(big.Int)
	for i := range coefs {
		term := new(big.Int).Set(&coefs[i])
		for _, p := range s.Powers(nil, k, i) {
			term.Mul(term, integer.Pow(&x[p.Var], p.Exp))
		}
		sum.Add(sum, term)
	}
	return sum
}

func TestIndexInvertsPowers(t *testing.T) {
	s := NewSpace(4, 6, limit.Default())
	for k := range 7 {
		for i := range s.Size(k) {
			if got := s.Index(s.Powers(nil, k, i), k); got != i {
				t.Fatalf("monomial %d of degree %d has the index %d", i, k, got)
			}
		}
	}
}

func TestActAgreesWithSubstitution(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	for i := range 60 {
		n, k := 1+i%7, i%8
		s := NewSpace(n, max(k, 2), limit.Default())
		m, x := zmat.New(n, n), form(s, random, 1).Numerators()
		for !m.IsInvertible(ctx) {
			for j := range m.A { // zeros force exchanges of rows
				m.A[j].SetInt64(random.Int64N(2) * (random.Int64N(1<<40) - 1<<39))
			}
		}
		coefs := form(s, random, k).Numerators()
		if value(s, k, s.Act(ctx, k, coefs, m), x).Cmp(value(s, k, coefs, m.Apply(ctx, x))) != 0 {
			t.Fatalf("n = %d, k = %d: the action is wrong", n, k)
		}
	}
}

// The lesser of the two bounds is evaluated afresh, for inputs that make each the lesser.
func TestImageBitsCoverTheirFormula(t *testing.T) {
	for _, c := range [][3]int{{3, 14, 85}, {15, 3, 17}, {40, 2, 1 << 20}, {2, 62, 1<<30 - 1}} {
		n, k, entry := c[0], c[1], float64(c[2])
		s := NewSpace(n, k, limit.Default())
		fill := func(m zmat.Matrix, x int) zmat.Matrix {
			return m.Map(func(z, _ *big.Int) *big.Int { return z.SetInt64(int64(x)) })
		}
		count, factorial := float64(s.Size(k)), math.Gamma(float64(k+1))
		byRows := math.Log2(count) + float64(k)*math.Log2(float64(n)*entry)
		byColumns := math.Log2(factorial*math.Sqrt(count)) + float64(k)*math.Log2(math.Sqrt(float64(n))*entry)
		want := math.Log2(1023) + min(byRows, byColumns)
		if got := imageBits(k, fill(zmat.New(1, s.Size(k)), 1023).A, fill(zmat.New(n, n), c[2])); got < want {
			t.Errorf("n = %d, k = %d: the bound has %v bits; want %v", n, k, got, want)
		}
	}
}

func TestCalculus(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	for i := range 12 {
		n, k := 1+i%4, 2+i%5
		s := NewSpace(n, k, limit.Default())
		f, x := form(s, random, k), form(s, random, 1).Numerators()
		gradient, hessian := s.Unfold(ctx, f, 1).Powers[0], s.Unfold(ctx, f, 2).Powers[0]
		euler, trace := new(big.Int), zmat.New(1, s.Size(k-2))
		var point []*big.Int
		for v := range n {
			euler.Add(euler, integer.Mul(&x[v], value(s, k-1, gradient.Row(v), x)))
			trace.AddScaled(integer.One, zmat.Column(hessian.Row(int(s.Up(v)[v]))))
			point = append(point, &x[v])
		}
		direct := new(big.Int)
		for j, monomial := range Monomials(s, k, point, integer.One, func(a, b *big.Int) *big.Int { return integer.Mul(a, b) }) {
			direct.Add(direct, integer.Mul(monomial, &f.Numerators()[j]))
		}
		want := value(s, k, f.Numerators(), x)
		if direct.Cmp(want) != 0 || euler.Cmp(want.Mul(want, big.NewInt(int64(k)))) != 0 || !s.Laplacian(f).Coefs.Powers[0].Equal(trace) {
			t.Errorf("n = %d, k = %d: a value or a derivative is wrong", n, k)
		}
	}
}
