package numfield

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An atom is a number by which a field was extended, with the way it was written.
// With neither a radicand nor an angle, it is known only as a root of a polynomial.
type atom struct {
	value Element

	radicand Element // the atom is its positive root of this order
	order    int

	turn *big.Rat // the atom is cos(2π·turn)
	sine bool     // whether it was written as a sine
}

// named returns a field in which value is known as the given atom. extension is
// what Adjoin returned for k.
func (k *Field) named(extension *Field, a atom) (*Field, Element) {
	if a.value.field == nil {
		return k, a.value
	}
	if extension != k {
		*extension.step.atom = a
		return extension, a.value
	}
	// The number was in k. A field with the same generator remembers its name.
	same := &Field{minpoly: k.minpoly, root: k.root, base: k, step: step{atom: &a, sameGenerator: true}}
	same.image, a.value = same.Generator(), a.value.In(same)
	return same, a.value
}

// atoms returns the atoms of k's tower, from the bottom.
func (k *Field) atoms() (all []*atom) {
	for ; k != nil; k = k.base {
		if k.step.atom != nil {
			all = append(all, k.step.atom)
		}
	}
	slices.Reverse(all)
	return all
}

// integerUnderSquareRoot returns n if the atom is √n for an integer n, and else nil.
func (a *atom) integerUnderSquareRoot() *big.Int {
	if a.order != 2 || a.radicand.field != nil || a.radicand.Den().Cmp(integer.One) != 0 {
		return nil
	}
	return &a.radicand.num[0]
}

// Sqrt is Radical for a square root.
func (k *Field) Sqrt(ctx context.Context, x Element, maxDegree int) (*Field, Element, error) {
	return k.Radical(ctx, x, 2, maxDegree)
}

// SqrtWithin returns the square root of x ≥ 0 if it is in k.
func (k *Field) SqrtWithin(ctx context.Context, x Element) (Element, bool) {
	field, value, err := k.Sqrt(ctx, x, k.Degree())
	if err != nil {
		return x, false
	}
	if value.field == field && field != k { // it has only gained a name
		value.field = k
	}
	return value, true
}

// trialDivisors is about how many numbers [integer.Factor] divides by.
const trialDivisors = 2000

// Radical returns a field that extends k by the positive root of x ≥ 0 of the
// given order, and that root.
func (k *Field) Radical(ctx context.Context, x Element, order, maxDegree int) (*Field, Element, error) {
	if x.IsZero() || order == 1 {
		return k, x, nil
	}
	outside, irreducible := Int(1), false
	if value, ok := x.Rat(); ok {
		// Trial division takes a pass for each small factor, and the denominator is raised to nearly the order.
		size := float64(value.Num().BitLen() + order*value.Denom().BitLen())
		limit.Charge(ctx, (size+trialDivisors)*integer.Words(size), integer.Words(size))
		var inside *big.Int
		outside, inside, order = simplestRadical(value, order)
		if order == 1 {
			return k, outside.Mul(BigInt(inside)), nil
		}
		// x^order - inside is now irreducible over Q, by Capelli's theorem.
		x, irreducible = BigInt(inside), k == nil
		if order == 2 {
			product, found, complete := k.productOfSquareRoots(ctx, inside)
			if found {
				return k, outside.Mul(product), nil
			}
			irreducible = complete
		}
	}
	for _, a := range k.atoms() {
		if a.order == order && a.radicand.Equal(x) {
			return k, outside.Mul(a.value), nil
		}
	}
	if k.Degree()*order > MaxWorkingDegree {
		return nil, x, &DegreeError{k.Degree() * order, maxDegree}
	}
	extension, value, err := k.adjoinRadical(ctx, x, order, irreducible, maxDegree)
	if err != nil {
		return nil, x, err
	}
	extension, value = k.named(extension, atom{value: value, radicand: x, order: order})
	return extension, outside.Mul(value), nil
}

// adjoinRadical is [Field.Adjoin] for the positive root of x > 0.
func (k *Field) adjoinRadical(
	ctx context.Context, x Element, order int, irreducible bool, maxDegree int,
) (*Field, Element, error) {
	e := Equation{Coefficients: make(Poly, order+1), Irreducible: irreducible}
	e.Coefficients[0], e.Coefficients[order] = x.Neg(), Int(1)
	e.Enclose = func(prec int) root.Interval { return x.Enclose(ctx, prec).Root(order) }
	// Adjoin would find a root that is in k too, but by way of a second field, with far longer numbers.
	if k != nil && !irreducible {
		if value, found := k.guessRoot(k.accountFor(ctx, e), x, order); found {
			return k, value, nil
		}
	}
	return k.Adjoin(ctx, e, maxDegree)
}

