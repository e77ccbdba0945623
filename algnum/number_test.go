package algnum_test

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

func number(text string) algnum.Number { return cases.Must(algnum.Parse(text)) }

func TestRootsAgreeWithPARI(t *testing.T) {
	for _, c := range cases.Load[cases.Roots](t, "testdata/roots.jsonl") {
		t.Run(c.Name, func(t *testing.T) {
			var coefficients []*big.Rat
			for _, text := range c.Ascending {
				coefficients = append(coefficients, cases.Rat(text))
			}
			p := cases.Must(algnum.NewPoly(coefficients...))
			roots := cases.Must(p.Isolate(t.Context()))
			if count := cases.Must(p.CountRoots(t.Context(), nil, nil)); len(roots) != len(c.Roots) || count != len(roots) {
				t.Fatalf("%d roots, and %d by Sturm; want %d", len(roots), count, len(c.Roots))
			}
			for i, want := range c.Roots {
				got, value := roots[i], cases.Rat(want.Value)
				distance := new(big.Rat).Mul(new(big.Rat).Abs(value), cases.Rat("1e-78"))
				if !cases.Near(cases.Exactly(got.Value.Float(300)), value, distance) || got.Multiplicity != want.Multiplicity || got.Value.Degree() != want.Degree {
					t.Errorf("root %d is %v, %d times, of degree %d; want %+v", i, got.Value.Float(300), got.Multiplicity, got.Value.Degree(), want)
				}
			}
		})
	}
}

func TestHardIdentities(t *testing.T) {
	for _, text := range []string{
		"17 + 12*sqrt(2) - (3 + 2*sqrt(2))*sqrt(17 + 12*sqrt(2))",
		"sqrt(32771^2*32779) - 32771*sqrt(32779)",
		"sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6))",
	} {
		if x := number(text); x.Sign() != 0 || x.String() != "0" {
			t.Errorf("%s = %v", text, x)
		}
	}
	if got := number("1 + 1/((1 - sqrt(2))*sqrt(1 + sqrt(2)))").MinPoly(); !got.Equal(algnum.PolyFromInts(-2, 0, 4, -4, 1)) {
		t.Errorf("the minimal polynomial is %v", got)
	}
	if got := algnum.PolyFromInts(0, -1, 0, 1).Eval(number("-1/sqrt(3)")); !got.Equal(number("2/(3*sqrt(3))")) {
		t.Errorf("x^3 - x is %v", got)
	}
}

func randomNumber(s sample.Source) algnum.Number {
	for {
		coefficients := make([]int, 2+s.IntN(3))
		for i := range coefficients {
			coefficients[i] = s.IntN(13) - 6
		}
		if roots, _ := algnum.PolyFromInts(coefficients...).Isolate(context.Background()); len(roots) > 0 {
			return roots[s.IntN(len(roots))].Value
		}
	}
}

func TestFieldLaws(t *testing.T) {
	s := sample.New(1)
	add := func(x, y algnum.Number) algnum.Number { return cases.Must(x.Add(y)) }
	mul := func(x, y algnum.Number) algnum.Number { return cases.Must(x.Mul(y)) }
	for range 30 {
		x, y, z := randomNumber(s), randomNumber(s), randomNumber(s)
		for law, holds := range map[string]bool{
			"commutative":  add(x, y).Equal(add(y, x)) && mul(x, y).Equal(mul(y, x)),
			"associative":  add(add(x, y), z).Equal(add(x, add(y, z))) && mul(mul(x, y), z).Equal(mul(x, mul(y, z))),
			"distributive": mul(x, add(y, z)).Equal(add(mul(x, y), mul(x, z))),
			"difference":   cases.Must(add(x, y).Sub(y)).Equal(x),
			"quotient":     y.Sign() == 0 || cases.Must(mul(x, y).Quo(y)).Equal(x),
			"square root":  cases.Must(mul(x, x).Sqrt()).Equal(x.Abs()),
			"cube root":    cases.Must(cases.Must(x.Root(3)).Pow(3)).Equal(x),
			"minimal":      x.MinPoly().Eval(x).Sign() == 0,
		} {
			if !holds {
				t.Errorf("%s fails for %v, %v, %v", law, x, y, z)
			}
		}
	}
}

