package algebraic

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// isIndependent reports true only if the minimal polynomial of k stays irreducible over
// the compositum of some independent fields. It may miss that it does.
//
// Where each of those fields has a simple root modulo a prime, Hensel's lemma embeds their
// compositum in the p-adic numbers. A polynomial that is irreducible modulo that prime is
// irreducible over those, and so over the compositum.
func isIndependent(ctx context.Context, fields []*numfield.Field, k *numfield.Field) bool {
	size := dimension(fields)
	if new(big.Int).GCD(nil, nil, big.NewInt(int64(size)), big.NewInt(int64(k.Degree()))).Int64() == 1 {
		return true
	}
	// Below this size, factoring is quicker than a search that fails, unless Euler's criterion does all the work.
	const worthASearch = 16
	allQuadratic := k.Degree() == 2 && !slices.ContainsFunc(fields, func(l *numfield.Field) bool { return l.Degree() != 2 })
	if size*k.Degree() < worthASearch && !allQuadratic {
		return false
	}
	// If there is such a prime at all, Chebotarev's theorem gives one in every size·degree or fewer.
	const patience = 4
	for i := range patience * size * k.Degree() {
		task.Check(ctx)
		ring := fpoly.Ring{F: modular.Prime(i)}
		lacksRoot := func(l *numfield.Field) bool { return !hasSimpleRoot(ctx, ring, l.Minpoly()) }
		if isIrreducible(ctx, ring, k.Minpoly()) && !slices.ContainsFunc(fields, lacksRoot) {
			return true
		}
	}
	return false
}

func isIrreducible(ctx context.Context, ring fpoly.Ring, m zpoly.Poly) bool {
	image := m.Mod(ring.F)
	if len(image) < len(m) {
		return false
	}
	if m.Degree() == 2 {
		return discriminantCharacter(ring.F, image) < 0
	}
	if m.Degree() == 3 { // a factor would be linear
		return len(ring.Roots(ctx, image)) == 0
	}
	return ring.DistinctRoots(image) == m.Degree() && len(ring.Split(ctx, ring.Monic(image)).Degrees()) == 1
}

func hasSimpleRoot(ctx context.Context, ring fpoly.Ring, m zpoly.Poly) bool {
	image := m.Mod(ring.F)
	if len(image) == 3 && len(m) == 3 {
		return discriminantCharacter(ring.F, image) > 0
	}
	return len(image) == len(m) && len(ring.Roots(ctx, image)) > 0 && ring.DistinctRoots(image) == m.Degree()
}

// discriminantCharacter returns 1 if a quadratic has two roots, -1 if it has none, and 0 for a
// double root. It is Euler's criterion.
func discriminantCharacter(f *modular.Field, q fpoly.Poly) int {
	discriminant := f.Sub(f.Mul(q[1], q[1]), f.Mul(f.Uint(4), f.Mul(q[0], q[2])))
	switch f.Pow(discriminant, f.P/2) {
	case 0:
		return 0
	case f.One:
		return 1
	}
	return -1
}
