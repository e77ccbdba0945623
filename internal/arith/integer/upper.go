package integer

import "math/big"

// Up returns a zero float whose operations round away from zero. Sums and
// products of non-negative numbers computed in it are upper bounds.
func Up() *big.Float { return new(big.Float).SetPrec(64).SetMode(big.AwayFromZero) }

// UpAbs returns an upper bound on 2^k·|x|.
func UpAbs(x *big.Int, k int) *big.Float {
	z := Up().SetInt(x)
	return z.SetMantExp(z.Abs(z), k)
}

// UpPow returns an upper bound on x^k, for x ≥ 0.
func UpPow(x *big.Float, k int) *big.Float {
	z := Up().SetInt64(1)
	for square := Up().Set(x); k > 0; k >>= 1 {
		if k&1 == 1 {
			z.Mul(z, square)
		}
		square.Mul(square, square)
	}
	return z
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
