package integer

import (
	"math/big"
	"testing"
)

func TestABatchIsInLowestTerms(t *testing.T) {
	power := func(base int64, k int) *big.Int { return Pow(big.NewInt(base), k) }
	sameLowWord := new(big.Int).Add(power(3, 200), Mul(power(2, 400), big.NewInt(3)))
	dens := []*big.Int{big.NewInt(12), power(3, 200), sameLowWord, power(7, 150), power(10, 100)}
	for _, nums := range [][]int64{{1, -11, 13}, {1, -9, 13}, {14, 1}, {0, 5}, {6}} {
		var batch Batch
		var got, want []*big.Rat
		for _, num := range nums {
			for _, den := range dens {
				got, want = append(got, batch.Fraction(big.NewInt(num), den)), append(want, new(big.Rat).SetFrac(big.NewInt(num), den))
			}
		}
		batch.Reduce(t.Context())
		for i := range got {
			if got[i].String() != want[i].String() {
				t.Errorf("got %v, want %v", got[i], want[i])
			}
		}
	}
}
