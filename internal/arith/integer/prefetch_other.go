//go:build !amd64 || purego

package integer

import "math/big"

// prefetch does nothing, since Go has no such hint.
func prefetch(*big.Word) {}
