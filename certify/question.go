package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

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
}

func (q question) pair() *proof.Pair {
	return proof.NewPair(q.f, q.g, q.parameters, q.group, q.limits)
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
	sides := [2]*sparse.Poly{(*sparse.Poly)(f), (*sparse.Poly)(g)}
	names, a, b := o.variables, sides[0].Names(), sides[1].Names()
	if names == nil {
		if len(a) == len(b) && len(a) > 0 && !slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) }) {
			sides[1] = sides[1].Renamed(a)
			q.pairing = fmt.Sprintf(" f and g share no variable, so g's %s are read as %s.", strings.Join(b, ", "), strings.Join(a, ", "))
		}
		names = sparse.Union(a, sides[1].Names())
	}
	if err := limit.Check("variables", float64(len(names)), o.limits.Variables); err != nil {
		return q, err
	}
	for i, side := range sides {
		if err := cmp.Or(limit.Check("degree", float64(side.Degree()), o.limits.Degree), limit.Check("number", float64(side.Height()), o.limits.Number)); err != nil {
			return q, err
		}
		if radius := side.Blur().Radius; radius != nil {
			size := math.Abs(float64(radius.MantExp(nil)))
			if radius.IsInf() {
				size = math.Inf(1)
			}
			// Rounding may be finer than any number in the text, by up to 2^24 bits.
			if err := limit.Check("number", size-1<<24, o.limits.Number); err != nil {
				return q, err
			}
		}
		var missing string
		if sides[i], missing = side.Over(names); sides[i] == nil {
			return q, fmt.Errorf("certify: %c has the variable %s, which is not among the declared ones", "fg"[i], missing)
		}
	}
	q.f, q.g, q.group, q.limits = sides[0], sides[1], proof.Group{Proper: o.proper}, o.limits
	return q, nil
}

var errRounded = fmt.Errorf("certify: a polynomial was read with rounding, so only Approx takes it: %w", poly.ErrIrrational)
