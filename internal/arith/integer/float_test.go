package integer

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestLdexpIsThatOfMath(t *testing.T) {
	for _, x := range []float64{0, 1, -0.75, 1 - 0x1p-53, math.MaxFloat64, math.SmallestNonzeroFloat64} {
		for k := -2200; k <= 2200; k++ {
			if got, want := Ldexp(x, k), math.Ldexp(x, k); got != want {
				t.Fatalf("%v·2^%d is %v; want %v", x, k, got, want)
			}
		}
	}
}

func TestFromFloatRoundsAsRoundDoes(t *testing.T) {
	for _, x := range []float64{0, 1, -1, 0.5, -0.5, 1.5, -2.5, math.Pi, -math.E, 1 - 0x1p-53, -1e-300, 1e300} {
		const exact = 1074 // every float64 is an integer over 2 to this power
		whole, _ := new(big.Float).SetMantExp(big.NewFloat(x), exact).Int(nil)
		for k := -80; k <= 80; k++ {
			if got, want := FromFloat(new(big.Int), x, k), Round(new(big.Int), whole, k-exact); got.Cmp(want) != 0 {
				t.Fatalf("%v·2^%d is %v; want %v", x, k, got, want)
			}
		}
	}
}

func TestASplitQuotientHasFewRoundings(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	number := func() *big.Int { return Pow(big.NewInt(1+random.Int64N(1e6)), 1+random.IntN(200)) }
	for i := range 500 {
		a, b := number(), number()
		if i%2 == 1 {
			a.Neg(a)
		}
		fraction, exponent := SplitQuotient(a, b)
		exact := new(big.Float).SetPrec(200).Quo(Dyadic(a, -exponent), Dyadic(b, 0))
		want, _ := exact.Float64()
		const roundings = 11 + 1 // of the quotient, and of want
		if size := math.Abs(fraction); size < 0.5 || size >= 1 || math.Abs(fraction/want-1) > roundings*0x1p-53 {
			t.Fatalf("%v/%v is %v·2^%d; want the fraction %v", a, b, fraction, exponent, want)
		}
	}
}
