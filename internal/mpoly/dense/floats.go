package dense

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A FloatForm is a [Form] in float64. It has an exponent of its own, so that any form is within range.
//
// For a rational form, an entry is the [integer.Quotient] of a numerator and a denominator, with the error
// of that. One that underflows is off by at most 2^-1074 more.
type FloatForm struct {
	Member, Degree int
	Magnitude      int       // brings the largest entry near 1; very low for a zero form
	Entries        []float64 // the coefficients over 2^Magnitude; they must not be changed
}

// Scaled returns 2^scale times the coefficients, which must not be changed. Only underflow adds an error.
func (f FloatForm) Scaled(scale int) []float64 {
	shift := f.Magnitude + scale
	if shift == 0 {
		return f.Entries
	}
	out := make([]float64, len(f.Entries))
	for i, x := range f.Entries {
		out[i] = integer.Ldexp(x, shift)
	}
	return out
}

// InFloats returns f in float64.
func (f Form) InFloats(ctx context.Context) FloatForm {
	if f.Coefs.IsZero() {
		return FloatForm{f.Member, f.Degree, zeroMagnitude, make([]float64, f.Coefs.Cols())}
	}
	magnitude := f.Magnitude(ctx)
	return FloatForm{f.Member, f.Degree, magnitude, f.Floats(ctx, -magnitude)}
}

// FloatParts returns the parts of a rational p with the given degrees, as forms of a member. It divides
// each coefficient by its own denominator, and so spares the common one of [Space.FromSparse].
func (s *Space) FloatParts(ctx context.Context, member int, p *sparse.Poly, degrees []int) []FloatForm {
	parts := make([]FloatForm, len(degrees))
	for i, k := range degrees {
		parts[i] = s.floatPart(ctx, k, p.PartTerms(k))
		parts[i].Member = member
	}
	return parts
}

// floatPart returns the sum of rational terms of degree k, which are in the order of a polynomial's.
func (s *Space) floatPart(ctx context.Context, k int, terms []sparse.Term) FloatForm {
	// Each coefficient is first a fraction times 2 to an exponent, since the largest of those is not yet known.
	fractions := make([]float64, len(terms))
	exponents := make([]int, len(terms))
	const block = 1024 // terms that one core takes at a time
	blocks := (len(terms) + block - 1) / block
	task.Each(ctx, blocks, FloatWork*float64(len(terms)), func(b int) {
		low, high := b*block, min((b+1)*block, len(terms))
		splitCoefficients(fractions[low:high], exponents[low:high], terms[low:high])
	})
	magnitude := zeroMagnitude
	if len(terms) > 0 {
		magnitude = slices.Max(exponents)
	}
	for i, fraction := range fractions {
		fractions[i] = integer.Ldexp(fraction, exponents[i]-magnitude)
	}
	return FloatForm{Degree: k, Magnitude: magnitude, Entries: s.spread(k, terms, fractions)}
}

// splitCoefficients sets a fraction and an exponent for each rational term, by [integer.SplitQuotient].
func splitCoefficients(fractions []float64, exponents []int, terms []sparse.Term) {
	// Long numerators are scattered in memory, and waiting for one takes longer than dividing it.
	const ahead = 8 // terms, whose divisions outlast that wait
	for i := range terms {
		if i+ahead < len(terms) {
			integer.Prefetch(terms[i+ahead].Coef.Num())
		}
		coef := terms[i].Coef
		fractions[i], exponents[i] = integer.SplitQuotient(coef.Num(), integer.Denom(coef))
	}
}

// FloatWork is the work of rounding a coefficient, in word operations.
const FloatWork = 30

// spread puts a value for each term of degree k at the index of its monomial, and zero elsewhere.
func (s *Space) spread(k int, terms []sparse.Term, values []float64) []float64 {
	if len(terms) == s.Size(k) { // every monomial is there, so they come by their indices
		return values
	}
	out := make([]float64, s.Size(k))
	powers := make([]sparse.Power, 0, usualPowers)
	for i, t := range terms {
		powers = t.Monomial.Powers(powers[:0])
		out[s.Index(powers, k)] = values[i]
	}
	return out
}

// ChargeFloats charges for a list of float forms with so many coefficients, before it is made. Its memory counts
// as that of exact forms, since what is computed from it takes several times its own.
func ChargeFloats(ctx context.Context, coefficients float64) {
	limit.Charge(ctx, 2*FloatWork*coefficients, copies*headerWords*coefficients)
}
