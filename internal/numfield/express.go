package numfield

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Express returns x as an element of k, or false if it is not in k.
func (k *Field) Express(ctx context.Context, x root.Number) (Element, bool, error) {
	minpoly := x.Minimal(ctx)
	if value, ok := x.Rat(ctx); ok {
		return Rat(value), true, nil
	}
	if k.Degree()%minpoly.Degree() != 0 || k.rulesOut(ctx, minpoly) {
		return Element{}, false, nil
	}
	if e, found := k.guess(ctx, x); found {
		return e, true, nil
	}
	field, e, err := k.Adjoin(ctx, EquationOf(ctx, x), MaxWorkingDegree)
	return e, err == nil && field == k, err
}

// rulesOut reports whether some place of k shows that no root of p is in k. Such a
// root is integral where p's leading coefficient is a unit, and so has an image there.
func (k *Field) rulesOut(ctx context.Context, p zpoly.Poly) bool {
	const tries = 12
	for i := range tries {
		ring := fpoly.Ring{F: modular.Prime(i)}
		image, m := p.Mod(ring.F), k.minpoly.Mod(ring.F)
		// At a simple root of m the residues of k are those of the prime itself.
		if len(image) < len(p) || len(m) < len(k.minpoly) || ring.DistinctRoots(m) < k.Degree() {
			continue
		}
		if ring.Roots(ctx, image) == nil && k.Places(ctx, ring.F) != nil {
			return true
		}
	}
	return false
}

// guess looks for x in k by lattice reduction, and reports true only for an
// element that is a root of x's polynomial in x's interval.
func (k *Field) guess(ctx context.Context, x root.Number) (Element, bool) {
	const maxBitsPerCoordinate = 256
	for bits := 16; bits <= maxBitsPerCoordinate; bits *= 4 {
		prec := bits*(k.Degree()+1) + 128
		floor, _ := x.Floor(ctx, integer.Pow2(prec))
		if e, ok := k.Recognize(ctx, floor, prec); ok && e.Is(ctx, x) {
			return e, true
		}
	}
	return Element{}, false
}

// Is reports whether e is the irrational number x.
func (e Element) Is(ctx context.Context, x root.Number) bool {
	lo, hi := x.Isolating()
	return e.Eval(ctx, x.Minimal(ctx)).IsZero() && e.Sub(Rat(lo)).Sign(ctx) > 0 && e.Sub(Rat(hi)).Sign(ctx) < 0
}

// Recognize guesses the element of k ≠ Q that is within a few units of x/2^prec.
func (k *Field) Recognize(ctx context.Context, x *big.Int, prec int) (Element, bool) {
	// Products of the atoms are nearer to a basis of the integers than the powers of t
	// are, so coordinates in them are shorter.
	b := k.atomBasis(ctx)
	limit.Charge(ctx, float64(prec)*math.Pow(float64(len(b.elements)+4), 3), 0)
	relation := lattice.Relation(ctx, append(b.fixed(ctx, prec), *x), prec)
	if relation == nil || relation[len(b.elements)].Sign() == 0 {
		return Element{}, false
	}
	var sum Element
	for i, e := range b.elements {
		sum = sum.Sub(e.Mul(BigInt(&relation[i])))
	}
	return sum.Quo(ctx, BigInt(&relation[len(b.elements)])), true
}
