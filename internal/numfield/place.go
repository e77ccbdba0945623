package numfield

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Place is a prime with a residue T to put for the generator of a field. If T is
// a root of the minimal polynomial, that maps the field's elements to residues and
// keeps sums and products: numbers that differ at a place are different.
type Place struct {
	*modular.Field
	T uint64
}

// Places returns the roots of the minimal polynomial modulo a prime, in a fixed
// order. It returns none if the prime divides the leading coefficient.
func (k *Field) Places(ctx context.Context, f *modular.Field) (places []Place) {
	if k == nil {
		return []Place{{Field: f}}
	}
	m := k.minpoly.Mod(f)
	if len(m) < len(k.minpoly) {
		return nil
	}
	limit.Charge(ctx, k.placesCost(), 0)
	for _, t := range (fpoly.Ring{F: f}).Roots(ctx, m) {
		places = append(places, Place{f, t})
	}
	return places
}

// placesCost is the work of Places: a power of 60 bits modulo the minimal polynomial.
func (k *Field) placesCost() float64 {
	degree := float64(k.Degree())
	if degree == 2 {
		return 1000 // there is a formula
	}
	return 60 * (3*degree*degree + 200)
}

// FirstPlace returns a place at the first prime that has one, from an index on, and the index after that prime.
func (k *Field) FirstPlace(ctx context.Context, from int) (Place, int) {
	// By Chebotarev's theorem at least one prime in every Degree has a place, on average.
	for ; ; from++ {
		task.Check(ctx)
		if places := k.Places(ctx, modular.Prime(from)); places != nil {
			return places[0], from + 1
		}
	}
}

// PlaceBelow returns a place at the largest prime below a bound that has one. The bound must lie well
// within the range of [modular.FieldOf].
func (k *Field) PlaceBelow(ctx context.Context, bound uint64) Place {
	for candidate := bound - 1; ; candidate-- {
		field := modular.FieldOf(candidate)
		if field == nil {
			continue
		}
		task.Check(ctx)
		limit.Charge(ctx, modular.PrimeCost, 0)
		if places := k.Places(ctx, field); places != nil {
			return places[0]
		}
	}
}

// Mod returns the image of m at a place, or nil if its denominator is zero there.
// m must be written in the very field of the place: see [Matrix.In].
func (m Matrix) Mod(p Place) modular.Matrix {
	den := p.Reducer().Int(m.Den)
	if den == 0 {
		return nil
	}
	sum := m.NumeratorsMod(p)
	if den != p.One {
		p.Scale(sum, p.Inv(den))
	}
	return modular.Shape(sum, m.Rows(), m.Cols())
}

// NumeratorsMod returns the entries of Den·m, listed by rows, with p.T for the generator.
func (m Matrix) NumeratorsMod(p Place) []uint64 {
	reducer := p.Reducer()
	sum, factor := reducer.Ints(m.Powers[0].A), p.T
	for _, power := range m.Powers[1:] {
		p.AddScaled(sum, factor, reducer.Ints(power.A))
		factor = p.Mul(factor, p.T)
	}
	return sum
}

// Residues are the numerators of a matrix modulo a prime, as polynomials in t.
type Residues struct {
	field  *modular.Field
	powers int
	coefs  modular.Matrix // a row for each entry
}

// Residues returns those of m. They repay making if they are evaluated at several residues.
func (m Matrix) Residues(f *modular.Field) Residues {
	coefs := modular.NewMatrix(m.Rows()*m.Cols(), len(m.Powers))
	reducer := f.Reducer()
	for j, power := range m.Powers {
		for i := range power.A {
			coefs[i][j] = reducer.Int(&power.A[i])
		}
	}
	return Residues{f, len(m.Powers), coefs}
}

// At is [Matrix.NumeratorsMod] with the residue t for the generator.
func (r Residues) At(t uint64) []uint64 {
	powers := make([]uint64, r.powers)
	powers[0] = r.field.One
	for j := 1; j < len(powers); j++ {
		powers[j] = r.field.Mul(powers[j-1], t)
	}
	return r.With(powers)
}

// With returns the numerators with some residues put for 1, t, t², and so on.
func (r Residues) With(powers []uint64) []uint64 { return r.field.Apply(r.coefs, powers[:r.powers]) }

// ModCost returns the work of [Matrix.Mod].
func (m Matrix) ModCost() float64 {
	return float64(m.Rows()) * float64(m.Cols()) * float64(len(m.Powers)) * (integer.Words(m.RoughHeight()) + 2)
}

// A Sampler finds polynomials in t modulo a prime and the minimal polynomial m,
// from their values at some residues. This is how a kernel that knows only
// residues computes in a number field.
type Sampler struct {
	field  *Field
	degree int  // bounds the degree of the polynomials
	split  bool // whether it takes only the primes at which m has all its roots
}

// Sampler returns a sampler for polynomials of at most the given degree. cost is
// the work of finding their values at one residue.
func (k *Field) Sampler(ctx context.Context, degree int, cost float64) Sampler {
	s := Sampler{field: k, degree: max(degree, k.Degree()-1)}
	// The D roots of m do the work of degree + 1 other residues, where there are that many.
	saving, search := cost*float64(s.degree+1-k.Degree()), 2*float64(k.Degree())*k.placesCost()
	s.split = k == nil || saving > search && k.splitsOften(ctx)
	return s
}

