package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/group"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
)

// A Group is the orthogonal maps R with f(Rx) = f(x), and the proof of what is known about them.
// One that was read from JSON is a claim until Verify accepts it. A nil or zero one claims nothing.
type Group struct {
	question
	proof  proof.Symmetry    // if it comes from Symmetry
	claim  *proof.GroupClaim // if it was read
	reason string
	places int
	claims groupClaims
	facts  *atomic.Pointer[proof.Facts] // set once the proof has passed its check
}

// groupClaims are what a certificate says of a group.
type groupClaims struct {
	dimension  int
	components *big.Int
	complete   bool
	name       string
	// The decimals, as they were read.
	generators [][][]string
	centre     []string
}

// Symmetry finds the symmetry group of f. With [Translation] it is the group about f's centre. With
// [Factor] it also holds each R with f(Rx) = -f(x). [Scale] is an error.
//
// The result is [Group.Complete] in at most three variables, for one quadric, with distinct
// principal variances and with a frame, within the limits on fields. Directions that f does not depend on
// are not counted in any of those. Otherwise it is a subgroup, and [Group.Reason] says why.
func Symmetry(ctx context.Context, f *poly.Poly, options ...Option) (*Group, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	return run(ctx, o, func(ctx context.Context, report func(Progress)) (*Group, error) {
		q, err := exactQuestion(ctx, f, f, o)
		switch {
		case err != nil:
			return nil, err
		case q.group.UpTo.Has(proof.Scale):
			return nil, errors.New("certify: a symmetry group takes translation and factor, but not scale")
		case len(q.variables()) == 0:
			return nil, errors.New("certify: the polynomial has no variables")
		}
		q.pairing = ""
		found, err := group.Find(o.solver(ctx, q.pair(), report), o.orthogonal)
		if err != nil {
			return nil, fmt.Errorf("certify: internal error: the symmetries failed their check: %w", err)
		}
		facts := found.Facts
		g := &Group{question: q, proof: found.Proof, reason: found.Doubt, places: o.places()}
		g.facts = new(atomic.Pointer[proof.Facts])
		g.claims = groupClaims{dimension: facts.Dimension, components: facts.Components, complete: facts.Complete, name: facts.Name}
		g.facts.Store(&facts)
		return g, nil
	})
}

func (g *Group) orZero() *Group {
	if g == nil || g.facts == nil {
		return &Group{facts: new(atomic.Pointer[proof.Facts])}
	}
	return g
}

// Polynomial returns f, in the group's variables and then any parameters.
func (g *Group) Polynomial() *poly.Poly { return (*poly.Poly)(g.orZero().f) }

// Variables returns the variables, in the order of the rows and columns of each matrix.
func (g *Group) Variables() []string { return g.orZero().variables() }

// Parameters returns the variables that do not move.
func (g *Group) Parameters() []string { return g.orZero().parameterNames() }

// RotationsOnly reports whether the question was for determinant 1.
func (g *Group) RotationsOnly() bool { return g.orZero().group.Proper }

// UpTo returns the freedoms of the question.
func (g *Group) UpTo() Freedom { return Freedom(g.orZero().group.UpTo) }

// Dimension returns that of the group, which is 0 if it is finite. It is exact, complete or not.
func (g *Group) Dimension() int { return g.orZero().claims.dimension }

// Components returns the number of connected components, which for a finite group is its order.
// If the group is not complete it is a lower bound, or nil for a continuous group.
func (g *Group) Components() *big.Int {
	if count := g.orZero().claims.components; count != nil {
		return new(big.Int).Set(count)
	}
	return nil
}

// Complete reports whether the generators and the Lie algebra are proven to give every symmetry.
func (g *Group) Complete() bool { return g.orZero().claims.complete }

// Reason says why [Symmetry] did not prove the group complete, and names any limit that stopped it.
// It is "" for a complete group, and for one that was read.
func (g *Group) Reason() string {
	if g.Complete() {
		return ""
	}
	return g.orZero().reason
}

// Name returns the name of a complete group in two variables, such as "D3" or "O(2)", or in
// three, where it is Schoenflies's, such as "C3v", "Oh" or "D∞h". Otherwise it returns "".
func (g *Group) Name() string { return g.orZero().claims.name }

// String says what the group is, in one line, and then gives any warnings.
// If Verify has refused the proof, it says that instead.
func (g *Group) String() string { return g.summary() + warningLines(g.Warnings()) }

func (g *Group) summary() string {
	c := g.orZero().claims
	text := fmt.Sprintf("of order %v", c.components)
	switch {
	case c.dimension > 0 && c.components != nil:
		text = fmt.Sprintf("of dimension %d, with %v components", c.dimension, c.components)
		if c.components.Cmp(integer.One) == 0 {
			text = fmt.Sprintf("of dimension %d, connected", c.dimension)
		}
	case c.dimension > 0:
		text = fmt.Sprintf("of dimension %d, with components that are not counted", c.dimension)
	case c.components == nil:
		return "no group"
	case !c.complete:
		text = fmt.Sprintf("of order at least %v", c.components)
	}
	text = cmp.Or(c.name, "a group") + " " + text
	if refused := g.orZero().refused(text); refused != "" {
		return refused
	}
	if !g.Verified() {
		text += " (not verified)"
	}
	return text
}

// Verified reports whether the proof has passed its check: in [Symmetry], or in Verify since it was read.
func (g *Group) Verified() bool { return g.orZero().facts.Load() != nil }

// fromFacts returns what f makes of a group's facts. One that was read is verified first.
func fromFacts[T []algnum.Number | [][][]algnum.Number | []Element | *lister](ctx context.Context, g *Group, f func(context.Context, *proof.Facts) (T, error)) (T, error) {
	if !g.Verified() {
		if err := g.Verify(ctx); err != nil {
			return nil, err
		}
	}
	ctx = limit.ForSearch(ctx, g.limits)
	return task.Get(ctx, func() (T, error) { return f(ctx, g.facts.Load()) })
}

// Centre returns the point that the group keeps. Without [Translation] it is the origin.
func (g *Group) Centre(ctx context.Context) ([]algnum.Number, error) {
	return fromFacts(ctx, g, func(_ context.Context, f *proof.Facts) ([]algnum.Number, error) { return numbers(f.Centre)[0], nil })
}

// LieAlgebra returns a basis of the antisymmetric matrices S for which exp(tS) is a symmetry for every t.
func (g *Group) LieAlgebra(ctx context.Context) ([][][]algnum.Number, error) {
	return fromFacts(ctx, g, func(ctx context.Context, f *proof.Facts) (basis [][][]algnum.Number, err error) {
		rows, n := f.Algebra, f.Pair.N()
		if rows.Rows() < f.Dimension {
			space, sides := f.Pair.Dense(ctx)
			rows = lie.Algebra(ctx, space, sides[0])
		}
		for i := range rows.Rows() {
			basis = append(basis, numbers(rows.Row(i).Shaped(n, n)))
		}
		return basis, nil
	})
}
