package floats

import (
	"slices"
	"testing"
)

func TestDotOfEveryLength(t *testing.T) {
	var a []float64
	longer := slices.Repeat([]float64{2}, 20)
	for n := range 14 {
		if got, want := Dot(a, longer), float64(n*(n+1)); got != want {
			t.Errorf("twice the sum of 1 to %d is %v", n, got)
		}
		a = append(a, float64(n+1))
	}
}

func TestNormOfADifference(t *testing.T) {
	if got := Norm(Map([]float64{4, 1, 0}, []float64{1, 5, 12}, func(x, y float64) float64 { return x - y })); got != 13 {
		t.Errorf("the norm is %v", got)
	}
}
