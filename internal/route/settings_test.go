package route_test

import (
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/route"
)

func TestPrecisionsDoubleUpToTheLast(t *testing.T) {
	settings := route.Settings{StartPrecision: 64}
	for last, want := range map[int][]int{300: {64, 128, 256, 300}, 128: {64, 128}, 64: {64}, 40: {40}} {
		if got := slices.Collect(settings.Precisions(last)); !slices.Equal(got, want) {
			t.Errorf("up to %d the precisions are %v; want %v", last, got, want)
		}
	}
}
