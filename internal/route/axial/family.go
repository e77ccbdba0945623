package axial

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// A family is the maps of one kind. If its equation is u^k = w and w has the angle φ, then member j
// has the angle (φ + 2πj)/k. If every u will do, it has only the member u = 1.
type family struct {
	kind kind
	equation
	plane plane
	field *numfield.Field

	cosines *numfield.Roots       // of the members' angles; nil until they are needed
	phases  map[int]root.Interval // φ, by its precision
}

// size returns the number of members.
func (f *family) size() int { return max(f.order, 1) }

// isCyclotomic reports whether w is ±1, so that each angle is a rational multiple of π.
func (f *family) isCyclotomic() bool { return f.value.b.IsZero() }

// overPi returns the angle of a member of a cyclotomic family, over π.
func (f *family) overPi(j int) *big.Rat {
	halfTurns := 2 * j
	if !f.value.equal(one()) {
		halfTurns++
	}
	return big.NewRat(int64(halfTurns), int64(f.size()))
}

// angle encloses that of a member, in an interval that shrinks to it as prec grows.
func (f *family) angle(ctx context.Context, j, prec int) root.Interval {
	if f.isCyclotomic() {
		return root.Pi(prec).Mul(root.Fraction(f.overPi(j)).Enclose(ctx, prec))
	}
	turns := root.Pi(prec).Scale(big.NewInt(int64(2 * j)))
	return f.phase(ctx, prec).Add(turns).Mul(root.Fraction(big.NewRat(1, int64(f.order))).Enclose(ctx, prec))
}

// phase encloses φ, for w ≠ ±1.
func (f *family) phase(ctx context.Context, prec int) root.Interval {
	if known, ok := f.phases[prec]; ok {
		return known
	}
	// tan²(φ/2) = (1 - cos φ)/(1 + cos φ). A square root near 0 keeps only half of the bits.
	cosine, unit := f.value.a, numfield.Int(1)
	tangent := unit.Sub(cosine).Quo(ctx, unit.Add(cosine)).Enclose(ctx, 2*prec).Root(2)
	phase := root.Atan(tangent).Scale(big.NewInt(int64(2 * f.value.b.Sign(ctx))))
	if f.phases == nil {
		f.phases = map[int]root.Interval{}
	}
	f.phases[prec] = phase
	return phase
}

// A summand is a number over the family's field, times a real number that may lie in an extension.
// Keeping the two apart until the end spares products of long numbers.
type summand struct {
	coef   number
	factor numfield.Element
}

// exact returns the u of a member as a sum, or a [numfield.DegreeError].
func (f *family) exact(ctx context.Context, j, maxDegree int) ([]summand, error) {
	if f.isCyclotomic() {
		return f.rootOfUnity(ctx, f.overPi(j), maxDegree)
	}
	k, w := f.order, f.value
	if working := k * f.field.Degree(); working > numfield.MaxWorkingDegree {
		return nil, &numfield.DegreeError{Degree: working, Max: maxDegree}
	}
	// The cosines of the members are the roots of T_k(x) = cos φ, for Chebyshev's polynomial T_k.
	before, last := chebyshev(k)
	if f.cosines == nil {
		p := numfield.PolyOf(last)
		p[0] = p[0].Sub(w.a)
		f.cosines = f.field.Roots(ctx, p.Monic(ctx))
	}
	enclose := func(prec int) root.Interval { return root.Cos(f.angle(ctx, j, prec+guardBits)) }
	_, cosine, err := f.cosines.Adjoin(ctx, enclose, maxDegree)
	if err != nil {
		return nil, err
	}
	// For u = a + bδ, the real part of w·conj(u) = u^(k-1) says that T_(k-1)(a) = w.a·a + Δ·w.b·b. That gives b.
	scale := f.plane.delta.Mul(w.b).Inv(ctx)
	return []summand{
		{number{numfield.Int(1), w.a.Mul(scale).Neg()}, cosine},
		{number{b: scale}, cosine.Eval(ctx, before)},
	}, nil
}

// guardBits is about what the series for an angle and its cosine lose.
const guardBits = 32

// chebyshev returns T_(k-1) and T_k, for k ≥ 1. T_k(cos θ) is cos kθ.
func chebyshev(k int) (before, last zpoly.Poly) {
	before, last = zpoly.Ints(1), zpoly.Ints(0, 1)
	for range k - 1 {
		before, last = last, last.Mul(zpoly.Ints(0, 2)).Sub(before)
	}
	return before, last
}

// rootOfUnity is exact for the angle overPi·π, from 0 to 2π.
func (f *family) rootOfUnity(ctx context.Context, overPi *big.Rat, maxDegree int) ([]summand, error) {
	field, a, isSurd, err := f.cosine(ctx, overPi, maxDegree)
	if err != nil {
		return nil, err
	}
	unit := numfield.Int(1)
	var b numfield.Element // the sine, over √Δ
	if f.plane.delta.Equal(unit) && !isSurd {
		_, b, err = field.Sin(ctx, overPi, maxDegree)
	} else {
		_, b, err = field.Sqrt(ctx, unit.Sub(a.Mul(a)).Quo(ctx, f.plane.delta), maxDegree)
		if isPastHalf := overPi.Cmp(big.NewRat(1, 1)) > 0; isPastHalf {
			b = b.Neg()
		}
	}
	return []summand{{number{a: unit}, a}, {number{b: unit}, b}}, err
}

// cosine adjoins that of overPi·π. If its square is rational, it is written as the square root that people expect.
func (f *family) cosine(
	ctx context.Context, overPi *big.Rat, maxDegree int,
) (field *numfield.Field, cosine numfield.Element, isSurd bool, err error) {
	var rationals *numfield.Field
	_, double, err := rationals.Cos(ctx, new(big.Rat).Add(overPi, overPi), 1)
	if isIrrational := err != nil; isIrrational {
		field, cosine, err = f.field.Cos(ctx, overPi, maxDegree)
		return field, cosine, false, err
	}
	square := double.Add(numfield.Int(1)).Mul(numfield.Rat(big.NewRat(1, 2)))
	field, cosine, err = f.field.Sqrt(ctx, square, maxDegree)
	if pointsLeft := overPi.Cmp(big.NewRat(1, 2)) > 0 && overPi.Cmp(big.NewRat(3, 2)) < 0; pointsLeft {
		cosine = cosine.Neg()
	}
	return field, cosine, true, err
}
