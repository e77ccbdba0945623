// Package recognize guesses exact matrices from fixed-point ones. A matrix m at
// precision prec stands for m/2^prec, and its last Noise bits may be wrong.
package recognize

import (
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// Noise is the number of bits that an input may have wrong.
const Noise = 24

// Over guesses matrices over a number field, or over extensions of it.
type Over struct {
	Ctx       context.Context
	Field     *numfield.Field
	MaxDegree int // of an extension, over Q
}

// A TooLarge says that R needs a field of at least this degree, or of unknown
// degree if it is 0.
type TooLarge int

// Error gives the degree.
func (d TooLarge) Error() string {
	if d == 0 {
		return "too many matrices fit to find the number field of any one"
	}
	return fmt.Sprintf("R needs a number field of degree at least %d", int(d))
}

// IsTooLarge reports whether an error is a [TooLarge].
func IsTooLarge(err error) bool { return errors.As(err, new(TooLarge)) }

// AsTooLarge turns the error of extending a field into a TooLarge.
func AsTooLarge(err error) error {
	if e, ok := errors.AsType[*numfield.DegreeError](err); ok {
		return TooLarge(e.Degree)
	}
	return err
}

// ErrPrecision means that more bits may help.
var ErrPrecision = errors.New("the precision is too low to recognise R")

// Matrix guesses a matrix over the field itself.
func (o Over) Matrix(m zmat.Matrix, prec int) (numfield.Matrix, bool) {
	return o.withNoise(m, prec, Noise)
}

// withNoise is [Over.Matrix] for a matrix whose last noise bits may be wrong.
func (o Over) withNoise(m zmat.Matrix, prec, noise int) (out numfield.Matrix, ok bool) {
	// Rational entries need the fewest bits. But on many bits Euclid's algorithm is slow to fail, and
	// over another field the lattice finds them too.
	const maxRationalBits = 2048
	if o.Field == nil || prec-noise <= maxRationalBits {
		if nums, den, ok := integer.FromFixed(o.Ctx, m.A, prec, noise); ok {
			return numfield.Rational(zmat.NewFraction(zmat.Of(m.Rows, m.Cols, nums), den)), true
		}
	}
	if o.Field == nil || prec <= noise {
		return out, false
	}
	entries, ok := o.inField(m.Shift(-noise).A, prec-noise)
	if !ok {
		return out, false
	}
	return numfield.NewMatrix(m.Rows, m.Cols, entries), true
}
