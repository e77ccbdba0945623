// Package integer works on single integers and fractions: rounding in a stated
// direction, decimal text, and guessing a fraction from an image of it.
package integer

import (
	"math"
	"math/big"
	"math/bits"
)

// One is the integer 1. It must not be changed.
var One = big.NewInt(1)

// Pow2 returns 2^k.
func Pow2(k int) *big.Int { return new(big.Int).Lsh(One, uint(k)) }

// Pow returns x^k.
func Pow(x *big.Int, k int) *big.Int { return new(big.Int).Exp(x, big.NewInt(int64(k)), nil) }

// Mul returns the product of its arguments.
func Mul(x *big.Int, more ...*big.Int) *big.Int {
	z := new(big.Int).Set(x)
	for _, y := range more {
		z.Mul(z, y)
	}
	return z
}

// Shift sets z to the floor of x·2^k and returns it.
func Shift(z, x *big.Int, k int) *big.Int {
	if k >= 0 {
		return z.Lsh(x, uint(k))
	}
	return z.Rsh(x, uint(-k))
}

// Round sets z to an integer nearest to x·2^k and returns it.
func Round(z, x *big.Int, k int) *big.Int {
	if k >= 0 {
		return z.Lsh(x, uint(k))
	}
	return z.Rsh(z.Add(z.Rsh(x, uint(-k-1)), One), 1)
}

// Floor returns the floor of 2^k·a/b, for b > 0.
func Floor(a, b *big.Int, k int) *big.Int {
	z := Shift(new(big.Int), a, k)
	if b.Cmp(One) == 0 {
		return z
	}
	return z.Div(z, b)
}

// Ceil returns the ceiling of 2^k·a/b, for b > 0.
func Ceil(a, b *big.Int, k int) *big.Int {
	z := Floor(new(big.Int).Neg(a), b, k)
	return z.Neg(z)
}

// Nearest returns the integer nearest to a/b, for b > 0. Halves go to the even one.
func Nearest(a, b *big.Int) *big.Int {
	q, r := new(big.Int).DivMod(a, b, new(big.Int))
	if c := r.Lsh(r, 1).Cmp(b); c > 0 || c == 0 && q.Bit(0) == 1 {
		q.Add(q, One)
	}
	return q
}

// CeilSqrt returns the ceiling of the square root of x ≥ 0.
func CeilSqrt(x *big.Int) *big.Int {
	if x.Sign() >= 0 && x.BitLen() <= 52 {
		// The rounded root of an exact float is at most the true root's ceiling, so this stops there.
		root := int64(math.Sqrt(float64(x.Int64())))
		for root*root < x.Int64() {
			root++
		}
		return big.NewInt(root)
	}
	root, exact := Root(x, 2)
	if !exact {
		root.Add(root, One)
	}
	return root
}

// Root returns the floor of the k-th root of x ≥ 0, and whether it is exact.
func Root(x *big.Int, k int) (*big.Int, bool) {
	z := new(big.Int)
	switch size := x.BitLen(); {
	case k == 2 && size < 2000: // Sqrt works at full length throughout, which is slow for long numbers
		z.Sqrt(x)
	case size <= 4*k:
		for next := big.NewInt(1); Pow(next, k).Cmp(x) <= 0; next.Add(next, One) {
			z.Set(next)
		}
	default:
		// Newton's iteration falls to the floor from any start above it.
		half := size / k / 2
		z, _ = Root(z.Rsh(x, uint(half*k)), k)
		z.Lsh(z.Add(z, One), uint(half))
		for {
			next := new(big.Int).Quo(x, Pow(z, k-1))
			next.Add(next, Mul(z, big.NewInt(int64(k-1)))).Quo(next, big.NewInt(int64(k)))
			if next.Cmp(z) >= 0 {
				break
			}
			z = next
		}
	}
	return z, Pow(z, k).Cmp(x) == 0
}

// LCM sets z > 0 to the least common multiple of z and x > 0.
func LCM(z, x *big.Int) {
	if x.Cmp(One) == 0 || z.Cmp(x) == 0 {
		return
	}
	var r big.Int
	if r.Rem(z, x).Sign() != 0 {
		z.Mul(z, r.Quo(x, r.GCD(nil, nil, &r, x)))
	}
}

// Content returns the greatest common divisor of start and xs.
func Content(start *big.Int, xs []big.Int) *big.Int {
	g := new(big.Int).Abs(start)
	var r big.Int
	for i := 0; i < len(xs) && g.Cmp(One) != 0; i++ {
		if g.Sign() == 0 || r.Rem(&xs[i], g).Sign() != 0 {
			g.GCD(nil, nil, g, &xs[i])
		}
	}
	return g
}

// Common returns xs as integers over their least common denominator.
func Common(xs []*big.Rat) (nums []big.Int, den *big.Int) {
	den = big.NewInt(1)
	for _, x := range xs {
		LCM(den, Denom(x))
	}
	return Over(xs, den), den
}

// Over returns den times each of xs, for a multiple den of their denominators.
func Over(xs []*big.Rat, den *big.Int) []big.Int {
	nums := make([]big.Int, len(xs))
	var q big.Int
	for i, x := range xs {
		if x.Sign() != 0 {
			nums[i].Mul(x.Num(), q.Quo(den, Denom(x)))
		}
	}
	return nums
}

// Denom is x.Denom without an allocation. The result must not be changed.
func Denom(x *big.Rat) *big.Int {
	if x.IsInt() {
		return One
	}
	return x.Denom()
}

// MaxBits returns the greatest bit length.
func MaxBits(xs []big.Int) int {
	length, top := 0, big.Word(0) // the most words, and the union of the top ones of that length
	for i := range xs {
		words := xs[i].Bits()
		if len(words) > length {
			length, top = len(words), 0
		}
		if len(words) == length && length > 0 {
			top |= words[length-1]
		}
	}
	return max(length-1, 0)*bits.UintSize + bits.Len(uint(top))
}

// Dot returns the sum of a[i]·b[i].
func Dot(a, b []big.Int) *big.Int {
	sum := new(big.Int)
	var term big.Int
	for i := range a {
		sum.Add(sum, term.Mul(&a[i], &b[i]))
	}
	return sum
}

// Dyadic returns 2^k·x exactly.
func Dyadic(x *big.Int, k int) *big.Float {
	z := new(big.Float).SetInt(x)
	return z.SetMantExp(z, k)
}

// Scaled returns the fraction 2^k·x.
func Scaled(x *big.Int, k int) *big.Rat {
	if k >= 0 || x.Sign() == 0 {
		return new(big.Rat).SetInt(Shift(new(big.Int), x, max(k, 0)))
	}
	// Cancelling the twos by hand spares a gcd, which is quadratic in the length.
	common := min(int(x.TrailingZeroBits()), -k)
	r := new(big.Rat).SetInt(new(big.Int).Rsh(x, uint(common)))
	r.Denom().Lsh(One, uint(-k-common)) // SetInt made Denom a reference into r
	return r
}

// Fraction returns a/b, for b ≠ 0.
func Fraction(a, b *big.Int) *big.Rat {
	if b.Cmp(One) == 0 {
		return new(big.Rat).SetInt(a)
	}
	return new(big.Rat).SetFrac(a, b)
}
