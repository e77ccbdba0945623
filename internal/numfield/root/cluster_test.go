package root

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Bisection would take a step, and be charged for it, for each of 20,000 bits.
func TestClustersAreSeparatedInFewSteps(t *testing.T) {
	const gapBits = 20_000
	for name, centre := range map[string][2]int64{"binary": {1, 1}, "other": {-7, 3}} {
		// The roots are centre + k/2^gapBits, for k = 0, 1, 3, and ±√2.
		scale := integer.Pow2(gapBits)
		at := func(k int64) *big.Rat {
			return new(big.Rat).Add(big.NewRat(centre[0], centre[1]), integer.Fraction(big.NewInt(k), scale))
		}
		line := func(x *big.Rat) zpoly.Poly { return zpoly.Of(new(big.Int).Neg(x.Num()), x.Denom()) }
		p := line(at(0)).Mul(line(at(1))).Mul(line(at(3))).Mul(zpoly.Ints(-2, 0, 1))
		ctx := limit.ForCheck(t.Context(), limit.Set{Work: 2e7, Terms: 1e6})
		if err := task.Try(func() {
			roots := (&Source{Poly: p}).Isolate(ctx, nil)
			for _, k := range []int64{0, 1, 3} {
				i := slices.IndexFunc(roots, func(x Number) bool { return x.CmpRat(at(k)) == 0 })
				if i < 0 || len(roots) != 5 {
					t.Fatalf("%s: root %d is missing among %d", name, k, len(roots))
				}
				if lo, hi := roots[i].Enclose(ctx, 2*gapBits).Ends(); lo.Cmp(at(k)) > 0 || hi.Cmp(at(k)) < 0 {
					t.Errorf("%s: the enclosure misses root %d", name, k)
				}
			}
		}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// The root 2^(1/64) is found at the first precision, where the exact sign costs more than the slope.
func TestSelectingARootIsCharged(t *testing.T) {
	p := make(zpoly.Poly, 65)
	p[0].SetInt64(-2)
	p[64].SetInt64(1)
	enclose := func(prec int) Interval { return Fraction(big.NewRat(2, 1)).Enclose(t.Context(), prec).Root(64) }
	const first = 64
	whole := p.ApproximateCost(first) + p.ValueCost(first)
	for work, suffices := range map[float64]bool{whole + 1: true, whole - 1: false} {
		err := limit.Within(t.Context(), limit.Default(), limit.Budget{Work: work, Words: 1e9, Heap: 1e9}, limit.Budget{}, func(ctx context.Context) {
			Irreducible(p).Select(ctx, enclose)
		})
		if (err == nil) != suffices {
			t.Errorf("%g of %g operations give %v", work, whole, err)
		}
	}
}
