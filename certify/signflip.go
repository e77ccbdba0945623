package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
	return task.Get(ctx, func() ([]int, error) {
		if !f.IsRational() || !g.IsRational() {
			return nil, fmt.Errorf("certify: Signflip takes the rounded forms of Canonical: %w", poly.ErrIrrational)
		}
		o.parameters = nil
		q, err := align(f, g, o)
		if err := cmp.Or(err, limit.Check("number", math.Abs(float64(tolerance.MantExp(nil))), 1<<25)); err != nil {
			return nil, err
		}
		allowed, _ := tolerance.Rat(nil)
		signs := canonical.Within(ctx, q.f, q.g, allowed)
		if signs == nil {
			return nil, nil
		}
		solution, _ := signs.Solve()
		return signsOf(solution, len(q.f.Names())), nil
	})
}

// signsOf returns n signs, of which those in the set are -1.
func signsOf(set *big.Int, n int) []int {
	sigma := make([]int, n)
	for i := range sigma {
		sigma[i] = 1 - 2*int(set.Bit(i))
	}
	return sigma
}
