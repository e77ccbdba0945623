package recognize

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

func TestADecoderNeedsTheRightDenominator(t *testing.T) {
	ctx := t.Context()
	random := rand.New(rand.NewPCG(1, 1))
	const prec, otherPrime = 2000, 1000003
	for _, kind := range fields.Kinds[1:5] {
		k := fields.Named(kind)
		d := newDecoder(ctx, k, prec)
		for range 5 {
			want := fields.Element(random, k).Mul(numfield.Int(otherPrime).Inv(ctx))
			digits := &numfield.NewMatrix(1, 1, []numfield.Element{want}).Fixed(ctx, prec).A[0]
			den := k.InBasis(ctx, want).Den
			if got, ok := d.element(ctx, digits, den); !ok || !got.Sub(want).IsZero() {
				t.Errorf("%s: an element is not decoded", kind)
			}
			if _, ok := d.element(ctx, digits, new(big.Int).Quo(den, big.NewInt(otherPrime))); ok {
				t.Errorf("%s: an element is decoded without a factor of its denominator", kind)
			}
		}
	}
}
