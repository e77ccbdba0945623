package proof

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Reduction turns a question with freedoms into at most two without.
//
// Centring commutes with every allowed map, so the centred polynomials have
// sᵏ·f_k(Rx) = c·g_k for each degree k, with no translation. R keeps Bombieri's norm. So
// λ_k = sᵏ/|c| is ‖g_k‖/‖f_k‖, and what remains is λ_k·f_k(Rx) = ±g_k.
type Reduction struct {
	Centres [2]numfield.Matrix // rows
	// Cases holds the pair for c > 0 and, if c is free, that for c < 0. It is empty if the
	// norms allow no s and c.
	Cases []*Pair
	// Field extends the pair's by the λ_k.
	Field *numfield.Field

	// λ_k is Base·Ratio^((k - First)/Step), so Ratio is s^Step. Step is 0 if s is 1.
	First, Step int
	Base, Ratio numfield.Element
}

// Reduce returns the reduction of a pair. With lowest > 0 it leaves out the parts below
// that degree, and is only a guess.
func Reduce(ctx context.Context, p *Pair, lowest int) Reduction {
	one := numfield.Int(1)
	r := Reduction{
		Centres: [2]numfield.Matrix{numfield.Zero(1, p.N()), numfield.Zero(1, p.N())},
		Field:   p.Field,
		Base:    one,
		Ratio:   one,
	}
	centred := p
	if p.UpTo.Has(Translation) && p.Degree() > 0 {
		centred, r.Centres = p.BothCentred(ctx, lowest)
	}
	normsAgree := r.fitNorms(ctx, centred, p.UpTo)
	if !normsAgree {
		return r
	}
	// Only the degrees that have a part matter, and Step divides the distance of each from First.
	lambda := func(k int) numfield.Element {
		if r.Step == 0 || k < r.First {
			return r.Base
		}
		return r.Base.Mul(r.Ratio.Pow(ctx, (k-r.First)/r.Step))
	}
	positive := centred.scaled(ctx, lambda, one)
	r.Cases = []*Pair{positive}
	if p.UpTo.Has(Factor) {
		negative := positive.scaled(ctx, uniformly(one), numfield.Int(-1))
		r.Cases = append(r.Cases, negative)
	}
	return r
}

// BothCentred returns f and g about their centres, from a degree up, and those centres.
func (p *Pair) BothCentred(ctx context.Context, lowest int) (centred *Pair, centres [2]numfield.Matrix) {
	s, sides := p.Dense(ctx)
	const costPerProduct = 100
	cost := costPerProduct * float64(s.N) * float64(sides[0].Terms())
	task.Each(ctx, 2, cost, func(i int) { sides[i], centres[i] = s.Centred(ctx, sides[i], lowest) })
	return p.With(ctx, sides[0], sides[1]), centres
}

// A power says that (s²)^exponent is value.
type power struct {
	exponent int
	value    numfield.Element
}

// over divides one such equation by another.
func (a power) over(ctx context.Context, b power) power {
	return power{a.exponent - b.exponent, a.value.Quo(ctx, b.value)}
}

// modulo divides a by b as often as leaves its exponent at least 0. That of b is positive.
func (a power) modulo(ctx context.Context, b power) power {
	times := a.exponent / b.exponent
	return a.over(ctx, power{times * b.exponent, b.value.Pow(ctx, times)})
}

func byExponent(a, b power) int { return a.exponent - b.exponent }

// fitNorms solves λ_k² = s^2k/c² for the parts of a centred pair, and reports whether they agree.
func (r *Reduction) fitNorms(ctx context.Context, p *Pair, free Freedom) bool {
	if !free.Has(Scale | Factor) {
		return true // each λ_k is 1, and the norms are left to the proof of the one case
	}
	ratios, ok := p.normRatios(ctx)
	if !ok {
		return false
	}
	// A free c is fixed by the lowest part. Otherwise c is 1, as if λ₀ were.
	base := power{0, numfield.Int(1)}
	if free.Has(Factor) && len(ratios) > 0 {
		base = slices.MinFunc(ratios, byExponent)
	}
	// Euclid's algorithm on the exponents leaves one equation for s, and others that say 1 = value.
	known := power{0, numfield.Int(1)}
	for _, ratio := range ratios {
		next := ratio.over(ctx, base) // in which c cancels
		if !free.Has(Scale) {
			next.exponent = 0 // every power of s is 1
		}
		for next.exponent > 0 {
			known, next = next, known.modulo(ctx, next)
		}
		if !next.value.Equal(numfield.Int(1)) {
			return false
		}
	}
	r.First = base.exponent
	r.Step = known.exponent
	var err error
	r.Field, r.Base, err = r.Field.Sqrt(ctx, base.value, numfield.MaxWorkingDegree)
	task.Require(err)
	r.Field, r.Ratio, err = r.Field.Sqrt(ctx, known.value, numfield.MaxWorkingDegree)
	task.Require(err)
	return true
}

// normRatios returns the degree k and ‖g_k‖²/‖f_k‖² of each part of each member, or false
// if one of f and g has a part that the other lacks.
func (p *Pair) normRatios(ctx context.Context) (ratios []power, ok bool) {
	if p.PrefersTerms() {
		return p.normRatiosOfTerms(ctx)
	}
	s, sides := p.Dense(ctx)
	for i, f := range sides[0] {
		ofF, ofG := s.SquaredNorm(ctx, f), s.SquaredNorm(ctx, sides[1][i])
		if ofF.IsZero() || ofG.IsZero() {
			return nil, false
		}
		ratios = append(ratios, power{f.Degree, ofG.Quo(ctx, ofF)})
	}
	return ratios, true
}

// normRatiosOfTerms is [Pair.normRatios] with no dense forms.
func (p *Pair) normRatiosOfTerms(ctx context.Context) (ratios []power, ok bool) {
	for member := range p.members {
		f := p.terms[0][member].SquaredNorms(ctx)
		g := p.terms[1][member].SquaredNorms(ctx)
		for k := range p.Degree() + 1 {
			neitherHasIt := f[k].IsZero() && g[k].IsZero()
			if neitherHasIt {
				continue
			}
			if f[k].IsZero() || g[k].IsZero() {
				return nil, false
			}
			ratios = append(ratios, power{k, g[k].Quo(ctx, f[k])})
		}
	}
	return ratios, true
}
