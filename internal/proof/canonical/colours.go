package canonical

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/run/task"
)

// A Coloured is a coefficient of a canonical form that is surely not zero.
type Coloured struct {
	Part, Index int
	Colour      int
	Negative    bool
}

// Colours sorts the coefficients of like parts of some forms by their absolute values. Those whose
// enclosures overlap, directly or through others, get one colour, so equal ones always do.
// Those that share the colour of zero are left out.
func Colours(ctx context.Context, forms ...Form) [][]Coloured {
	lists := make([][]Coloured, len(forms))
	colour := 0
	for part := range forms[0] {
		// Sweep upwards from zero. An enclosure that starts above all before it begins a new colour.
		ofZero := colour
		reach := new(big.Int) // the highest end so far
		for _, e := range enclosures(ctx, forms, part) {
			if e.lo.Cmp(reach) > 0 {
				colour++
			}
			if e.hi.Cmp(reach) > 0 {
				reach = &e.hi
			}
			if colour != ofZero {
				// Its enclosure is above zero, so the true coefficient has this sign.
				isNegative := forms[e.form][part].Coefs[e.index].Sign() < 0
				lists[e.form] = append(lists[e.form], Coloured{part, e.index, colour, isNegative})
			}
		}
	}
	return lists
}

// An enclosure bounds the absolute value of one coefficient of one form.
type enclosure struct {
	form, index int
	lo, hi      big.Int
}

// enclosures returns those of one part of each form, by their lower ends.
func enclosures(ctx context.Context, forms []Form, part int) (all []*enclosure) {
	for f, form := range forms {
		for i := range form[part].Coefs {
			task.Check(ctx)
			e := &enclosure{form: f, index: i}
			e.hi.Abs(&form[part].Coefs[i])
			e.lo.Sub(&e.hi, &form[part].Tolerance[i])
			e.hi.Add(&e.hi, &form[part].Tolerance[i])
			all = append(all, e)
		}
	}
	slices.SortStableFunc(all, func(a, b *enclosure) int { return a.lo.Cmp(&b.lo) })
	return all
}

// Agree reports whether each coefficient of one part could equal that of another of the same scale.
func Agree(a, b Part) bool {
	var gap, allowed big.Int
	for i := range a.Coefs {
		gap.Sub(&a.Coefs[i], &b.Coefs[i])
		allowed.Add(&a.Tolerance[i], &b.Tolerance[i])
		if gap.CmpAbs(&allowed) > 0 {
			return false
		}
	}
	return true
}