// splitsOften reports whether the minimal polynomial has all its roots modulo a fair
// share of the primes, as it does if the field is normal or has a small degree.
func (k *Field) splitsOften(ctx context.Context) bool {
	return k.splits.get(func() bool {
		const smallDegree = 4 // up to which at least one prime in 24 has them all
		for i := range 6 * k.Degree() {
			count := len(k.Places(ctx, modular.Prime(i)))
			isNotNormal := count > 0 && count < k.Degree()
			if count == k.Degree() || isNotNormal && k.Degree() > smallDegree {
				return !isNotNormal
			}
		}
		return false
	})
}

// Points returns the number of residues at which Sample asks for values.
func (s Sampler) Points() int {
	if s.split {
		return s.field.Degree()
	}
	return s.degree + 1
}

// Samples are the values of some polynomials in t, modulo a prime.
type Samples struct {
	ring    fpoly.Ring
	modulus fpoly.Poly // m, made monic
	points  []uint64
	values  [][]uint64 // by point, and then by polynomial
	atRoots bool
}

// Sample takes values from at, which may return nil to refuse up to spare residues.
// It reports false if it declines the prime, as it does for only a share of them.
func (s Sampler) Sample(ctx context.Context, f *modular.Field, spare int, at func(Place) []uint64) (Samples, bool) {
	ring, m := fpoly.Ring{F: f}, s.field.Minpoly().Mod(f)
	if len(m) <= s.field.Degree() {
		return Samples{}, false // the prime divides the leading coefficient
	}
	out := Samples{ring: ring, modulus: m, atRoots: s.split}
	if s.field != nil {
		out.modulus = ring.Monic(m)
	}
	take := func(p Place) {
		task.Check(ctx)
		if values := at(p); values != nil {
			out.points, out.values = append(out.points, p.T), append(out.values, values)
		}
	}
	if s.split {
		if places := s.field.Places(ctx, f); len(places) == s.Points() {
			for _, p := range places {
				take(p)
			}
		}
		return out, len(out.points) == s.Points()
	}
	for i := 1; len(out.points) < s.Points(); i++ {
		if i > s.Points()+spare+s.field.Degree() {
			return out, false
		}
		if t := f.Uint(uint64(i)); ring.At(m, t) != 0 {
			take(Place{f, t})
		}
	}
	return out, true
}

// weights returns the matrix that takes the values of a polynomial e to the
// coordinates of e/u modulo m, and that unit u.
func (s Samples) weights() (weights modular.Matrix, unit fpoly.Poly) {
	// Let M = Π(t - tᵢ). Lagrange's formula is e = Σ e(tᵢ)·M/((t - tᵢ)·M'(tᵢ)), and
	// qᵢ = (m - m(tᵢ))/(t - tᵢ) is a polynomial. At the roots of m, M/(t - tᵢ) is qᵢ.
	// Elsewhere 1/(t - tᵢ) is -qᵢ/m(tᵢ) modulo m, so the sum below is -e/M.
	f, degree := s.ring.F, len(s.modulus)-1
	divisors := make([]uint64, len(s.points))
	product := fpoly.Poly{f.Sub(0, f.One)}
	for i, t := range s.points {
		divisors[i] = f.One
		if !s.atRoots {
			divisors[i] = s.ring.At(s.modulus, t)
			product = s.ring.Mod(s.ring.Mul(product, fpoly.Poly{f.Sub(0, t), f.One}), s.modulus)
		}
	}
	// In this order no product waits for the one before it.
	for j, other := range s.points {
		for i, t := range s.points {
			if i != j {
				divisors[i] = f.Mul(divisors[i], f.Sub(t, other))
			}
		}
	}
	f.InvertAll(divisors)
	weights = modular.NewMatrix(degree, len(s.points))
	for i, t := range s.points {
		coefficient := uint64(0)
		for j := degree - 1; j >= 0; j-- { // synthetic division gives qᵢ from the top
			coefficient = f.Add(f.Mul(coefficient, t), s.modulus[j+1])
			weights[j][i] = f.Mul(coefficient, divisors[i])
		}
	}
	if s.atRoots {
		return weights, fpoly.Poly{f.One}
	}
	return weights, product
}

// column returns the values of one polynomial.
func (s Samples) column(into []uint64, index int) []uint64 {
	for i, values := range s.values {
		into[i] = values[index]
	}
	return into
}

// AreZero reports whether m divides every polynomial.
func (s Samples) AreZero() bool {
	isNotZero := func(x uint64) bool { return x != 0 }
	if s.atRoots {
		return !slices.ContainsFunc(s.values, func(values []uint64) bool { return slices.ContainsFunc(values, isNotZero) })
	}
	weights, _ := s.weights()
	column := make([]uint64, len(s.points))
	for index := range s.values[0] {
		if slices.ContainsFunc(s.ring.F.Apply(weights, s.column(column, index)), isNotZero) {
			return false
		}
	}
	return true
}

// Remainders returns the ring modulo m, and the D coordinates of each polynomial in it, end to end.
func (s Samples) Remainders() (fpoly.Quotient, []uint64) {
	ring := fpoly.Quotient{Ring: s.ring, Modulus: s.modulus}
	if ring.Degree() == 1 {
		return ring, s.values[0]
	}
	weights, factor := s.weights()
	var all []uint64
	column := make([]uint64, len(s.points))
	for index := range s.values[0] {
		all = append(all, s.ring.F.Apply(weights, s.column(column, index))...)
	}
	ring.Scale(all, factor)
	return ring, all
}
