package motion

import (
	"context"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/generic"
	"github.com/orthocert/orthocert/internal/run/task"
)

// byTopParts guesses the map from the two highest parts, and reports whether that has settled
// the pair. It spares centring the lower parts, whose numbers grow with each degree.
//
// Laplacians shrink the question further: the same map has (Δᵐf)(sRx + b) = c/s²ᵐ·Δᵐg(x).
// That needs a free factor, unless s is 1.
func byTopParts(s *route.Solver) bool {
	p := s.Pair
	const minDegree = 3 // below which centring all the parts is as cheap
	if !p.UpTo.Has(proof.Translation) || p.Degree() < minDegree {
		return false
	}
	space, sides := p.Dense(s.Ctx)
	if space.RoomToTranslate(s.Ctx, sides[0], 0) != nil {
		return false // a guess that moves f could not be checked
	}
	s.Stage("centres of the highest parts", 0)
	const lowDegree = 4 // at which the two highest parts still fix a generic map
	laplacians := (p.Degree() - lowDegree) / 2
	allowsLaplacians := p.UpTo.Has(proof.Factor) || !p.UpTo.Has(proof.Scale)
	if laplacians > 0 && allowsLaplacians {
		if afterLaplacians(s, laplacians) {
			return true
		}
	}
	return afterLaplacians(s, 0)
}

// afterLaplacians guesses the map from the two highest parts of Δᵐf and Δᵐg.
func afterLaplacians(s *route.Solver, m int) bool {
	p := s.Pair
	lowest := p.Degree() - 1
	if m > 0 {
		p = laplaciansOf(s.Ctx, p, lowest, m)
	}
	reduction := proof.Reduce(s.Ctx, p, lowest-2*m)
	for i, pair := range reduction.Cases {
		w, ok := generic.Guess(s.Ctx, pair, s.MaxDegree()).(proof.Witness)
		if !ok {
			continue
		}
		moved, err := assemble(s, reduction, i, w)
		if err != nil {
			continue
		}
		// That map is between the Laplacians, so its factor is c/s²ᵐ.
		moved.Factor = moved.Factor.Mul(moved.Scale.Pow(s.Ctx, 2*m))
		if s.Prove(moved) {
			return true
		}
	}
	return false
}

// laplaciansOf returns the same question for Δᵐ of the parts of degree at least lowest.
func laplaciansOf(ctx context.Context, p *proof.Pair, lowest, m int) *proof.Pair {
	space, sides := p.Dense(ctx)
	const costPerVariable = 100 // of one term, roughly: it only decides whether to use two cores
	cost := costPerVariable * float64(space.N) * float64(sides[0].Terms())
	var images [2]dense.List
	task.Each(ctx, 2, cost, func(side int) {
		for _, form := range sides[side] {
			if form.Degree < lowest {
				continue
			}
			for range m {
				form = space.Laplacian(form)
			}
			images[side] = append(images[side], form)
		}
	})
	question := p.With(ctx, images[0], images[1])
	question.Group = p.Group
	return question
}
