package numfield

import (
	"context"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A step says how a field came from its base: by a number α, its atom. The
// generator is then baseWeight times the base's, plus atomWeight times α.
type step struct {
	atom                   *atom
	baseWeight, atomWeight *big.Int

	sameGenerator bool // α was in the base already, so the field only gains a name for it
}

// MaxWorkingDegree bounds the degree of the polynomial over Q that adjoining a
// number has to factor: the degree of the field times that of the number's equation.
const MaxWorkingDegree = 1024

// A DegreeError says that a field would have too high a degree.
type DegreeError struct{ Degree, Max int }

// Error gives both degrees.
func (e *DegreeError) Error() string {
	return fmt.Sprintf("the algebraic numbers need a field of degree up to %d, and the limit is %d", e.Degree, e.Max)
}

// Is makes the error one of the size limits.
func (e *DegreeError) Is(target error) bool { return target == limit.Err }

// An Equation is a monic square-free polynomial over a field, constant term first,
// with one of its real roots.
type Equation struct {
	Coefficients Poly
	Enclose      Enclosure
	// Irreducible may be set if the polynomial is known to be so over the field.
	Irreducible bool
}

// Adjoin returns a field that extends k by the root of an equation, and that root.
// The field is k itself if it holds the root.
func (k *Field) Adjoin(ctx context.Context, e Equation, maxDegree int) (*Field, Element, error) {
	order := len(e.Coefficients) - 1
	if order == 1 {
		return k, e.Coefficients[0].Neg(), nil
	}
	// An extension is at least twice as large, so past this size the root can only be in k.
	// That is rare, and finding it out would cost much.
	working := k.Degree() * order
	if working > MaxWorkingDegree || working > maxDegree && e.Irreducible || working > 4*max(maxDegree, 64) {
		return nil, Element{}, &DegreeError{working, maxDegree}
	}

	ctx = k.accountFor(ctx, e)
	roots := k.Roots(ctx, e.Coefficients)
	if e.Irreducible {
		roots.source = root.Irreducible(roots.source.Poly)
	}
	return roots.Adjoin(ctx, e.Enclose, maxDegree)
}

// Roots are the real roots of a polynomial over a field. It is factored at most once for all of them.
//
// Each root α stands for the root γ of a square-free norm. By Trager's theorem the factors of that are
// the norms of the polynomial's factors, so γ generates the same field as α and the generator together.
type Roots struct {
	field  *Field
	norm   norm
	source *root.Source
}

// An Enclosure returns intervals around a root that shrink to it as prec grows.
type Enclosure func(prec int) root.Interval

// Roots returns those of a monic square-free polynomial over k that is no constant.
func (k *Field) Roots(ctx context.Context, p Poly) *Roots {
	n := k.squareFreeNorm(ctx, p)
	return &Roots{field: k, norm: n, source: &root.Source{Poly: n.poly.Primitive()}}
}

// gamma returns the number that stands for a root.
func (r *Roots) gamma(ctx context.Context, alpha Enclosure) root.Number {
	return r.source.Select(ctx, func(prec int) root.Interval {
		theta := r.field.Root().Enclose(ctx, prec)
		return theta.Scale(r.norm.baseWeight).Add(alpha(prec).Scale(r.norm.atomWeight))
	})
}

// Adjoin returns an extension of the field by one root, and that root. It is the field itself if that holds the root.
func (r *Roots) Adjoin(ctx context.Context, enclose Enclosure, maxDegree int) (*Field, Element, error) {
	k, n := r.field, r.norm
	gamma := r.gamma(ctx, enclose)
	if degree := gamma.Minimal(ctx).Degree(); degree > max(maxDegree, k.Degree()) {
		return nil, Element{}, &DegreeError{degree, maxDegree}
	}
	extension := Of(ctx, gamma)
	if extension == nil { // so k is Q, and γ is α
		value, _ := gamma.Rat(ctx)
		return k, Rat(value), nil
	}

	// γ generates k(α). In it, the generator of k is numerator(γ)/poly'(γ).
	var theta Element
	if k != nil {
		slope := extension.Element(n.poly.Derivative(), integer.One)
		theta = extension.Element(n.numerator, integer.One).Quo(ctx, slope)
	}
	alpha := extension.Generator().Sub(theta.Mul(BigInt(n.baseWeight))).Quo(ctx, BigInt(n.atomWeight))
	extension.base, extension.image = k, theta
	extension.step = step{atom: &atom{value: alpha}, baseWeight: n.baseWeight, atomWeight: n.atomWeight}
	if extension.Degree() > k.Degree() {
		return extension, alpha, nil
	}
	// The two fields are one. Write α in the powers of the old generator.
	powers, coordinates := Rational(extension.powersOfBase()), Rational(extension.Coordinates([]Element{alpha}))
	x, _ := powers.T().Solve(ctx, coordinates.T())
	return k, k.Element(zpoly.Trim(x.Powers[0].A), x.Den), nil
}

// accountFor returns the context for adjoining the root of an equation to k. At a high working degree that
// is costly even for short numbers, which a few bytes can state. Long numbers must be paid for by their text.
func (k *Field) accountFor(ctx context.Context, e Equation) context.Context {
	const largeDegree, shortBits = 32, 96
	if k == nil || k.Degree()*(len(e.Coefficients)-1) < largeDegree {
		return ctx
	}
	height := k.Minpoly().Lead().BitLen() + k.Minpoly().RootBits() // of the generator, made an algebraic integer
	for _, c := range e.Coefficients {
		height = max(height, c.Height())
	}
	if height > shortBits {
		return ctx
	}
	return limit.ForLargeField(ctx)
}

// EquationOf returns the minimal polynomial of x over Q, as its equation.
func EquationOf(ctx context.Context, x root.Number) Equation {
	minpoly := x.Minimal(ctx)
	e := Equation{Enclose: func(prec int) root.Interval { return x.Enclose(ctx, prec) }}
	for i := range minpoly {
		e.Coefficients = append(e.Coefficients, Rat(integer.Fraction(&minpoly[i], minpoly.Lead())))
	}
	return e
}

// AdjoinNumber returns a field that extends k by x, and x in it.
func (k *Field) AdjoinNumber(ctx context.Context, x root.Number, maxDegree int) (*Field, Element, error) {
	e := EquationOf(ctx, x)
	degree := len(e.Coefficients) - 1
	ctx = k.accountFor(ctx, e)
	// Fields of coprime degrees have nothing in common, so the equation stays irreducible.
	e.Irreducible = new(big.Int).GCD(nil, nil, big.NewInt(int64(degree)), big.NewInt(int64(k.Degree()))).Int64() == 1
	if !e.Irreducible && k.Degree()%degree == 0 && !k.rulesOut(ctx, x.Minimal(ctx)) {
		if found, ok := k.guess(ctx, x); ok {
			return k, found, nil
		}
	}
	return k.Adjoin(ctx, e, maxDegree)
}

// Factors splits a monic square-free polynomial over k. The roots of each
// irreducible factor are the α for which shift + weight·α is a root of one of the
// integer polynomials returned.
func (k *Field) Factors(ctx context.Context, p Poly) (factors []zpoly.Poly, shift Element, weight *big.Int) {
	r := k.Roots(ctx, p)
	return r.source.Factors(ctx), k.Generator().Mul(BigInt(r.norm.baseWeight)), r.norm.atomWeight
}
