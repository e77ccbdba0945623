// Package rational is exact linear algebra over the rational numbers.
//
// A [Matrix] or [Vector] is immutable and safe to share between goroutines.
// Constructors copy their arguments and accessors return copies. A nil or zero
// value is empty. Indices start at 0. Operations that take more than cubic time
// in the dimension take a context.
package rational

import "errors"

// Errors of this package, to be tested with [errors.Is].
var (
	ErrShape    = errors.New("rational: the shapes do not fit")
	ErrSingular = errors.New("rational: the matrix is singular")
)
