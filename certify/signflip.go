package certify

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
)

// Signflip is the paper's third step, for two canonical forms. It returns signs σ,
// each 1 or -1, such that every coefficient of f(σ₁x₁, ..., σₙxₙ) is within
// tolerance of that of g, or nil if there are none. It solves linear equations
// over GF(2), and never tries all 2ⁿ signs.
//
// Pass the sum of the two forms' tolerances. Signs that fit do not prove equivalence.
func Signflip(ctx context.Context, f, g *poly.Poly, tolerance *big.Float, options ...Option) ([]int, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	if tolerance == nil || tolerance.Sign() < 0 || tolerance.IsInf() {
		return nil, errors.New("certify: the tolerance is nil, negative or infinite")
	}
	var sigma []int
	if err := task.Run(ctx, func() {
		q, err := align(f, g, o)
		task.Require(err)
		task.Require(limit.Check("number", math.Abs(float64(tolerance.MantExp(nil))), 1<<25))
		allowed, _ := tolerance.Rat(nil)
		if signs := canonical.Within(ctx, q.f, q.g, allowed); signs != nil {
			solution, _ := signs.Solve()
			sigma = make([]int, len(q.f.Names()))
			for i := range sigma {
				sigma[i] = 1 - 2*int(solution.Bit(i))
			}
		}
	}); err != nil {
		return nil, err
	}
	return sigma, nil
}
