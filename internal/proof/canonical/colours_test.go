package canonical

import (
	"fmt"
	"math/big"
	"testing"
)

func part(coefs, tolerances []int64) Part {
	p := Part{Coefs: make([]big.Int, len(coefs)), Tolerance: make([]big.Int, len(coefs))}
	for i := range coefs {
		p.Coefs[i].SetInt64(coefs[i])
		p.Tolerance[i].SetInt64(tolerances[i])
	}
	return p
}

func TestEnclosuresThatTouchShareAColour(t *testing.T) {
	f, g := part([]int64{2, 20, -50, 100}, []int64{2, 3, 20, 1}), part([]int64{-5, -25, 69, 40}, []int64{1, 2, 1, 1})
	if got := fmt.Sprint(Colours(t.Context(), Form{f}, Form{g})); got != "[[{0 1 1 false} {0 2 2 true} {0 3 3 false}] [{0 1 1 true} {0 3 2 false} {0 2 2 false}]]" {
		t.Errorf("the colours are %s", got)
	}
	if a := part([]int64{10}, []int64{2}); !Agree(a, part([]int64{15}, []int64{3})) || Agree(a, part([]int64{16}, []int64{3})) {
		t.Error("Agree does not allow exactly both tolerances")
	}
}
