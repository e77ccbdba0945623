package proof

import (
	"context"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/task"
)

// floatPair is a pair's forms in float64.
type floatPair struct {
	space *dense.Space
	forms [2][]dense.FloatForm // aligned
}

// Floats is [Pair.Dense] in float64. For rational terms it makes no exact forms, and so takes no longer for
// long coefficients than for short ones. The first call is not safe to share.
func (p *Pair) Floats(ctx context.Context) (*dense.Space, [2][]dense.FloatForm) {
	if p.floats == nil {
		p.floats = p.toFloats(ctx)
	}
	return p.floats.space, p.floats.forms
}

// toFloats converts the terms if it can, and else the exact forms.
func (p *Pair) toFloats(ctx context.Context) *floatPair {
	if p.hasTerms() && p.Field == nil {
		return p.floatsOfTerms(ctx)
	}
	s, sides := p.Dense(ctx)
	out := &floatPair{space: s}
	task.Each(ctx, 2, dense.FloatWork*float64(p.Len()), func(side int) {
		for _, form := range sides[side] {
			out.forms[side] = append(out.forms[side], form.InFloats(ctx))
		}
	})
	return out
}

// floatsOfTerms converts rational terms.
func (p *Pair) floatsOfTerms(ctx context.Context) *floatPair {
	s := p.newSpace()
	degrees := make([][]int, p.members) // those in which a member is not zero on both sides
	coefficients := 0.0
	for member := range degrees {
		for k := range s.D + 1 {
			if p.Has(0, member, k) || p.Has(1, member, k) {
				degrees[member] = append(degrees[member], k)
				coefficients += float64(s.Size(k))
			}
		}
	}
	dense.ChargeFloats(ctx, coefficients)
	out := &floatPair{space: s}
	task.Each(ctx, 2, dense.FloatWork*float64(p.Len()), func(side int) {
		for member, poly := range p.terms[side] {
			out.forms[side] = append(out.forms[side], s.FloatParts(ctx, member, poly, degrees[member])...)
		}
	})
	return out
}
