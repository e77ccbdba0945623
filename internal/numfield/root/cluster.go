package root

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Halving an interval gains one bit a step, which is too slow when roots are
// 2^-100000 apart. From afar a cluster of roots looks like one multiple root, and
// Schröder's iteration, which is Newton's for p/p', converges on that
// quadratically. A zoom uses it to guess a much smaller interval. The caller
// tests the guess exactly, so a bad guess costs only time.

// A zoom proposes intervals that are about 2^bits times narrower. It doubles bits
// after a success and halves it after a failure, as in Abbott's quadratic
// interval refinement.
type zoom struct{ bits int }

// minZoomBits is the least gain that is worth three evaluations of the polynomial.
const minZoomBits = 4

// record notes whether the last proposal held the roots.
func (z *zoom) record(success bool) {
	if success {
		z.bits = 2 * max(z.bits, minZoomBits)
	} else {
		z.bits /= 2
	}
}

// propose returns a part of e, or false if the iteration leads out of e.
func (z zoom) propose(ctx context.Context, p zpoly.Poly, e Interval) (Interval, bool) {
	bits := max(z.bits, minZoomBits)
	// On this grid e is at least 2^(bits+1) units wide.
	e = e.At(max(0, bits+2-e.Width(), e.Prec))
	middle := new(big.Int).Add(e.Lo, e.Hi)
	middle.Rsh(middle, 1)

	// Value scales the k-th derivative by unit^(deg-k), so this quotient is the
	// step p·p'/(p'² - p·p'') in units of the grid.
	unit, derivative := integer.Pow2(e.Prec), p.Derivative()
	limit.Charge(ctx, 6*p.ValueCost(max(middle.BitLen(), e.Prec)), 0)
	value, slope, bend := p.Value(middle, unit), derivative.Value(middle, unit), derivative.Derivative().Value(middle, unit)
	divisor := new(big.Int).Sub(integer.Mul(slope, slope), integer.Mul(value, bend))
	if divisor.Sign() == 0 {
		return e, false
	}
	guess := new(big.Int).Sub(middle, new(big.Int).Quo(integer.Mul(value, slope), divisor))

	radius := integer.Pow2(max(1, e.Width()+e.Prec-bits))
	part := Interval{new(big.Int).Sub(guess, radius), guess.Add(guess, radius), e.Prec}
	if part.Lo.Cmp(e.Lo) < 0 {
		part.Lo = e.Lo
	}
	if part.Hi.Cmp(e.Hi) > 0 {
		part.Hi = e.Hi
	}
	return part, part.Lo.Cmp(part.Hi) < 0
}
