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
// within a distance of that of g, or nil if there is no such σ. f and g are rational.
func Within(ctx context.Context, f, g *sparse.Poly, distance *big.Rat) *Signs {
	signs := NewSigns(len(f.Names()))
	for i, t := range slices.Concat(f.Terms(), g.Terms()) {
		task.Check(ctx)
		a, b := f.Coefficient(t.Monomial), g.Coefficient(t.Monomial)
		if seenInF := i >= len(f.Terms()) && a.Sign() != 0; seenInF {
			continue
		}
		// Compare over a common denominator, which spares the gcds of big.Rat.
		x, y := integer.Mul(a.Num(), integer.Denom(b)), integer.Mul(b.Num(), integer.Denom(a))
		allowed := integer.Mul(distance.Num(), integer.Denom(a), integer.Denom(b))
		same := integer.Mul(new(big.Int).Sub(x, y), distance.Denom()).CmpAbs(allowed) <= 0
		opposite := integer.Mul(new(big.Int).Add(x, y), distance.Denom()).CmpAbs(allowed) <= 0
		switch {
		case same && opposite: // either sign will do
		case !same && !opposite:
			return nil
		case !signs.Require(Odd(nil, t.Monomial.Powers(nil)), opposite):
			return nil
		}
	}
	return signs
}
