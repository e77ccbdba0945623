// Package plain settles pairs at a glance: those that are equal, and those with
// terms of different degrees. An orthogonal map takes each homogeneous part to a
// part of the same degree, so a degree that only one side has refutes the pair.
package plain

import (
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
)

// Solve is the route. It applies to every pair.
func Solve(s *route.Solver) {
	p := s.Pair
	for member := range p.Members() {
		for k := p.Degree(); k >= 0; k-- {
			if p.Has(0, member, k) == p.Has(1, member, k) {
				continue
			}
			if s.Prove(proof.Degrees{Member: member, Degree: k}) {
				return
			}
		}
	}
	if p.Same() {
		if s.Prove(proof.Matrix{R: numfield.Identity(p.N())}) {
			return
		}
	}
	s.Note("f and g are not identical, and have terms of the same degrees")
}
