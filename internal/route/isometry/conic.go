package isometry

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/task"
)

// rhoSteps bounds the effort of factoring one number.
const rhoSteps = 1 << 14

// represent looks for x and y, not both zero, with a·x² + b·y² = c·z², for a, b, c > 0.
func represent(ctx context.Context, a, b, c *big.Int) (x, y *big.Int, ok bool) {
	// (cz)² = ac·x² + bc·y²
	s, ac := integer.SplitSquare(integer.Mul(a, c))
	t, bc := integer.SplitSquare(integer.Mul(b, c))
	if max(ac.BitLen(), bc.BitLen()) > 256 {
		return nil, nil, false
	}
	x, y, _, ok = descend(ctx, ac, bc)
	if !ok || x.Sign() == 0 && y.Sign() == 0 {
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
	// With r² - a = b·k·s², both b·k·s² and k are norms from Q(√a) if b is, and |k| < |b|.
	r, ok := squareRoot(a, new(big.Int).Abs(b))
	if !ok {
		return nil, nil, nil, false
	}
	rest := new(big.Int).Sub(integer.Mul(r, r), a)
	if rest.Quo(rest, b).Sign() == 0 {
		return nil, nil, nil, false
	}
	s, k := integer.SplitSquare(new(big.Int).Abs(rest))
	if k.Mul(k, big.NewInt(int64(rest.Sign()))).CmpAbs(b) >= 0 {
		return nil, nil, nil, false
	}
	if x, y, z, ok = descend(ctx, a, k); !ok {
		return nil, nil, nil, false
	}
	return new(big.Int).Add(z, integer.Mul(r, x)), integer.Mul(k, s, y), new(big.Int).Add(integer.Mul(r, z), integer.Mul(a, x)), true
}

// squareRoot returns the r of least size that it finds with r² ≡ a modulo a square-free m.
func squareRoot(a, m *big.Int) (*big.Int, bool) {
	r, done := new(big.Int), big.NewInt(1)
	for _, factor := range integer.Factor(m, rhoSteps) {
		p := factor.Base
		local := new(big.Int).Mod(a, p)
		if factor.Exp > 1 || !p.ProbablyPrime(0) || p.Bit(0) == 1 && local.ModSqrt(local, p) == nil {
			return nil, false
		}
		local.Mul(local.Sub(local, r), new(big.Int).ModInverse(done, p)).Mod(local, p)
		r.Add(r, local.Mul(local, done))
		done.Mul(done, p)
	}
	if other := new(big.Int).Sub(m, r); other.Cmp(r) < 0 {
		return other, true
	}
	return r, true
}
