package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Degrees proves inequivalence by a degree in which only one of f and g has terms.
type Degrees struct{ Degree int }

func hasDegree(p *sparse.Poly, k int) bool {
	_, found := slices.BinarySearchFunc(p.Terms(), k, func(t sparse.Term, k int) int { return k - t.Degree })
	return found
}

// Check looks for terms of the degree.
func (d Degrees) Check(_ context.Context, p *Pair) error {
	if hasDegree(p.F, d.Degree) == hasDegree(p.G, d.Degree) {
		return fmt.Errorf("both or neither of f and g have terms of degree %d", d.Degree)
	}
	return nil
}

// Reason names the degree.
func (d Degrees) Reason(p *Pair) string {
	has, lacks := "f", "g"
	if hasDegree(p.G, d.Degree) {
		has, lacks = lacks, has
	}
	return fmt.Sprintf("%s has terms of degree %d and %s has none, and an orthogonal map keeps each degree apart.", has, d.Degree, lacks)
}

// An Invariant proves inequivalence by a number that the group keeps. It is an
// integer polynomial in the coefficients, so values that differ modulo a prime differ.
type Invariant struct {
	Recipe covariant.Recipe
	Prime  uint64
	Values [2]uint64 // on f and on g
}

// Check runs the recipe, after bounding its cost.
func (v Invariant) Check(ctx context.Context, p *Pair) error {
	s, sides := p.Dense(ctx)
	plan, err := v.Recipe.Plan(s.N)
	field := modular.FieldOf(v.Prime)
	switch {
	case err != nil:
		return err
	case plan.Degrees[len(v.Recipe)-1] != 0:
		return errors.New("the recipe does not end in a number")
	case plan.Oriented && !p.Proper:
		return errors.New("the recipe is invariant only under rotations")
	case field == nil:
		return errors.New("the modulus is not a prime between 2^60 - 2^54 and 2^60")
	case v.Values[0] == v.Values[1]:
		return errors.New("the invariant has the same value on f and g")
	}
	limit.Charge(ctx, 20*plan.Cost, plan.Words)
	calculus := covariant.NewCalculus(ctx, plan.Space(s), field)
	for i, side := range sides {
		parts := side.Mod(field)
		if parts == nil {
			return errors.New("the prime divides a denominator")
		}
		if field.Lift(calculus.Run(v.Recipe, parts)[len(v.Recipe)-1].Value()) != v.Values[i] {
			return fmt.Errorf("the invariant of %c does not have the stated value", "fg"[i])
		}
	}
	return nil
}

// Reason names the invariant, if it has a name.
func (v Invariant) Reason(p *Pair) string {
	first, last := v.Recipe[0], v.Recipe[len(v.Recipe)-1]
	keeper := "every orthogonal map"
	if slices.ContainsFunc(v.Recipe, func(s covariant.Step) bool { return s.Op == covariant.Jacobian }) {
		keeper = "every rotation"
	}
	what := fmt.Sprintf("An invariant built in %d steps, which %s keeps, has different values on f and g", len(v.Recipe), keeper)
	switch short := len(v.Recipe) == 2 && first.Op == covariant.Part; {
	case len(v.Recipe) == 1:
		return "The constant terms of f and g differ."
	case short && last.Op == covariant.Contract:
		what = fmt.Sprintf("The parts of degree %d of f and g have different Bombieri norms, which %s keeps", first.With[0], keeper)
	case short && last.Op == covariant.Det:
		what = "The quadratic parts of f and g have different eigenvalues"
	case last.Op == covariant.Det:
		what = "A symmetric matrix built alike from f and from g, whose eigenvalues " + keeper + " keeps, has different characteristic polynomials"
	}
	return what + " (shown modulo a prime)."
}
