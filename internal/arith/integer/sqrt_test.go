package integer

import (
	"math/big"
	"testing"
)

func TestCeilSqrtAroundSquares(t *testing.T) {
	for _, k := range []int64{2, 3, 1000, 1<<26 - 1, 1 << 26, 1<<26 + 1, 1 << 31} {
		for offset, want := range map[int64]int64{-1: k, 0: k, 1: k + 1} {
			if got := CeilSqrt(big.NewInt(k*k + offset)); got.Int64() != want {
				t.Errorf("the root of %d² + %d is %v", k, offset, got)
			}
		}
	}
}
