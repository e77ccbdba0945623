package invariant

import (
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/proof"
)

// This file compares invariants. Each method returns the proof that one differs, or nil.

// Differs returns the proof that the number at index i gives, or nil if it is
// the same on f and g.
func (p *Pool) Differs(i int) proof.Proof {
	a, b := p.Results[0][i].Value(), p.Results[1][i].Value()
	if a == b {
		return nil
	}
	values := [2]uint64{p.Field.Lift(a), p.Field.Lift(b)}
	return proof.Invariant{Recipe: p.Recipe.Pruned(i), Prime: p.Field.P, Values: values}
}

// Norms compares the norms of the forms that [Pool.Parts] returned.
func (p *Pool) Norms(parts []int) proof.Proof {
	for _, i := range parts {
		if k := p.degrees[i]; k > 0 {
			i = p.Add(covariant.Contract, []int{i, i}, k)
		}
		if found := p.Differs(i); found != nil {
			return found
		}
	}
	return nil
}

// Spectra compares the characteristic polynomials of the quadratic result i.
func (p *Pool) Spectra(i int) proof.Proof {
	// Two polynomials that differ agree at few points, and small integers are likelier than this to be one.
	const anywhere = 1_000_003
	return p.Differs(p.Add(covariant.Det, []int{i}, anywhere))
}

// Quadrics compares a complete set of invariants for degree at most 2: the
// constant, the spectrum, the moments bᵀAᵏb and, for rotations, det(b, Ab, ...).
func (p *Pool) Quadrics(proper bool) proof.Proof {
	constant := p.Add(covariant.Part, nil, 0)
	if found := p.Differs(constant); found != nil {
		return found
	}
	a := p.Add(covariant.Part, nil, 2)
	b := p.Add(covariant.Part, nil, 1)
	if found := p.wholeSpectra(a); found != nil {
		return found
	}

	var krylov []int
	v := b // Aᵏb
	for range p.space().N {
		moment := p.Add(covariant.Contract, []int{b, v}, 1)
		if found := p.Differs(moment); found != nil {
			return found
		}
		krylov = append(krylov, v)
		v = p.Add(covariant.Contract, []int{a, v}, 1)
	}
	if !proper {
		return nil
	}
	return p.Differs(p.Add(covariant.Jacobian, krylov))
}

// wholeSpectra is [Pool.Spectra] with no chance of missing a difference modulo the prime.
func (p *Pool) wholeSpectra(i int) proof.Proof {
	differsAt := func(t int) proof.Proof { return p.Differs(p.Add(covariant.Det, []int{i}, t)) }
	if found := differsAt(0); found != nil {
		return found
	}
	ofF, ofG := p.Field.CharPoly(p.ctx, p.Hessian(0, i)), p.Field.CharPoly(p.ctx, p.Hessian(1, i))
	if slices.Equal(ofF, ofG) {
		return nil
	}
	// Two monic polynomials of degree n that differ do so at one of any n points.
	for t := 1; t < p.space().N; t++ {
		if found := differsAt(t); found != nil {
			return found
		}
	}
	return nil
}
