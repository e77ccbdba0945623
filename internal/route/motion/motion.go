// Package motion is the route for a question with translation, scale or factor.
//
// [proof.Reduce] turns it into one orthogonal question for each sign of c, which the
// other routes then take. A matrix for either gives s, b and c; refutations of both
// refute the pair.
package motion

import (
	"fmt"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/generic"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Route returns the route, given the one for orthogonal questions. With shortcut, it
// first tries to guess the whole map from the two highest parts.
func Route(orthogonal route.Route, shortcut bool) route.Route {
	return func(s *route.Solver) {
		if s.Pair.Same() && s.Prove(proof.Moved{Witness: proof.Matrix{R: numfield.Identity(s.Pair.N())}, Motion: proof.Still(s.Pair.N())}) {
			return
		}
		if shortcut && byTopParts(s) {
			return
		}
		s.Stage("centres and norms", 0)
		reduction := proof.Reduce(s.Ctx, s.Pair, 0)
		s.Note(fmt.Sprintf("centres and norms leave %d orthogonal questions", len(reduction.Cases)))
		byCases(s, reduction, orthogonal)
	}
}

// byTopParts spares centring the lower parts, whose numbers grow with each degree.
//
// Laplacians shrink the question further: the same map has (Δᵐf)(sRx + b) = c/s²ᵐ·Δᵐg(x).
// That needs a free factor, unless s is 1.
func byTopParts(s *route.Solver) bool {
	p := s.Pair
	if !p.UpTo.Has(proof.Translation) || p.Degree() < 3 {
		return false
	}
	if space, sides := p.Dense(s.Ctx); space.RoomToTranslate(s.Ctx, sides[0], 0) != nil {
		return false // a guess that moves f could not be checked
	}
	s.Stage("centres of the highest parts", 0)
	const lowDegree = 4 // at which the two highest parts still fix a generic map
	laplacians := (p.Degree() - lowDegree) / 2
	if laplacians > 0 && (p.UpTo.Has(proof.Factor) || !p.UpTo.Has(proof.Scale)) && afterLaplacians(s, laplacians) {
		return true
	}
	return afterLaplacians(s, 0)
}

// afterLaplacians guesses the map from the two highest parts of Δᵐf and Δᵐg.
func afterLaplacians(s *route.Solver, m int) bool {
	p, lowest := s.Pair, s.Pair.Degree()-1
	if m > 0 {
		space, sides := p.Dense(s.Ctx)
		task.Each(s.Ctx, 2, 100*float64(space.N)*float64(sides[0].Terms()), func(side int) {
			sides[side] = slices.DeleteFunc(slices.Clone(sides[side]), func(f dense.Form) bool { return f.Degree < lowest })
			for i := range sides[side] {
				for range m {
					sides[side][i] = space.Laplacian(sides[side][i])
				}
			}
		})
		p = p.With(s.Ctx, sides[0], sides[1])
		p.Group = s.Pair.Group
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
		moved.Factor = moved.Factor.Mul(moved.Scale.Pow(s.Ctx, 2*m))
		if s.Prove(moved) {
			return true
		}
	}
	return false
}

func byCases(s *route.Solver, reduction proof.Reduction, orthogonal route.Route) {
	var refutations []proof.Proof
	var reasons []string
	doubt := ""
	for i, pair := range reduction.Cases {
		label := ""
		if len(reduction.Cases) > 1 {
			label = []string{"c > 0", "c < 0"}[i] + ": "
			s.Budget.Spent = min(s.Budget.Spent, s.Budget.Total/2) // the second sign must not find all the effort gone
		}
		inner := s.Within(label, pair, orthogonal)
		switch found := inner.Proof().(type) {
		case nil:
			doubt = inner.Doubt().Reason
		case proof.Witness:
			moved, err := assemble(s, reduction, i, found)
			if err == nil && s.Prove(moved) {
				return
			}
			doubt = fmt.Sprintf("The centred and scaled polynomials are equivalent, but the map was not written out: %v; a higher maximum field degree may help.", err)
		default:
			refutations = append(refutations, found)
			reason := found.Reason(pair)
			if label != "" {
				reason = "For " + label + reason
			}
			reasons = append(reasons, reason)
		}
	}
	if doubt == "" && s.Prove(proof.Reduced{Cases: refutations}, reasons...) {
		return
	}
	s.GiveUp(route.Doubt{Reason: doubt, Final: true})
}

// assemble returns the proof that a witness for the i-th case leads to.
func assemble(s *route.Solver, r proof.Reduction, i int, w proof.Witness) (proof.Moved, error) {
	ctx := s.Ctx
	maxDegree := min(s.MaxFieldDegree*r.Field.Degree(), numfield.MaxWorkingDegree)
	// R's field was built over that of the reduced pair, which may be lower than the reduction's.
	matrix, hasEntries := proof.Entries(w)
	if !hasEntries {
		matrix = w.(proof.Polar).T
	}
	field, into, err := r.Field.Merge(ctx, matrix.Field, maxDegree)
	if err != nil {
		return proof.Moved{}, err
	}
	if !field.Extends(matrix.Field) {
		matrix = matrix.MapEntries(into)
	}
	m := proof.Still(s.Pair.N())
	if r.Step > 0 {
		if _, m.Scale, err = field.Radical(ctx, r.Ratio, r.Step, maxDegree); err != nil {
			return proof.Moved{}, err
		}
	}
	m.Factor = m.Scale.Pow(ctx, r.First).Quo(ctx, r.Base).Mul(numfield.Int(int64(1 - 2*i)))
	if hasEntries {
		w, m.Translation = proof.Matrix{R: matrix}, r.Centres[0].Sub(r.Centres[1].Mul(ctx, matrix.T()).Scale(ctx, m.Scale))
	} else {
		w, m.Translation, m.Origin = proof.Polar{T: matrix}, r.Centres[0], r.Centres[1]
	}
	return proof.Moved{Witness: w, Motion: m}, nil
}
