package route

import (
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/spectral"
)

// This file holds the results that several routes need. A route asks the solver for one, and the
// solver computes it for the first that asks. So no route relies on another having run.

// A Covariant is a pair of symmetric matrices, built alike from f and from g, with C_f·R = R·C_g
// for every R that takes f to g.
type Covariant struct {
	Recipe   covariant.Recipe // nil for the matrices of PW-PCA
	Matrices [2]numfield.Matrix
	Axes     *proof.Axes // nil if the pair was refuted instead, or has no variables
}

// shared is what the solver has computed for its routes so far.
type shared struct {
	principal once[Covariant]
	recipe    once[covariant.Recipe]
	further   once[Covariant]
}

// A once holds a value that is computed when it is first asked for.
type once[T Covariant | covariant.Recipe] struct {
	asked bool
	value T
}

// get returns the value. If compute panics, that fails only the first route to ask, and later ones
// get the zero value. They would otherwise repeat the work, and fail alike.
func (o *once[T]) get(compute func() T) T {
	if !o.asked {
		o.asked = true
		o.value = compute()
	}
	return o.value
}

// Diagonalize finds the matrices of a recipe, or of PW-PCA for a nil one, and isolates their
// eigenvalues. If those differ, it proves that, and returns no axes. It keeps nothing.
func (s *Solver) Diagonalize(recipe covariant.Recipe, how spectral.Isolation) Covariant {
	if recipe == nil {
		s.Stage("principal variances", 0)
	} else {
		s.Stage("eigenvalues of a covariant matrix", 0)
	}
	matrices, err := proof.Matrices(s.Ctx, s.Pair, recipe)
	c := Covariant{Recipe: recipe, Matrices: matrices}
	if err != nil {
		return c
	}
	if !proof.Cospectral(s.Ctx, matrices) {
		s.Prove(proof.Variances{Recipe: recipe})
		return c
	}
	c.Axes = new(proof.NewAxes(s.Ctx, matrices, how))
	return c
}

// Principal returns the covariance of PW-PCA, as [Solver.Diagonalize] does. It is computed once.
func (s *Solver) Principal() Covariant {
	return s.shared.principal.get(func() Covariant { return s.Diagonalize(nil, spectral.Fastest) })
}

// FurtherRecipe returns the recipe of the covariant matrix with the most distinct eigenvalues that
// a short search finds. If that search meets an invariant that differs, it proves that, and returns
// nil. It runs once, and spends from the solver's budget.
func (s *Solver) FurtherRecipe() covariant.Recipe {
	return s.shared.recipe.get(func() covariant.Recipe {
		recipe, refutation := invariant.Split(s.Ctx, s.Pair, s.Budget)
		s.Prove(refutation)
		return recipe
	})
}

// Further returns the covariant of [Solver.FurtherRecipe], as [Solver.Diagonalize] does. It is computed once.
func (s *Solver) Further() Covariant {
	return s.shared.further.get(func() Covariant {
		recipe := s.FurtherRecipe()
		if recipe == nil {
			return Covariant{}
		}
		return s.Diagonalize(recipe, spectral.Fastest)
	})
}

// SearchAxes returns the axes within whose eigenspaces a search for R should stay: those of
// [Solver.Further], or failing that the principal ones. It returns nil if the pair is settled.
func (s *Solver) SearchAxes() *proof.Axes {
	further := s.Further()
	switch {
	case s.proof != nil:
		return nil
	case further.Axes != nil:
		return further.Axes
	}
	return s.Principal().Axes
}
