package residual

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestDividerKeepsItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		den := integer.Pow(big.NewInt(1+random.Int64N(1e6)), 1+random.IntN(20))
		x := integer.Mul(integer.Pow(big.NewInt(random.Int64N(1e6)-5e5), 1+random.IntN(25)))
		scale := random.IntN(100) - 20 + 400*random.IntN(2)
		var z big.Int
		slack := newDivider(den, scale, x.BitLen()).divide(&z, x, new([2]big.Int))
		exact := new(big.Rat).Mul(integer.Fraction(x, den), integer.Scaled(integer.One, scale))
		if !cases.Near(exact, new(big.Rat).SetInt(&z), big.NewRat(slack, 1)) {
			t.Fatalf("2^%d·%v/%v is %v ± %d", scale, x, den, &z, slack)
		}
	}
}

// A division is exact here, so the bound shows which way was taken.
func TestALongDenominatorTakesItsReciprocal(t *testing.T) {
	for bits, want := range map[int]int64{100: 0, 200: 2} {
		den := integer.Pow2(bits)
		if got := newDivider(den, 10, den.BitLen()).divide(new(big.Int), den, new([2]big.Int)); got != want {
			t.Errorf("the error over 2^%d is bounded by %d; want %d", bits, got, want)
		}
	}
}

// f is x² with an error of 1/8, and R doubles x. So the true f(Rx) can be 9/2·x², and g 1/4 less than 4x².
func TestFitCoversTheRoundingOfBothSides(t *testing.T) {
	square := func(c int64, radius float64) *sparse.Poly {
		term := sparse.NewTerm(numfield.Int(c), sparse.NewMonomial([]sparse.Power{{Exp: 2}}))
		return sparse.New([]string{"x"}, []sparse.Term{term}, sparse.Blur{Radius: big.NewFloat(radius), Degree: 2})
	}
	p := proof.NewPair(square(1, 0.125), square(4, 0.25), 0, proof.Group{}, limit.Default())
	if got, _ := Fit(t.Context(), p, zmat.Scalar(1, big.NewInt(2)), integer.One).Float64(); got < 0.75 || got > 0.76 {
		t.Errorf("the bound is %v; want 0.75", got)
	}
	// The error in f may be in its constant term, which a small R does not shrink.
	p = proof.NewPair(square(4, 0.125), square(1, 0.25), 0, proof.Group{}, limit.Default())
	if got, _ := Fit(t.Context(), p, zmat.Scalar(1, integer.One), big.NewInt(2)).Float64(); got < 0.375 || got > 0.38 {
		t.Errorf("the bound is %v; want 0.375", got)
	}
}

func TestAHopelessSpectrumIsNotBegun(t *testing.T) {
	budget := limit.Budget{Work: 1e10, Words: 40_000, Heap: 1e9}
	err := limit.Within(t.Context(), limit.Default(), budget, limit.Budget{}, func(ctx context.Context) {
		eigenvalues(ctx, numfield.Identity(60), 0)
	})
	cases.Refused(t, err, "terms limit")
}
