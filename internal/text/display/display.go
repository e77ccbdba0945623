// Package display computes transcendental values for people to read. Nothing
// here has an error bound, and no proof may use it.
package display

import (
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// bigfloat caches π without a lock, so every call of it holds this one.
var mu sync.Mutex

// PiPower returns π^k to about prec bits.
func PiPower(k int, prec uint) *big.Float {
	pi := integer.Dyadic(integer.Pi(int(prec)), -int(prec)).SetPrec(prec)
	mu.Lock()
	defer mu.Unlock()
	return bigfloat.Pow(pi, new(big.Float).SetPrec(prec).SetInt64(int64(k)))
}
