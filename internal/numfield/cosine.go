package numfield

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Cos returns a field that extends k by the cosine of angle·π, and that cosine.
func (k *Field) Cos(ctx context.Context, angle *big.Rat, maxDegree int) (*Field, Element, error) {
	return k.cosine(ctx, new(big.Rat).Quo(angle, big.NewRat(2, 1)), false, maxDegree)
}

// Sin returns a field that extends k by the sine of angle·π, and that sine.
func (k *Field) Sin(ctx context.Context, angle *big.Rat, maxDegree int) (*Field, Element, error) {
	turn := new(big.Rat).Quo(angle, big.NewRat(2, 1))
	return k.cosine(ctx, turn.Sub(quarterTurn, turn), true, maxDegree)
}

var quarterTurn, halfTurn = big.NewRat(1, 4), big.NewRat(1, 2)

// firstQuadrant returns the turn from 0 to 1/4 whose cosine, times sign, is that of the given one.
func firstQuadrant(turn *big.Rat) (reduced *big.Rat, sign Element) {
	reduced = integer.Fraction(new(big.Int).Mod(turn.Num(), turn.Denom()), turn.Denom())
	if reduced.Cmp(halfTurn) > 0 {
		reduced.Sub(big.NewRat(1, 1), reduced)
	}
	if reduced.Cmp(quarterTurn) > 0 {
		return reduced.Sub(halfTurn, reduced), Int(-1)
	}
	return reduced, Int(1)
}

// cosine extends k by cos(2π·turn).
func (k *Field) cosine(ctx context.Context, turn *big.Rat, sine bool, maxDegree int) (*Field, Element, error) {
	turn, sign := firstQuadrant(turn)
	for _, a := range k.atoms() {
		if a.turn != nil && a.turn.Cmp(turn) == 0 {
			return k, sign.Mul(a.value), nil
		}
	}
	// The degree is φ(n)/2 for the denominator n, and φ(n) ≥ √(n/2).
	n := turn.Denom()
	if most := int64(8 * MaxWorkingDegree * MaxWorkingDegree); !n.IsInt64() || n.Int64() > most {
		return nil, sign, &DegreeError{int(min(integer.Float(n, -1), math.MaxInt32)), maxDegree}
	}
	if degree := totient(int(n.Int64())) / 2; degree > max(maxDegree, k.Degree()) {
		return nil, sign, &DegreeError{degree, maxDegree}
	}

	extension, err := k, error(nil)
	value, known := k.multipleAngle(ctx, turn)
	if !known {
		extension, value, err = k.adjoinCosine(ctx, turn, maxDegree)
	}
	if err != nil {
		return nil, sign, err
	}
	extension, value = k.named(extension, atom{value: value, turn: turn, sine: sine})
	return extension, sign.Mul(value), nil
}

// adjoinCosine extends k by a cosine in the first quadrant.
func (k *Field) adjoinCosine(ctx context.Context, turn *big.Rat, maxDegree int) (*Field, Element, error) {
	enclose := func(prec int) root.Interval { return root.Cosine(turn, prec) }
	// If k has the cosine of twice the angle, as it does for a sine beside its cosine, a square root will do.
	if double, ok := k.multipleAngle(ctx, new(big.Rat).Add(turn, turn)); ok {
		square := double.Add(Int(1)).Mul(Rat(halfTurn))
		if square.IsZero() {
			return k, square, nil
		}
		return k.Adjoin(ctx, Equation{Coefficients: []Element{square.Neg(), {}, Int(1)}, Enclose: enclose}, maxDegree)
	}
	minpoly := cosinePolynomial(ctx, int(turn.Denom().Int64())).Compose(big.NewInt(2), new(big.Int), integer.One).Primitive()
	return k.AdjoinNumber(ctx, root.Irreducible(minpoly).Select(ctx, enclose), maxDegree)
}

// multipleAngle returns cos(2π·turn) if that is the cosine of a whole multiple of an angle that k knows.
func (k *Field) multipleAngle(ctx context.Context, turn *big.Rat) (Element, bool) {
	known := append([]*atom{{turn: big.NewRat(1, 6), value: Rat(halfTurn)}, {turn: quarterTurn}}, k.atoms()...)
	for _, a := range known {
		if a.turn == nil {
			continue
		}
		// Half a turn further the cosine is negated, and the denominator may be twice as large.
		for _, start := range []atom{*a, {turn: new(big.Rat).Add(a.turn, halfTurn), value: a.value.Neg()}} {
			n := start.turn.Denom()
			if steps := new(big.Rat).Mul(turn, new(big.Rat).SetInt(n)); steps.IsInt() && n.Cmp(integer.One) > 0 {
				multiple := new(big.Int).ModInverse(start.turn.Num(), n)
				return chebyshev(ctx, start.value, int(multiple.Mod(multiple.Mul(multiple, steps.Num()), n).Int64())), true
			}
		}
	}
	return Element{}, false
}

// chebyshev returns cos(m·θ) from cos θ, by the formulas for 2jθ and (2j+1)θ.
func chebyshev(ctx context.Context, cos Element, m int) Element {
	at, next := Int(1), cos
	twice := func(a, b Element) Element { return a.Mul(b).Mul(Int(2)) }
	for bit := bits.Len(uint(m)) - 1; bit >= 0; bit-- {
		limit.Charge(ctx, 2*cos.field.MulCost(at.Height()), 0)
		between := twice(at, next).Sub(cos)
		if m>>bit&1 == 0 {
			at, next = twice(at, at).Sub(Int(1)), between
		} else {
			at, next = between, twice(next, next).Sub(Int(1))
		}
	}
	return at
}

// totient is Euler's function.
func totient(n int) int {
	count := n
	for _, p := range integer.Factor(big.NewInt(int64(n)), 1<<12) {
		count -= count / int(p.Base.Int64())
	}
	return count
}

// cosinePolynomial returns the minimal polynomial of 2·cos(2π/n), for n ≥ 3.
func cosinePolynomial(ctx context.Context, n int) zpoly.Poly {
	// The cyclotomic polynomial is symmetric, so it is a sum of the terms zʲ + z⁻ʲ times a
	// power of z. Those are polynomials in x = z + 1/z, with Cⱼ₊₁ = x·Cⱼ - Cⱼ₋₁.
	phi := cyclotomic(ctx, n)
	half := phi.Degree() / 2
	sum, before, present := zpoly.Of(&phi[half]), zpoly.Ints(2), zpoly.Ints(0, 1)
	for j := 1; j <= half; j++ {
		sum = sum.Add(present.Scale(&phi[half+j]))
		before, present = present, present.Mul(zpoly.Ints(0, 1)).Sub(before)
	}
	return sum
}

// cyclotomic returns the minimal polynomial of the primitive n-th roots of unity.
func cyclotomic(ctx context.Context, n int) zpoly.Poly {
	// For a prime p that does not divide m, Φ_pm(z) = Φ_m(z^p)/Φ_m(z). A further p only inflates it.
	phi := zpoly.Ints(-1, 1)
	for _, p := range integer.Factor(big.NewInt(int64(n)), 1<<12) {
		task.Check(ctx)
		prime := int(p.Base.Int64())
		phi, _ = phi.Inflate(prime).Divide(phi)
		n /= prime
	}
	return phi.Inflate(n)
}
