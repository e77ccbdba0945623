package certify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/proof"
)

// A Motion is the numbers besides R in f(s·R·x + b) = c·g(x). Those that the question
// did not free are 0, 1 and 1.
type Motion[T algnum.Number | float64 | string] struct {
	Translation   []T // b
	Scale, Factor T   // s and c
}

// Motion returns s, b and c exactly. Like R, b has no exact entries in a proof of kind
// "polar": use DecimalMotion.
func (c *Certificate) Motion(ctx context.Context) (Motion[algnum.Number], error) {
	return fromWitness(ctx, c, func(ctx context.Context, w proof.Witness) (out Motion[algnum.Number], err error) {
		m := proof.MotionOf(w, len(c.variables()))
		if !m.Origin.IsZero() {
			return out, fmt.Errorf("%w: a polar proof gives R and b only as limits", ErrNoMatrix)
		}
		return Motion[algnum.Number]{slices.Concat(numbers(m.Translation)...), number(m.Scale), number(m.Factor)}, nil
	})
}

// DecimalMotion returns s, b and c, rounded to the given places after the point.
func (c *Certificate) DecimalMotion(ctx context.Context, places int) (Motion[string], error) {
	if err := checkPlaces(places); err != nil {
		return Motion[string]{}, fmt.Errorf("certify: %w", err)
	}
	return fromWitness(ctx, c, func(ctx context.Context, w proof.Witness) (Motion[string], error) {
		n := len(c.variables())
		m := proof.MotionOf(w, n)
		b := proof.FromFixed(places, func(prec int) zmat.Matrix { return proof.FixedTranslation(ctx, w, n, prec) })
		decimal := func(e numfield.Element) string { return algebraic.OfElement(e).Floors(ctx).Decimal(places) }
		return Motion[string]{b[0], decimal(m.Scale), decimal(m.Factor)}, nil
	})
}

// motionDecimals is a motion as JSON holds it, with only the numbers that were free.
type motionDecimals struct {
	Translation []string `json:"translation,omitzero"`
	Scale       string   `json:"scale,omitzero"`
	Factor      string   `json:"factor,omitzero"`
}

func freeDecimals(m Motion[string], free proof.Freedom) (d motionDecimals) {
	if free.Has(proof.Translation) {
		d.Translation = append([]string{}, m.Translation...)
	}
	if free.Has(proof.Scale) {
		d.Scale = m.Scale
	}
	if free.Has(proof.Factor) {
		d.Factor = m.Factor
	}
	return d
}

func (c *Certificate) motionDecimals(ctx context.Context, places int) (motionDecimals, error) {
	if c.group.UpTo == 0 {
		return motionDecimals{}, nil
	}
	m, err := c.DecimalMotion(ctx, places)
	return freeDecimals(m, c.group.UpTo), err
}

// uses returns the freedoms for which d has a number.
func (d motionDecimals) uses() (used proof.Freedom) {
	for freedom, present := range map[proof.Freedom]bool{proof.Translation: d.Translation != nil, proof.Scale: d.Scale != "", proof.Factor: d.Factor != ""} {
		if present {
			used |= freedom
		}
	}
	return used
}

// String gives each number on a further line.
func (d motionDecimals) String() (text string) {
	if d.Translation != nil {
		text += "\nb ≈ (" + strings.Join(d.Translation, ", ") + ")"
	}
	if d.Scale != "" {
		text += "\ns ≈ " + d.Scale
	}
	if d.Factor != "" {
		text += "\nc ≈ " + d.Factor
	}
	return text
}
