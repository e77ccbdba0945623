package polar

import (
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

// T = R·S for a positive definite S has the factor R, however badly S is conditioned.
func TestFactorIsThePlantedOne(t *testing.T) {
	ctx, s := t.Context(), sample.New(1)
	for i := range 24 {
		n, prec := 1+i%6, 20+37*i
		r, axes, stretch := (*zmat.Fraction)(s.Orthogonal(n, 9)), (*zmat.Fraction)(s.Orthogonal(n, 9)).Num(), zmat.New(n, n)
		for j := range n {
			stretch.At(j, j).Lsh(big.NewInt(1+s.Int64N(9)), uint(s.IntN(1+40*i)))
		}
		got := Factor(ctx, numfield.Integral(r.Num().Mul(ctx, axes).Mul(ctx, stretch).Mul(ctx, axes.T())), prec)
		if off := got.Scale(r.Den()).Sub(r.Num().Shift(prec)).Quo(r.Den()); integer.MaxBits(off.A) > 1 {
			t.Errorf("n = %d at %d bits: off by %v", n, prec, off.A)
		}
	}
}

func TestDistanceRefusesAnotherRoot(t *testing.T) {
	const prec = 256
	m := zmat.FromFloats(2, []float64{0.5, 0, 0, 0.25}, prec)
	if distance(t.Context(), m, zmat.FromFloats(2, []float64{1, 0, 0, -1}, prec), prec) != nil {
		t.Error("diag(1, -1) passes for the factor of a positive matrix")
	}
	if bound := distance(t.Context(), m, zmat.FromFloats(2, []float64{1, -1e-12, 1e-12, 1}, prec), prec); bound == nil || integer.Float(bound, -prec) < 1.4e-12 {
		t.Errorf("the bound %v is below the distance", bound)
	}
}

// For T = I/2, the bound δ + 2(‖K‖ + δ + 2n)/s is evaluated afresh, with s = 2^-64.
func TestDistanceCoversItsFormula(t *testing.T) {
	const prec, n, unit = 200, 2, 1000
	half := zmat.Scalar(n, integer.Pow2(prec-1))
	for name, c := range map[string]struct{ stretch, turn int64 }{"exact": {}, "stretched": {stretch: unit}, "turned": {turn: unit}} {
		x := zmat.Scalar(n, integer.Pow2(prec))
		x.At(0, 0).Add(x.At(0, 0), big.NewInt(c.stretch))
		x.At(0, 1).SetInt64(c.turn)
		x.At(1, 0).SetInt64(-c.turn)
		delta, skew := 2*c.stretch, c.turn*7/10
		want := new(big.Int).Lsh(big.NewInt(skew+delta+2*n), 65)
		if got := distance(t.Context(), half, x, prec); got == nil || got.Cmp(want.Add(want, big.NewInt(delta))) < 0 {
			t.Errorf("%s: the bound is %v; want %v", name, got, want)
		} else if last := new(big.Int).Mod(got, integer.Pow2(65)); last.Cmp(big.NewInt(delta)) < 0 {
			t.Errorf("%s: the term below 2^65 is %v; want δ = %d", name, last, delta)
		}
	}
}

// An X so rough that it hides a negative eigenvalue of size 2^-64 shows nothing.
func TestDistanceNeedsAFirmlyPositiveFactor(t *testing.T) {
	const prec = 200
	x := zmat.Scalar(2, integer.Pow2(prec))
	x.At(0, 0).Add(x.At(0, 0), integer.Pow2(prec-60))
	if got := distance(t.Context(), zmat.Scalar(2, integer.Pow2(prec-1)), x, prec); got != nil {
		t.Errorf("the bound is %v", got)
	}
}

func TestFactorOfNothing(t *testing.T) {
	if got := Factor(t.Context(), numfield.Zero(0, 0), 64); got.Rows != 0 {
		t.Errorf("it has %d rows", got.Rows)
	}
}