// simplestRadical writes the root of x > 0 as outside times a root of an integer,
// of the least order.
func simplestRadical(x *big.Rat, order int) (outside Element, inside *big.Int, least int) {
	num, den := x.Num(), integer.Denom(x)
	for p := 2; p <= order; {
		if order%p != 0 {
			p++
			continue
		}
		a, aExact := integer.Root(num, p)
		b, bExact := integer.Root(den, p)
		if aExact && bExact {
			num, den, order = a, b, order/p
		} else {
			p++
		}
	}
	if order == 1 {
		return Rat(integer.Fraction(num, den)), integer.One, 1
	}
	// The root of a/b is that of a·b^(order-1), over b.
	const rhoSteps = 1 << 10
	above, below, inside := big.NewInt(1), big.NewInt(1), big.NewInt(1)
	for _, p := range integer.Factor(num, rhoSteps) {
		above.Mul(above, integer.Pow(p.Base, p.Exp/order))
		inside.Mul(inside, integer.Pow(p.Base, p.Exp%order))
	}
	for _, p := range integer.Factor(den, rhoSteps) {
		whole := (p.Exp + order - 1) / order
		below.Mul(below, integer.Pow(p.Base, whole))
		inside.Mul(inside, integer.Pow(p.Base, whole*order-p.Exp))
	}
	return Rat(integer.Fraction(above, below)), inside, order
}

// productOfSquareRoots looks for √n among the rational multiples of products of
// k's square roots of integers. It also reports whether those generate k. If they
// do, Kummer's theory says that √n is in k only if it was found.
func (k *Field) productOfSquareRoots(ctx context.Context, n *big.Int) (product Element, found, complete bool) {
	var roots []*atom
	for level := k; level != nil; level = level.base {
		if a := level.step.atom; a != nil && !level.step.sameGenerator && a.integerUnderSquareRoot() != nil {
			roots = append(roots, a)
		}
	}
	for set := range 1 << len(roots) {
		under := big.NewInt(1)
		for i, a := range roots {
			if set>>i&1 == 1 {
				under.Mul(under, a.integerUnderSquareRoot())
			}
		}
		// If n·under = s², then √n = √under·s/under.
		s, exact := integer.Root(integer.Mul(n, under), 2)
		if !exact {
			continue
		}
		product = Rat(integer.Fraction(s, under))
		for i, a := range roots {
			if set>>i&1 == 1 {
				task.Check(ctx)
				product = product.Mul(a.value)
			}
		}
		return product, true, false
	}
	return product, false, 1<<len(roots) == k.Degree()
}

// Merge returns a field that extends k by all of another field, and the map that
// takes that field's elements into it. Atoms keep their names.
func (k *Field) Merge(ctx context.Context, other *Field, maxDegree int) (*Field, func(Element) Element, error) {
	same := func(e Element) Element { return e }
	switch {
	case k.Extends(other):
		return k, same, nil
	case other.Extends(k):
		return other, same, nil
	}
	var generator Element
	a := other.step.atom
	merged, into, err := k, same, error(nil)
	if a == nil {
		merged, generator, err = k.AdjoinNumber(ctx, other.Root(), maxDegree)
	} else if merged, into, err = k.Merge(ctx, other.base, maxDegree); err == nil {
		var value Element
		merged, value, err = merged.repeat(ctx, a, into, maxDegree)
		generator = into(other.base.Generator())
		if err == nil && !other.step.sameGenerator {
			generator = generator.Mul(BigInt(other.step.baseWeight)).Add(value.Mul(BigInt(other.step.atomWeight)))
		}
	}
	if err != nil {
		return nil, nil, err
	}
	limit.Charge(ctx, float64(other.Degree())*merged.MulCost(generator.Height()), 0)
	// A stand-in for merged, built over other, does the lifting.
	over := &Field{minpoly: merged.minpoly, base: other}
	over.image = Element{over, generator.In(merged).num, generator.In(merged).den}
	return merged, func(e Element) Element {
		if e = e.In(over); e.field != nil {
			e.field = merged
		}
		return e
	}, nil
}

// repeat extends k by an atom of another tower. into takes that tower's lower elements into k.
func (k *Field) repeat(ctx context.Context, a *atom, into func(Element) Element, maxDegree int) (*Field, Element, error) {
	switch {
	case a.order > 0:
		return k.Radical(ctx, into(a.radicand), a.order, maxDegree)
	case a.turn != nil:
		return k.cosine(ctx, a.turn, a.sine, maxDegree)
	}
	return k.AdjoinNumber(ctx, a.value.Number(ctx), maxDegree)
}

// MapEntries returns m with f applied to each entry.
func (m Matrix) MapEntries(f func(Element) Element) Matrix {
	entries := m.Entries()
	for i, e := range entries {
		entries[i] = f(e)
	}
	return NewMatrix(m.Rows(), m.Cols(), entries)
}

// IsNamed reports whether k was built from radicals and cosines alone.
func (k *Field) IsNamed() bool {
	if k == nil {
		return true
	}
	a := k.step.atom
	return a != nil && (a.order > 0 || a.turn != nil) && k.base.IsNamed()
}
