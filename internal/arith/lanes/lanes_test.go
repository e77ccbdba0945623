package lanes

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// draw returns residues, half of them of the greatest size, where a sum is likeliest to lose a bit.
func draw(random *rand.Rand, count int, sameSign bool) []Vector {
	out := make([]Vector, count)
	for i := range out {
		for lane := range out[i] {
			out[i][lane] = float64(random.IntN(1<<25+1) - 1<<24)
			if sameSign || random.IntN(2) == 0 {
				out[i][lane] = float64(1<<24 - random.IntN(2))
			}
		}
	}
	return out
}

// check compares a result with the sum of the products of a and b in integers.
func check(t *testing.T, name string, r *Ring, got Vector, a, b []Vector) {
	t.Helper()
	for lane, x := range got {
		p, want := int64(r.Prime(lane)), int64(0)
		for i := range a {
			want = (want + int64(a[i][lane])*int64(b[i][lane])) % p
		}
		if math.Abs(x) > 1<<24 || x != math.Trunc(x) || (int64(x)-want)%p != 0 {
			t.Fatalf("%s gives %v modulo %d; want %d", name, x, p, want)
		}
	}
}

func TestKernelsAndTheirTwins(t *testing.T) {
	random, r, one := rand.New(rand.NewPCG(1, 1)), Get(0), Constant(1)
	for n := range 200 {
		a, b, out := draw(random, n+1, n%2 == 0), draw(random, n+1, n%2 == 0), make([]Vector, n+2)
		count := 1 + min(n, MaxTerms-1)
		run := Run{Count: count, From: []int32{int32(n)}}
		for i := range count {
			run.Links = append(run.Links, int32(i*Width), int32(i*Width))
		}
		for _, k := range []struct {
			dot              func(*Vector, []Vector, []Vector)
			shear            func([]Vector, []int32, []Vector, []Vector, Run)
			scatter          func([]Vector, []int32, *Vector, []Vector)
			scale, addScaled func([]Vector, *Vector, []Vector)
			gather           func(_, _, _ []Vector, _ []int32)
		}{{r.Dot, r.Shear, r.Scatter, r.Scale, r.AddScaled, r.Gather}, {r.dotGo, r.shearGo, r.scatterGo, r.scaleGo, r.addScaledGo, r.gatherGo}} {
			k.dot(&out[0], a[:n], b)
			check(t, "Dot", r, out[0], a[:n], b)
			k.shear(out, []int32{1}, b, a, run)
			check(t, "Shear", r, out[1], append(slices.Clone(a[:count]), one), append(slices.Clone(b[:count]), b[n]))
			k.scatter(out, []int32{1}, &a[0], b[n:])
			check(t, "Scatter", r, out[1], a[:1], b[n:])
			k.gather(out, a, b, []int32{int32(n)})
			check(t, "Gather", r, out[0], a[:1], b[n:])
			k.scale(out, &a[0], b)
			k.addScaled(out, &a[n], b)
			check(t, "Scale and AddScaled", r, out[n], []Vector{a[0], a[n]}, []Vector{b[n], b[n]})
		}
		if a[0].IsUnit() {
			check(t, "Inv", r, one, a[:1], []Vector{r.Inv(a[0])})
		}
	}
}

func TestLongIntegers(t *testing.T) {
	r := Get(3)
	for _, size := range []int{0, 1, 64, 65, 1000, MaxBits} {
		x := new(big.Int).Sub(integer.One, integer.Pow2(size))
		var twin Vector
		r.digitsGo(&twin, x.Bits(), r.Reducer(Constant(-1), size).tables[0][:len(x.Bits())*bits.UintSize/16])
		got := r.Int(x)
		for lane := range got {
			if want := new(big.Int).Mod(x, new(big.Int).SetUint64(r.Prime(lane))); r.Lift(&got, lane) != want.Uint64() || !r.Equal(&got, &twin) {
				t.Errorf("1 - 2^%d is %v", size, got)
			}
		}
	}
	if digits := int64(MaxBits / 16); digits<<(16+24) > 1<<52 || MaxTerms<<48+1<<24 >= 1<<52 {
		t.Error("a sum may reach 2^52")
	}
}

func TestTheLastRingIsLargeEnough(t *testing.T) {
	product, last := big.NewInt(1), Get(MaxRings-1)
	for lane := range Width {
		p := new(big.Int).SetUint64(last.Prime(lane))
		product.Mul(product, p)
		if !p.ProbablyPrime(0) || p.Uint64() >= Get(MaxRings-2).Prime(Width-1) {
			t.Errorf("%v is no new prime", p)
		}
	}
	if product.BitLen() <= Bits {
		t.Errorf("the product has %d bits", product.BitLen())
	}
}
