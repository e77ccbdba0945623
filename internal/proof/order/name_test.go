package order

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// aboutZ returns a turn by a share of a circle, followed by a factor on z.
func aboutZ(share, onZ float64) []float64 {
	sin, cos := math.Sincos(2 * math.Pi * share)
	return []float64{cos, -sin, 0, sin, cos, 0, 0, 0, onZ}
}

func TestNames(t *testing.T) {
	third, level := aboutZ(1.0/3, 1), aboutZ(0, -1)
	upright, over := []float64{1, 0, 0, 0, -1, 0, 0, 0, 1}, []float64{1, 0, 0, 0, -1, 0, 0, 0, -1}
	cycle, inversion := []float64{0, 1, 0, 0, 0, 1, 1, 0, 0}, aboutZ(0.5, -1)
	for want, generators := range map[string][][]float64{
		"C1": {}, "Cs": {level}, "Ci": {inversion}, "C3": {third}, "C3h": {third, level}, "C3v": {third, upright},
		"S4": {aboutZ(0.25, -1)}, "S6": {third, inversion}, "C2h": {level, inversion},
		"D3": {third, over}, "D3h": {third, over, level}, "D3d": {third, over, inversion},
		"T": {cycle, over}, "Th": {cycle, over, inversion}, "Td": {cycle, aboutZ(0.25, -1)}, "O": {cycle, aboutZ(0.25, 1)},
	} {
		if got := Name(NewList(t.Context(), 3, generators).Matrices); got != want {
			t.Errorf("%s is named %s", want, got)
		}
	}
}

func TestDescribe(t *testing.T) {
	for want, m := range map[string][]float64{
		"order 1 [], improper false, mirror false":               {1 - 1e-15, 0, 0, 0, 1, 0, 0, 0, 1},
		"order 1 [], improper true, mirror false":                aboutZ(0.5, -1),
		"order 5 [0.00 0.00 1.00], improper false, mirror false": aboutZ(0.2, 1),
		"order 2 [0.00 0.00 1.00], improper false, mirror false": {-1, 0, 0, 0, -1, 0, 0, 0, 1},
		"order 2 [0.00 0.00 1.00], improper true, mirror true":   aboutZ(0, -1),
		"order 1 [0.00 1.00], improper true, mirror true":        {1, 0, 0, -1},
	} {
		d := Describe(m)
		got := fmt.Sprintf("order %d %.2f, improper %t, mirror %t", d.Order(), d.Axis, d.Improper, d.IsMirror())
		if strings.ReplaceAll(got, "-0.00", "0.00") != want {
			t.Errorf("%s; want %s", got, want)
		}
	}
}
