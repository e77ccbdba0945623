//go:build !purego

package integer

import "math/big"

//go:noescape
func prefetch(word *big.Word)
