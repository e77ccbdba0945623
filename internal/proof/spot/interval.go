package spot

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// An interval is the reals from lo to hi. Its ends are never changed.
type interval struct{ lo, hi *big.Float }

func whole(k int64) interval {
	x := new(big.Float).SetInt64(k)
	return interval{x, x}
}

func greatest(values ...*big.Float) *big.Float { return slices.MaxFunc(values, (*big.Float).Cmp) }

func negated(x *big.Float) *big.Float { return new(big.Float).Neg(x) }

// least and most bound the absolute values in an interval.
func (a interval) least() *big.Float { return greatest(new(big.Float), a.lo, negated(a.hi)) }
func (a interval) most() *big.Float  { return greatest(negated(a.lo), a.hi) }

// width returns about hi - lo.
func (a interval) width() *big.Float { return new(big.Float).SetPrec(64).Sub(a.hi, a.lo) }

// enclosures is the algebra of intervals at one precision. math/big rounds each end outwards, so
// the result of an operation holds its results on all points of its arguments.
type enclosures struct {
	ctx       context.Context
	prec      int
	variables map[string]interval

	// isTooCoarse is set on dividing by an interval that holds zero, and when a product leaves
	// the range of [maxExponent]. No result means anything then.
	isTooCoarse bool

	constants map[constant]interval // that were enclosed at this precision
	roots     knownRoots
}

func (e *enclosures) down() *big.Float {
	return new(big.Float).SetPrec(uint(e.prec)).SetMode(big.ToNegativeInf)
}

func (e *enclosures) up() *big.Float {
	return new(big.Float).SetPrec(uint(e.prec)).SetMode(big.ToPositiveInf)
}

// charge counts some products, or operations that cost no more.
func (e *enclosures) charge(products float64) {
	const overhead = 150 // of allocating and rounding a float
	limit.Charge(e.ctx, products*(overhead+integer.MulCost(e.prec, e.prec)), 0)
}

func (e *enclosures) whole(x *big.Int) interval {
	return interval{e.down().SetInt(x), e.up().SetInt(x)}
}

func (e *enclosures) add(a, b interval) interval {
	return interval{e.down().Add(a.lo, b.lo), e.up().Add(a.hi, b.hi)}
}

func (e *enclosures) neg(a interval) interval { return interval{negated(a.hi), negated(a.lo)} }

func (e *enclosures) sub(a, b interval) interval { return e.add(a, e.neg(b)) }

func (e *enclosures) mul(a, b interval) interval {
	switch {
	case a.hi.Sign() < 0:
		return e.neg(e.mul(e.neg(a), b))
	case b.hi.Sign() < 0:
		return e.neg(e.mul(a, e.neg(b)))
	}
	e.charge(2) // one for each end
	if a.lo.Sign() >= 0 && b.lo.Sign() >= 0 {
		return e.inRange(interval{e.down().Mul(a.lo, b.lo), e.up().Mul(a.hi, b.hi)})
	}
	// One of them holds zero, so it is no more than an error, and its sign is not worth keeping.
	bound := e.up().Mul(a.most(), b.most())
	return e.inRange(interval{negated(bound), bound})
}

// maxExponent is four times the bits that the default limits allow a number. Powers of a rounding error
// can go far past it. There math/big would overflow, and a sum would shift its terms by their whole distance.
const maxExponent = 1 << 22

// inRange returns a, or gives the trial up if an end of it is too large or too small.
func (e *enclosures) inRange(a interval) interval {
	for _, end := range []*big.Float{a.lo, a.hi} {
		exponent := end.MantExp(nil)
		if max(exponent, -exponent) > maxExponent {
			e.isTooCoarse = true
			return whole(1)
		}
	}
	return a
}

func (e *enclosures) invert(a interval) (interval, bool) {
	if a.least().Sign() == 0 {
		e.isTooCoarse = true
		return a, true
	}
	const productsPerQuotient = 3
	e.charge(2 * productsPerQuotient)
	one := whole(1).lo
	return interval{e.down().Quo(one, a.hi), e.up().Quo(one, a.lo)}, true
}
