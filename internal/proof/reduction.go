package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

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
	r := Reduction{Centres: [2]numfield.Matrix{numfield.Zero(1, p.N()), numfield.Zero(1, p.N())}, Field: p.Field}
	centred := p
	if p.UpTo.Has(Translation) && p.Degree() > 0 {
		s, sides := p.Dense(ctx)
		task.Each(ctx, 2, 100*float64(s.N)*float64(sides[0].Terms()), func(i int) { sides[i], r.Centres[i] = s.Centred(ctx, sides[i], lowest) })
		centred = p.With(ctx, sides[0], sides[1])
	}
	r.Base, r.Ratio = numfield.Int(1), numfield.Int(1)
	if p.UpTo.Has(Scale|Factor) && !r.fitNorms(ctx, centred, p.UpTo) {
		return r
	}
	lambda := func(k int) numfield.Element {
		if r.Step == 0 || k < r.First {
			return r.Base
		}
		return r.Base.Mul(r.Ratio.Pow(ctx, (k-r.First)/r.Step))
	}
	r.Cases = []*Pair{centred.scaled(ctx, lambda, numfield.Int(1))}
	if p.UpTo.Has(Factor) {
		r.Cases = append(r.Cases, r.Cases[0].scaled(ctx, func(int) numfield.Element { return numfield.Int(1) }, numfield.Int(-1)))
	}
	return r
}

// A power says that (s²)^exponent is value.
type power struct {
	exponent int
	value    numfield.Element
}

// fitNorms solves λ_k² = s^2k/c² for the parts of a centred pair, and reports whether they agree.
func (r *Reduction) fitNorms(ctx context.Context, p *Pair, free Freedom) bool {
	ratios, ok := p.normRatios(ctx)
	if !ok {
		return false
	}
	// A free c is fixed by the lowest part. Otherwise c is 1, as if λ₀ were.
	base := power{0, numfield.Int(1)}
	if free.Has(Factor) && len(ratios) > 0 {
		base = slices.MinFunc(ratios, func(a, b power) int { return a.exponent - b.exponent })
	}
	// Euclid's algorithm on the exponents leaves one equation for s, and others that say 1 = value.
	known := power{0, numfield.Int(1)}
	for _, ratio := range ratios {
		next := power{ratio.exponent - base.exponent, ratio.value.Quo(ctx, base.value)}
		if !free.Has(Scale) {
			next.exponent = 0
		}
		for next.exponent > 0 {
			times := known.exponent / next.exponent
			known, next = next, power{known.exponent % next.exponent, known.value.Quo(ctx, next.value.Pow(ctx, times))}
		}
		if !next.value.Equal(numfield.Int(1)) {
			return false
		}
	}
	r.First, r.Step = base.exponent, known.exponent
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
	add := func(k int, f, g numfield.Element) bool {
		if f.IsZero() || g.IsZero() {
			return false
		}
		ratios = append(ratios, power{k, g.Quo(ctx, f)})
		return true
	}
	if !p.PrefersTerms() {
		s, sides := p.Dense(ctx)
		for i, f := range sides[0] {
			if !add(f.Degree, s.SquaredNorm(ctx, f), s.SquaredNorm(ctx, sides[1][i])) {
				return nil, false
			}
		}
		return ratios, true
	}
	for member := range p.members {
		f, g := p.terms[0][member].SquaredNorms(ctx), p.terms[1][member].SquaredNorms(ctx)
		for k := range p.Degree() + 1 {
			if (!f[k].IsZero() || !g[k].IsZero()) && !add(k, f[k], g[k]) {
				return nil, false
			}
		}
	}
	return ratios, true
}

// Reduced proves inequivalence under freedoms by a refutation of each case of the [Reduction].
type Reduced struct{ Cases []Proof }

// Kind is "reduced".
func (Reduced) Kind() string { return "reduced" }

func (r Reduced) check(ctx context.Context, p *Pair) error {
	cases := Reduce(ctx, p, 0).Cases
	if len(cases) != len(r.Cases) {
		return fmt.Errorf("the question reduces to %d cases, and the proof has %d", len(cases), len(r.Cases))
	}
	for i, refutation := range r.Cases {
		if _, isWitness := refutation.(Witness); isWitness {
			return errors.New("a case has a matrix, and no refutation")
		}
		if err := Verify(ctx, refutation, cases[i]); err != nil {
			return fmt.Errorf("case %d: %w", i+1, err)
		}
	}
	return nil
}

// Reason describes the reduction. The cases have reasons of their own.
func (r Reduced) Reason(p *Pair) string {
	var steps []string
	if p.UpTo.Has(Translation) {
		steps = append(steps, "moved to their centres")
	}
	if len(r.Cases) == 0 {
		subject := "The Bombieri norms of the parts of f and g"
		if p.UpTo.Has(Translation) {
			subject += ", moved to their centres,"
		}
		return subject + " are not in the ratios that " + p.UpTo.Claim() + " needs."
	}
	if p.UpTo.Has(Scale | Factor) {
		steps = append(steps, "scaled to equal norms")
	}
	return "f and g were " + strings.Join(steps, " and ") + ", which leaves only R to choose" + strings.Repeat(", and the sign of c", len(r.Cases)-1) + "."
}
