package modular

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomInt(r *rand.Rand, size int) *big.Int {
	digits := make([]byte, size/8+1)
	for i := range digits {
		digits[i] = []byte{0, 255, byte(r.Uint32())}[min(2, r.IntN(4))]
	}
	x := new(big.Int).SetBytes(digits)
	if x.Rsh(x, uint(8*len(digits)-size)); r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestPrimesArePrime(t *testing.T) {
	for p, i := uint64(ceiling-1), 0; i < 30; p -= 2 {
		isPrime := new(big.Int).SetUint64(p).ProbablyPrime(10)
		if isPrime != (Prime(i).P == p) {
			t.Fatalf("%d: prime is %v", p, isPrime)
		} else if isPrime {
			i++
		}
	}
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	lowest := uint64(floor + 1)
	for FieldOf(lowest) == nil {
		lowest += 2
	}
	for _, f := range []*Field{Prime(0), FieldOf(lowest)} {
		reduce, p := f.Reducer(), new(big.Int).SetUint64(f.P)
		check := func(what string, got uint64, want *big.Int) {
			if got >= f.P || f.Lift(got) != new(big.Int).Mod(want, p).Uint64() {
				t.Fatalf("%s modulo %d is %d; want %v", what, f.P, got, want)
			}
		}
		for range 500 {
			x, y := randomInt(r, r.IntN(3000)), randomInt(r, r.IntN(130))
			a, b := reduce.Int(x), reduce.Int(y)
			check("a residue", a, x)
			check("a residue in a list", reduce.Ints([]big.Int{*y})[0], y)
			check("a sum", f.Add(a, b), new(big.Int).Add(x, y))
			check("a difference", f.Sub(a, b), new(big.Int).Sub(x, y))
			check("a product", f.Mul(a, b), new(big.Int).Mul(x, y))
			if b != 0 {
				check("a quotient", f.Mul(f.Mul(a, b), f.Inv(b)), x)
			}
		}
		// The largest words are the worst case for a sum that is reduced late.
		top := slices.Repeat([]uint64{f.P - 1}, 1000)
		one := new(big.Int).SetUint64(f.Lift(f.P - 1))
		check("a dot product", f.Dot(top, top), one.Mul(one, one).Mul(one, big.NewInt(1000)))
	}
}

func TestCollectRecoversIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, size := range []int{0, 1, 56, 57, 58, 115, 116, 700, 2829, 2830, 2831, 9000} {
		want := make([]big.Int, 40)
		for i := range want {
			want[i].Set(randomInt(r, size))
		}
		want[0].Sub(want[0].Lsh(big.NewInt(1), uint(size)), big.NewInt(1))
		want[1].Neg(&want[0])
		got := Collect(t.Context(), size, 1e6, func(f *Field) []uint64 {
			if f == Prime(1) {
				return nil
			}
			return f.Reducer().Ints(want)
		})
		if !slices.EqualFunc(got, want, func(x, y big.Int) bool { return x.Cmp(&y) == 0 }) {
			t.Errorf("integers of %d bits are not recovered", size)
		}
	}
}

func TestCountGivesEnoughPrimes(t *testing.T) {
	product := big.NewInt(1)
	for count := 1; count < 200; count++ {
		product.Mul(product, new(big.Int).SetUint64(Prime(count-1).P))
		if Count(product.BitLen()) <= count {
			t.Fatalf("%d primes are said to exceed 2^%d", count, product.BitLen())
		}
	}
}

// The primes are just below a power of two, so these sizes leave Collect no slack.
func TestCollectRecoversTheLongestIntegers(t *testing.T) {
	for size := 50; size < 200; size++ {
		x := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), uint(size)), big.NewInt(1))
		want := []big.Int{*x, *new(big.Int).Neg(x)}
		got := Collect(t.Context(), size, 0, func(f *Field) []uint64 { return f.Reducer().Ints(want) })
		if got[0].Cmp(&want[0]) != 0 || got[1].Cmp(&want[1]) != 0 {
			t.Errorf("±(2^%d - 1) comes back as %v", size, got)
		}
	}
}

func TestLongIntegersAndSquareRoots(t *testing.T) {
	f := Prime(3)
	p := new(big.Int).SetUint64(f.P)
	for k := range int64(60) {
		x := new(big.Int).Exp(big.NewInt(-1000003), big.NewInt(7*k), nil)
		a := f.Reducer().Int(x)
		if f.Lift(a) != new(big.Int).Mod(x, p).Uint64() {
			t.Errorf("a number of %d bits is reduced wrongly", x.BitLen())
		}
		a = f.Add(a, f.One)
		root, ok := f.Sqrt(a)
		if ok != (big.Jacobi(new(big.Int).SetUint64(f.Lift(a)), p) >= 0) || ok && f.Mul(root, root) != a {
			t.Errorf("the root of %d is wrong", f.Lift(a))
		}
	}
}
