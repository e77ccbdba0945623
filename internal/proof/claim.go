package proof

import (
	"context"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/spot"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Claim is a proof as it was read. It is no [Proof]: nothing can be computed from it,
// and only [Claim.Check] turns it into one. It is safe to share.
type Claim struct {
	record Record

	// One of these is set. Only a map has numbers that need a field.
	ofMap *claimedMap
	plain Proof
}

// Record returns the claim as it was read.
func (c *Claim) Record() Record { return c.record }

// IsOfEquivalence reports whether the claim, if it holds, gives a [Witness].
func (c *Claim) IsOfEquivalence() bool { return c.ofMap != nil }

// Check returns the proof, if it holds for the pair.
func (c *Claim) Check(ctx context.Context, p *Pair) (Proof, error) {
	proof, err := c.build(ctx, newFieldCheck(ctx, p), p.Limits)
	if err != nil {
		return nil, err
	}
	if err := Verify(ctx, proof, p); err != nil {
		return nil, err
	}
	r := c.record
	motion := spot.Map{Translation: r.Translation, Origin: r.Origin, Scale: r.Scale, Factor: r.Factor}
	if err := c.checkAgain(ctx, motion); err != nil {
		return nil, err
	}
	return proof, nil
}

// checkAgain runs the second check of a map over a number field, after the exact one has passed.
// m holds the numbers besides R.
func (c *Claim) checkAgain(ctx context.Context, m spot.Map) error {
	isOfIrrationalMap := c != nil && c.ofMap != nil && c.ofMap.texts != nil
	if !isOfIrrationalMap {
		return nil
	}
	m.Entries = c.record.Entries
	m.IsPolar = c.ofMap.isPolar
	if field := c.ofMap.field; field != nil {
		m.Minpoly = c.record.Minpoly
		m.Interval = [2]*big.Rat{field.Lo, field.Hi}
	}
	if err := spot.Check(ctx, *c.ofMap.texts, m); err != nil {
		return fmt.Errorf("the second check, by intervals: %w", err)
	}
	return nil
}

// build checks the claim's field, if it has one, and returns the proof that remains to be verified.
func (c *Claim) build(ctx context.Context, checkField fieldCheck, limits limit.Set) (Proof, error) {
	if c.ofMap == nil {
		return c.plain, nil
	}
	field, err := checkField(c.ofMap.field)
	if err != nil {
		return nil, err
	}
	return c.ofMap.over(ctx, field, limits), nil
}

// A fieldCheck returns the field of a claim, and always the same one. A nil claim stands for Q.
type fieldCheck func(*numfield.Claim) (*numfield.Field, error)

// newFieldCheck returns the one for a proof about a pair.
// The fields whose degree the pair does not explain get none of the question's budget.
func newFieldCheck(ctx context.Context, p *Pair) fieldCheck {
	known := map[*numfield.Claim]*numfield.Field{}
	beyond := limit.OnTextAlone(ctx)
	return func(claim *numfield.Claim) (field *numfield.Field, err error) {
		switch {
		case claim == nil || known[claim] != nil: // there is nothing to check
		case claim.Minpoly.Degree() > p.explainedFieldDegree():
			known[claim], err = claim.Check(beyond)
		default:
			known[claim], err = claim.Check(ctx)
		}
		return known[claim], err
	}
}

// A claimedMap is the numbers of a proof of kind matrix or polar.
type claimedMap struct {
	field   *numfield.Claim
	entries table
	isPolar bool
	motion  *claimedMotion // nil if the record has none
	texts   *Texts         // for the second check; nil if they and the map are rational
}

// A claimedMotion is a [Motion] as it was read. Each table has one row.
type claimedMotion struct{ translation, origin, scale, factor table }

// over returns the map, given its field.
func (m *claimedMap) over(ctx context.Context, field *numfield.Field, limits limit.Set) Witness {
	value := func(t table) numfield.Matrix { return t.over(ctx, field, limits) }
	var w Witness
	if m.isPolar {
		w = Polar{value(m.entries)}
	} else {
		w = Matrix{value(m.entries)}
	}
	if m.motion == nil {
		return w
	}
	return Moved{w, Motion{
		Scale:       value(m.motion.scale).At(0, 0),
		Factor:      value(m.motion.factor).At(0, 0),
		Translation: value(m.motion.translation),
		Origin:      value(m.motion.origin),
	}}
}

// A table is a matrix of formulas in t, listed by rows.
type table struct {
	rows, cols int
	formulas   []numfield.Formula
}

// over returns the matrix, with the generator of a field for t.
func (t table) over(ctx context.Context, field *numfield.Field, limits limit.Set) numfield.Matrix {
	entries := make([]numfield.Element, len(t.formulas))
	powers := 1
	for i, formula := range t.formulas {
		task.Check(ctx)
		entries[i] = field.Evaluate(ctx, formula)
		powers = max(powers, len(entries[i].Num()))
	}
	// Each power of t that occurs anywhere takes a whole matrix.
	const wordsPerEntry = 4 // the size of a big.Int that is zero
	limit.Charge(ctx, 0, wordsPerEntry*float64(powers)*float64(len(entries)))
	m := numfield.Gather(ctx, t.rows, t.cols, entries)
	task.Require(limit.Check("number", float64(m.Den.BitLen()), limits.Number))
	return m
}
