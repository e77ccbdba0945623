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
	fixed := func(prec int) *big.Int {
		floor, _ := x.Floor(ctx, integer.Pow2(prec))
		return floor
	}
	return k.search(ctx, shortCoordinates, fixed, func(e Element) bool { return e.Is(ctx, x) })
}

// shortCoordinates is the length in bits up to which a number is always looked for.
const shortCoordinates = 256

// search returns an element that passes an exact test, and is near the number whose multiples by 2^prec
// fixed gives. It tries longer and longer coordinates, until they have had at least maxBits.
func (k *Field) search(
	ctx context.Context, maxBits int, fixed func(prec int) *big.Int, passes func(Element) bool,
) (Element, bool) {
	const firstBits, growth, spareBits = 16, 4, 128
	for bits := firstBits; bits < growth*maxBits; bits *= growth {
		prec := bits*(k.Degree()+1) + spareBits
		if e, ok := k.Recognize(ctx, fixed(prec), prec); ok && passes(e) {
			return e, true
		}
	}
	return Element{}, false
}

// guessRoot looks in k ≠ Q for the positive root of x > 0, and reports true only if it has found that.
func (k *Field) guessRoot(ctx context.Context, x Element, order int) (Element, bool) {
	if !k.seemsToBePower(ctx, x, order) {
		return Element{}, false
	}
	fixed := func(prec int) *big.Int {
		floor, _ := integer.Root(x.Floor(ctx, order*prec), order)
		return floor
	}
	isTheRoot := func(e Element) bool { return e.Pow(ctx, order).Equal(x) && e.Sign(ctx) > 0 }
	return k.search(ctx, max(shortCoordinates, x.Height()), fixed, isTheRoot)
}

// seemsToBePower reports whether x is a power of the given order at some places. It only saves time.
func (k *Field) seemsToBePower(ctx context.Context, x Element, order int) bool {
	const (
		wantedTests = 8  // each halves the chance that a number which is no power passes
		maxPrimes   = 12 // for each degree of the field
	)
	value := NewMatrix(1, 1, []Element{x}).In(k)
	tests := 0
	for i := 0; i < maxPrimes*k.Degree() && tests < wantedTests; i++ {
		f := modular.Prime(i)
		// The powers among the p - 1 units are a subgroup of this index.
		index := new(big.Int).GCD(nil, nil, new(big.Int).SetUint64(f.P-1), big.NewInt(int64(order))).Uint64()
		if index == 1 {
			continue
		}
		for _, place := range k.Places(ctx, f) {
			image := value.Mod(place)
			if image == nil || image[0][0] == 0 {
				continue
			}
			if f.Pow(image[0][0], (f.P-1)/index) != f.One {
				return false
			}
			tests++
		}
	}
	return tests > 0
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
