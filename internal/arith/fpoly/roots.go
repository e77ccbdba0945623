package fpoly

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/run/task"
)

// Roots returns the distinct roots of a, of degree at least 2, in increasing order of their words.
func (r Ring) Roots(ctx context.Context, a Poly) (roots []uint64) {
	f := r.F
	a = r.Monic(a)
	if len(a) > 3 {
		t := Poly{0, f.One}
		a = r.GCD(a, r.Sub(r.PowMod(t, f.P, a), t)) // t^p - t has each residue as a simple root
	}
	var split func(a Poly, shift uint64)
	split = func(a Poly, shift uint64) {
		for ; len(a) > 3; shift = f.Add(shift, f.One) {
			task.Check(ctx)
			// t + shift is a square at about half of the roots.
			half := r.GCD(a, r.Sub(r.PowMod(Poly{shift, f.One}, f.P/2, a), Poly{f.One}))
			if len(half) > 1 && len(half) < len(a) {
				split(half, f.Add(shift, f.One))
				a, _ = r.DivMod(a, half)
			}
		}
		roots = append(roots, r.rootsByFormula(a)...)
	}
	split(a, 0)
	slices.Sort(roots)
	return slices.Compact(roots)
}

// rootsByFormula returns the roots of a monic polynomial of degree at most 2.
func (r Ring) rootsByFormula(a Poly) []uint64 {
	f := r.F
	switch len(a) {
	case 2:
		return []uint64{f.Sub(0, a[0])}
	case 3:
		centre := f.Sub(0, f.Mul(a[1], f.Uint((f.P+1)/2)))
		if radius, ok := f.Sqrt(f.Sub(f.Mul(centre, centre), a[0])); ok {
			return []uint64{f.Add(centre, radius), f.Sub(centre, radius)}
		}
	}
	return nil
}
