package isometry

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/task"
)

const (
	rhoSteps = 1 << 14 // bounds the effort of factoring one number
	maxBits  = 256     // a longer number is unlikely to be factored within that
)

// represent looks for x and y, not both zero, with a·x² + b·y² = c·z², for a, b, c > 0.
func represent(ctx context.Context, a, b, c *big.Int) (x, y *big.Int, ok bool) {
	// (cz)² = ac·x² + bc·y²
	s, ac := integer.SplitSquare(integer.Mul(a, c))
	t, bc := integer.SplitSquare(integer.Mul(b, c))
	if max(ac.BitLen(), bc.BitLen()) > maxBits {
		return nil, nil, false
	}
	x, y, _, ok = descend(ctx, ac, bc)
	if !ok {
		return nil, nil, false
	}
	if x.Sign() == 0 && y.Sign() == 0 {
		return nil, nil, false
	}
	return integer.Mul(x, t), integer.Mul(y, s), true
}

// descend solves z² = a·x² + b·y² for square-free a and b, by Lagrange's descent.
func descend(ctx context.Context, a, b *big.Int) (x, y, z *big.Int, ok bool) {
	task.Check(ctx)
	switch {
	case a.Cmp(integer.One) == 0:
		return big.NewInt(1), new(big.Int), big.NewInt(1), true
	case b.Cmp(integer.One) == 0:
		return new(big.Int), big.NewInt(1), big.NewInt(1), true
	case a.Sign() < 0 && b.Sign() < 0:
		return nil, nil, nil, false
	case a.CmpAbs(b) > 0:
		y, x, z, ok = descend(ctx, b, a)
		return x, y, z, ok
	}

	// Now |a| ≤ |b|. With r² - a = b·k·s², b is a norm from Q(√a) exactly if k is, and |k| < |b|.
	r, k, s, ok := shrink(a, b)
	if !ok {
		return nil, nil, nil, false
	}
	x0, y0, z0, ok := descend(ctx, a, k)
	if !ok {
		return nil, nil, nil, false
	}
	// z + x·√a = (z₀ + x₀·√a)(r + √a) has the norm k·y₀² times b·k·s², which is b·(k·s·y₀)².
	x = new(big.Int).Add(z0, integer.Mul(r, x0))
	y = integer.Mul(k, s, y0)
	z = new(big.Int).Add(integer.Mul(r, z0), integer.Mul(a, x0))
	return x, y, z, true
}

// shrink looks for r, k and s with r² - a = b·k·s², and 0 < |k| < |b|.
func shrink(a, b *big.Int) (r, k, s *big.Int, ok bool) {
	r, ok = squareRoot(a, new(big.Int).Abs(b))
	if !ok {
		return nil, nil, nil, false
	}
	rest := new(big.Int).Sub(integer.Mul(r, r), a)
	rest.Quo(rest, b)
	if rest.Sign() == 0 {
		return nil, nil, nil, false
	}
	s, k = integer.SplitSquare(new(big.Int).Abs(rest))
	if rest.Sign() < 0 {
		k.Neg(k)
	}
	return r, k, s, k.CmpAbs(b) < 0
}

// squareRoot returns the r of least size that it finds with r² ≡ a modulo a square-free m.
func squareRoot(a, m *big.Int) (*big.Int, bool) {
	r := new(big.Int)
	done := big.NewInt(1) // r² ≡ a modulo this
	for _, factor := range integer.Factor(m, rhoSteps) {
		p := factor.Base
		if factor.Exp > 1 || !p.ProbablyPrime(0) {
			return nil, false
		}
		local := squareRootModPrime(a, p)
		if local == nil {
			return nil, false
		}
		// By the Chinese remainder theorem, add the multiple of done that makes r ≡ local modulo p.
		multiple := new(big.Int).Sub(local, r)
		multiple.Mul(multiple, new(big.Int).ModInverse(done, p))
		multiple.Mod(multiple, p)
		r.Add(r, integer.Mul(multiple, done))
		done.Mul(done, p)
	}
	if other := new(big.Int).Sub(m, r); other.Cmp(r) < 0 {
		return other, true
	}
	return r, true
}

// squareRootModPrime returns a square root of a modulo p, or nil if there is none.
func squareRootModPrime(a, p *big.Int) *big.Int {
	residue := new(big.Int).Mod(a, p)
	if isTwo := p.Bit(0) == 0; isTwo {
		return residue
	}
	return residue.ModSqrt(residue, p)
}
