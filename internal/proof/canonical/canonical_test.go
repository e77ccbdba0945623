package canonical

import (
	"maps"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// The tolerance is evaluated afresh, once with each of its terms the largest.
func TestToleranceCoversItsFormula(t *testing.T) {
	const n, k, prec = 3, 6, 32
	s := dense.NewSpace(n, k, limit.Default())
	for _, size := range []float64{0, 1 << 45} {
		coefs := zmat.New(1, s.Size(k)).Map(func(z, _ *big.Int) *big.Int { return z.SetInt64(int64(size)) }).A
		squaredNorm := 0.0
		for _, m := range s.Multinomials(k) {
			squaredNorm += size * size / integer.Float(m, 0)
		}
		epsilon := math.Ldexp(n, -prec)
		for i, got := range tolerance(t.Context(), s, coefs, k, prec) {
			multinomial := integer.Float(s.Multinomials(k)[i], 0)
			want := math.Sqrt(multinomial)*(2*k*epsilon*math.Sqrt(squaredNorm)+math.Sqrt(float64(len(coefs)))) + 1
			if integer.Float(&got, 0) < want {
				t.Fatalf("coefficient %d has the tolerance %v; want %v", i, &got, want)
			}
		}
	}
}

// The matrix is nearly as far from the identity as it may be, in the direction that moves a coefficient most.
func TestAnErrorJustInsideTheToleranceIsCovered(t *testing.T) {
	const n, k, prec, scale = 2, 20, 40, 60
	s := dense.NewSpace(n, k, limit.Default())
	f := s.Zero(0, k)
	f.Numerators()[0].SetInt64(1)
	v := zmat.Scalar(n, integer.Pow2(prec))
	v.At(0, 0).Add(v.At(0, 0), big.NewInt(n))
	part := New(t.Context(), s, dense.List{f}, v, prec, []int{scale})[0]
	if off := new(big.Int).Sub(&part.Coefs[0], integer.Pow2(scale)); off.Cmp(&part.Tolerance[0]) > 0 || off.Lsh(off, 2).Cmp(&part.Tolerance[0]) < 0 {
		t.Errorf("the error is %v, and the tolerance %v", off, &part.Tolerance[0])
	}
}

func TestSignflipTrustsOnlyWhatIsBeyondTheTolerance(t *testing.T) {
	s := dense.NewSpace(1, 2, limit.Default())
	square := func(c int64) Form {
		return Form{{Degree: 2, Coefs: []big.Int{*big.NewInt(c)}, Tolerance: []big.Int{*big.NewInt(10)}}}
	}
	for c, want := range map[[2]int64]Obstacle{
		{100, 120}: "", {100, 121}: Magnitudes, {11, -11}: Loop, {10, -11}: "", {11, -10}: "",
	} {
		if _, got := Signflip(t.Context(), s, square(c[0]), square(c[1])); got != want {
			t.Errorf("%v gives %q; want %q", c, got, want)
		}
	}
}

func TestSignsAgainstEnumeration(t *testing.T) {
	const n = 6
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		signs, left := NewSigns(n), map[uint64]bool{}
		for sigma := range uint64(1 << n) {
			left[sigma] = true
		}
		for range 5 {
			variables, negative, set := random.Perm(n)[:random.IntN(4)], random.IntN(2), uint64(0)
			for _, v := range variables {
				set |= 1 << v
			}
			kept := maps.Clone(left)
			maps.DeleteFunc(kept, func(sigma uint64, _ bool) bool { return bits.OnesCount64(sigma&set)%2 != negative })
			if signs.Require(variables, negative == 1) != (len(kept) > 0) {
				t.Fatal("a contradiction is misjudged")
			}
			if len(kept) > 0 {
				left = kept
			}
		}
		solution, flips := signs.Solve()
		if len(left) != 1<<len(flips) || !left[solution.Uint64()] || slices.ContainsFunc(flips, func(f *big.Int) bool { return !left[solution.Uint64()^f.Uint64()] }) {
			t.Fatal("the solutions are wrong")
		}
	}
}

func TestSignsOfMoreVariablesThanAWordHolds(t *testing.T) {
	signs := NewSigns(100)
	signs.Require([]int{0, 99}, false)
	signs.Require([]int{99}, true)
	if solution, _ := signs.Solve(); solution.Bit(0) != 1 || solution.Bit(99) != 1 {
		t.Errorf("the solution is %b", solution)
	}
}

func TestMeasureFindsTheWidestAndTheLargest(t *testing.T) {
	part := func(last, tolerance int64) Part {
		return Part{Scale: 1, Coefs: []big.Int{{}, *big.NewInt(last)}, Tolerance: []big.Int{{}, *big.NewInt(tolerance)}}
	}
	m := Measure(Form{part(1, 1), part(30, 3)}, Form{part(1, 1), part(-10, 5)})
	if m.Tolerance.Cmp(big.NewFloat(4)) != 0 || m.Difference.Cmp(big.NewFloat(10)) != 0 {
		t.Errorf("the margin is %v", m)
	}
}
