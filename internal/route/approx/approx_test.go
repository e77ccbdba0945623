package approx_test

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/approx"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

// A result is a fit, with what the tests ask about it.
type result struct {
	approx.Fit
	r        []float64
	relative float64 // the residual over |c|·‖g‖
	stages   []string
}

// fit runs Find, or FindMoved if the pair has freedoms.
func fit(t *testing.T, p *proof.Pair, prec int, tolerance float64) (out result) {
	ctx := t.Context()
	budget := &effort.Budget{Total: 2e8}
	stage := func(name string) { out.stages = append(out.stages, name) }
	norm := residual.Norm(ctx, p)
	if p.UpTo == 0 {
		goal := new(big.Float).Mul(norm, big.NewFloat(tolerance))
		out.Fit = approx.Find(ctx, p, prec, tolerance, goal, budget, stage)
	} else {
		out.Fit = approx.FindMoved(ctx, p, prec, tolerance, norm, budget, stage)
	}
	out.r = out.R.Floats(-prec)
	out.relative, _ = new(big.Float).Quo(out.Relative(), norm).Float64()
	return out
}

// want fails the test unless the relative residual is at most a bound, and the last stage is the given one.
func (r result) want(t *testing.T, bound float64, lastStage string) {
	t.Helper()
	if r.relative > bound || r.stages[len(r.stages)-1] != lastStage {
		t.Errorf("the residual is %.3g after %q; want at most %g after %q", r.relative, r.stages, bound, lastStage)
	}
}

// turned returns a polynomial in x and y after the rotation with the rows turn.
var turned = strings.NewReplacer("x", "((3*x - 4*y)/5)", "y", "((4*x + 3*y)/5)").Replace

var turn = [][]float64{{0.6, -0.8}, {0.8, 0.6}}

// generic has no symmetry.
const generic = "x^3 + 2*x^2*y + x*y + y"

func TestTheRunningExample(t *testing.T) {
	f, g := sample.Running()
	got := fit(t, solve.Pair(f, g, proof.Group{}), 53, 1e-9)
	got.want(t, 1e-14, "principal axes")
	solve.WantNear(t, got.r, 1e-15,
		[]float64{2. / 3, -1. / 3, 2. / 3},
		[]float64{2. / 3, 2. / 3, -1. / 3},
		[]float64{-1. / 3, 2. / 3, 2. / 3})
}

func TestAHigherPrecisionGivesMoreDigits(t *testing.T) {
	got := fit(t, solve.Read(generic, turned(generic), proof.Group{}), 300, 1e-9)
	got.want(t, 1e-85, "principal axes")
	cosine := new(big.Rat).SetFrac(got.R.At(0, 0), integer.Pow2(300))
	if !cases.Near(cosine, big.NewRat(3, 5), cases.Rat("1e-85")) {
		t.Errorf("the cosine is %s", cosine.FloatString(90))
	}
}

func TestPlantedMatricesOfEachSize(t *testing.T) {
	// Tiny pairs are polished to the last bit. Larger ones are taken as the paper's steps give them.
	for _, size := range [][2]int{{2, 3}, {3, 4}, {5, 5}, {8, 5}, {6, 8}} {
		source := sample.New(1)
		f := source.Dense(size[0], size[1])
		g, planted := source.Turn(f, 3)
		got := fit(t, solve.Pair(f, g, proof.Group{}), 53, 1e-9)
		got.want(t, 1e-9, "principal axes")
		want := (*zmat.Fraction)(planted).Fixed(60).Floats(-60)
		if size[1]%2 == 0 && floats.Dot(got.r, want) < 0 { // -R fits an even form too
			floats.Scale(-1, want)
		}
		solve.WantNear(t, got.r, 1e-10, want)
	}
}

func TestNoiseMovesTheMatrixByAboutAsMuch(t *testing.T) {
	got := fit(t, solve.Read(generic, turned(generic)+" + 1e-6*(x^3 - y^2)", proof.Group{}), 53, 1e-5)
	got.want(t, 1e-6, "principal axes")
	solve.WantNear(t, got.r, 1e-6, turn...)
	if got.relative < 1e-8 {
		t.Errorf("the residual %g is below the noise", got.relative)
	}
}

func TestOfAllSignsItTakesTheRotationNearestTheIdentity(t *testing.T) {
	const even = "x^4 + 2*y^4"
	got := fit(t, solve.Read(even, turned(even), proof.Group{}), 53, 1e-9)
	solve.WantNear(t, got.r, 1e-14, turn...)
}

func TestAMirrorImageFitsOnlyIfMirrorsAreAllowed(t *testing.T) {
	mirrored := strings.ReplaceAll(generic, "y", "(-y)")
	got := fit(t, solve.Read(generic, mirrored, proof.Group{}), 53, 1e-9)
	solve.WantNear(t, got.r, 1e-14, []float64{1, 0}, []float64{0, -1})

	got = fit(t, solve.Read(generic, mirrored, proof.Group{Proper: true}), 53, 1e-9)
	if det := numeric.Det(got.r); math.Abs(det-1) > 1e-12 || got.relative < 0.01 {
		t.Errorf("the best rotation has the determinant %v and the residual %v", det, got.relative)
	}
}

func TestRepeatedVariancesTakeASearch(t *testing.T) {
	// All the variances are equal. From arbitrary axes the polish ends, as a rule, in a local minimum.
	f := cases.Must(poly.Parse("a^5*b + b^5*c + c^5*d + d^5*a"))
	searches := 0
	for seed := range uint64(8) {
		got := fit(t, solve.Pair(f, sample.New(seed).Rotated(f), proof.Group{}), 53, 1e-9)
		if got.relative > 1e-13 {
			t.Errorf("seed %d: the residual is %v", seed, got.relative)
		}
		if slices.Contains(got.stages, "searching") {
			searches++
		}
	}
	if searches == 0 {
		t.Error("no pair took a search, so the example shows nothing")
	}
}

func TestVariancesTooCloseForFloatsTakeMoreBits(t *testing.T) {
	// In float64 this is a circle, and any rotation fits.
	const f = "x^2 + y^2 + 1e-30*x^2"
	got := fit(t, solve.Read(f, turned(f), proof.Group{}), 200, 1e-50)
	got.want(t, 1e-50, "principal axes at full precision")
	solve.WantNear(t, got.r, 1e-15, turn...)
}

func TestAnInequivalentPairGetsItsLeastResidual(t *testing.T) {
	// The best that R can do is to match the axes, which leaves y², of norm 1.
	got := fit(t, solve.Read("x^2 + 2*y^2", "3*x^2 + y^2", proof.Group{}), 53, 1e-9)
	distance, _ := got.Residual.Float64()
	if distance < 1 || distance > 1+1e-9 || math.Abs(got.r[0]) > 1e-6 {
		t.Errorf("R is %v, with the residual %v", got.r, distance)
	}
}

func TestConstantsTakeTheIdentity(t *testing.T) {
	got := fit(t, solve.Read("1 + 0*x", "3", proof.Group{}), 53, 1e-9)
	distance, _ := got.Residual.Float64()
	solve.WantNear(t, append(got.r, distance), 1e-9, []float64{1, 2})
}
