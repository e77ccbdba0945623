package approx

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

// Up to a factor and a multiple of the identity, the covariance in floats is the exact one.
func TestCovarianceHasTheExactAxes(t *testing.T) {
	ctx := t.Context()
	source := sample.New(1)
	for _, degrees := range [][]int{{3}, {6}, {4, 1}, {5, 4, 2}} {
		f := source.Dense(3, degrees...)
		p := solve.Pair(f, f, proof.Group{})
		s, sides := p.Dense(ctx)
		parts := make([][]float64, s.D+1)
		for _, form := range sides[0] {
			parts[form.Degree] = form.Floats(ctx, 0)
		}
		got := covariance(ctx, numeric.NewCalculus(ctx, s, new(effort.Budget)), parts)
		want := cases.Must(proof.Matrices(ctx, p, nil))[0].Floats(ctx)
		shape := func(m []float64) []float64 {
			return []float64{m[2] / m[1], m[5] / m[1], (m[0] - m[4]) / m[1], (m[4] - m[8]) / m[1]}
		}
		if !floats.EqualApprox(shape(got), shape(want), 1e-9) {
			t.Errorf("degrees %v: the covariance is %v; want %v", degrees, shape(got), shape(want))
		}
	}
}

func TestFramesHaveTheLargestVarianceFirst(t *testing.T) {
	values, vectors := frame(2, []float64{1, 0, 0, 3})
	for i, x := range vectors {
		vectors[i] = math.Abs(x)
	}
	solve.WantNear(t, values, 0, []float64{3, 1})
	solve.WantNear(t, vectors, 0, []float64{0, 1}, []float64{1, 0})
}

func TestAMatrixThatOverflowedHasTheCoordinateAxes(t *testing.T) {
	_, vectors := frame(2, []float64{math.Inf(1), 1, 1, 0})
	solve.WantNear(t, vectors, 0, numeric.Identity(2))
}

func TestCloseVariancesFormClusters(t *testing.T) {
	// The gap is 1% of 100.
	if got := clusters([]float64{100, 99.5, 99, 50, 10, 9.9}, 0.01); !slices.Equal(got, []int{3, 1, 2}) {
		t.Errorf("the clusters are %v", got)
	}
}

// In 17 variables a cubic has more slices than one block holds.
func TestCovarianceOverSeveralBlocks(t *testing.T) {
	const n = 17
	ctx := t.Context()
	f := sample.New(2).Dense(n, 3)
	p := solve.Pair(f, f, proof.Group{})
	s, sides := p.Dense(ctx)
	parts := [][]float64{3: sides[0][0].Floats(ctx, 0)}
	got := covariance(ctx, numeric.NewCalculus(ctx, s, new(effort.Budget)), parts)
	want := cases.Must(proof.Matrices(ctx, p, nil))[0].Floats(ctx)
	for i := range n {
		for j := i + 1; j < n; j++ {
			if a, b := got[i*n+j]/got[1], want[i*n+j]/want[1]; math.Abs(a-b) > 1e-9 {
				t.Fatalf("entry %d,%d is %v; want %v", i, j, a, b)
			}
		}
	}
}
