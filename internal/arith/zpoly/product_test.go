package zpoly

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// A product of long coefficients is that of short ones, scaled.
func TestLongProductsAgreeWithShortOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() Poly {
		return build(random.IntN(20), func(z *big.Int, _ int) { z.SetInt64(random.Int64N(3) - 1) })
	}
	const bits = 3000
	long := integer.Pow2(bits)
	for range 500 {
		p, q := draw(), draw()
		got, want := p.Scale(long).Mul(q.Scale(long)), p.Mul(q).Scale(integer.Pow2(2*bits))
		if len(got) != len(want) || len(got.Sub(want)) != 0 {
			t.Fatalf("%v times %v is wrong", p, q)
		}
	}
}
