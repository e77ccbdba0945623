package canonical

import (
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// The wanted part is as far from the image as [Agree] allows, in every coefficient, and then a little further.
func TestAProbeRefutesOnlyWhatDoesNotAgree(t *testing.T) {
	const prec = 40
	ctx, s := t.Context(), dense.NewSpace(2, 3, limit.Default())
	coefs := zmat.New(1, s.Size(3))
	for i := range coefs.A {
		coefs.A[i].SetInt64(int64(5 - 3*i))
	}
	p := dense.List{{Degree: 3, Coefs: numfield.Integral(coefs)}}
	v := zmat.FromFloats(2, []float64{0.6, -0.8, 0.8, 0.6}, prec)
	scales := Scales(ctx, prec, p)
	image := New(ctx, s, p, v, prec, scales)[0]
	for _, sign := range []int64{-1, 1} {
		for beyond, want := range map[int64]bool{0: false, 2: true} {
			wanted := New(ctx, s, p, v, prec, scales)[0]
			for i := range wanted.Coefs {
				shift := new(big.Int).Lsh(&image.Tolerance[i], 1)
				shift.Add(shift, big.NewInt(beyond))
				wanted.Coefs[i].Add(&wanted.Coefs[i], integer.Mul(shift, big.NewInt(sign)))
			}
			for _, probe := range NewProbes(ctx, s, p[0], wanted, prec) {
				if got := probe.Refutes(ctx, v); got != want || Agree(image, wanted) == want {
					t.Errorf("%d units beyond the tolerance, with the sign %d: refuted is %v", beyond, sign, got)
				}
			}
		}
	}
}
