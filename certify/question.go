package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/poly"
)

// A question is a pair in common variables.
type question struct {
	f, g       *sparse.Poly
	parameters int // how many of the variables, at the end, are parameters
	group      proof.Group
	limits     limit.Set
	pairing    string // a sentence, if g's variables were renamed

	// For the warnings: how f and g were read, and the reader's parameters that R moves all the same.
	origins [2]sparse.Origin
	moved   []string

	// Of the certificate that it was read from, if any: its length in bytes, and whether its texts stand for far more.
	length      int
	abbreviated bool
	refusal     *atomic.Pointer[error] // why Verify has refused that certificate, once it has
}

func (q question) pair() *proof.Pair {
	return proof.NewPair(q.f, q.g, q.parameters, q.group, q.limits)
}

// refuse records what is wrong with the proof, and returns the error of Verify.
func (q question) refuse(fault error) error {
	if q.refusal != nil {
		q.refusal.Store(&fault)
	}
	return fmt.Errorf("%w: %v", ErrNotProven, fault)
}

// refused words a claim that Verify has refused. If it has not, the result is "".
func (q question) refused(claim string) string {
	if q.refusal == nil || q.refusal.Load() == nil {
		return ""
	}
	return fmt.Sprintf("not proven: the certificate claims %q, but its check failed: %v", claim, *q.refusal.Load())
}

// variables returns the variables that R moves.
func (q question) variables() []string {
	return slices.Clone(q.f.Names()[:len(q.f.Names())-q.parameters])
}

// field returns a field that holds the coefficients of f and g.
func (q question) field() *numfield.Field { return numfield.Join(q.f.Field(), q.g.Field()) }

func (q question) groupName() string {
	if q.group.Proper {
		return "SO"
	}
	return "O"
}

// align returns f and g in the same variables.
func align(f, g *poly.Poly, o options) (q question, err error) {
	if f == nil || g == nil {
		return q, errors.New("certify: a polynomial is nil")
	}
	q = question{f: (*sparse.Poly)(f), g: (*sparse.Poly)(g), parameters: len(o.parameters), group: o.group, limits: o.limits}
	q.origins, q.moved = [2]sparse.Origin{q.f.Origin(), q.g.Origin()}, o.readOnlyAsParameters(q.f, q.g)
	names := o.variables
	if names == nil {
		a, b := o.moving(q.f), o.moving(q.g)
		if len(a) == len(b) && len(a) > 0 && !slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) }) {
			q.g, _ = q.g.Over(slices.Concat(b, o.parameters))
			q.g = q.g.Renamed(slices.Concat(a, o.parameters))
			q.pairing = fmt.Sprintf(" f and g share no variable, so g's %s are read as %s.", strings.Join(b, ", "), strings.Join(a, ", "))
		}
		names = sparse.Union(a, o.moving(q.g))
	}
	if q.f, err = o.admit("f", q.f, names); err != nil {
		return q, err
	}
	if q.g, err = o.admit("g", q.g, names); err != nil {
		return q, err
	}
	return q, nil
}

// moving returns the variables of p that are no parameters.
func (o options) moving(p *sparse.Poly) []string {
	return slices.DeleteFunc(slices.Clone(p.Names()), func(name string) bool { return slices.Contains(o.parameters, name) })
}

// admit returns p in the given variables and then the parameters, if it is within the limits.
func (o options) admit(label string, p *sparse.Poly, variables []string) (*sparse.Poly, error) {
	if err := cmp.Or(
		limit.Check("variables", float64(len(variables)+len(o.parameters)), o.limits.Variables),
		limit.Check("degree", float64(p.Degree()), o.limits.Degree),
		limit.Check("number", float64(p.Height()), o.limits.Number),
	); err != nil {
		return nil, err
	}
	if radius := p.Blur().Radius; radius != nil {
		size := math.Abs(float64(radius.MantExp(nil)))
		if radius.IsInf() {
			size = math.Inf(1)
		}
		// Rounding may be finer than any number in the text, by up to 2^24 bits.
		if err := limit.Check("number", size-1<<24, o.limits.Number); err != nil {
			return nil, err
		}
	}
	p, missing := p.Over(slices.Concat(variables, o.parameters))
	if p == nil {
		return nil, fmt.Errorf("certify: %s has the variable %s, which is not among the declared ones", label, missing)
	}
	return p, nil
}

// exactQuestion is align for a question that is to be answered exactly. It brings f and g into one tower of fields.
func exactQuestion(ctx context.Context, f, g *poly.Poly, o options) (q question, err error) {
	if q, err = align(f, g, o); err != nil {
		return q, err
	}
	if f.Rounding() != nil || g.Rounding() != nil {
		return q, errRounded
	}
	if !sparse.SamePi(q.f, q.g) {
		return q, errUnlikePi
	}
	if _, q.g, err = q.g.Into(ctx, q.f.Field(), sparse.MaxFieldDegree); err != nil {
		return q, fmt.Errorf("certify: %w", err)
	}
	return q, nil
}

var errUnlikePi = fmt.Errorf("certify: f and g have different powers of π, which do not cancel; "+
	"approximate mode (orthocert equiv --approx, or certify.Approx) takes them: %w", poly.ErrIrrational)

// parameterNames returns the variables that do not move.
func (q question) parameterNames() []string {
	return slices.Clone(q.f.Names()[len(q.f.Names())-q.parameters:])
}

var errRounded = fmt.Errorf("certify: a polynomial was read with rounding, so only Approx takes it: %w", poly.ErrIrrational)
