package canonical

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An Obstacle says why no σ exists.
type Obstacle string

// The obstacles.
const (
	Magnitudes  Obstacle = "magnitudes"  // a coefficient has different absolute values
	Loop        Obstacle = "signs"       // the signs of the coefficients contradict each other
	Orientation Obstacle = "orientation" // only a σ of the wrong determinant fits
)

// Signflip compares forms of the same scales. It returns equations that every σ
// with f(σx) = g(x) satisfies, or the proof that there is none.
func Signflip(ctx context.Context, s *dense.Space, f, g Form) (*Signs, Obstacle) {
	signs := NewSigns(s.N)
	contradicted := false
	var gap, allowed, size big.Int
	var powers []sparse.Power
	var odd []int
	for p, a := range f {
		b := g[p]
		for i := range a.Coefs {
			task.Check(ctx)
			x, y := &a.Coefs[i], &b.Coefs[i]

			// No σ changes the size of a coefficient.
			gap.Sub(gap.Abs(x), size.Abs(y))
			allowed.Add(&a.Tolerance[i], &b.Tolerance[i])
			if gap.CmpAbs(&allowed) > 0 {
				return nil, Magnitudes
			}

			// A sign counts only if the true coefficient surely has it.
			signsAreCertain := x.CmpAbs(&a.Tolerance[i]) > 0 && y.CmpAbs(&b.Tolerance[i]) > 0
			if !signsAreCertain {
				continue
			}
			powers = s.Powers(powers[:0], a.Degree, i)
			odd = Odd(odd[:0], powers)
			isConsistent := signs.Require(odd, x.Sign() != y.Sign())
			if !isConsistent {
				contradicted = true // but a later size may differ too, and that is the obstacle to name
			}
		}
	}
	if contradicted {
		return nil, Loop
	}
	return signs, ""
}
