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
	want := unit * largestMultinomial * (k*n*math.Sqrt(n) + conversionError + 2*k + 1)
	if got := distance(t.Context(), s, k, f, f, identity); got < want {
		t.Errorf("the bound is %g; want at least %g", got, want)
	}
}
