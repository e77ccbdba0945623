package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// An Invariant proves inequivalence by a number that the group keeps. It is an
// integer polynomial in the coefficients, so values that differ at a place differ.
type Invariant struct {
	Recipe covariant.Recipe
	Prime  uint64
	Values [2]uint64 // on f and on g
}

// Kind is "invariant".
func (Invariant) Kind() string { return "invariant" }

func (v Invariant) check(ctx context.Context, p *Pair) error {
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

	// Any one place proves the difference. The proof does not name it, since a
	// generator of the field is no part of the question.
	err = errors.New("the field of the coefficients has no root modulo the prime")
	for _, place := range p.Field.Places(ctx, field) {
		const overheads = 10 // of tables and allocation, against the plan's count of products
		limit.Charge(ctx, 2*overheads*plan.Cost, plan.Words)
		err = v.checkAt(ctx, plan.Space(s), sides, place)
		if err == nil {
			break
		}
	}
	return err
}

// checkAt returns nil if the recipe has the stated values at a place.
func (v Invariant) checkAt(ctx context.Context, s *dense.Space, sides [2]dense.List, place numfield.Place) error {
	calculus := covariant.NewCalculus(ctx, s, place.Field)
	for i, side := range sides {
		input, ok := covariant.InputAt(side, place)
		if !ok {
			return errors.New("the prime divides a denominator")
		}
		results := calculus.Run(v.Recipe, input)
		last := results[len(results)-1]
		if place.Lift(last.Value()) != v.Values[i] {
			return fmt.Errorf("the invariant of %c does not have the stated value", "fg"[i])
		}
	}
	return nil
}

// Reason names the invariant, if it has a name.
func (v Invariant) Reason(p *Pair) string {
	first, last := v.Recipe[0], v.Recipe[len(v.Recipe)-1]
	keeper := "every orthogonal map"
	isJacobian := func(s covariant.Step) bool { return s.Op == covariant.Jacobian }
	if slices.ContainsFunc(v.Recipe, isJacobian) {
		keeper = "every rotation"
	}
	isOfOnePart := len(v.Recipe) == 2 && first.Op == covariant.Part
	var what string
	switch {
	case len(v.Recipe) == 1:
		return "The constant terms of f and g differ."
	case isOfOnePart && last.Op == covariant.Contract:
		what = fmt.Sprintf("The parts of degree %d of f and g have different Bombieri norms, which %s keeps",
			first.With[0], keeper)
	case isOfOnePart && last.Op == covariant.Det:
		what = "The quadratic parts of f and g have different eigenvalues"
	case last.Op == covariant.Det:
		what = "A symmetric matrix built alike from f and from g, whose eigenvalues " + keeper +
			" keeps, has different characteristic polynomials"
	default:
		what = fmt.Sprintf("An invariant built in %d steps, which %s keeps, has different values on f and g",
			len(v.Recipe), keeper)
	}
	return what + " (shown modulo a prime)."
}
