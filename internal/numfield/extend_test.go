package numfield

import (
	"context"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestOnlyALargeFieldOfShortNumbersHasTheSecondAccount(t *testing.T) {
	short, long := big.NewInt(3), new(big.Int).Add(integer.Pow2(400), integer.One)
	withRoot := func(x *big.Int) *Field {
		k, _, err := (*Field)(nil).Sqrt(t.Context(), BigInt(x), 2)
		return cases.Must(k, err)
	}
	for name, c := range map[string]struct {
		k        *Field
		radicand *big.Int
		order    int
		want     bool
	}{
		"large and short":  {withRoot(short), short, 16, true},
		"a lower degree":   {withRoot(short), short, 15, false},
		"a first constant": {nil, short, 64, false},
		"a long equation":  {withRoot(short), long, 16, false},
		"a long generator": {withRoot(long), short, 16, false},
	} {
		coefficients := make(Poly, c.order+1)
		coefficients[0], coefficients[c.order] = BigInt(c.radicand).Neg(), Int(1)
		err := limit.Reading(t.Context(), limit.Default(), 0, func(ctx context.Context) {
			limit.Charge(c.k.accountFor(ctx, Equation{Coefficients: coefficients}), 2*limit.OfText(0).Work, 0)
		})
		if (err == nil) != c.want {
			t.Errorf("%s: twice the budget of the text gives %v", name, err)
		}
	}
}
