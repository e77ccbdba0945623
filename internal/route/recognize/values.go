package recognize

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// This file stands a number θ, such as ⟨W,R⟩, for each matrix R, so that conjugate matrices become the
// roots of one polynomial. Numbers are in fixed point.

const (
	// apart is how many bits after the point must tell two conjugates apart.
	apart = 32
	// isolatingBits give an interval around one such value that is too narrow to reach another.
	isolatingBits = apart + 4
)

// values returns ⟨w, m⟩ for each member, or nil unless they are all distinct.
func values(w []big.Int, members []zmat.Matrix, prec int) []*big.Int {
	thetas := make([]*big.Int, len(members))
	for i, m := range members {
		thetas[i] = integer.Dot(w, m.A)
	}
	if !areApart(thetas, prec) {
		return nil
	}
	return thetas
}

// areApart reports whether no two values are so near that they could be one.
func areApart(thetas []*big.Int, prec int) bool {
	sorted := slices.SortedFunc(slices.Values(thetas), (*big.Int).Cmp)
	tooNear := prec - apart + 2 // the bits of a gap below 4·2^-apart
	for i := 1; i < len(sorted); i++ {
		gap := new(big.Int).Sub(sorted[i], sorted[i-1])
		if gap.BitLen() <= tooNear {
			return false
		}
	}
	return true
}

// upTo returns a random integer from -size to size.
func upTo(random *rand.Rand, size int64) int64 { return random.Int64N(2*size+1) - size }

// separate returns the values of a short combination of the rows of basis that
// tells the members apart, or nil.
func separate(basis zmat.Matrix, members []zmat.Matrix, prec int) []*big.Int {
	const (
		attempts     = 100
		maxDoublings = 20 // of the rows, which is more than any basis has
	)
	random := rand.New(rand.NewPCG(1, 2))
	for attempt := range attempts {
		// Attempts start at the first row and the second in turn. Every two of them the rows
		// double, and from the twelfth on, every four of them the weights do.
		first := attempt % 2
		rows := min(basis.Rows, 1<<min(attempt/2, maxDoublings))
		size := int64(1) << max(0, attempt/4-2)
		w := zmat.Column(basis.Row(first % basis.Rows))
		for i := 1; i < rows; i++ {
			row := zmat.Column(basis.Row((first + i) % basis.Rows))
			w = w.Add(row.Scale(big.NewInt(upTo(random, size))))
		}
		if thetas := values(w.A, members, prec); thetas != nil {
			return thetas
		}
	}
	return nil
}

// anyValues returns the values of a function with a small height that tells the members apart, or nil.
func anyValues(members []zmat.Matrix, prec int) []*big.Int {
	if thetas := quaternionValues(members, prec); thetas != nil {
		return thetas
	}
	// Small weights keep the polynomial short. Members that the largest leave together are as good as equal.
	const firstSize, maxSize = 3, 1 << 24
	random := rand.New(rand.NewPCG(1, 2))
	w := make([]big.Int, len(members[0].A))
	for size := int64(firstSize); size < maxSize; size *= 2 {
		for i := range w {
			w[i].SetInt64(upTo(random, size))
		}
		if thetas := values(w, members, prec); thetas != nil {
			return thetas
		}
	}
	return nil
}

// times returns the product of two numbers in fixed point.
func times(a, b *big.Int, prec int) *big.Int {
	z := new(big.Int).Mul(a, b)
	return z.Rsh(z, uint(prec))
}

// timesRat returns the product of a number in fixed point and a fraction.
func timesRat(x *big.Int, scale *big.Rat) *big.Int {
	return integer.Floor(integer.Mul(x, scale.Num()), scale.Denom(), 0)
}

// wholeBits returns the bits of a number in fixed point that are before the point.
func wholeBits(x *big.Int, prec int) int { return max(0, x.BitLen()-prec) }

// product returns Π(t - θ) from the top coefficient down, and its wrong bits.
func product(ctx context.Context, thetas []*big.Int, prec int) (coefs []big.Int, noise int) {
	coefs = make([]big.Int, len(thetas)+1)
	coefs[0].Set(integer.Pow2(prec))
	for j, theta := range thetas {
		task.Check(ctx)
		for k := j + 1; k > 0; k-- {
			coefs[k].Sub(&coefs[k], times(theta, &coefs[k-1], prec))
		}
	}
	return coefs, growth(thetas, prec)
}

// spareBits are added to an estimate of wrong bits, for the roundings and the small factors that it leaves out.
const spareBits = 16

// growth estimates the wrong bits of a coefficient of Π(t - θ). The coefficients are at most
// Π(1 + |θ|), and the error of one θ is multiplied by as much.
func growth(thetas []*big.Int, prec int) int {
	logProduct := 0.0
	largest := 0
	for _, theta := range thetas {
		// log(1 + |θ|), with 2^size taken out so that float64 cannot overflow.
		size := wholeBits(theta, prec)
		rest := math.Ldexp(1, -size) + math.Abs(integer.Float(theta, -prec-size))
		logProduct = logProduct + float64(size) + math.Log2(rest)
		largest = max(largest, size)
	}
	return Noise + int(logProduct) + largest + spareBits
}

// polynomial guesses the monic polynomial over the field with the given roots.
func (o Over) polynomial(thetas []*big.Int, prec int) (numfield.Poly, bool) {
	if !o.hasSquaresInField(thetas, prec) || growth(thetas, prec) > prec {
		return nil, false
	}
	coefs, noise := product(o.Ctx, thetas, prec)
	slices.Reverse(coefs) // now from the constant term up
	row, ok := o.withNoise(zmat.Of(1, len(coefs), coefs), prec, noise)
	if !ok {
		return nil, false
	}
	// The values are distinct, so a repeated root shows a wrong guess.
	p := numfield.Poly(row.Entries())
	return p, len(p.SquareFree(o.Ctx)) == len(p)
}

// hasSquaresInField reports whether Σθ² is recognised in the field. That is a cheap test of
// whether the whole polynomial will be, since its denominator foretells the rest.
func (o Over) hasSquaresInField(thetas []*big.Int, prec int) bool {
	const margin = 32 // bits that must be left over, as the other coefficients are longer
	sum := new(big.Int)
	for _, theta := range thetas {
		sum.Add(sum, times(theta, theta, prec))
	}
	_, ok := o.withNoise(zmat.Scalar(1, sum), prec, Noise+margin+wholeBits(sum, prec))
	return ok
}

// primitive returns a rational polynomial as a primitive integer one.
func primitive(p numfield.Poly) zpoly.Poly {
	return zpoly.Poly(numfield.NewMatrix(1, len(p), p).Powers[0].A).Primitive()
}

// around returns an interval around theta that holds no other value.
func around(theta *big.Int, prec int) (lo, hi *big.Rat) { return within(theta, prec, isolatingBits) }

// within returns an interval that reaches at least 2^-fine to either side of theta.
func within(theta *big.Int, prec, fine int) (lo, hi *big.Rat) {
	// In units of 2^-fine, theta is from floor to floor + 1.
	floor := integer.Shift(new(big.Int), theta, fine-prec)
	lo = integer.Scaled(new(big.Int).Sub(floor, integer.One), -fine)
	hi = integer.Scaled(new(big.Int).Add(floor, big.NewInt(2)), -fine)
	return lo, hi
}
