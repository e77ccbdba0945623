package maxwell

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

type interval = root.Interval

func whole(k int64) interval { return interval{Lo: big.NewInt(k), Hi: big.NewInt(k)} }

// A box encloses a complex number.
type box struct{ re, im interval }

// largest bounds the absolute values in an interval, in its units.
func largest(e interval) *big.Int {
	return new(big.Int).Abs(slices.MaxFunc([]*big.Int{e.Lo, e.Hi}, (*big.Int).CmpAbs))
}

// meet reports whether two intervals share a point, which is so if their difference holds zero.
func meet(a, b interval) bool { return a.Add(b.Neg()).Sign() == 0 }

func (a box) meets(b box) bool { return meet(a.re, b.re) && meet(a.im, b.im) }

// encloseRoots returns a box around each root of a polynomial with the given coefficients, from a
// guess of each, or nil if the guesses are too poor. Those are points. All are in fixed point at one precision.
//
// Since p'/p is the sum of 1/(z - root), some root is within degree·|p(z)/p'(z)| of any z.
// If those discs are disjoint, there is one for each root.
func encloseRoots(ctx context.Context, coefs, guesses []box) []box {
	discs := make([]disc, len(coefs))
	for i, c := range coefs {
		discs[i] = discAround(c)
	}
	boxes := make([]box, len(guesses))
	for i, z := range guesses {
		task.Check(ctx)
		value, slope := horner(discs, discAround(z), z.re.Prec)
		above, below := value.largest(), slope.least() // |p| ≤ above and |p'| ≥ below
		if below.Sign() <= 0 {
			return nil
		}
		degree := big.NewInt(int64(len(guesses)))
		radius := integer.Ceil(integer.Mul(degree, above), below, z.re.Prec)
		around := interval{Lo: new(big.Int).Neg(radius), Hi: radius, Prec: z.re.Prec}
		boxes[i] = box{z.re.Add(around), z.im.Add(around)}
		if slices.ContainsFunc(boxes[:i], boxes[i].meets) {
			return nil
		}
	}
	return boxes
}

// A vector encloses a point of space.
type vector [3]interval

func (a vector) dot(b vector) interval { return a[0].Mul(b[0]).Add(a[1].Mul(b[1])).Add(a[2].Mul(b[2])) }

func (a vector) cross(b vector) (c vector) {
	for i := range c {
		j, k := (i+1)%3, (i+2)%3
		c[i] = a[j].Mul(b[k]).Add(a[k].Mul(b[j]).Neg())
	}
	return c
}

// over returns a divided by a length, or false if that could be zero.
func (a vector) over(length interval) (vector, bool) {
	if length.Sign() <= 0 {
		return a, false
	}
	return a.times(length.Inv()), true
}

func (a vector) times(c interval) vector { return vector{a[0].Mul(c), a[1].Mul(c), a[2].Mul(c)} }

// unitVector returns the end of the axis that belongs to a root: (-2t, 1 - |t|²)/(1 + |t|²).
func unitVector(t box) vector {
	square := t.re.Mul(t.re).Add(t.im.Mul(t.im))
	if square.Lo.Sign() < 0 {
		square.Lo = new(big.Int) // no square is negative, so the divisor is at least 1
	}
	inverse := whole(1).Add(square).Inv()
	along := vector{t.re.Mul(whole(-2)), t.im.Mul(whole(-2)), whole(1).Add(square.Neg())}
	return along.times(inverse)
}

// coordinate returns ± a coordinate vector.
func coordinate(i int, sign int64, prec int) vector {
	v := vector{whole(0).At(prec), whole(0).At(prec), whole(0).At(prec)}
	v[i] = whole(sign).At(prec)
	return v
}

// orthonormal returns the right-handed frame that starts with the unit vector u, and whose
// second vector is along u × v. It reports false if they could be parallel.
func orthonormal(u, v vector) (frame [3]vector, ok bool) {
	normal := u.cross(v)
	length := normal.dot(normal).Root(2)
	normal, ok = normal.over(length)
	return [3]vector{u, normal, u.cross(normal)}, ok
}

// ends holds the two unit vectors of each axis of a set.
type ends struct {
	set     axisSet
	guesses *guesses
	first   []box // the first enclosures of the roots, which number them
}

// inOrderOf returns boxes around the roots in the order of earlier ones, or nil if they are too wide to tell.
//
// Each list has one box for each root, and its boxes are disjoint. The root in an earlier box
// lies in some new box, and so the two meet. If no other new box meets it, that is the one.
func inOrderOf(earlier, boxes []box) (ordered []box) {
	for _, known := range earlier {
		meeting := slices.DeleteFunc(slices.Clone(boxes), func(b box) bool { return !b.meets(known) })
		if len(meeting) != 1 {
			return nil
		}
		ordered = append(ordered, meeting[0])
	}
	return ordered
}

// enclose returns the vectors, or nil if prec is too low to tell them apart. An index stands for
// the same vector at every precision, even if the guesses have exchanged their roots meanwhile.
func (e *ends) enclose(ctx context.Context, prec int) (vectors []vector) {
	if e.set.hasZ {
		vectors = []vector{coordinate(2, 1, prec), coordinate(2, -1, prec)}
	}
	p := e.set.others
	if len(p) == 1 {
		return vectors
	}
	const productsPerPair = 200 // of a root with a coefficient, or with another root
	limit.Charge(ctx, productsPerPair*float64(len(p)*len(p))*(callWork+integer.MulCost(prec, prec)), 0)
	coefs := make([]box, len(p))
	for i, c := range p {
		coefs[i] = box{c.re.Enclose(ctx, prec).At(prec), c.im.Enclose(ctx, prec).At(prec)}
	}
	if e.guesses == nil {
		e.guesses = startingPoints(coefs)
	}
	points := e.guesses.improved(ctx, coefs, prec)
	roots := encloseRoots(ctx, coefs, points)
	if e.first == nil {
		e.first = roots
	}
	roots = inOrderOf(e.first, roots)
	if roots == nil {
		return nil
	}
	for _, t := range roots {
		vectors = append(vectors, unitVector(t))
	}
	return vectors
}
