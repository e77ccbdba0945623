package integer

import (
	"errors"
	"math/big"

	"golang.org/x/exp/constraints"
)

// FromInt returns x as a fraction.
func FromInt[T constraints.Integer](x T) *big.Rat {
	if x < 0 {
		return new(big.Rat).SetInt64(int64(x))
	}
	return new(big.Rat).SetUint64(uint64(x))
}

// NotNil returns a copy of a caller's fraction, or an error for nil.
func NotNil(x *big.Rat) (*big.Rat, error) {
	if x == nil {
		return nil, errors.New("a number is nil")
	}
	return new(big.Rat).Set(x), nil
}

// Copies is NotNil for each of xs.
func Copies(xs []*big.Rat) (out []*big.Rat, err error) {
	out = make([]*big.Rat, len(xs))
	for i, x := range xs {
		if out[i], err = NotNil(x); err != nil {
			return nil, err
		}
	}
	return out, nil
}
