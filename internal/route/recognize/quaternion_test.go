package recognize

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

func TestQuaternionsGiveShortValuesThatDiffer(t *testing.T) {
	ctx := t.Context()
	const prec, noise = 400, 16
	r := fields.Rotation(rand.New(rand.NewPCG(1, 1)), nil, 3)
	halfTurn := zmat.Scalar(3, integer.Pow2(prec)).Neg()
	halfTurn.At(1, 1).Neg(halfTurn.At(1, 1))
	members := []zmat.Matrix{r.Fixed(ctx, prec), r.Fixed(ctx, prec).Neg(), r.T().Fixed(ctx, prec), halfTurn}

	thetas := quaternionValues(members, prec)
	if len(thetas) != len(members) || !areApart(thetas, prec) {
		t.Fatalf("the values are %v", thetas)
	}
	// The denominator of the rotation is about the square of its quaternion's length.
	const weightBits = 5
	for i, theta := range thetas {
		_, den, ok := integer.FromFixed(ctx, []big.Int{*theta}, prec, noise)
		if !ok || den.BitLen() > r.Den.BitLen()/2+weightBits {
			t.Errorf("value %d has the denominator %v, and the rotation %v", i, den, r.Den)
		}
	}
	for _, other := range []zmat.Matrix{zmat.New(3, 3), zmat.Scalar(2, integer.Pow2(prec))} {
		if quaternionValues([]zmat.Matrix{other}, prec) != nil {
			t.Errorf("%v has a quaternion", other.A)
		}
	}
}