func TestOrderEnclosuresAndText(t *testing.T) {
	s := sample.New(2)
	for range 100 {
		x, y := cases.Must(randomNumber(s).Add(randomNumber(s))), randomNumber(s)
		if want := cases.Rat(x.Decimal(80)).Cmp(cases.Rat(y.Decimal(80))); x.Cmp(y) != want {
			t.Errorf("%v against %v is %d; the decimals say %d", x, y, x.Cmp(y), want)
		}
		prec := uint(1 + s.IntN(200))
		lo, hi := x.Interval(prec)
		if fine := cases.Exactly(x.Float(4*prec + 16)); lo.Cmp(fine) > 0 || hi.Cmp(fine) < 0 {
			t.Errorf("%v is outside [%v, %v]", x, lo, hi)
		}
		if !cases.Near(cases.Rat(x.Decimal(7)), cases.Exactly(x.Float(200)), cases.Rat("0.50000001e-7")) {
			t.Errorf("%v is rounded to %s", x, x.Decimal(7))
		}
		if floor, _ := new(big.Rat).SetInt(x.Floor()).Float64(); floor != math.Floor(x.Float64()) {
			t.Errorf("the floor of %v is %v", x, floor)
		}
		var back algnum.Number
		if err := json.Unmarshal(cases.Must(json.Marshal(x)), &back); err != nil || !back.Equal(x) || !number(x.String()).Equal(x) {
			t.Errorf("%v reads back as %v, %v", x, back, err)
		}
	}
}

func TestSimplestForm(t *testing.T) {
	for text, want := range map[string]string{
		"4/6": "2/3", "47628 + sqrt(243^2*16273)": "47628 + 243*sqrt(16273)", "sqrt(8)/4": "1/2*sqrt(2)",
		"sqrt(3 + 2*sqrt(2))": "1 + sqrt(2)", "sqrt(2 + sqrt(2))": "sqrt(2 + sqrt(2))",
	} {
		if got := number(text).String(); got != want {
			t.Errorf("%s prints as %s; want %s", text, got, want)
		}
	}
}

func TestFactorKnownProducts(t *testing.T) {
	s := sample.New(3)
	for range 25 {
		product, want := algnum.PolyFromInts(1), map[string]int{}
		for range 1 + s.IntN(5) {
			// Irreducible by Eisenstein's criterion at 2.
			coefficients := make([]int, 2+s.IntN(8))
			for i := range coefficients {
				coefficients[i] = 2 * (s.IntN(2001) - 1000)
			}
			coefficients[0], coefficients[len(coefficients)-1] = 4*s.IntN(100)+2, 1
			factor := algnum.PolyFromInts(coefficients...)
			for range 1 + s.IntN(2) {
				product = product.Mul(factor)
				want[factor.String()]++
			}
		}
		_, factors, err := product.Factor(t.Context())
		got := map[string]int{}
		for _, f := range factors {
			got[f.Poly.String()] = f.Multiplicity
		}
		if err != nil || !maps.Equal(got, want) {
			t.Errorf("the factors are %v, %v; want %v", got, err, want)
		}
	}
}

// This polynomial splits into factors of degree at most 2 modulo every prime.
func TestSwinnertonDyer(t *testing.T) {
	x := number("sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(13)")
	other := number("sqrt(2) + sqrt(3) + sqrt(5) + sqrt(17)").MinPoly()
	_, factors, err := x.MinPoly().Mul(other).Factor(t.Context())
	if err != nil || len(factors) != 2 || factors[0].Poly.Degree() != 16 || factors[1].Poly.Degree() != 64 {
		t.Errorf("%d factors, %v", len(factors), err)
	}
}

func TestNumberField(t *testing.T) {
	s, field := sample.New(4), algnum.NewField(cases.Must(algnum.FromInt(2).Root(3)))
	random := func() algnum.Element {
		return cases.Must(field.Element(big.NewRat(s.Int64N(9)-4, 3), big.NewRat(1+s.Int64N(9), 2), big.NewRat(s.Int64N(9), 1)))
	}
	for range 20 {
		a, b := random(), random()
		if !cases.Must(a.Mul(b)).Number().Equal(cases.Must(a.Number().Mul(b.Number()))) || !cases.Must(cases.Must(a.Quo(b)).Mul(b)).Equal(a) || a.Sign() != a.Number().Sign() {
			t.Errorf("arithmetic fails on %v and %v", a, b)
		}
	}
	if _, err := random().Add(algnum.NewField(number("sqrt(2)")).Generator()); err == nil {
		t.Error("elements of two fields were added")
	}
}

func TestErrors(t *testing.T) {
	two := algnum.FromInt(2)
	for want, err := range map[error]error{
		algnum.ErrDivisionByZero: cases.Err(two.Quo(algnum.Number{})),
		algnum.ErrNotReal:        cases.Err(two.Neg().Sqrt()),
		algnum.ErrTooLarge:       cases.Err(two.Root(algnum.MaxDegree + 1)),
	} {
		if !errors.Is(err, want) {
			t.Errorf("the error is %v; want %v", err, want)
		}
	}
	for _, text := range []string{"", "sqrt(", "1/0", "x", "2^99999999999", strings.Repeat("(", 1e6)} {
		if x, err := algnum.Parse(text); err == nil {
			t.Errorf("%.20q is read as %v", text, x)
		}
	}
}
