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
		isOfG := i >= len(f.Terms())
		seenInF := isOfG && a.Sign() != 0
		if seenInF {
			continue
		}
		same, opposite := near(a, b, distance)
		switch {
		case same && opposite: // either sign will do
		case !same && !opposite:
			return nil
		default:
			isConsistent := signs.Require(Odd(nil, t.Monomial.Powers(nil)), opposite)
			if !isConsistent {
				return nil
			}
		}
	}
	return signs
}

// near reports whether a is within a distance of b, and whether of -b.
func near(a, b, distance *big.Rat) (same, opposite bool) {
	// Compare over a common denominator, which spares the gcds of big.Rat.
	x := integer.Mul(a.Num(), integer.Denom(b))
	y := integer.Mul(b.Num(), integer.Denom(a))
	allowed := integer.Mul(distance.Num(), integer.Denom(a), integer.Denom(b))
	isAllowed := func(gap *big.Int) bool { return integer.Mul(gap, distance.Denom()).CmpAbs(allowed) <= 0 }
	return isAllowed(new(big.Int).Sub(x, y)), isAllowed(new(big.Int).Add(x, y))
}
