package certify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/cite"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Refutation says why a pair is inequivalent, in words that can be quoted: it defines an invariant, and
// gives its exact values on f and on g. It is no part of the certificate, and is not saved.
// A nil or zero one says nothing.
type Refutation cite.Statement

// ErrNoRefutation is matched by the error for asking why a pair is inequivalent, when that is not its verdict.
var ErrNoRefutation = errors.New("the certificate refutes nothing")

// refutationShare is the part of the effort that [Certificate.Refutation] takes. By default that is about a second.
const refutationShare = 0.25

// Refutation looks for the simplest invariant that differs on an [Inequivalent] pair. If it finds none
// that is short, the result says so, and gives the numbers of the certificate's own proof.
// A certificate that was read is verified first.
//
// It takes a quarter of the effort of [WithEffort], and no other option concerns it.
func (c *Certificate) Refutation(ctx context.Context, options ...Option) (*Refutation, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	if c.Verdict() != Inequivalent {
		return nil, fmt.Errorf("%w: its verdict is %v", ErrNoRefutation, c.Verdict())
	}
	if !c.Verified() {
		if err := c.Verify(ctx); err != nil {
			return nil, err
		}
	}
	return task.Get(ctx, func() (*Refutation, error) {
		return (*Refutation)(cite.State(ctx, c.toCite(), refutationShare*o.effort)), nil
	})
}

// toCite returns the question of a verified refutation.
func (c *Certificate) toCite() cite.Question {
	return cite.Question{
		F: c.f, G: c.g, Parameters: c.parameters, Group: c.group, Limits: c.limits,
		Proof: c.proof(), Remark: strings.TrimSpace(c.pairing),
	}
}

func (r *Refutation) statement() *cite.Statement {
	if r == nil {
		return new(cite.Statement)
	}
	return (*cite.Statement)(r)
}

// String returns the statement, such as
//
//	Δ²f = 72 but Δ²g = -72, and the Laplacian Δ commutes with orthogonal maps.
func (r *Refutation) String() string { return r.statement().Text(numfield.Plain) }

// LaTeX returns the statement as a paragraph. It needs no package, unless a name has letters outside ASCII.
func (r *Refutation) LaTeX() string { return r.statement().Text(numfield.LaTeX) }

// Values returns those of the invariant on f and on g, and false if no short invariant was found.
// If f and g have a common power of π, the values are for f and g divided by it.
func (r *Refutation) Values() (onF, onG algnum.Number, ok bool) {
	found := r.statement().Finding()
	if found == nil {
		return onF, onG, false
	}
	return number(found.Values[0]), number(found.Values[1]), true
}

// Centres returns the points about which the invariant takes f and g. Without [Translation] both are the
// origin. They are nil if no short invariant was found.
func (r *Refutation) Centres() (ofF, ofG []algnum.Number) {
	found := r.statement().Finding()
	if found == nil {
		return nil, nil
	}
	return slices.Concat(numbers(found.Centres[0])...), slices.Concat(numbers(found.Centres[1])...)
}
