package residual

import (
	"math"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// With g = f and R = I the computed distance is 0 or nearly, and the bound is all slack.
func TestTheSlackOfADistanceHasEachTerm(t *testing.T) {
	const n, k = 40, 3
	s := dense.NewSpace(n, k, limit.Default())
	f, identity := make([]float64, s.Size(k)), make([]float64, n*n)
	f[0] = 1 // x₀³, whose tensor has the norm 1
	for i := range n {
		identity[i*n+i] = 1
	}
	const largestMultinomial = 6
	const conversion, weights, margin = 16, 2*k + 1, 1.0009
	fromSteps := largestMultinomial * (k*n*math.Sqrt(n) + conversion + weights)
	want := margin * unit * (fromSteps + weights + conversion)
	if got := distance(t.Context(), s, k, f, f, identity); got < want {
		t.Errorf("the bound is %g; want at least %g", got, want)
	}
}

func TestADistanceWhoseSquareUnderflows(t *testing.T) {
	const tiny = 0x1p-600
	s := dense.NewSpace(1, 2, limit.Default())
	if got := distance(t.Context(), s, 1, []float64{tiny}, []float64{0}, []float64{1}); got < tiny {
		t.Errorf("the bound is %g; want at least %g", got, tiny)
	}
}
