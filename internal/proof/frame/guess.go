package frame

import (
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
)

// This file guesses the polynomial h. frame.go tests all that is claimed of it.

// commutingFactor splits Φ's minimal polynomial into h, whose eigenspaces seem to commute with
// each other, and the rest. It returns nil if it finds no such factor.
func (o operator) commutingFactor() (h, rest numfield.Poly) {
	degree := o.degreeAtPlace()
	if degree == 0 {
		return nil, nil
	}
	// Two random forms and their images give two random members of each eigenspace.
	krylov := [2]numfield.Matrix{o.krylov(degree), o.krylov(degree)}
	// The minimal polynomial is the relation among the rows. A few random combinations of the columns show it.
	columns := krylov[0].Mul(o.ctx, o.random(degree+1).T())
	relation := columns.T().Kernel(o.ctx)
	if relation.Rows() != 1 {
		return nil, nil
	}
	minimal := numfield.Trim(relation.Entries()).Monic(o.ctx)
	rest = minimal
	var members []numfield.Matrix
	for _, factor := range minimal.Norm(o.ctx).Factor(o.ctx) {
		own := minimal.GCD(o.ctx, numfield.PolyOf(factor))
		others, _ := minimal.DivMod(o.ctx, own)
		// others(Φ) takes a form into the eigenspaces of this factor.
		project := func(from numfield.Matrix) numfield.Matrix {
			return numfield.NewMatrix(1, len(others), others).Mul(o.ctx, from.Slice(0, len(others))).Primitive()
		}
		with := append(slices.Clone(members), project(krylov[0]))
		if o.commutes(o.matrix(project(krylov[1])), numfield.Stack(o.space.Size(2), with...)) {
			members = with
			rest, _ = rest.DivMod(o.ctx, own)
		}
	}
	if members == nil {
		return nil, nil
	}
	h, _ = minimal.DivMod(o.ctx, rest)
	return h, rest
}

// krylov returns the rows S, Φ(S), Φ²(S), ... up to a power, for a random S.
func (o operator) krylov(power int) numfield.Matrix {
	rows := []numfield.Matrix{o.random(1)}
	for len(rows) <= power {
		rows = append(rows, o.apply(rows[len(rows)-1]))
	}
	return numfield.Stack(o.space.Size(2), rows...)
}

// degreeAtPlace returns the degree of Φ's minimal polynomial at the place, or 0 if it is too high.
func (o operator) degreeAtPlace() int {
	// Symmetry keeps the degree low, and a form without much symmetry has easier routes. The polynomial of
	// a graph may have each eigenvalue of the graph, and two more.
	const usualDegree = 40
	maxDegree := max(usualDegree, o.space.N+2)
	images := o.atPlace()
	if images == nil {
		return 0
	}
	rows := modular.Matrix{o.random(1).NumeratorsMod(o.place)}
	for len(rows) <= maxDegree {
		next := rows[len(rows)-1:]
		for _, image := range images {
			next = o.times(next, image)
		}
		rows = append(rows, next[0])
	}
	pivots, _ := o.place.Echelon(o.ctx, rows)
	if len(pivots) > maxDegree {
		return 0
	}
	return len(pivots)
}
