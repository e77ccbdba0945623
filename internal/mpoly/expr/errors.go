package expr

import "errors"

// The causes that a caller can ask for.
var (
	// ErrIrrational marks a constant that the evaluator was not asked to take.
	ErrIrrational     = errors.New("a coefficient is irrational")
	ErrDivisionByZero = errors.New("division by zero")
	ErrNegativeRoot   = errors.New("a root of a negative number is not real, or could be complex; take the sign out")
)

const useApprox = "approximate mode (orthocert equiv --approx, or poly.WithRounding and certify.Approx)"

// An irrational names a constant that was met where only rationals are wanted.
type irrational string

func (what irrational) Error() string {
	return string(what) + " is irrational; poly.WithAlgebraic reads it exactly, and " + useApprox + " rounds it"
}

func (irrational) Unwrap() error { return ErrIrrational }

// A transcendental names a constant that can only be rounded.
type transcendental string

func (what transcendental) Error() string {
	return string(what) + " is not algebraic, so exact mode cannot take it; " + useApprox + " reads it with a bound"
}

func (transcendental) Unwrap() error { return ErrIrrational }
