package integer

import (
	"math"
	"math/big"
)

// Up returns a zero float whose operations round away from zero. Sums and
// products of non-negative numbers computed in it are upper bounds.
func Up() *big.Float { return new(big.Float).SetPrec(64).SetMode(big.AwayFromZero) }

// UpAbs returns an upper bound on 2^k·|x|.
func UpAbs(x *big.Int, k int) *big.Float {
	z := Up().SetInt(x)
	return z.SetMantExp(z.Abs(z), k)
}

// UpPow returns an upper bound on x^k, for x ≥ 0. It is +Inf if that overflows.
func UpPow(x *big.Float, k int) *big.Float {
	z := Up().SetInt64(1)
	for square := Up().Set(x); k > 0; k >>= 1 {
		if k&1 == 1 {
			z = UpMul(z, square)
		}
		square = UpMul(square, square)
	}
	return z
}

// UpMul returns an upper bound on x·y, for x, y ≥ 0. big.Float flushes a product
// that underflows to zero whatever the rounding mode, and that would be no bound.
func UpMul(x, y *big.Float) *big.Float {
	if x.Sign() == 0 || y.Sign() == 0 {
		return Up()
	}
	z := Up().Mul(x, y)
	if z.Sign() == 0 {
		return UpAbs(One, big.MinExp/2)
	}
	return z
}

// UpLog2 returns an upper bound on the logarithm to base 2 of a finite x ≥ 0.
func UpLog2(x *big.Float) float64 {
	if x.Sign() == 0 {
		return 0
	}
	// This covers the roundings here, and those of a few further sums and products.
	const slack = 0x1p-16
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa)
	m, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(m) + slack
}

// UpSqrt returns an upper bound on 2^k·√x, for x ≥ 0.
func UpSqrt(x *big.Int, k int) *big.Float {
	shift := 64 - x.BitLen()/2
	return UpAbs(CeilSqrt(Ceil(x, One, 2*shift)), k-shift)
}

// UpRoot returns an upper bound on √x, for a finite x ≥ 0.
func UpRoot(x *big.Float) *big.Float {
	half := x.MantExp(nil)/2 - 64
	floor, _ := new(big.Float).SetMantExp(x, -2*half).Int(nil)
	if x.Sign() > 0 {
		floor.Add(floor, One)
	}
	return UpSqrt(floor, half)
}
