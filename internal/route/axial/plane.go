package axial

import (
	"context"
	"math/bits"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A plane has the complex coordinate ζ = X + δY at the point X·e₁ + Y·e₂, where δ = i·√Δ.
type plane struct{ delta numfield.Element }

// A number is a + b·δ.
type number struct{ a, b numfield.Element }

func one() number { return number{a: numfield.Int(1)} }

func (x number) isZero() bool { return x.a.IsZero() && x.b.IsZero() }

func (x number) equal(y number) bool { return x.a.Equal(y.a) && x.b.Equal(y.b) }

func (x number) neg() number { return number{x.a.Neg(), x.b.Neg()} }

func (x number) conj() number { return number{x.a, x.b.Neg()} }

func (p plane) mul(x, y number) number {
	return number{
		a: x.a.Mul(y.a).Sub(x.b.Mul(y.b).Mul(p.delta)),
		b: x.a.Mul(y.b).Add(x.b.Mul(y.a)),
	}
}

func (p plane) squaredLength(x number) numfield.Element { return p.mul(x, x.conj()).a }

// quo returns x/y, for y ≠ 0.
func (p plane) quo(ctx context.Context, x, y number) number {
	return p.mul(p.mul(x, y.conj()), number{a: p.squaredLength(y).Inv(ctx)})
}

// pow returns u^k, for k ≥ 0.
func (p plane) pow(ctx context.Context, u number, k int) number {
	const productsPerStep = 10 // of elements, in two products of numbers
	field := numfield.Poly{u.a, u.b, p.delta}.Field()
	power := one()
	for bit := bits.Len(uint(k)) - 1; bit >= 0; bit-- {
		task.Check(ctx)
		limit.Charge(ctx, productsPerStep*field.MulCost(power.a.Height()), 0)
		power = p.mul(power, power)
		if k>>bit&1 == 1 {
			power = p.mul(power, u)
		}
	}
	return power
}
