package numfield

import (
	"context"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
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
	// Enclose returns intervals around the root that shrink to it as prec grows.
	Enclose func(prec int) root.Interval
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
	n := k.norm(ctx, e.Coefficients)
	source := &root.Source{Poly: n.poly}
	if e.Irreducible {
		source = root.Irreducible(n.poly)
	}
	gamma := source.Select(ctx, func(prec int) root.Interval {
		return k.Root().Enclose(ctx, prec).Scale(n.baseWeight).Add(e.Enclose(prec).Scale(n.atomWeight))
	})
	if degree := gamma.Minimal(ctx).Degree(); degree > max(maxDegree, k.Degree()) {
		return nil, Element{}, &DegreeError{degree, maxDegree}
	}

	// γ generates k(α). In it, the weighted generator of k is numerator(γ)/poly'(γ).
	extension := Of(ctx, gamma)
	generator, weighted := extension.Generator(), Element{}
	if extension == nil {
		value, _ := gamma.Rat(ctx)
		generator = Rat(value)
	} else if k != nil {
		weighted = extension.Element(n.numerator, integer.One).Quo(ctx, extension.Element(n.poly.Derivative(), integer.One))
	}
	alpha := generator.Sub(weighted).Quo(ctx, BigInt(n.atomWeight))
	if extension == nil {
		return k, alpha, nil
	}
	extension.base, extension.image = k, weighted.Quo(ctx, BigInt(n.baseWeight))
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

// A norm is the square-free integer polynomial whose roots are γ = baseWeight·θ +
// atomWeight·α, over all conjugates θ of the generator and all roots α of the
// conjugate equations.
type norm struct {
	poly                   zpoly.Poly
	baseWeight, atomWeight *big.Int
	// numerator is Σ baseWeight·θ·poly/(x - γ) over those roots. At one γ, all its
	// terms but one vanish, and that is baseWeight·θ·poly'(γ).
	numerator zpoly.Poly
}

// norm returns the norm of a monic square-free polynomial, from the power sums of its roots.
func (k *Field) norm(ctx context.Context, p Poly) norm {
	// With these weights θ and α become algebraic integers, so all traces are integers.
	lead, scale := k.Minpoly().Lead(), p.integralScale(ctx)
	count := k.Degree() * (len(p) - 1)
	traces := k.mixedTraces(ctx, p, scale, count)
	limit.Charge(ctx, 8*float64(count*count)*integer.MulCost(traces[0][count].BitLen(), traces[count][0].BitLen()), 0)

	// All but finitely many multipliers keep the roots apart.
	for c := int64(1); ; c++ {
		plain, weighted := make([]big.Int, count+1), make([]big.Int, count)
		task.Each(ctx, count+1, float64(count*count)*50, func(m int) {
			// The binomial theorem, on (θ + c·α)^m.
			var term big.Int
			factor := big.NewInt(1)
			for j := 0; j <= m; j++ {
				plain[m].Add(&plain[m], term.Mul(factor, &traces[j][m-j]))
				if m < count {
					weighted[m].Add(&weighted[m], term.Mul(factor, &traces[j][m-j+1]))
				}
				factor.Quo(factor.Mul(factor, big.NewInt(c*int64(m-j))), big.NewInt(int64(j+1)))
			}
		})
		poly := zpoly.FromPowerSums(ctx, plain)
		if zpoly.GCD(ctx, poly, poly.Derivative()).Degree() > 0 {
			continue
		}
		// poly/(x - γ) has the coefficient Σ poly[j+1+m]·γ^m at x^j.
		numerator := make([]big.Int, count)
		for j := range numerator {
			numerator[j].Set(integer.Dot(poly[j+1:], weighted))
		}
		return norm{poly, lead, integer.Mul(scale, big.NewInt(c)), zpoly.Trim(numerator)}
	}
}

// mixedTraces returns, at [j][i] for i + j ≤ count, the sum of (scale·α)^j·(lead·θ)^i.
func (k *Field) mixedTraces(ctx context.Context, p Poly, scale *big.Int, count int) [][]big.Int {
	// Newton's identities give the sums of the powers of scale·α, as elements of k.
	order := len(p) - 1
	scaled, sums := make([]Element, order+1), make([]Element, count+1)
	for i := 1; i <= order; i++ {
		scaled[i] = p[order-i].Mul(BigInt(integer.Pow(scale, i))).In(k)
	}
	sums[0] = Int(int64(order))
	for j := 1; j <= count; j++ {
		task.Check(ctx)
		if j <= order {
			sums[j] = scaled[j].Mul(Int(int64(-j)))
		}
		for i := 1; i <= min(order, j-1); i++ {
			if !scaled[i].IsZero() && !sums[j-i].IsZero() {
				limit.Charge(ctx, scaled[i].field.MulCost(sums[j-i].Height()), 0)
				sums[j] = sums[j].Sub(scaled[i].Mul(sums[j-i]))
			}
		}
	}

	lead := k.Minpoly().Lead()
	ofTheta := k.Minpoly().PowerSums(ctx, lead, count+k.Degree())
	traces := make([][]big.Int, count+1)
	for j, sum := range sums {
		task.Check(ctx)
		limit.Charge(ctx, float64(count*len(sum.num))*integer.MulCost(sum.Height(), ofTheta[count].BitLen()), 0)
		// Write the sum in the powers of lead·θ, whose traces are known.
		num := sum.num.Compose(integer.One, new(big.Int), lead)
		den := integer.Mul(sum.Den(), integer.Pow(lead, max(sum.num.Degree(), 0)))
		traces[j] = make([]big.Int, count-j+1)
		for i := range traces[j] {
			traces[j][i].Quo(integer.Dot(num, ofTheta[i:]), den)
		}
	}
	return traces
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
	if k == nil {
		return zpoly.Poly(NewMatrix(1, len(p), p).Powers[0].A).Factor(ctx), Element{}, integer.One
	}
	// Trager's theorem: the factors of a square-free norm are the norms of the factors.
	n := k.norm(ctx, p)
	return n.poly.Factor(ctx), k.Generator().Mul(BigInt(n.baseWeight)), n.atomWeight
}
