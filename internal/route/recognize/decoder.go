package recognize

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// inField guesses the elements of a field other than Q that some numbers stand for. Each is right to a few units.
//
// A lattice reduction finds an element with its denominator. The entries of a matrix share most of that,
// and once it is known an entry takes only a few products.
func (o Over) inField(xs []big.Int, prec int) (entries []numfield.Element, ok bool) {
	const fewEntries = 3 // for which a decoder would take as long as their own reductions
	var d *decoder
	den := big.NewInt(1)
	entries = make([]numfield.Element, len(xs))
	for i := range xs {
		if d != nil {
			if entries[i], ok = d.element(o.Ctx, &xs[i], den); ok {
				continue
			}
		}
		if entries[i], ok = o.Field.Recognize(o.Ctx, &xs[i], prec); !ok {
			return nil, false
		}
		isIrrational := entries[i].Field() != nil // a zero or a fraction says nothing of the rest
		if d == nil && isIrrational && len(xs)-i > fewEntries {
			d = newDecoder(o.Ctx, o.Field, prec)
		}
		integer.LCM(den, o.Field.InBasis(o.Ctx, entries[i]).Den)
	}
	return entries, true
}

// A decoder finds the integer combination of a field's basis that is nearest to a number, by Babai's rounding.
type decoder struct {
	basis  numfield.Matrix // a column
	digits []big.Int       // of the basis, at prec
	prec   int

	short zmat.Matrix // combinations that are all near zero, and generate the others
	// A number x is about the sum of the rows of short with the weights x·weights[i]/divisor.
	weights []big.Int
	divisor *big.Int
}

// newDecoder returns one for numbers of a precision, or nil if it finds none.
func newDecoder(ctx context.Context, k *numfield.Field, prec int) *decoder {
	d := &decoder{basis: k.Basis(ctx), prec: prec}
	d.digits = d.basis.Fixed(ctx, prec).A
	// The denominator and the coordinates each get a share of the bits. That of the denominator is lost.
	degree := k.Degree()
	d.short = lattice.NearZero(ctx, d.digits, prec, prec*degree/(degree+1))

	// The weights give the value x, and 0 for each coordinate but the first, which the value then fixes.
	equations := d.short.T()
	copy(equations.Row(0), d.short.Apply(ctx, d.digits))
	unit := zmat.New(degree, 1)
	unit.A[0].SetInt64(1)
	weights, divisor, ok := equations.Solve(ctx, unit)
	if !ok {
		return nil
	}
	d.weights, d.divisor = weights.A, divisor
	return d
}

// element guesses the one that x stands for, if its coordinates have the given denominator.
func (d *decoder) element(ctx context.Context, x, den *big.Int) (numfield.Element, bool) {
	scaled := integer.Mul(x, den)
	rounded := zmat.New(1, len(d.weights))
	for i := range d.weights {
		rounded.A[i].Set(integer.Nearest(integer.Mul(scaled, &d.weights[i]), d.divisor))
	}
	coordinates := rounded.Mul(ctx, d.short)

	// Some combination is near any number. Only the right one is as near as the errors of the digits allow.
	const roundingBits, marginBits = 16, 24
	size := integer.MaxBits(coordinates.A)
	errorBits := max(size, den.BitLen()) + roundingBits
	beatsChance := len(d.digits)*size+marginBits <= d.prec-errorBits
	miss := scaled.Sub(scaled, integer.Dot(coordinates.A, d.digits))
	if !beatsChance || miss.BitLen() > errorBits {
		return numfield.Element{}, false
	}
	return numfield.Rational(zmat.NewFraction(coordinates, den)).Mul(ctx, d.basis).At(0, 0), true
}
