package spot

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func (a interval) holds(x *big.Rat) bool {
	return cases.Exactly(a.lo).Cmp(x) <= 0 && x.Cmp(cases.Exactly(a.hi)) <= 0
}

// At 8 bits nearly every result is rounded, so an end that is rounded inwards shows.
func TestOperationsHoldTheirResultsAtEveryEnd(t *testing.T) {
	e, random := &enclosures{ctx: t.Context(), prec: 8}, rand.New(rand.NewPCG(1, 1))
	draw := func() interval {
		lo := float64(random.IntN(4001)-2000) / 16
		return interval{big.NewFloat(lo), big.NewFloat(lo + float64(random.IntN(1000))/16)}
	}
	for range 2000 {
		a, b := draw(), draw()
		e.isTooCoarse = false
		inverse, _ := e.invert(a)
		if e.isTooCoarse != a.holds(new(big.Rat)) {
			t.Fatalf("%v is misjudged as a divisor", a)
		}
		root, _ := e.radical(interval{a.least(), a.most()}, 3)
		cubed := e.mul(root, e.mul(root, root))
		for _, x := range []*big.Rat{cases.Exactly(a.lo), cases.Exactly(a.hi)} {
			if !e.isTooCoarse && !inverse.holds(new(big.Rat).Inv(x)) || !cubed.holds(new(big.Rat).Abs(x)) {
				t.Fatalf("%v has the inverse %v and the cube root %v", a, inverse, root)
			}
			for _, y := range []*big.Rat{cases.Exactly(b.lo), cases.Exactly(b.hi)} {
				if !e.add(a, b).holds(new(big.Rat).Add(x, y)) || !e.mul(a, b).holds(new(big.Rat).Mul(x, y)) {
					t.Fatalf("%v and %v have the sum %v and the product %v", a, b, e.add(a, b), e.mul(a, b))
				}
			}
		}
	}
}

// The values are PARI/GP's.
func TestTextsAreEnclosedClosely(t *testing.T) {
	for text, digits := range map[string]string{
		"1 - 2 - 3 + 4":                   "0",
		"12/2/3*5":                        "10",
		"-2^2 + - -+3 * -1":               "-7",
		"2^-2 + 0^0 + 3^(1 + 2*2)":        "244.25",
		"(-3)*(-1.25) + 2^(-(1 - 1))":     "4.75",
		"8^(2/3) + 4^-(1/2)":              "4.5",
		"sqrt(2) + sqrt(3)*2^(1/3)":       "3.596460834316537855921833952589315841221419",
		"sqrt(1/10^101)*10^50":            "0.316227766016837933199889354443271853371956",
		"cos(2*pi/7) + 2*sin(π/5)":        "1.799060306443679788862416793282385347827580",
		"cos(1000001*%pi/3) + Pi - 2*PI":  "-2.641592653589793238462643383279502884197169",
		"root(x^3 - 3*x + 1, 2)":          "0.347296355333860697703433253538629592000751",
		"root( (x - 1)^2*(x^2/2 - 1), 3)": "1.414213562373095048801688724209698078569672",
		"root(x^3 + x^2 - x^3 - 2, 1)":    "-1.414213562373095048801688724209698078569672",
	} {
		e := &enclosures{ctx: t.Context(), prec: 200, roots: knownRoots{}}
		got, err := read[interval](t.Context(), e, text)
		if err != nil {
			t.Fatal(text, err)
		}
		want, margin := cases.Rat(digits), cases.Rat("1e-39")
		if !cases.Near(cases.Exactly(got.lo), want, margin) || !cases.Near(cases.Exactly(got.hi), want, margin) {
			t.Errorf("%s is between %.40f and %.40f", text, got.lo, got.hi)
		}
	}
}

func TestAnAngleThatIsTooCoarseHasAnyCosine(t *testing.T) {
	e := &enclosures{ctx: t.Context(), prec: 64}
	got := cases.Must(read[interval](t.Context(), e, "cos(10^3000*pi)"))
	if got.lo.Cmp(whole(-1).lo) != 0 || got.hi.Cmp(whole(1).hi) != 0 {
		t.Errorf("the cosine is %v", got)
	}
}

func TestAProductOutOfRangeEndsTheTrial(t *testing.T) {
	power := func(exponent int) *big.Float { return new(big.Float).SetMantExp(big.NewFloat(1), exponent) }
	const far = maxExponent/2 + 2
	for i, c := range []struct {
		a         interval
		isInRange bool
	}{
		{interval{power(4 - far), power(far - 4)}, true},
		{interval{power(0), power(far)}, false},
		{interval{power(-far), power(0)}, false},
		{interval{negated(power(far)), power(0)}, false},
	} {
		e := &enclosures{ctx: t.Context(), prec: 64}
		if e.mul(c.a, c.a); e.isTooCoarse == c.isInRange {
			t.Errorf("the square of interval %d is misjudged", i)
		}
	}
}
