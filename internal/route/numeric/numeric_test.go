package numeric_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestWalkerAndRefinerReachAPlantedMatrix(t *testing.T) {
	ctx := t.Context()
	source := sample.New(1)
	const n, prec = 3, 400
	f := source.Dense(n, 3, 1)
	g, planted := source.Turn(f, 5)
	s, sides := solve.Pair(f, g, proof.Group{}).Dense(ctx)
	c := numeric.NewCalculus(ctx, s, &effort.Budget{Total: 1e9})
	scales := canonical.Scales(ctx, 0, sides[:]...)
	r := c.NewWalker(numeric.Landscape{
		Layers:      c.Layers(sides, scales),
		Frames:      [2][]float64{numeric.Identity(n), numeric.Identity(n)},
		Blocks:      []int{n},
		Solved:      1e-6,
		TrustedSign: 1e-7,
	}).Next(1e9)
	if r == nil {
		t.Fatal("the walker finds nothing")
	}
	problem := numeric.Problem{Sides: sides, Scales: scales, Balanced: true}
	fixed, converged := c.NewRefiner(problem, zmat.FromFloats(n, r, 60), 60).At(prec)
	off := integer.MaxBits(fixed.Sub((*zmat.Fraction)(planted).Fixed(prec)).A)
	if !converged || off > recognize.Noise {
		t.Errorf("the refined matrix is off by %d bits", off)
	}
}

func TestExpIsARotation(t *testing.T) {
	want := []float64{math.Cos(2), -math.Sin(2), math.Sin(2), math.Cos(2)}
	if r := numeric.Exp([]float64{0, -2, 2, 0}); !floats.EqualApprox(r, want, 1e-14) {
		t.Errorf("the rotation by 2 is %v", r)
	}
}
