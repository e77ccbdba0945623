package spot

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// piNames are those that stand for π where they are no variable.
var piNames = []string{"pi", "π", "Pi", "PI", "%pi"}

// A constant is a function with its arguments. An expanded text repeats a few in every term.
type constant struct {
	function string
	order    int
	lo, hi   string
}

// once returns the enclosure of a constant, and computes it only the first time.
func (e *enclosures) once(function string, order int, argument interval, compute func() interval) interval {
	const exactly = 'p' // the format of a binary fraction, in full
	key := constant{function, order, argument.lo.Text(exactly, 0), argument.hi.Text(exactly, 0)}
	if e.constants == nil {
		e.constants = map[constant]interval{}
	}
	if _, known := e.constants[key]; !known {
		e.constants[key] = compute()
	}
	return e.constants[key]
}

func (e *enclosures) fromFixed(x root.Interval) interval {
	lo, hi := e.down().SetInt(x.Lo), e.up().SetInt(x.Hi)
	return interval{lo.SetMantExp(lo, -x.Prec), hi.SetMantExp(hi, -x.Prec)}
}

// toFixed encloses 2^shift·a in fixed point.
func (e *enclosures) toFixed(a interval, shift int) root.Interval {
	// Int rounds towards zero, so one more unit makes each end safe.
	lo, _ := new(big.Float).SetMantExp(a.lo, shift+e.prec).Int(nil)
	hi, _ := new(big.Float).SetMantExp(a.hi, shift+e.prec).Int(nil)
	return root.Interval{Lo: lo.Sub(lo, integer.One), Hi: hi.Add(hi, integer.One), Prec: e.prec}
}

func (e *enclosures) name(name string) (interval, bool) {
	if value, ok := e.variables[name]; ok {
		return value, true
	}
	return e.pi(), slices.Contains(piNames, name)
}

func (e *enclosures) pi() interval {
	return e.once("pi", 0, whole(0), func() interval {
		const bitsPerProduct = 16 // in a series, of which each step is a short division
		e.charge(float64(e.prec) / bitsPerProduct)
		return e.fromFixed(root.Pi(e.prec))
	})
}

func (e *enclosures) radical(a interval, order int) (interval, bool) {
	return e.once("radical", order, a, func() interval {
		// Take a power of 2^order out, so that fixed point keeps the leading bits.
		outside := a.hi.MantExp(nil) / order
		// The root is taken of an integer that is order times as long, in some steps of Newton's method.
		const products = 40
		e.charge(products * float64(order) * float64(order))
		result := e.toFixed(a, -outside*order).Root(order)
		result.Prec -= outside // which multiplies it by 2^outside
		return e.fromFixed(result)
	}), true
}

func (e *enclosures) circular(angle interval, isCosine bool) (interval, bool) {
	if !isCosine {
		// sin x = cos(x - π/2)
		half := big.NewFloat(0.5)
		angle = e.sub(angle, e.mul(e.pi(), interval{half, half}))
	}
	return e.once("cos", 0, angle, func() interval {
		// Any whole number of turns may be taken off, so a rough count will do.
		turn := e.add(e.pi(), e.pi())
		turns, _ := e.down().Quo(angle.lo, turn.lo).Int(nil)
		angle = e.sub(angle, e.mul(turn, e.whole(turns)))
		if angle.width().Cmp(whole(1).lo) > 0 {
			return interval{whole(-1).lo, whole(1).hi} // which holds any cosine
		}
		e.charge(float64(e.prec)) // the terms of the series
		return e.fromFixed(root.Cos(e.toFixed(angle, 0)))
	}), true
}

// knownRoots holds the real roots of polynomials, by their texts.
type knownRoots map[string][]root.Root

func (e *enclosures) root(text string, position int) (interval, bool) {
	if _, known := e.roots[text]; !known {
		p, err := readPolynomial(e.ctx, text, "x")
		if err != nil || len(p) == 0 {
			return interval{}, false
		}
		e.roots[text] = root.Roots(e.ctx, zpoly.FromRats(p.dense()), nil)
	}
	roots := e.roots[text]
	if position < 1 || position > len(roots) {
		return interval{}, false
	}
	return e.fromFixed(roots[position-1].Value.Enclose(e.ctx, e.prec)), true
}
