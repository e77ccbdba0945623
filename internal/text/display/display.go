// Package display computes transcendental values for people to read. Nothing
// here has an error bound, and no proof may use it.
package display

import (
	"math"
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

// Log10 returns the logarithm of x ≥ 0, which may be far outside float64's range.
func Log10(x *big.Float) float64 {
	if x.Sign() == 0 {
		return math.Inf(-1)
	}
	mantissa := new(big.Float)
	exp := x.MantExp(mantissa)
	mu.Lock()
	defer mu.Unlock()
	log, _ := bigfloat.Log(mantissa.SetPrec(64)).Float64()
	return (log + float64(exp)*math.Ln2) / math.Ln10
}
