package proof

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/order"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Bound is a reason why a group has at most so many components.
type Bound interface {
	// count returns the dimension and that upper bound. It also returns how many components some symmetries reach.
	count(ctx context.Context, p *Pair, generators []Witness) (counts, error)
	encode(w *writer) Record
}

// counts are the dimension of a group, and the two bounds on the number of its components.
type counts struct {
	dimension int
	atMost    *big.Int // nil if there is no bound
	reached   order.Chain
}

// meet reports whether the two bounds are one.
func (c counts) meet() bool { return c.atMost != nil && c.reached.Count().Cmp(c.atMost) == 0 }

// List lists the group that some witnesses generate.
func List(ctx context.Context, n int, generators []Witness) *order.List {
	const prec = 64 // more than a float64 holds
	rough := make([][]float64, len(generators))
	for i, g := range generators {
		rough[i] = g.Fixed(ctx, prec).Floats(-prec)
	}
	return order.NewList(ctx, n, rough)
}

// unbounded stands in for a bound where there is none.
type unbounded struct{}

func (unbounded) encode(*writer) Record { return Record{} }

func (unbounded) count(ctx context.Context, p *Pair, generators []Witness) (c counts, err error) {
	s, sides := p.Dense(ctx)
	c.dimension = lie.Algebra(ctx, s, sides[0]).Rows()
	if c.dimension > 0 {
		return c, nil // different elements may lie in one component, so counting them shows nothing
	}
	if images, field, ok := AtOnePlace(ctx, generators); ok {
		sims := order.NewSims(ctx, field, p.N())
		sims.Add(images, nil)
		c.reached = sims.Chain()
	} else {
		c.reached = order.Chain{List(ctx, p.N(), generators).Words}
	}
	return c, nil
}

// AtOnePlace returns the images of some matrices at a place, if they have exact entries in one tower.
func AtOnePlace(ctx context.Context, generators []Witness) (images []modular.Matrix, field *modular.Field, ok bool) {
	var k *numfield.Field
	for _, g := range generators {
		r, hasEntries := Entries(g)
		isInTheTower := k.Extends(r.Field) || r.Field.Extends(k)
		if !hasEntries || !isInTheTower {
			return nil, nil, false
		}
		k = numfield.Join(k, r.Field)
	}
	// A matrix has no image where the prime divides its denominator, and only finitely many do.
	isMissing := func(m modular.Matrix) bool { return m == nil }
	nextPrime := 0
	for {
		var place numfield.Place
		place, nextPrime = k.FirstPlace(ctx, nextPrime)
		images = nil
		for _, g := range generators {
			r, _ := Entries(g)
			images = append(images, r.In(k).Mod(place))
		}
		if !slices.ContainsFunc(images, isMissing) {
			return images, place.Field, true
		}
	}
}

// count bounds the group by the candidates that survive, which include all its elements.
func (m Maxwell) count(ctx context.Context, p *Pair, generators []Witness) (c counts, err error) {
	candidates, rungs, err := m.candidates(ctx, p)
	if err != nil {
		return c, err
	}
	if !candidates.IsFinite() {
		return c, errors.New("the polynomial has too few axes for a finite group")
	}
	known := List(ctx, p.N(), generators).Words
	c.reached = order.Chain{known}
	p.climb(ctx, rungs, func(ctx context.Context, prec int) bool {
		c.atMost = big.NewInt(int64(len(candidates.Survivors(ctx, prec, len(known)))))
		return c.meet()
	})
	return c, nil
}

// count bounds the group by the signed permutations that keep the coloured form in the frame.
func (f Frame) count(ctx context.Context, p *Pair, generators []Witness) (c counts, err error) {
	rungs, err := p.rungs(f.Precision)
	if err != nil {
		return c, err
	}
	axes, err := f.Axes(ctx, p)
	if err != nil {
		return c, err
	}
	// In the frame a symmetry is exactly a signed permutation, so rounding gives it.
	field := modular.Prime(0)
	v := axes[0].Vectors(ctx, roughBits)
	images := make([]modular.Matrix, len(generators))
	for i, g := range generators {
		images[i] = inFrame(ctx, v, g).Shift(-roughBits).Mod(field)
	}
	p.climb(ctx, rungs, func(ctx context.Context, prec int) bool {
		array := axes.Canonical(ctx, p, prec).Arrays(ctx, p)[0]
		exhaustively(ctx, p, func(s *relabel.Search) { _, _, c.atMost = s.Group(array) })
		sims := order.NewSims(ctx, field, p.N())
		sims.Add(images, c.atMost)
		c.reached = sims.Chain()
		return c.meet()
	})
	return c, nil
}

// roughBits is the precision of [inFrame]. With fewer than 2^16 variables, the errors of V and R,
// at most n and 2n units in norm, leave its result within 2^-28 of the true one.
const roughBits = 48

// inFrame returns about VᵀRV, in fixed point.
func inFrame(ctx context.Context, v zmat.Matrix, r Witness) zmat.Matrix {
	const workPerProduct = 10 // of two short integers
	limit.Charge(ctx, 2*workPerProduct*math.Pow(float64(v.Rows), 3), 0)
	rv := r.Fixed(ctx, roughBits).Mul(ctx, v).Shift(-roughBits)
	return v.T().Mul(ctx, rv).Shift(-roughBits)
}
