// Package simplest looks for the simplest invariant that tells f from g. It works modulo a
// prime and only proposes: package cite computes the exact values, and checks what they show.
//
// It starts from the parts of f and their Laplacians, and contracts what it has in pairs, in the
// order of their degree in the coefficients. Bombieri's products of the results are the invariants.
// A result that is a linear combination of earlier ones is dropped. Unless one of its products
// tells f from g, it is the same combination for g, so nothing that is made from it could either.
// That keeps the search small with no random weights, and ends it for each bound on the degree.
package simplest

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Question is a pair, already about its centres if translation is free.
type Question struct {
	Pair  *proof.Pair
	Group proof.Group
	Exact exact.Pair // gives signs, which residues cannot
}

// Find returns the simplest invariant that it finds to differ, or nil if it finds none within the budget.
func Find(ctx context.Context, q Question, budget *effort.Budget) *formula.Invariant {
	parts := partsOf(q.Pair)
	if found := missingPart(q, parts); found != nil {
		return found
	}
	var run func(parts []*formula.Formula) *formula.Invariant
	isReady := budget.Try(ctx, 1, func(step context.Context) {
		if exact.SuitsDense(q.Pair) {
			sides, field := denseSides(ctx, step, q.Pair)
			run = newSearch(ctx, q, sides, field, budget).run
		} else {
			sides, field := termSides(step, q)
			run = newSearch(ctx, q, sides, field, budget).run
		}
	})
	if !isReady {
		return nil
	}
	return run(parts)
}

// partsOf lists the parts that f or g has, by rising degree.
func partsOf(p *proof.Pair) (parts []*formula.Formula) {
	for degree := range p.Degree() + 1 {
		for member := range p.Members() {
			if p.Has(0, member, degree) || p.Has(1, member, degree) {
				parts = append(parts, formula.Part(member, degree))
			}
		}
	}
	return parts
}

// missingPart returns the norm of the highest part that only one of f and g has. A reader sees that at a glance.
func missingPart(q Question, parts []*formula.Formula) *formula.Invariant {
	for _, part := range slices.Backward(parts) {
		if q.Pair.Has(0, part.Count, part.Degree) == q.Pair.Has(1, part.Count, part.Degree) {
			continue
		}
		number := part
		if part.Degree > 0 {
			number = formula.Inner(part, part)
		}
		if isKept := number.Scaling(q.Group.UpTo) == (formula.Scaling{}); isKept {
			return formula.Alone(number, formula.Unequal)
		}
		return formula.Alone(number, formula.OneIsZero)
	}
	return nil
}

// firstCandidate is where the search for a prime starts. The proofs take theirs from 2^60 down, and
// pairs are made to agree modulo those, so this one is far from them.
const firstCandidate = 1<<60 - 1<<53 - 0x9e3779b97f4b

// firstPlace returns the first place of a field that is usable.
func firstPlace(ctx context.Context, k *numfield.Field, isUsable func(numfield.Place) bool) numfield.Place {
	place := k.PlaceBelow(ctx, firstCandidate+1)
	for !isUsable(place) {
		place = k.PlaceBelow(ctx, place.P)
	}
	return place
}

func denseSides(outer, ctx context.Context, p *proof.Pair) (sides [2]side[residues], field *modular.Field) {
	space, lists := p.Dense(ctx)
	var inputs [2]covariant.Input
	place := firstPlace(ctx, p.Field, func(place numfield.Place) bool {
		var isDefined [2]bool
		cost := lists[0].ModCost() + lists[1].ModCost()
		limit.Charge(ctx, cost, 0)
		task.Each(ctx, 2, cost, func(i int) { inputs[i], isDefined[i] = covariant.InputAt(lists[i], place) })
		return isDefined[0] && isDefined[1]
	})
	for i := range sides {
		sides[i] = &denseSide{covariant.NewCalculus(outer, space, place.Field), inputs[i], outer}
	}
	return sides, place.Field
}

func termSides(ctx context.Context, q Question) (sides [2]side[exact.Form], field *modular.Field) {
	k, lists := q.Pair.Field, q.Pair.Sparse(ctx)
	place := firstPlace(ctx, k, func(place numfield.Place) bool {
		isUndefined := func(t sparse.Term) bool {
			limit.Charge(ctx, k.MulCost(t.Height()), 0)
			return place.Reducer().Int(t.Value().In(k).Den()) == 0
		}
		return !slices.ContainsFunc(slices.Concat(lists[0], lists[1]), func(member *sparse.Poly) bool {
			return slices.ContainsFunc(member.Terms(), isUndefined)
		})
	})
	for i := range sides {
		sides[i] = &termSide{q.Exact[i], k, place, []uint64{place.One}}
	}
	return sides, place.Field
}
