package symmetric

import (
	"context"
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

// gradient returns the direction in which the pin's function grows, as a function of
// R. It is scaled so that the pin's function is at most 1.
func (p pin) gradient(ctx context.Context) func(r []float64) []float64 {
	unit := func(m numfield.Matrix) []float64 { return orthonormal(ctx, m.Shaped(1, m.Rows()*m.Cols()))[0] }
	left := unit(p.p)
	if p.q.Rows() == 0 {
		return func([]float64) []float64 { return slices.Clone(left) }
	}
	right := numeric.T(unit(p.q))
	return func(r []float64) []float64 { return numeric.Mul(left, r, right) }
}

// move returns r moved by the pin's symmetries to a maximum of sign times its function.
func (p pin) move(ctx context.Context, r []float64, sign float64) []float64 {
	basis, length := orthonormal(ctx, p.moves.basis), 1.0
	var last []float64
	const maxSteps, converged = 1000, 1e-14
	gradient := p.gradient(ctx)
	for step := range maxSteps {
		pull, s := numeric.Mul(gradient(r), numeric.T(r)), make([]float64, len(r))
		for _, b := range basis {
			slope := sign * floats.Dot(b, pull)
			if step == 0 {
				slope += 0.1 // off a minimum
			}
			floats.AddScaled(s, slope, b)
		}
		size := floats.Norm(s, 2)
		if size < converged {
			break
		}
		// Lengthen the steps while they point the same way, and shorten them when they swing.
		if last != nil && floats.Dot(s, last) > 0 {
			length *= 1.2
		} else if last != nil {
			length /= 2
		}
		length, last = min(length, 0.5/size), s
		r = numeric.Mul(numeric.Exp(floats.ScaleTo(pull, length, s)), r)
	}
	return r
}
