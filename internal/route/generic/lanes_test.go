package generic

import (
	"testing"

	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestLanesFindThePlantedMatrix(t *testing.T) {
	if !lanes.Vectorised {
		t.Skip("there are no vector kernels")
	}
	for _, size := range [][2]int{{5, 8}, {5, 9}, {13, 3}, {9, 4}} {
		planted := sample.Benchmark(size[0], size[1], 1)
		p := solve.Pair(planted.F, planted.G, proof.Group{})
		got, _ := proof.Entries(inLanes(t.Context(), p, 64))
		want, _ := proof.Entries(inFields(t.Context(), p, 64))
		if got.Rows() == 0 || !got.Equal(want) {
			t.Errorf("at %v the two guesses differ", size)
		}
		other := sample.Benchmark(size[0], size[1], 2)
		if inLanes(t.Context(), solve.Pair(planted.F, other.G, proof.Group{}), 64) != nil {
			t.Errorf("at %v an unrelated pair has a guess", size)
		}
	}
}
