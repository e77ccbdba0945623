// Package algnum is exact arithmetic on real algebraic numbers.
//
// A [Number] is a root of an integer polynomial, held with an interval that
// contains no other root. Every sign, comparison, digit and factorisation is
// proven. Numbers come from [FromInt], [FromRat], [Parse], [Poly.Isolate] and
// arithmetic. Numbers that come from one field stay in it, and a minimal
// polynomial is computed only when it is asked for. A [Field] gives their
// coordinates. Each call that can be slow takes a context, or has a twin that does.
//
// All values are immutable and safe to share between goroutines. Zero values
// are 0, the zero polynomial and the field Q. Numbers cannot be compared with ==.
package algnum

import "errors"

// MaxDegree limits the polynomials that arithmetic builds. A sum or product of
// numbers from unrelated fields needs the product of their degrees, and a k-th root k
// times the degree.
const MaxDegree = 1024

// maxBits limits the size of a power and the precision of a rounding.
const maxBits = 1 << 26

// Errors of this package, to be tested with [errors.Is].
var (
	ErrDivisionByZero = errors.New("algnum: division by zero")
	ErrNotReal        = errors.New("algnum: an even root of a negative number is not real")
	ErrNotInField     = errors.New("algnum: the number is not in the field")
	ErrTooLarge       = errors.New("algnum: the result would be too large")
)
