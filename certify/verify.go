package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Verify returns nil only if the certificate proves its verdict, and any decimals
// that it was read with are those of R. It recomputes everything from f and g.
// An error that does not match [ErrNotProven] is a limit or the context's, and
// says nothing about the proof. A certificate that was read is checked on a budget
// that grows with its length and with its question: see [poly.Limits].
func (c *Certificate) Verify(ctx context.Context) error {
	if c.Verdict() == Undecided {
		return fmt.Errorf("%w: it is undecided", ErrNotProven)
	}
	var proven proof.Proof
	if err := c.verify(ctx, func(ctx context.Context, pair *proof.Pair) (fault error) {
		proven, fault = c.check(ctx, pair)
		return fault
	}); err != nil {
		return err
	}
	c.proven.CompareAndSwap(nil, &proven)
	return nil
}

// verify runs a check of the question's pair, which returns what is wrong with the proof. A certificate
// that was read has the budget that its size earns, and one that was made here the limits that it was made under.
func (q question) verify(ctx context.Context, check func(context.Context, *proof.Pair) error) error {
	var fault error
	err := task.Run(ctx, func() {
		pair := q.pair()
		if wasRead := q.length > 0; !wasRead {
			fault = check(limit.ForCheck(ctx, q.limits), pair)
			return
		}
		var ofQuestion limit.Budget
		if !q.abbreviated {
			ofQuestion = pair.Budget()
		}
		task.Require(limit.Within(ctx, q.limits, limit.OfText(q.length), ofQuestion, func(ctx context.Context) {
			fault = check(ctx, pair)
		}))
	})
	if err != nil || fault == nil {
		return err
	}
	return q.refuse(fault)
}

// check returns the proof, or what is wrong with it or with its decimals.
func (c *Certificate) check(ctx context.Context, pair *proof.Pair) (proof.Proof, error) {
	if c.claim == nil {
		return c.proof(), proof.Verify(ctx, c.proof(), pair)
	}
	proven, err := c.claim.Check(ctx, pair)
	w, isWitness := proven.(proof.Witness)
	if !isWitness {
		return proven, err
	}
	n := pair.N()
	if err := c.motion.check(ctx, w, n, c.limits); err != nil || c.decimals == nil {
		return w, err
	}
	fixed := func(prec int) zmat.Matrix { return w.Fixed(ctx, prec) }
	return w, proof.CheckDecimals(ctx, "matrix", c.decimals, n, n, c.limits, fixed)
}

// check tests that the decimals are those of a checked witness.
func (d motionDecimals) check(ctx context.Context, w proof.Witness, n int, limits limit.Set) error {
	m := proof.MotionOf(w, n)
	one := func(name, text string, e numfield.Element) error {
		if text == "" {
			return nil
		}
		return proof.CheckDecimals(ctx, name, [][]string{{text}}, 1, 1, limits, func(prec int) zmat.Matrix { return zmat.Scalar(1, e.Floor(ctx, prec)) })
	}
	if err := cmp.Or(one("scale", d.Scale, m.Scale), one("factor", d.Factor, m.Factor)); err != nil || d.Translation == nil {
		return err
	}
	return proof.CheckDecimals(ctx, "translation", [][]string{d.Translation}, 1, n, limits, func(prec int) zmat.Matrix {
		return proof.FixedTranslation(ctx, w, n, prec)
	})
}

// Verify returns nil only if the proof shows all that the group claims, and any decimals that it
// was read with are right. Its errors are like those of [Certificate.Verify].
func (g *Group) Verify(ctx context.Context) error {
	if g = g.orZero(); g.f == nil {
		return fmt.Errorf("%w: it is empty", ErrNotProven)
	}
	var facts proof.Facts
	if err := g.verify(ctx, func(ctx context.Context, pair *proof.Pair) (fault error) {
		facts, fault = g.check(ctx, pair)
		return fault
	}); err != nil {
		return err
	}
	g.facts.CompareAndSwap(nil, &facts)
	return nil
}

// check returns what the proof shows, or what is wrong with it or with the group's claims.
func (g *Group) check(ctx context.Context, pair *proof.Pair) (facts proof.Facts, err error) {
	if g.claim != nil {
		facts, err = g.claim.Check(ctx, pair)
	} else {
		facts, err = proof.Establish(ctx, g.proof, pair)
	}
	if err != nil {
		return facts, err
	}
	return facts, cmp.Or(g.claims.check(facts), g.claims.checkDecimals(ctx, facts))
}

// check tests that the claims are the very facts. A weaker claim is refused too: a count that is
// too low reads as exact beside a name or a dimension, and would not be that of [Group.Elements].
func (c groupClaims) check(f proof.Facts) error {
	switch {
	case c.dimension != f.Dimension:
		return fmt.Errorf("the dimension is %d", f.Dimension)
	case c.complete && !f.Complete:
		return errors.New("nothing shows that the generators give the whole group")
	case !c.complete && f.Complete:
		return errors.New("it says that the group is not complete, and its proof shows that it is")
	case f.Components == nil && c.components != nil:
		return errors.New("nothing counts the components of a continuous group that is not complete")
	case f.Components != nil && (c.components == nil || c.components.Cmp(f.Components) != 0):
		return fmt.Errorf("the number of components that the generators reach is %v", f.Components)
	case c.name != "" && c.name != f.Name:
		return fmt.Errorf("the name is not %.20q", c.name)
	}
	return nil
}

func (c groupClaims) checkDecimals(ctx context.Context, f proof.Facts) error {
	n, limits := f.Pair.N(), f.Pair.Limits
	if c.generators != nil && len(c.generators) != len(f.Generators) {
		shown := plural.Count(len(c.generators), "generator")
		return fmt.Errorf("it shows %s, and the proof has %d", shown, len(f.Generators))
	}
	for i, decimals := range c.generators {
		fixed := func(prec int) zmat.Matrix { return f.Generators[i].Fixed(ctx, prec) }
		if err := proof.CheckDecimals(ctx, fmt.Sprintf("generator %d", i+1), decimals, n, n, limits, fixed); err != nil {
			return err
		}
	}
	if c.centre == nil {
		return nil
	}
	return proof.CheckDecimals(ctx, "centre", [][]string{c.centre}, 1, n, limits, func(prec int) zmat.Matrix { return f.Centre.Fixed(ctx, prec) })
}
