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
	type enclosure struct {
		form, index int
		lo, hi      big.Int
	}
	lists, colour := make([][]Coloured, len(forms)), 0
	for part := range forms[0] {
		var all []*enclosure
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
		reach, ofZero := new(big.Int), colour
		for _, e := range all {
			if e.lo.Cmp(reach) > 0 {
				colour++
			}
			if e.hi.Cmp(reach) > 0 {
				reach = &e.hi
			}
			if colour != ofZero {
				lists[e.form] = append(lists[e.form], Coloured{part, e.index, colour, forms[e.form][part].Coefs[e.index].Sign() < 0})
			}
		}
	}
	return lists
}

// Agree reports whether each coefficient of one part could equal that of another of the same scale.
func Agree(a, b Part) bool {
	var gap, allowed big.Int
	for i := range a.Coefs {
		if gap.Sub(&a.Coefs[i], &b.Coefs[i]).CmpAbs(allowed.Add(&a.Tolerance[i], &b.Tolerance[i])) > 0 {
			return false
		}
	}
	return true
}
