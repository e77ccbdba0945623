package canonical

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Within returns the equations for the σ that bring each coefficient of f(σx)
// within a distance of that of g, or nil if there is no such σ.
func Within(ctx context.Context, f, g *sparse.Poly, distance *big.Rat) *Signs {
	signs := NewSigns(len(f.Names()))
	near := func(x, y *big.Int, den *big.Int) bool {
		return integer.Mul(new(big.Int).Sub(x, y), distance.Denom()).CmpAbs(integer.Mul(distance.Num(), den)) <= 0
	}
	for i, t := range slices.Concat(f.Terms(), g.Terms()) {
		task.Check(ctx)
		a, b := f.Coefficient(t.Monomial), g.Coefficient(t.Monomial)
		if i >= len(f.Terms()) && a.Sign() != 0 {
			continue
		}
		x, y, den := integer.Mul(a.Num(), integer.Denom(b)), integer.Mul(b.Num(), integer.Denom(a)), integer.Mul(integer.Denom(a), integer.Denom(b))
		same, opposite := near(x, y, den), near(x, y.Neg(y), den)
		if !same && !opposite || same != opposite && !signs.Require(Odd(nil, t.Monomial.Powers(nil)), opposite) {
			return nil
		}
	}
	return signs
}
