package spectral

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

// planted returns R·diag(values)·Rᵀ and R.
func planted(t *testing.T, random *rand.Rand, k *numfield.Field, values ...numfield.Element) (m, r numfield.Matrix) {
	n := len(values)
	diagonal := make([]numfield.Element, n*n)
	for i, value := range values {
		diagonal[i*(n+1)] = value
	}
	r = fields.Rotation(random, k, n)
	return r.Mul(t.Context(), numfield.NewMatrix(n, n, diagonal)).Mul(t.Context(), r.T()), r
}

func TestPlantedSpectra(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	for i, kind := range fields.Kinds[:5] {
		k := fields.Named(kind)
		x := fields.Element(random, k)
		above := x.Add(numfield.Rat(integer.Scaled(integer.One, -90*i)))
		m, r := planted(t, random, k, above, x, x)
		s := New(ctx, m, Isolation(i%2 == 0))
		if !slices.Equal(s.Multiplicities(), []int{1, 2}) || s.Roots(ctx)[1].Cmp(ctx, x.Number(ctx)) != 0 {
			t.Fatalf("%s: the multiplicities are %v", kind, s.Multiplicities())
		}
		const prec = 70
		got, want := zmat.Column(s.Vectors(ctx, prec).T().Row(0)), zmat.Column(r.T().Fixed(ctx, prec).Row(0))
		if off := min(got.Sub(want).Norm().BitLen(), got.Add(want).Norm().BitLen()); off > 2 {
			t.Errorf("%s: the first axis is off by %d bits", kind, off)
		}
		if spaces := Subspaces(ctx, m, k); len(spaces) != 2 || spaces[0].Rows()*spaces[1].Rows() != 2 {
			t.Errorf("%s: there are %d subspaces", kind, len(spaces))
		}
	}
}

// All n² entries lose almost a unit when they are floored, and so the largest eigenvalue loses almost n.
func TestEigenvaluesOfAnIrrationalMatrixAreWithinTwoUnits(t *testing.T) {
	ctx, k := t.Context(), fields.Named("quadratic")
	const n = 6
	s := New(ctx, numfield.NewMatrix(n, n, slices.Repeat([]numfield.Element{k.Generator()}, n*n)), Fastest)
	for prec := range 20 {
		want := k.Generator().Mul(numfield.Int(n)).Floor(ctx, prec)
		if off := want.Sub(want, s.Fixed(ctx, prec)[0]); off.CmpAbs(big.NewInt(valueError)) >= 0 {
			t.Errorf("at %d bits it is off by %v", prec, off)
		}
	}
}

// For diag(1/2, -1/2), the bound η + 5·Σ (residual + 4n)/gap is evaluated afresh.
func TestDistanceCoversItsFormula(t *testing.T) {
	const prec, n = 40, 2
	m := numfield.Rational(zmat.NewFraction(zmat.FromFloats(n, []float64{1, 0, 0, -1}, 0), big.NewInt(2)))
	s := New(t.Context(), m, Fastest)
	w := &window{s, prec, m.Fixed(t.Context(), prec), s.Fixed(t.Context(), prec)}
	if got := w.gap(0); got.Int64() != 1<<prec-valueError {
		t.Errorf("the gap is %v", got)
	}
	for _, c := range []struct{ stretch, tilt float64 }{{0, 0}, {1000, 0}, {0, 1000}} {
		rows := zmat.FromFloats(n, []float64{1<<prec + c.stretch, c.tilt, 0, 1 << prec}, 0)
		want := 2*c.stretch + 5*(c.tilt+n*4*n)
		if got := integer.Float(w.distance(t.Context(), rows), 0); got < want {
			t.Errorf("%+v: the distance is %v; want %v", c, got, want)
		}
	}
}

func TestWindowScalesTheNormBelowOne(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	for i := range 20 {
		x := fields.Element(random, fields.Named(fields.Kinds[i%2]))
		s := &Spectrum{matrix: numfield.NewMatrix(7, 7, slices.Repeat([]numfield.Element{x}, 49))}
		if norm := x.Mul(numfield.Int(7)); norm.Magnitude(ctx) > s.normBits(ctx) {
			t.Errorf("the norm %s passes 2^%d", norm.InT(), s.normBits(ctx))
		}
	}
}
