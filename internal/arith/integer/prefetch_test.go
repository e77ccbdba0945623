package integer

import (
	"math/big"
	"testing"
)

// The portable twin does nothing, so the assembly must change nothing.
func TestPrefetchChangesNothing(t *testing.T) {
	for _, x := range []*big.Int{new(big.Int), big.NewInt(-5), Pow2(1000)} {
		before := new(big.Int).Set(x)
		Prefetch(x)
		if x.Cmp(before) != 0 {
			t.Errorf("%v has become %v", before, x)
		}
	}
}
