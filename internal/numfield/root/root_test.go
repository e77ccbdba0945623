package root

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
)

func holds(e Interval, x *big.Rat) bool {
	lo, hi := e.Ends()
	return lo.Cmp(x) <= 0 && x.Cmp(hi) <= 0
}

func TestIntervalsHoldTheirResults(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	for range 500 {
		x, y := big.NewRat(random.Int64N(2001)-1000, 1+random.Int64N(99)), big.NewRat(1+random.Int64N(999), 1+random.Int64N(9))
		a, b := Fraction(x).Enclose(ctx, random.IntN(9)), Fraction(y).Enclose(ctx, 4+random.IntN(9))
		cube := new(big.Rat).Mul(y, new(big.Rat).Mul(y, y))
		if !holds(a.Add(b), new(big.Rat).Add(x, y)) || !holds(a.Mul(b.Neg()), new(big.Rat).Neg(new(big.Rat).Mul(x, y))) ||
			!holds(b.Inv(), new(big.Rat).Inv(y)) || !holds(Fraction(cube).Enclose(ctx, 3).Root(3), y) {
			t.Fatalf("an operation on %v and %v misses", x, y)
		}
	}
}

// The roots are fractions, so every enclosure can be tested exactly.
func TestEveryStepOfRefinementHoldsTheRoot(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	for i := range 150 {
		var want []*big.Rat
		p := zpoly.Ints(1+random.Int64N(5), 0, 1)
		for j := range int64(1 + i%5) {
			x := big.NewRat((j-2)*1000+random.Int64N(900), 3+2*int64(i))
			want, p = append(want, x), p.Mul(zpoly.Of(new(big.Int).Neg(x.Num()), x.Denom()))
		}
		roots := (&Source{Poly: p}).Isolate(ctx, nil)
		if len(roots) != len(want) {
			t.Fatalf("%d roots; want %v", len(roots), want)
		}
		for j, x := range roots {
			for prec := 1; prec < 600; prec += 1 + prec/3 {
				if e := x.Enclose(ctx, prec); !holds(e, want[j]) || !holds(x.isolated.best, want[j]) || e.Width() > 1-prec {
					t.Fatalf("at %d bits the enclosure of %v is %v", prec, want[j], e)
				}
			}
		}
	}
}

func TestApproximateKeepsItsTolerance(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		p := zpoly.Ints(slices.Repeat([]int64{1 + random.Int64N(999)}, 2+i%12)...)
		const prec = 40
		x, tolerance := big.NewInt(random.Int64N(1<<(prec+i%2*6))), random.IntN(20)-25
		if i%4 == 0 {
			x.SetInt64(1<<prec - 1 - random.Int64N(1<<30))
		}
		v, s := approximate(p, x, prec, tolerance)
		off := new(big.Rat).Sub(integer.Scaled(v, -s), integer.Scaled(p.Value(x, integer.Pow2(prec)), -prec*p.Degree()))
		if off.Abs(off).Cmp(integer.Scaled(integer.One, tolerance)) > 0 {
			t.Fatalf("degree %d: off by %s; want 2^%d", p.Degree(), off.FloatString(12), tolerance)
		}
	}
}

// Around 0, t² - 1/64 turns. An interval that reaches there is not monotone, however steep its middle.
func TestSlopeSeesATurningPoint(t *testing.T) {
	for hi := int64(2); hi < 200; hi++ {
		if _, monotone := slopeOn(zpoly.Ints(-1, 0, 64), Interval{big.NewInt(-1), big.NewInt(hi), 4}); monotone {
			t.Fatalf("monotone up to %d/16", hi)
		}
	}
}

func TestArithmeticAndComparison(t *testing.T) {
	ctx := t.Context()
	sqrt := func(n int64) Number { return Fraction(big.NewRat(n, 1)).Root(ctx, 2) }
	sum := sqrt(2).Add(ctx, sqrt(3))
	nested := sqrt(24).Add(ctx, Fraction(big.NewRat(5, 1))).Root(ctx, 2)
	if sum.Cmp(ctx, nested) != 0 || sum.Mul(ctx, sqrt(3).Add(ctx, sqrt(2).Neg())).CmpRat(big.NewRat(1, 1)) != 0 || sum.Cmp(ctx, sqrt(10)) >= 0 {
		t.Errorf("√2 + √3 is %s", sum.Floors(ctx).Decimal(20))
	}
}

func TestCosineAndSeries(t *testing.T) {
	for prec := 0; prec < 300; prec += 7 {
		if e := Cosine(big.NewRat(1, 6), prec); !holds(e, big.NewRat(1, 2)) || e.Width() > -prec {
			t.Fatalf("cos 60° is in %v", e)
		}
		// The series of 1/2, 1/4, ... sums to 2, and its tail is as large as its last term.
		one := integer.Pow2(prec + 8)
		if e := Series(Interval{one, one, prec + 8}, func(int64) int64 { return 2 }); !holds(e, big.NewRat(2, 1)) {
			t.Fatalf("the geometric series is in %v", e)
		}
	}
}

func TestFunctionsEncloseTheirValues(t *testing.T) {
	for name, f := range map[string]struct {
		enclose func(Interval) Interval
		float   func(float64) float64
	}{"cos": {Cos, math.Cos}, "exp": {Exp, math.Exp}, "log": {Log, math.Log}, "atan": {Atan, math.Atan}} {
		for _, x := range []float64{1.0 / 1024, 0.375, 1.5, 7, 40.25} {
			at := func(prec int) (lo, hi *big.Rat) {
				return f.enclose(Fraction(new(big.Rat).SetFloat64(x)).Enclose(t.Context(), prec)).Ends()
			}
			fine, _ := at(600)
			if value, _ := fine.Float64(); math.Abs(value/f.float(x)-1) > 1e-14 {
				t.Errorf("%s(%v) is %v", name, x, value)
			}
			for prec := 40; prec < 140; prec++ {
				if lo, hi := at(prec); lo.Cmp(fine) > 0 || hi.Cmp(fine) < 0 {
					t.Errorf("%s(%v) at %d bits misses its value", name, x, prec)
				}
			}
		}
	}
}

func TestAProductOfIntervalsHasTheLeastAndTheGreatestProduct(t *testing.T) {
	var all [][2]int64
	for lo := int64(-3); lo <= 3; lo++ {
		for hi := lo; hi <= 3; hi++ {
			all = append(all, [2]int64{lo, hi})
		}
	}
	of := func(ends [2]int64) Interval { return Interval{Lo: big.NewInt(ends[0]), Hi: big.NewInt(ends[1])} }
	for _, a := range all {
		for _, b := range all {
			products := []int64{a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]}
			if got := of(a).Mul(of(b)); got.Lo.Int64() != slices.Min(products) || got.Hi.Int64() != slices.Max(products) {
				t.Errorf("%v times %v is from %v to %v", a, b, got.Lo, got.Hi)
			}
		}
	}
}
