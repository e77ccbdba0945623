package symmetric

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/numeric"
)

// A pin makes ⟨P,R⟩ stationary, or ⟨P, R·Q·Rᵀ⟩ if it has a Q, as R moves by the
// symmetries that earlier pins left.
type pin struct {
	moves algebra
	p, q  numfield.Matrix
}

// vectorPin returns the pin that turns each row of held[1] towards the like row of held[0].
func vectorPin(ctx context.Context, moves algebra, held [2]numfield.Matrix) pin {
	return pin{moves: moves, p: held[0].T().Mul(ctx, held[1])}
}

// isQuadratic reports whether the pin has a Q.
func (p pin) isQuadratic() bool { return p.q.Rows() > 0 }

// gradient returns the direction in which the pin's function grows, as a function of
// R. It is scaled so that the pin's function is at most 1.
func (p pin) gradient(ctx context.Context) func(r []float64) []float64 {
	unit := func(m numfield.Matrix) []float64 { return orthonormal(ctx, m.Shaped(1, m.Rows()*m.Cols()))[0] }
	left := unit(p.p)
	if !p.isQuadratic() {
		return func([]float64) []float64 { return slices.Clone(left) }
	}
	right := numeric.T(unit(p.q))
	return func(r []float64) []float64 { return numeric.Mul(left, r, right) }
}

// move returns r moved by the pin's symmetries to a maximum of sign times its function.
func (p pin) move(ctx context.Context, r []float64, sign float64) []float64 {
	const (
		maxSteps  = 1000
		converged = 1e-14 // a slope that is only rounding
		nudge     = 0.1   // of the first step, off a minimum where the slope is zero too
		growth    = 1.2   // of steps that point the same way
		maxAngle  = 0.5   // of one step, well within a basin
	)
	basis := orthonormal(ctx, p.moves.basis)
	gradient := p.gradient(ctx)
	length := 1.0
	var last []float64
	for step := range maxSteps {
		// As R moves to R + S·R, the function grows by ⟨pull, S⟩. So the way up is pull's part in the algebra.
		pull := numeric.Mul(gradient(r), numeric.T(r))
		up := make([]float64, len(r))
		for _, b := range basis {
			slope := sign * floats.Dot(b, pull)
			if step == 0 {
				slope += nudge
			}
			floats.AddScaled(up, slope, b)
		}
		size := floats.Norm(up, 2)
		if size < converged {
			break
		}

		// Lengthen the steps while they point the same way, and shorten them when they swing.
		if last != nil {
			if floats.Dot(up, last) > 0 {
				length *= growth
			} else {
				length /= 2
			}
		}
		length = min(length, maxAngle/size)
		last = up
		turn := floats.ScaleTo(pull, length, up) // pull is no longer needed
		r = numeric.Mul(numeric.Exp(turn), r)
	}
	return r
}

// holds reports whether the pin's function is clearly not zero at r. Otherwise r is at no strict extreme.
func (p pin) holds(ctx context.Context, r []float64) bool {
	if !numeric.IsFinite(r) {
		return false
	}
	vanishes := math.Abs(floats.Dot(p.gradient(ctx)(r), r)) < slack
	return !vanishes
}
