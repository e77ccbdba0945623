package integer

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func draw(random *rand.Rand, bits int) *big.Int {
	x := new(big.Int)
	for range bits/64 + 1 {
		x.Lsh(x, 64).Or(x, new(big.Int).SetUint64(random.Uint64()))
	}
	return x.Rsh(x, uint(64-bits%64))
}

func TestRoundingsAgainstFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		a, b, k := draw(random, random.IntN(90)), new(big.Int).Add(draw(random, random.IntN(40)), One), random.IntN(80)-40
		a.Sub(a, draw(random, 30))
		power, _ := new(big.Rat).SetString(fmt.Sprintf("0x1p%d", k))
		x := new(big.Rat).Mul(new(big.Rat).SetFrac(a, b), power)
		floor, ceil := new(big.Rat).SetInt(Floor(a, b, k)), new(big.Rat).SetInt(Ceil(a, b, k))
		if width := new(big.Rat).Sub(ceil, floor); floor.Cmp(x) > 0 || ceil.Cmp(x) < 0 || width.Cmp(big.NewRat(1, 1)) > 0 || x.IsInt() && width.Sign() != 0 {
			t.Errorf("%v is between %v and %v", x, floor, ceil)
		}
		if got, want := Scaled(a, k), power.Mul(power, new(big.Rat).SetInt(a)); got.String() != want.String() {
			t.Errorf("Scaled gives %v; want %v", got, want)
		}
	}
}

func TestRootIsTheFloor(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 200 {
		k, x := 2+i%5, draw(random, random.IntN(6000))
		if i%3 == 0 {
			x = Pow(draw(random, random.IntN(1200)), k)
		}
		z, exact := Root(x, k)
		if Pow(z, k).Cmp(x) > 0 || Pow(new(big.Int).Add(z, One), k).Cmp(x) <= 0 || exact != (Pow(z, k).Cmp(x) == 0) {
			t.Fatalf("root %d of %v is %v, %v", k, x, z, exact)
		}
	}
}

func TestDigitsAndDecimals(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, bits := range []int{0, 60, 64, 200, 30000} {
		if x := draw(random, bits); Digits(x.String()).Cmp(x) != 0 {
			t.Errorf("a number of %d bits is misread", bits)
		}
	}
	for want, c := range map[string][3]int64{"0.12": {1, 8, 2}, "-0.38": {-3, 8, 2}, "0.0": {-1, 100, 1}, "2": {5, 2, 0}} {
		if got := Decimal(big.NewInt(c[0]), big.NewInt(c[1]), int(c[2])); got != want {
			t.Errorf("%v gives %s; want %s", c, got, want)
		}
	}
}

func TestFactorsMultiplyBack(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 50 {
		x := Mul(new(big.Int).Add(draw(random, 50), One), Pow(new(big.Int).Add(draw(random, 20), One), 2))
		product := big.NewInt(1)
		for _, p := range Factor(x, 1000) {
			product.Mul(product, Pow(p.Base, p.Exp))
		}
		if s, k := SplitSquare(x); product.Cmp(x) != 0 || Mul(s, s, k).Cmp(x) != 0 {
			t.Errorf("%v does not multiply back", x)
		}
	}
}

func TestFractionsAreRecovered(t *testing.T) {
	num, den, m := big.NewInt(-123456789), big.NewInt(987654323), Pow(big.NewInt(101), 20)
	residue := new(big.Int).Mod(Mul(num, new(big.Int).ModInverse(den, m)), m)
	if a, b, ok := FromResidues(t.Context(), []big.Int{*residue}, m); !ok || a[0].Cmp(num) != 0 || b.Cmp(den) != 0 {
		t.Errorf("from a residue: %v/%v", a, b)
	}
	if a, b, ok := FromFixed(t.Context(), []big.Int{*Floor(num, den, 128)}, 128, 4); !ok || a[0].Cmp(num) != 0 || b.Cmp(den) != 0 {
		t.Errorf("from digits: %v/%v", a, b)
	}
	if _, _, ok := FromFixed(t.Context(), []big.Int{*Pi(200)}, 200, 4); ok {
		t.Error("π is taken for a fraction")
	}
}

func TestUpperBoundsSurviveTheRangeOfFloats(t *testing.T) {
	tiny := UpAbs(One, -1<<22)
	if UpPow(tiny, 1000).Sign() <= 0 || !UpPow(UpAbs(One, 1<<22), 1000).IsInf() || UpMul(Up(), Up().SetInf(false)).Sign() != 0 {
		t.Error("a power underflows to zero, or overflows to something finite")
	}
	if got := UpLog2(big.NewFloat(3)); got < math.Log2(3) || got > 1.586 {
		t.Errorf("the logarithm of 3 is at most %v", got)
	}
	if got := Decimal(Pi(200), Pow2(200), 50); got != "3.14159265358979323846264338327950288419716939937511" {
		t.Errorf("π is %s", got)
	}
}
