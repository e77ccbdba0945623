package numfield

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Claim is what a certificate says of a field. It has no arithmetic: the only way from a
// claim to a [Field] is [Claim.Check].
type Claim struct {
	Minpoly zpoly.Poly // primitive, of degree at least 2
	Lo, Hi  *big.Rat   // said to hold one root of it, t

	Base      *Field // said to lie in Q(t)
	Constants []ClaimedConstant
}

// A ClaimedConstant says that a number of the base is a formula in t.
type ClaimedConstant struct {
	Value Element
	InT   Formula
}

// A Formula is Num(t)/Den, for a t that has no field yet. The zero value is 0.
type Formula struct {
	Num zpoly.Poly
	Den *big.Int // positive
}

var (
	errNotIsolated     = errors.New("the interval does not hold exactly one root of the minimal polynomial")
	errReducible       = errors.New("the minimal polynomial is reducible")
	errNotEmbedded     = errors.New("the constants of f and g are not the numbers that the proof takes them for")
	errMissingConstant = errors.New("f or g has an irrational constant that the listed constants do not give")
)

// Check returns Q(t) as an extension of the base, if all that is claimed of it is true.
func (c Claim) Check(ctx context.Context) (*Field, error) {
	// Factoring can take seconds, which would be lost on an interval that is too long to be tested.
	task.Require(limit.Allows(ctx, isolatingCost(c.Minpoly, c.Lo, c.Hi), 0))
	if !isIrreducible(ctx, c.Minpoly) {
		return nil, errReducible
	}
	if !isolates(ctx, c.Minpoly, c.Lo, c.Hi) {
		return nil, errNotIsolated
	}
	k := &Field{minpoly: c.Minpoly, root: root.Irreducible(c.Minpoly).Between(c.Lo, c.Hi), base: c.Base}
	images := make([]Element, len(c.Constants))
	for i, constant := range c.Constants {
		images[i] = k.Evaluate(ctx, constant.InT)
	}
	var err error
	if k.image, err = c.generatorOf(c.Base, images); err != nil {
		return nil, err
	}
	// The base was built by exact arithmetic, so its own lifts are right, and one image settles them all.
	if !k.embeds(ctx, c.Base) {
		return nil, errNotEmbedded
	}
	// The generator is one sum of constants. Errors in them could cancel there, and some take no part in it.
	for i, constant := range c.Constants {
		if !constant.Value.Equal(images[i]) {
			return nil, errNotEmbedded
		}
	}
	k.checked.Store(true)
	return k, nil
}

// generatorOf returns the generator of a level of the base's tower, with the images put for the constants.
func (c Claim) generatorOf(level *Field, images []Element) (Element, error) {
	if level == nil {
		return Element{}, nil
	}
	below, err := c.generatorOf(level.base, images)
	if err != nil || level.step.sameGenerator {
		return below, err
	}
	for i, constant := range c.Constants {
		if constant.Value.field == nil {
			continue
		}
		if ratio, ok := level.step.atom.value.rationalMultipleOf(constant.Value); ok {
			atom := images[i].Mul(Rat(ratio))
			return below.Mul(BigInt(level.step.baseWeight)).Add(atom.Mul(BigInt(level.step.atomWeight))), nil
		}
	}
	return below, errMissingConstant
}

// Evaluate returns a formula at the generator of k.
func (k *Field) Evaluate(ctx context.Context, f Formula) Element {
	if len(f.Num) == 0 {
		return Element{}
	}
	if excess := float64(len(f.Num) - k.Degree()); excess > 0 {
		// Each step of the division lengthens the coefficients by those of the minimal polynomial.
		step := float64(integer.MaxBits(k.Minpoly()) + 1)
		grown := excess*step + float64(integer.MaxBits(f.Num))
		work := float64(len(f.Num))*excess*integer.MulCost(grown, step) + integer.GCDCost(grown, grown)
		limit.Charge(ctx, work, float64(len(f.Num))*integer.Words(grown))
	}
	return k.Element(f.Num, f.Den)
}

// Check tests a field that a search has built, where a polynomial may have been declared irreducible
// or a root isolated on a guess. It shows that k ≠ Q is a field, and that each field below
// it in its tower is lifted to the very numbers that it holds.
func (k *Field) Check(ctx context.Context) error {
	if k.checked.Load() {
		return nil
	}
	if !isIrreducible(ctx, k.minpoly) {
		return errReducible
	}
	if lo, hi := k.Interval(ctx); !isolates(ctx, k.minpoly, lo, hi) {
		return errNotIsolated
	}
	// A lift passes through every level, so one wrong image would make it linear but no ring map.
	for level := k; level != nil; level = level.base {
		if !level.step.sameGenerator && !k.embeds(ctx, level.base) {
			return errNotEmbedded
		}
	}
	k.checked.Store(true)
	return nil
}

// embeds reports whether k takes the generator of a field below it for the right real number.
func (k *Field) embeds(ctx context.Context, sub *Field) bool {
	return sub == nil || sub.Generator().In(k).Is(ctx, sub.Root())
}

func isIrreducible(ctx context.Context, m zpoly.Poly) bool {
	limit.Charge(ctx, FactoringCost(m), 0)
	return m.SquareFree(ctx).Degree() == m.Degree() && len(m.Factor(ctx)) == 1
}

// FactoringCost estimates the work of factoring p. That has no sharp bound, so it is charged again as it runs.
func FactoringCost(p zpoly.Poly) float64 {
	return math.Pow(float64(p.Degree()), 3.6) * math.Pow(integer.Words(integer.MaxBits(p)), 1.6)
}

// isolates reports whether an irreducible m has exactly one root between lo and hi. It has none at either end.
func isolates(ctx context.Context, m zpoly.Poly, lo, hi *big.Rat) bool {
	limit.Charge(ctx, isolatingCost(m, lo, hi), 0)
	return lo.Cmp(hi) < 0 && countRoots(ctx, m, lo, hi) == 1
}

// isolatingCost is that of Descartes's rule, which shifts the polynomial to the interval:
// D² steps, on numbers that grow to D times the length of the ends.
func isolatingCost(m zpoly.Poly, lo, hi *big.Rat) float64 {
	ends := lo.Num().BitLen() + hi.Num().BitLen() + lo.Denom().BitLen() + hi.Denom().BitLen()
	return 4 * float64(len(m)) * m.ValueCost(ends)
}

// countRoots returns the number of roots of an irreducible m between lo < hi.
func countRoots(ctx context.Context, m zpoly.Poly, lo, hi *big.Rat) int {
	if count := m.Descartes(lo, hi); count <= 1 {
		return count // above 1, Descartes's rule is only a bound
	}
	chain := m.Sturm(ctx)
	limit.Charge(ctx, 2*chain.Cost(max(lo.Num().BitLen(), lo.Denom().BitLen(), hi.Num().BitLen(), hi.Denom().BitLen())), 0)
	return chain.Above(lo) - chain.Above(hi)
}
