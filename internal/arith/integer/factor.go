package integer

import (
	"math/big"
	"slices"
)

// A Power is a factor with its exponent.
type Power struct {
	Base *big.Int
	Exp  int
}

// Factor splits x > 0 into coprime powers with bounded effort. A base is prime
// unless it resisted trial division and the given steps of Pollard's rho.
func Factor(x *big.Int, steps int) []Power {
	var out []Power
	rest := new(big.Int).Set(x)
	var q, r big.Int
	remove := func(p *big.Int) {
		e := 0
		for q.QuoRem(rest, p, &r); r.Sign() == 0; q.QuoRem(rest, p, &r) {
			rest.Set(&q)
			e++
		}
		if e > 0 {
			out = append(out, Power{new(big.Int).Set(p), e})
		}
	}
	var p big.Int
	for d := int64(2); d < 1<<12 && rest.Cmp(One) != 0; d += 1 + d&1 {
		remove(p.SetInt64(d))
	}
	for rest.Cmp(One) != 0 {
		remove(divisor(new(big.Int).Set(rest), steps))
	}
	slices.SortFunc(out, func(a, b Power) int { return a.Base.Cmp(b.Base) })
	return out
}

// divisor returns a divisor of x > 1, as small as it can find but above 1.
func divisor(x *big.Int, steps int) *big.Int {
	if root, exact := Root(x, 2); exact {
		return divisor(root, steps)
	}
	if x.BitLen() > 512 || x.ProbablyPrime(0) {
		return x
	}
	for c := int64(1); c <= 3; c++ {
		d := rho(x, big.NewInt(c), steps)
		if d == nil {
			break
		}
		if d.Cmp(x) != 0 {
			return divisor(d, steps)
		}
	}
	return x
}

// rho is Brent's cycle search on y² + c. It returns a divisor above 1, or nil.
func rho(x, c *big.Int, steps int) *big.Int {
	y, saved, product := big.NewInt(2), big.NewInt(2), big.NewInt(1)
	var t, u, q big.Int
	for i := 1; i <= steps; i++ {
		q.QuoRem(t.Add(t.Mul(y, y), c), x, y)
		q.QuoRem(t.Mul(product, u.Sub(y, saved)), x, product)
		if i < 512 || i%32 == 0 {
			if t.GCD(nil, nil, product, x).Cmp(One) != 0 {
				return &t
			}
		}
		if i&(i-1) == 0 {
			saved.Set(y)
		}
	}
	return nil
}

// SplitSquare returns s and k with x = s²·k, for x > 0. k is 1 exactly when x
// is a square, and has no square factor that modest effort finds.
func SplitSquare(x *big.Int) (s, k *big.Int) {
	s, k = big.NewInt(1), big.NewInt(1)
	if root, exact := Root(x, 2); exact {
		return root, k
	}
	for _, p := range Factor(x, 1<<12) {
		s.Mul(s, Pow(p.Base, p.Exp/2))
		k.Mul(k, Pow(p.Base, p.Exp%2))
	}
	return s, k
}
