package proof

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
)

// Fingerprint returns a text that is the same for any two equivalent polynomials. It is made of
// exact invariants of a pair's f, each by its leading bits, which do not depend on its field.
func Fingerprint(ctx context.Context, p *Pair) string {
	text := fmt.Appendf(nil, "%d;", p.Degree())
	add := func(e numfield.Element) {
		if !e.IsZero() {
			const leadingBits = 96
			size := e.Magnitude(ctx)
			text = fmt.Appendf(text, "%x·%d", e.Floor(ctx, leadingBits-size), size)
		}
		text = append(text, ',')
	}
	// Which invariants are taken depends only on the degree and the number of variables, which are invariants too.
	const maxMonomials = 50_000
	isSmall := p.monomials() <= maxMonomials && p.FitsDense() == nil
	var norms []power
	if isSmall {
		centred, _ := Centred(ctx, p)
		s, sides := centred.Dense(ctx)
		for _, f := range sides[0] {
			text = fmt.Appendf(text, "%d %d;", f.Member, f.Degree)
		}
		norms = shapes(ctx, s, sides[0], add)
	} else if !p.UpTo.Has(Translation) { // which would change the norms
		for _, member := range p.Sparse(ctx)[0] {
			byDegree := member.SquaredNorms(ctx)
			for _, k := range slices.Sorted(maps.Keys(byDegree)) {
				norms = append(norms, power{k, byDegree[k]})
			}
		}
	}
	sizes(ctx, norms, p.UpTo, add)
	return string(text)
}

// shapes gives add some invariants that no factor on any form changes.
// It returns the forms' degrees and squared norms.
func shapes(ctx context.Context, s *dense.Space, forms dense.List, add func(numfield.Element)) (norms []power) {
	var before numfield.Matrix // the matrix of the form before
	for _, f := range forms {
		norm := s.SquaredNorm(ctx, f)
		norms = append(norms, power{f.Degree, norm})
		if f.Degree == 0 {
			continue
		}
		// The matrix of the products ⟨∂ᵢf, ∂ⱼf⟩ is covariant, and dividing it by ‖f‖² cancels a factor on f.
		inverse := norm.Inv(ctx)
		gradient := s.Unfold(ctx, f, 1)
		gram := s.Weighted(gradient, f.Degree-1).Mul(ctx, gradient.T()).Scale(ctx, inverse)
		square := gram.Mul(ctx, gram)
		add(square.Trace())
		add(square.Dot(ctx, gram)) // the trace of the cube
		if before.Rows() > 0 {
			add(gram.Dot(ctx, before))
		}
		before = gram

		for f.Degree >= 2 {
			f = s.Laplacian(f)
			add(s.SquaredNorm(ctx, f).Mul(inverse))
		}
	}
	return norms
}

// sizes gives add the combinations of squared norms that the freedoms keep. They multiply that of degree k by s^2k/c².
func sizes(ctx context.Context, norms []power, free Freedom, add func(numfield.Element)) {
	slices.SortStableFunc(norms, byExponent)
	// Dividing by the lowest norm cancels c.
	base := power{0, numfield.Int(1)}
	if free.Has(Factor) && len(norms) > 0 {
		base = norms[0]
	}
	var unit power // the first ratio that s changes, against which it cancels from the later ones
	for _, norm := range norms {
		const maxExponent = 16 // keeps the powers below short
		ratio := norm.over(ctx, base)
		switch {
		case !free.Has(Scale) || ratio.exponent == 0:
			add(ratio.value)
		case unit.exponent == 0:
			unit = ratio
		case ratio.exponent <= maxExponent:
			above := ratio.value.Pow(ctx, unit.exponent)
			below := unit.value.Pow(ctx, ratio.exponent)
			add(above.Quo(ctx, below))
		}
	}
}
