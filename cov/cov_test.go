package cov_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/cov"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func TestRunningExample(t *testing.T) {
	f, _ := sample.Running()
	want := cases.Must(rational.MatrixFromInts([][]int{{78489, 0, -2916, 0}, {0, 20655, 0, 0}, {-2916, 0, 16767, 0}, {0, 0, 0, 12879}}))
	for _, formula := range []func(context.Context, *poly.Poly) (cov.Covariance, error){cov.Of, cov.ByTerms, cov.Factored} {
		if c := cases.Must(formula(t.Context(), cases.Must(f.Homogenize()))); !c.Matrix.Equal(want) || c.Factor.String() != "π^2/960" {
			t.Errorf("the covariance is %v times\n%v", c.Factor, c.Matrix)
		}
	}
}

func TestFormulasAgreeAndAreEquivariant(t *testing.T) {
	ctx, s := t.Context(), sample.New(1)
	for i := range 60 {
		n, d := 1+i%4, 1+i%7
		f := s.Dense(n, d)
		g, r := s.Turn(f, 4)
		c := cases.Must(cov.Factored(ctx, g))
		if !c.Matrix.Equal(cases.Must(cov.ByTerms(ctx, g)).Matrix) {
			t.Fatalf("the formulas differ on %v", g)
		}
		lower := s.Dense(n, d-1)
		mixed := cases.Must(cov.Principal(ctx, cases.Must(f.Add(lower)))).Matrix
		turned := cases.Must(cov.Principal(ctx, cases.Must(cases.Must(f.Add(lower)).Act(ctx, r)))).Matrix
		if !cases.Must(cases.Must(r.Transpose().Mul(mixed)).Mul(r)).Equal(turned) {
			t.Fatalf("the covariance of %v + %v is not equivariant", f, lower)
		}
		axis := cases.Must(rational.NewVector(r.Rows()[0]...))
		if got, want := cases.Must(c.Variance(axis)), cases.Must(cov.Of(ctx, f)).Matrix.At(0, 0); got.Cmp(want) != 0 {
			t.Fatalf("the variance of %v along %v is %v; want %v", g, axis, got, want)
		}
	}
}

func TestAppendixWitness(t *testing.T) {
	for n := 2; n <= 6; n++ {
		for d := 3; d <= 7; d++ {
			text := "0"
			for s := 1; s <= n; s++ {
				text += fmt.Sprintf(" + %d*x1^%d*x%d^2", n+1-s, d-2, s)
			}
			rows := cases.Must(cov.Principal(t.Context(), cases.Must(poly.Parse(text)))).Matrix.Rows()
			for i, row := range rows {
				if slices.ContainsFunc(row[:i], func(x *big.Rat) bool { return x.Sign() != 0 }) || i > 0 && row[i].Cmp(rows[i-1][i-1]) >= 0 {
					t.Errorf("the covariance of %s is not diagonal and decreasing: %v", text, rows)
				}
			}
		}
	}
}

func TestFactor(t *testing.T) {
	for m := 1; m <= 9; m++ {
		for d := range 6 {
			want := math.Pow(math.Pi, float64(m)/2) / math.Ldexp(math.Gamma(float64(m)/2+float64(d)+1), d)
			if got, _ := (cov.Factor{Variables: m, Degree: d}).Float(2000).Float64(); math.Abs(got/want-1) > 1e-13 {
				t.Errorf("the factor for %d, %d is %v; want %v", m, d, got, want)
			}
		}
	}
	if got := (cov.Factor{Variables: 2}).Float(200).Text('f', 50); got != "3.14159265358979323846264338327950288419716939937511" {
		t.Errorf("π is %s", got)
	}
}

func TestBadInput(t *testing.T) {
	cases.Refused(t, cases.Err(cov.Of(t.Context(), nil)), "nil")
	cases.Refused(t, cases.Err(cov.Of(t.Context(), cases.Must(poly.Parse("x^2 + y")))), "not homogeneous")
	cases.Refused(t, cases.Err(cov.Principal(t.Context(), cases.Must(poly.Parse("3")))), "no variables")
}

// The exponent of f² is 2^16, which a monomial cannot hold. E[x^(2k+2)] is (2k+1)!!.
func TestExponentsOfTheSquareDoNotWrap(t *testing.T) {
	const k = 1 << 15
	f := cases.Must(poly.Parse(fmt.Sprint("x^", k), poly.WithLimits(poly.Limits{Degree: k})))
	want := big.NewInt(1)
	for odd := int64(3); odd <= 2*k+1; odd += 2 {
		want.Mul(want, big.NewInt(odd))
	}
	if got := cases.Must(cov.Of(t.Context(), f)).Matrix.At(0, 0); got.Num().Cmp(want) != 0 {
		t.Errorf("the covariance has %d bits; want %d", got.Num().BitLen(), want.BitLen())
	}
}
