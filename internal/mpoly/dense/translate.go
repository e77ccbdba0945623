package dense

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// RoomToTranslate returns the error of the limit that [Space.Translated] must pass, if any.
// A translation gives each member every part below its highest.
func (s *Space) RoomToTranslate(ctx context.Context, forms List, lowest int) error {
	coefficients := 0.0
	for _, parts := range forms.Members() {
		for degree := lowest; degree <= parts[len(parts)-1].Degree; degree++ {
			coefficients += float64(s.Size(degree))
		}
	}
	return roomFor(ctx, coefficients)
}

// Translated returns the parts of f(x + v) from a degree up, for a row v in the tower of the forms.
func (s *Space) Translated(ctx context.Context, forms List, v numfield.Matrix, lowest int) List {
	forms = slices.DeleteFunc(slices.Clone(forms), func(f Form) bool { return f.Degree < lowest })
	if v.IsZero() {
		return forms
	}
	k := numfield.Join(forms.Field(), v.Field)
	forms, v = forms.In(k), v.In(k)
	task.Require(s.RoomToTranslate(ctx, forms, lowest))
	var out Builder
	for _, parts := range forms.Members() {
		top := parts[len(parts)-1].Degree
		ofF := 0 // the degree in t of f's coefficients
		for _, f := range parts {
			ofF = max(ofF, len(f.Coefs.Powers)-1)
		}
		ofV := len(v.Powers) - 1
		// Each coefficient of the result is linear in f's, and of degree at most top - lowest in v.
		row := k.Interpolate(ctx, ofF+(top-lowest)*ofV, func(t *big.Int) *zmat.Fraction {
			return s.translate(ctx, parts, t, v.Specialised(t), lowest)
		})
		first := 0
		for degree := lowest; degree <= top; degree++ {
			size := s.Size(degree)
			coefs := row.Map(func(all zmat.Matrix) zmat.Matrix { return zmat.Of(1, size, all.A[first:first+size]) })
			out.Add(ctx, Form{parts[0].Member, degree, coefs.Reduced()})
			first += size
		}
	}
	return out.List
}

// translate returns the parts of f(x + v) end to end, with the integer t for the generator in f.
//
// Let v = V/q and let f have degree d. Then G(y) = q^d·f(y/q) is integral but for f's own
// denominator, and Taylor's formula gives G(y + V) as the sum of the integer forms ∂_V^j G/j!.
func (s *Space) translate(ctx context.Context, parts List, t *big.Int, v *zmat.Fraction, lowest int) *zmat.Fraction {
	top := parts[len(parts)-1].Degree
	q := v.Den()
	rows := make([]*zmat.Fraction, len(parts))
	den := big.NewInt(1) // f's own
	height := 0
	for i, f := range parts {
		rows[i] = f.Coefs.Specialised(t)
		limit.Charge(ctx, integer.GCDCost(den.BitLen(), rows[i].Den().BitLen()), 0)
		integer.LCM(den, rows[i].Den())
		height = max(height, integer.MaxBits(rows[i].Num().A))
	}
	count := 0
	for degree := lowest; degree <= top; degree++ {
		count += s.Size(degree)
	}
	s.chargeTranslation(ctx, count, height+den.BitLen(), top-lowest, v)

	all := make([]big.Int, count)
	sums := map[int]zmat.Matrix{} // the part of each degree, in the storage of all
	rest := all
	for degree := lowest; degree <= top; degree++ {
		size := s.Size(degree)
		sums[degree] = zmat.Of(1, size, rest[:size])
		rest = rest[size:]
	}
	for i, f := range parts {
		// term starts as this part of den·G, and after j steps is ∂_V^j/j! of that.
		factor := integer.Mul(new(big.Int).Quo(den, rows[i].Den()), integer.Pow(q, top-f.Degree))
		term := rows[i].Num().Scale(factor)
		for degree := f.Degree; degree >= lowest; degree-- {
			sums[degree].AddScaled(integer.One, term)
			if degree > lowest {
				j := f.Degree - degree + 1
				term = s.taylorStep(ctx, term.A, degree, v.Num().A, j)
			}
		}
	}
	// With y = q·x, the part of degree k gains q^k. All share the factor q^lowest, which cancels.
	for degree := lowest + 1; degree <= top; degree++ {
		scaled := sums[degree].Scale(integer.Pow(q, degree-lowest))
		copy(sums[degree].A, scaled.A)
	}
	den.Mul(den, integer.Pow(q, top-lowest))
	return zmat.NewFraction(zmat.Of(1, count, all), den)
}

// chargeTranslation charges so many steps of Taylor's formula along v, on count coefficients of some height.
func (s *Space) chargeTranslation(ctx context.Context, count, height, steps int, v *zmat.Fraction) {
	// A step makes the numbers longer by about those of v, and takes N products for each.
	stepBits := max(integer.MaxBits(v.Num().A), v.Den().BitLen())
	size := float64(height) + float64(steps)*float64(stepBits+1)
	s.requireIntermediate(size)
	products := float64(count) * float64(s.N) * float64(steps+1)
	work := products * (callWork + integer.MulCost(size, float64(stepBits)))
	words := 2 * float64(count) * (headerWords + integer.Words(size)) // the sums, and the terms that are added
	limit.Charge(ctx, work, words)
}

// taylorStep returns ∂_v p/j, for a form p of degree k whose derivative j divides.
func (s *Space) taylorStep(ctx context.Context, p []big.Int, k int, v []big.Int, j int) zmat.Matrix {
	multiples := zmat.New(k, s.N) // row e is (e+1)·v
	for e := range k {
		for variable := range s.N {
			multiples.At(e, variable).Mul(&v[variable], big.NewInt(int64(e+1)))
		}
	}
	out := zmat.New(1, s.Size(k-1))
	exponents := make([]int, s.N)
	divisor := big.NewInt(int64(j))
	var sum, term big.Int
	for i := range out.A {
		task.Check(ctx)
		s.Exponents(exponents, k-1, i)
		sum.SetInt64(0)
		// A monomial with the exponent e comes from that with e+1, times e+1 and v's entry for the variable.
		for variable, at := range s.Up(i) {
			term.Mul(multiples.At(exponents[variable], variable), &p[at])
			sum.Add(&sum, &term)
		}
		out.A[i].Quo(&sum, divisor)
	}
	return out
}
