package integer

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/run/task"
)

// euclid returns the first pair r ≡ ±b·x (mod m), b > 0, of the extended
// Euclidean algorithm for which done holds. done must hold when r is zero.
func euclid(ctx context.Context, x, m *big.Int, done func(r, b *big.Int) bool) *big.Int {
	r0, r1 := new(big.Int).Set(m), new(big.Int).Mod(x, m)
	b0, b1 := new(big.Int), big.NewInt(1)
	q, rest, term := new(big.Int), new(big.Int), new(big.Int)
	for step := 1; !done(r1, b1); step++ {
		if step%256 == 0 {
			task.Check(ctx)
		}
		q.QuoRem(r0, r1, rest)
		r0, r1, rest = r1, rest, r0
		b0, b1 = b1, b0.Add(b0, term.Mul(q, b1))
	}
	return b1
}

// FromResidues guesses fractions over one denominator that are congruent to
// xs modulo m, with numerators and denominator well below √m.
func FromResidues(ctx context.Context, xs []big.Int, m *big.Int) (nums []big.Int, den *big.Int, ok bool) {
	size := m.BitLen()/2 - 3
	half := new(big.Int).Rsh(m, 1)
	den = big.NewInt(1)
	balanced := func(z, x *big.Int) *big.Int {
		if z.Mod(z.Mul(x, den), m).Cmp(half) > 0 {
			z.Sub(z, m)
		}
		return z
	}
	nums = make([]big.Int, len(xs))
	current := 0 // nums[current:] are over the present den
	for i := range xs {
		if balanced(&nums[i], &xs[i]).BitLen() <= size {
			continue
		}
		den.Mul(den, euclid(ctx, &nums[i], m, func(r, _ *big.Int) bool { return r.BitLen() <= size }))
		if den.BitLen() > size {
			return nil, nil, false
		}
		balanced(&nums[i], &xs[i])
		current = i
	}
	for i := range current {
		if balanced(&nums[i], &xs[i]).BitLen() > size {
			return nil, nil, false
		}
	}
	return nums, den, true
}

// margin is the number of bits by which a fraction must beat chance.
const margin = 24

// FromFixed guesses fractions over one denominator for the reals xs/2^prec,
// whose last noise bits may be wrong.
func FromFixed(ctx context.Context, xs []big.Int, prec, noise int) (nums []big.Int, den *big.Int, ok bool) {
	room := prec - noise - margin
	if room < 2 {
		return nil, nil, false
	}
	unit := Pow2(prec)
	den = big.NewInt(1)
	var scaled, rest big.Int
	for i := range xs {
		scaled.Mul(&xs[i], den)
		known := den.BitLen() + noise
		if rest.Sub(&scaled, rest.Lsh(Round(&rest, &scaled, -prec), uint(prec))).BitLen() <= known {
			continue
		}
		b := euclid(ctx, &scaled, unit, func(r, b *big.Int) bool { return r.BitLen() <= b.BitLen()+known })
		if 2*b.BitLen()+den.BitLen() > room {
			return nil, nil, false
		}
		den.Mul(den, b)
	}
	nums = make([]big.Int, len(xs))
	for i := range xs {
		Round(&nums[i], scaled.Mul(&xs[i], den), -prec)
	}
	return nums, den, true
}
