package residual

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
)

// Half of the matrices have only entries of the greatest size, whose products come nearest to an overflow.
func TestTheExcessInWordsIsTheExactOne(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	for _, height := range []int{1, 31, 54, 61, 62, 63, 64, 65} {
		for trial := range 18 {
			n := trial / 2
			r := zmat.New(n, n)
			for i := range r.A {
				entry := r.A[i].Sub(integer.Pow2(height), integer.One)
				if trial%2 == 1 {
					entry.Mod(new(big.Int).SetUint64(random.Uint64()), integer.Pow2(height))
				}
				if random.IntN(2) == 1 {
					entry.Neg(entry)
				}
			}
			c := integer.Pow2(2 * height)
			excess := r.Mul(ctx, r.T()).Sub(zmat.Scalar(n, c))
			if got, want := squaredExcess(ctx, r, c), integer.Dot(excess.A, excess.A); got.Cmp(want) != 0 {
				t.Fatalf("for %d×%d entries of %d bits it is %v; want %v", n, n, height, got, want)
			}
		}
	}
}

// The product in words allocates nothing for each entry, and that of long integers does.
func TestAMatrixOfFloatsIsMultipliedInWords(t *testing.T) {
	const n = 20
	r, c := zmat.Scalar(n, integer.Pow2(53)), integer.Pow2(106)
	if got := testing.AllocsPerRun(1, func() { squaredExcess(t.Context(), r, c) }); got > n {
		t.Errorf("it allocates %v times", got)
	}
}

// RᵀR - I is 0, 1/2, 1/2, 1/4 by rows, whose norm is 3/4.
func TestOrthogonalityOfAShear(t *testing.T) {
	r := zmat.FromFloats(2, []float64{1, 0.5, 0, 1}, 53)
	if got, _ := Orthogonality(t.Context(), r, integer.Pow2(53)).Float64(); got < 0.75 || got > 0.7501 {
		t.Errorf("the bound is %v; want 0.75", got)
	}
}
