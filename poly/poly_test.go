package poly_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func randomPoly(s sample.Source, names []string) *poly.Poly {
	var terms []poly.Term
	for range s.IntN(6) {
		t := poly.Term{Coefficient: big.NewRat(s.Int64N(7)-3, 1+s.Int64N(2)*s.Int64N(1000))}
		for range names {
			t.Exponents = append(t.Exponents, s.IntN(2)*s.IntN(4))
		}
		terms = append(terms, t)
	}
	return cases.Must(poly.New(names, terms...))
}

func TestPrintingReadsBack(t *testing.T) {
	s := sample.New(1)
	for i := range 1500 {
		names := [][]string{{"x", "y", "z"}, {"x1", "x2", "x10"}, {"x2", "y3"}, {"alpha", "beta"}, {"a", "e", "b"}, {"θ", "x1_2"}}[i%6]
		p := randomPoly(s, names)
		if back, err := poly.Parse(p.String()); err != nil || !back.Equal(p) {
			t.Fatalf("%q is read back as %v, %v", p, back, err)
		}
		if back, err := poly.Parse(p.LaTeX(), poly.WithVariables(names...)); err != nil || !back.Equal(p) {
			t.Fatalf("%q is read back as %v, %v", p.LaTeX(), back, err)
		}
	}
}

func TestArithmeticAgreesWithValues(t *testing.T) {
	s, names := sample.New(2), []string{"x", "y", "z"}
	for range 200 {
		p, q := randomPoly(s, names), randomPoly(s, names)
		point := rational.VectorFromInts(s.IntN(19)-9, s.IntN(19)-9, s.IntN(19)-9)
		at := func(p *poly.Poly, err error) *big.Rat { return cases.Must(cases.Must(p, err).Eval(point)) }
		a, b := at(p, nil), at(q, nil)
		m := cases.Must(rational.MatrixFromInts([][]int{{s.IntN(3), 2, 0}, {s.IntN(2), s.IntN(3), 0}, {0, s.IntN(3), s.IntN(2)}})) // often singular
		m = cases.Must(m.Scale(big.NewRat(2, 3)))
		for name, pair := range map[string][2]*big.Rat{
			"sum":        {at(p.Add(q)), new(big.Rat).Add(a, b)},
			"difference": {at(p.Sub(q)), new(big.Rat).Sub(a, b)},
			"product":    {at(p.Mul(q)), new(big.Rat).Mul(a, b)},
			"cube":       {at(p.Pow(3)), new(big.Rat).Mul(a, new(big.Rat).Mul(a, a))},
			"action":     {at(p.Act(t.Context(), m)), cases.Must(p.Eval(cases.Must(m.MulVec(point))))},
		} {
			if pair[0].Cmp(pair[1]) != 0 {
				t.Fatalf("the %s of %v and %v is %v at %v; want %v", name, p, q, pair[0], point, pair[1])
			}
		}
	}
}

// The dense action is shears modulo primes. Evaluation is its slow twin.
func TestDenseAction(t *testing.T) {
	s := sample.New(3)
	for n := 1; n <= 7; n++ {
		for d := 1; d <= 7; d++ {
			f := s.Dense(n, d, d/2)
			g, r := s.Turn(f, 1+100000*(d%2))
			entries := make([]int64, n)
			for i := range entries {
				entries[i] = s.Int64()
			}
			point := rational.VectorFromInts(entries...)
			if cases.Must(g.Eval(point)).Cmp(cases.Must(f.Eval(cases.Must(r.MulVec(point))))) != 0 {
				t.Fatalf("the action is wrong at n = %d, d = %d", n, d)
			}
		}
	}
}

func TestBadInput(t *testing.T) {
	x := cases.Must(poly.Parse("x"))
	for i, err := range []error{
		cases.Err(poly.New([]string{"x", "x"})),
		cases.Err(poly.New([]string{"x+y"})),
		cases.Err(poly.New([]string{"x"}, poly.Term{Exponents: []int{1}})),
		cases.Err(poly.New([]string{"x"}, poly.IntTerm(1, -1))),
		cases.Err(poly.New([]string{"x"}, poly.IntTerm(1, 1, 1))),
		cases.Err(poly.Parse("x", nil)),
		cases.Err(poly.Read(t.Context(), nil)),
		cases.Err(x.Pow(-1)),
		cases.Err(x.In("y")),
		cases.Err(x.Act(t.Context(), rational.Identity(2))),
		cases.Err(x.Eval(rational.VectorFromInts(1, 2))),
	} {
		if err == nil {
			t.Errorf("call %d gives no error", i)
		}
	}
}

// The bound on the image has an exponent beyond what a big.Float holds.
func TestActPastTheRangeOfFloats(t *testing.T) {
	m := cases.Must(rational.NewMatrix([][]*big.Rat{{new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 2_200_000))}}))
	if _, err := cases.Must(poly.Parse("x^1000")).Act(t.Context(), m); !errors.Is(err, poly.ErrLimit) {
		t.Errorf("the error is %v; want a limit", err)
	}
}
