package integer

import "math/big"

// Prefetch asks the processor to bring the leading digits of x into its cache, and does not wait for them.
// It is only a hint, and changes no result.
func Prefetch(x *big.Int) {
	if words := x.Bits(); len(words) > 0 {
		prefetch(&words[len(words)-1])
	}
}
