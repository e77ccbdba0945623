package proof

import (
	"context"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/spot"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A GroupClaim is a [Symmetry] as it was read. Only [GroupClaim.Check] gives what it shows. It is safe to share.
type GroupClaim struct {
	record GroupRecord

	generators    []*Claim // each of a witness
	negation      *Claim
	bound         Bound
	used, algebra claimedRows
}

// claimedRows are a basis as it was read.
type claimedRows struct {
	field   *numfield.Claim
	entries table
}

// build checks the field, and returns the rows.
func (r claimedRows) build(ctx context.Context, checkField fieldCheck, limits limit.Set) (numfield.Matrix, error) {
	field, err := checkField(r.field)
	if err != nil {
		return numfield.Matrix{}, err
	}
	return r.entries.over(ctx, field, limits), nil
}

// Record returns the claim as it was read.
func (c *GroupClaim) Record() GroupRecord { return c.record }

// Check is [Establish] for a claim.
func (c *GroupClaim) Check(ctx context.Context, question *Pair) (Facts, error) {
	s, err := c.build(ctx, question)
	if err != nil {
		return Facts{}, err
	}
	facts, err := Establish(ctx, s, question)
	if err != nil {
		return Facts{}, err
	}
	centre := func(ctx context.Context, prec int) []big.Int { return facts.Centre.Fixed(ctx, prec).A }
	aboutCentre := spot.Map{Centre: centre}
	for i, generator := range c.generators {
		if err := generator.checkAgain(ctx, aboutCentre); err != nil {
			return Facts{}, fmt.Errorf("generator %d: %w", i+1, err)
		}
	}
	aboutCentre.Factor = "-1"
	if err := c.negation.checkAgain(ctx, aboutCentre); err != nil {
		return Facts{}, fmt.Errorf("the negation: %w", err)
	}
	return facts, nil
}

// build checks all the fields, and returns the proof that remains to be established.
func (c *GroupClaim) build(ctx context.Context, question *Pair) (s Symmetry, err error) {
	checkField := newFieldCheck(ctx, question)
	limits := question.Limits
	for i, claim := range c.generators {
		generator, err := claim.build(ctx, checkField, limits)
		if err != nil {
			return s, fmt.Errorf("generator %d: %w", i+1, err)
		}
		s.Generators = append(s.Generators, generator.(Witness))
	}
	if c.negation != nil {
		if s.Negation, err = c.negation.build(ctx, checkField, limits); err != nil {
			return s, fmt.Errorf("the negation: %w", err)
		}
	}
	if s.Used, err = c.used.build(ctx, checkField, limits); err != nil {
		return s, fmt.Errorf("the used directions: %w", err)
	}
	if s.Algebra, err = c.algebra.build(ctx, checkField, limits); err != nil {
		return s, fmt.Errorf("the algebra: %w", err)
	}
	s.Bound = c.bound
	return s, nil
}
