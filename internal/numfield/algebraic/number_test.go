package algebraic

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func largestRoot(t *testing.T, coefficients ...int64) Number {
	roots := root.Roots(t.Context(), zpoly.Ints(coefficients...), nil)
	return OfRoot(roots[len(roots)-1].Value)
}

// The twin is arithmetic on roots, which factors at each step.
func TestArithmeticAgreesWithRoots(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	seeds := []Number{
		largestRoot(t, -2, 0, 1), largestRoot(t, -8, 0, 1), largestRoot(t, -1, -1, 0, 3), largestRoot(t, -5, 0, 2),
		largestRoot(t, -1, -1, 0, 0, 2), largestRoot(t, -3, -1, 0, 0, 1), OfElement(numfield.Rat(big.NewRat(-2, 3))),
	}
	compounds := 0
	for range 60 {
		x, y := seeds[random.IntN(len(seeds))], seeds[random.IntN(len(seeds))]
		z := []Number{x, y, y.Neg(), seeds[0]}[random.IntN(4)]
		got := cases.Must(cases.Must(x.Mul(ctx, y)).Add(ctx, z))
		if got.point(ctx).compound != nil {
			compounds++
		}
		digits, sign := got.Floors(ctx).Decimal(40), got.Sign(ctx)
		want := x.Root(ctx).Mul(ctx, y.Root(ctx)).Add(ctx, z.Root(ctx))
		if digits != want.Floors(ctx).Decimal(40) || sign != want.Sign() || got.Cmp(ctx, OfRoot(want)) != 0 {
			t.Errorf("the value is %s; want %s", digits, want.Floors(ctx).Decimal(40))
		}
		if zpoly.Compare(got.Root(ctx).Minimal(ctx), want.Minimal(ctx)) != 0 {
			t.Errorf("the minimal polynomial of %s is wrong", digits)
		}
	}
	if compounds < 10 {
		t.Errorf("only %d results were compounds", compounds)
	}
}

func TestFieldsThatMeetAreNotIndependent(t *testing.T) {
	field := func(coefficients ...int64) *numfield.Field {
		return largestRoot(t, coefficients...).Element(t.Context()).Field()
	}
	roots := []*numfield.Field{field(-2, 0, 1), field(-3, 0, 1), field(-5, 0, 1)}
	if isIndependent(t.Context(), roots, field(-30, 0, 1)) || !isIndependent(t.Context(), roots, field(-7, 0, 1)) {
		t.Error("√30 is in Q(√2, √3, √5), and √7 is not")
	}
}

func TestAFieldThatCancelsIsDropped(t *testing.T) {
	ctx := t.Context()
	x, y := largestRoot(t, -1, -1, 0, 3), largestRoot(t, -5, 0, 2)
	back := cases.Must(cases.Must(x.Add(ctx, y)).Add(ctx, y.Neg()))
	if p := back.point(ctx); p.compound != nil || !p.element.Equal(x.Element(ctx)) {
		t.Error("(x + y) - y is not x in its own field")
	}
}
