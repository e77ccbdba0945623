// Package motion is the route for a question with translation, scale or factor.
//
// [proof.Reduce] turns it into one orthogonal question for each sign of c, which the
// other routes then take. A matrix for either gives s, b and c; refutations of both
// refute the pair.
package motion

import (
	"fmt"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
)

// Route returns the route, given the one for orthogonal questions. With shortcut, it
// first tries to guess the whole map from the two highest parts.
func Route(orthogonal route.Route, shortcut bool) route.Route {
	return func(s *route.Solver) {
		if s.Pair.Same() {
			n := s.Pair.N()
			identity := proof.Moved{Witness: proof.Matrix{R: numfield.Identity(n)}, Motion: proof.Still(n)}
			if s.Prove(identity) {
				return
			}
		}
		if shortcut {
			if byTopParts(s) {
				return
			}
		}
		s.Stage("centres and norms", 0)
		reduction := proof.Reduce(s.Ctx, s.Pair, 0)
		s.Note(whatIsLeft(reduction))
		byCases(s, reduction, orthogonal)
	}
}

// whatIsLeft says what a reduction leaves to the other routes.
func whatIsLeft(r proof.Reduction) string {
	switch len(r.Cases) {
	case 0:
		return "the norms of the homogeneous parts rule out every map"
	case 1:
		return "only R is left to find"
	}
	return "only R is left to find, once for each sign of c"
}

// signLabels name the cases of a reduction that has two.
var signLabels = [2]string{"c > 0: ", "c < 0: "}

// byCases hands each orthogonal question to the other routes, and puts their answers together.
func byCases(s *route.Solver, reduction proof.Reduction, orthogonal route.Route) {
	var refutations []proof.Proof
	var reasons []string // one for each refutation
	doubt := ""          // why the last case that is still open is so
	for i, pair := range reduction.Cases {
		label := ""
		if len(reduction.Cases) > 1 {
			label = signLabels[i]
			s.RenewBudget()
		}
		inner := s.Within(label, pair, orthogonal)
		switch found := inner.Proof().(type) {
		case nil:
			doubt = inner.Reason()
		case proof.Witness:
			doubt = proveMap(s, reduction, i, found)
			if s.Proof() != nil {
				return
			}
		default:
			reason := inner.Reason()
			if label != "" {
				reason = "For " + label + reason
			}
			refutations = append(refutations, found)
			reasons = append(reasons, reason)
		}
	}

	// No case gave a map. If none is open either, each has been refuted.
	if doubt == "" {
		if s.Prove(proof.Reduced{Cases: refutations}, reasons...) {
			return
		}
		doubt = "No map was found, but the proof that there is none did not pass its check."
	}
	s.GiveUp(route.Doubt{Reason: doubt, Final: true})
}

// proveMap proves the map that a witness for the i-th case leads to. If it cannot, it says why.
func proveMap(s *route.Solver, r proof.Reduction, i int, w proof.Witness) (doubt string) {
	const start = "The centred and scaled polynomials are equivalent, but the map "
	moved, err := assemble(s, r, i, w)
	if err != nil {
		return fmt.Sprintf(start+"was not written out: %v; %s may help.", err, route.HigherFieldDegree)
	}
	if !s.Prove(moved) {
		return start + "between f and g did not pass its check."
	}
	return ""
}

// assemble returns the proof that a witness for the i-th case leads to. Case 1 is that of c < 0.
func assemble(s *route.Solver, r proof.Reduction, i int, w proof.Witness) (proof.Moved, error) {
	ctx := s.Ctx
	maxDegree := min(s.MaxFieldDegree*r.Field.Degree(), numfield.MaxWorkingDegree)
	matrix, hasEntries := proof.Entries(w)
	if !hasEntries {
		matrix = w.(proof.Polar).T
	}
	// R's field was built over that of the reduced pair, which may be lower than the reduction's.
	field, into, err := r.Field.Merge(ctx, matrix.Field, maxDegree)
	if err != nil {
		return proof.Moved{}, err
	}
	if !field.Extends(matrix.Field) {
		matrix = matrix.MapEntries(into)
	}

	// The norms have fixed s^Step = Ratio, and |c| = s^First/Base.
	m := proof.Still(s.Pair.N())
	if r.Step > 0 {
		_, m.Scale, err = field.Radical(ctx, r.Ratio, r.Step, maxDegree)
		if err != nil {
			return proof.Moved{}, err
		}
	}
	m.Factor = m.Scale.Pow(ctx, r.First).Quo(ctx, r.Base)
	if i == 1 {
		m.Factor = m.Factor.Neg()
	}

	// The map takes g's centre to f's, so b = centre_f - s·R·centre_g.
	if hasEntries {
		image := r.Centres[1].Mul(ctx, matrix.T()).Scale(ctx, m.Scale)
		m.Translation = r.Centres[0].Sub(image)
		return proof.Moved{Witness: proof.Matrix{R: matrix}, Motion: m}, nil
	}
	// If R has no exact entries, neither has b, and the proof states both centres.
	m.Translation = r.Centres[0]
	m.Origin = r.Centres[1]
	return proof.Moved{Witness: proof.Polar{T: matrix}, Motion: m}, nil
}
