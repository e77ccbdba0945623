package dense

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A Form is a homogeneous polynomial: one part of one member of a list of polynomials.
type Form struct {
	Member, Degree int
	Coefs          numfield.Matrix // a row, by the index of the monomial; not always in lowest terms
}

// A List holds forms by member, and then by rising degree. Those it lacks are zero.
type List []Form

// Zero returns the zero form.
func (s *Space) Zero(member, degree int) Form {
	return Form{member, degree, numfield.Zero(1, s.Size(degree))}
}

// With returns f with other coefficients.
func (f Form) With(coefs numfield.Matrix) Form { return Form{f.Member, f.Degree, coefs} }

// Numerators returns Coefs.Den times the coefficients of a rational form.
func (f Form) Numerators() []big.Int { return f.Coefs.Powers[0].A }

// zeroMagnitude is that of a zero form. A few such can be summed in an int of 32 bits.
const zeroMagnitude = -1 << 28

// Magnitude returns e such that the coefficients are below 2^e, and the largest is
// not much below. A zero form has a very low one.
func (f Form) Magnitude(ctx context.Context) int {
	if f.Coefs.IsZero() {
		return zeroMagnitude
	}
	return f.Coefs.Magnitude(ctx)
}

// Fixed returns the floors of 2^scale times the coefficients.
func (f Form) Fixed(ctx context.Context, scale int) []big.Int {
	if !f.Coefs.IsRational() {
		return f.Coefs.Fixed(ctx, scale).A
	}
	out := make([]big.Int, f.Coefs.Cols())
	for i := range out {
		// Two floors in turn make one floor.
		integer.Shift(&out[i], &f.Numerators()[i], scale)
		out[i].Div(&out[i], f.Coefs.Den)
	}
	return out
}

// Floats returns about 2^scale times the coefficients.
func (f Form) Floats(ctx context.Context, scale int) []float64 {
	if !f.Coefs.IsRational() {
		const bits = 80 // after the point, which is more than a float64 holds of a number near 1
		return zmat.Column(f.Fixed(ctx, scale+bits)).Floats(-bits)
	}
	out := make([]float64, f.Coefs.Cols())
	for i := range out {
		out[i] = integer.Quotient(&f.Numerators()[i], f.Coefs.Den, scale)
	}
	return out
}

// Find returns the index of a form, or -1.
func (l List) Find(member, degree int) int {
	i, found := slices.BinarySearchFunc(l, Form{Member: member, Degree: degree}, compareForms)
	if !found {
		return -1
	}
	return i
}

func compareForms(a, b Form) int { return cmp.Or(a.Member-b.Member, a.Degree-b.Degree) }

// Align returns a and b with the same members and degrees: those in which either is not zero.
func (s *Space) Align(ctx context.Context, a, b List) [2]List {
	var aligned [2]Builder
	keys := slices.DeleteFunc(slices.Concat(a, b), func(f Form) bool { return f.Coefs.IsZero() })
	slices.SortFunc(keys, compareForms)
	keys = slices.CompactFunc(keys, func(x, y Form) bool { return compareForms(x, y) == 0 })
	for _, key := range keys {
		for side, list := range [2]List{a, b} {
			if i := list.Find(key.Member, key.Degree); i >= 0 {
				aligned[side].Add(ctx, list[i])
			} else {
				aligned[side].Add(ctx, s.Zero(key.Member, key.Degree))
			}
		}
	}
	return [2]List{aligned[0].List, aligned[1].List}
}

// Field returns a field that holds all the coefficients.
func (l List) Field() (k *numfield.Field) {
	for _, f := range l {
		k = numfield.Join(k, f.Coefs.Field)
	}
	return k
}

// Map returns the list whose coefficients change gives.
func (l List) Map(change func(Form) numfield.Matrix) List {
	out := make(List, len(l))
	for i, f := range l {
		out[i] = f.With(change(f))
	}
	return out
}

// In returns l written in the generator of k.
func (l List) In(k *numfield.Field) List {
	return l.Map(func(f Form) numfield.Matrix { return f.Coefs.In(k) })
}

// Terms returns the number of coefficients stored.
func (l List) Terms() (count int) {
	for _, f := range l {
		count += f.Coefs.Cols()
	}
	return count
}

// Height returns the greatest bit length of a numerator or denominator.
func (l List) Height() (size int) {
	for _, f := range l {
		size = max(size, f.Coefs.Height(), f.Coefs.Den.BitLen())
	}
	return size
}

// Mod returns the coefficients of each form at a place, and false if a denominator is zero there.
func (l List) Mod(p numfield.Place) ([][]uint64, bool) {
	images := make([][]uint64, len(l))
	for i, f := range l {
		image := f.Coefs.Mod(p)
		if image == nil {
			return nil, false
		}
		images[i] = image[0]
	}
	return images, true
}

// ModCost returns the word operations of Mod.
func (l List) ModCost() (cost float64) {
	for _, f := range l {
		cost += f.Coefs.ModCost()
	}
	return cost
}

// LengthBits returns e such that the absolute values of coefs sum to less than 2^e.
func LengthBits(coefs []big.Int) int { return integer.MaxBits(coefs) + bits.Len(uint(len(coefs))) }

// Members returns the forms of each member that has any.
func (l List) Members() (members []List) {
	for len(l) > 0 {
		count := 1
		for count < len(l) && l[count].Member == l[0].Member {
			count++
		}
		members = append(members, l[:count])
		l = l[count:]
	}
	return members
}
