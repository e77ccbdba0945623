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

// apart is how many bits after the point must tell two conjugates apart.
const apart = 32

// values returns ⟨w, m⟩ for each member, or nil unless they are all distinct.
func values(w []big.Int, members []zmat.Matrix, prec int) []*big.Int {
	out := make([]*big.Int, len(members))
	for i, m := range members {
		out[i] = integer.Dot(w, m.A)
	}
	sorted := slices.SortedFunc(slices.Values(out), (*big.Int).Cmp)
	for i := 1; i < len(sorted); i++ {
		if new(big.Int).Sub(sorted[i], sorted[i-1]).BitLen() <= prec-apart+2 {
			return nil
		}
	}
	return out
}

// separate returns the values of a short combination of the rows of basis that
// tells the members apart, or nil.
func separate(basis zmat.Matrix, members []zmat.Matrix, prec int) []*big.Int {
	random := rand.New(rand.NewPCG(1, 2))
	// Later attempts take more rows, and then larger weights.
	const attempts = 100
	for attempt := range attempts {
		w := zmat.New(basis.Cols, 1)
		for i := range min(basis.Rows, 1<<min(attempt/2, 20)) {
			c := int64(1)
			if size := int64(1) << max(0, attempt/4-2); i > 0 {
				c = random.Int64N(2*size+1) - size
			}
			w = w.Add(zmat.Column(basis.Row((i + attempt%2) % basis.Rows)).Scale(big.NewInt(c)))
		}
		if out := values(w.A, members, prec); out != nil {
			return out
		}
	}
	return nil
}

// anyValues is separate for arbitrary small weights.
func anyValues(members []zmat.Matrix, prec int) []*big.Int {
	random, w := rand.New(rand.NewPCG(1, 2)), make([]big.Int, len(members[0].A))
	for size := int64(3); size < 1<<24; size *= 2 {
		for i := range w {
			w[i].SetInt64(random.Int64N(2*size+1) - size)
		}
		if out := values(w, members, prec); out != nil {
			return out
		}
	}
	return nil
}

func times(a, b *big.Int, prec int) *big.Int {
	z := new(big.Int).Mul(a, b)
	return z.Rsh(z, uint(prec))
}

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

// growth estimates the wrong bits of a coefficient of Π(t - θ).
func growth(thetas []*big.Int, prec int) int {
	sum, most := 0.0, 0
	for _, theta := range thetas {
		size := max(0, theta.BitLen()-prec)
		sum, most = sum+float64(size)+math.Log2(math.Ldexp(1, -size)+math.Abs(integer.Float(theta, -prec-size))), max(most, size)
	}
	return Noise + int(sum) + most + 16
}

// polynomial guesses the monic polynomial over the field with the given roots.
func (o Over) polynomial(thetas []*big.Int, prec int) (numfield.Poly, bool) {
	// The sum of squares is a cheap test, and its denominator foretells the rest.
	const margin = 32
	squares := zmat.New(1, 1)
	for _, theta := range thetas {
		squares.A[0].Add(&squares.A[0], times(theta, theta, prec))
	}
	if _, ok := o.withNoise(squares, prec, Noise+margin+max(0, squares.A[0].BitLen()-prec)); !ok || growth(thetas, prec) > prec {
		return nil, false
	}
	coefs, noise := product(o.Ctx, thetas, prec)
	slices.Reverse(coefs)
	row, ok := o.withNoise(zmat.Of(1, len(coefs), coefs), prec, noise)
	if !ok {
		return nil, false
	}
	p := numfield.Poly(row.Entries())
	return p, len(p.SquareFree(o.Ctx)) == len(p)
}

// primitive returns a rational polynomial as a primitive integer one.
func primitive(p numfield.Poly) zpoly.Poly {
	return zpoly.Poly(numfield.NewMatrix(1, len(p), p).Powers[0].A).Primitive()
}

// around returns an interval around theta that holds no other value.
func around(theta *big.Int, prec int) (lo, hi *big.Rat) { return within(theta, prec, apart+4) }

// within returns an interval that reaches at least 2^-fine to either side of theta.
func within(theta *big.Int, prec, fine int) (lo, hi *big.Rat) {
	z := integer.Shift(new(big.Int), theta, fine-prec)
	return integer.Scaled(new(big.Int).Sub(z, integer.One), -fine), integer.Scaled(z.Add(z, big.NewInt(2)), -fine)
}

// Orbits splits distinct members, which Galois conjugation over the field permutes, into its orbits.
func (o Over) Orbits(members []zmat.Matrix, prec int) (orbits [][]int, ok bool) {
	thetas := anyValues(members, prec)
	if thetas == nil {
		return nil, false
	}
	p, ok := o.polynomial(thetas, prec)
	if !ok {
		return nil, false
	}
	// Over Q the members' own values are apart. Over another field, conjugates of them may be nearer.
	factors, shift, weight := o.Field.Factors(o.Ctx, p)
	fine := apart + 4
	if o.Field != nil {
		fine = prec - 2*Noise - weight.BitLen()
	}
	offset := shift.Floor(o.Ctx, prec)
	taken := make([]bool, len(members))
	for _, factor := range factors {
		var orbit []int
		for i, theta := range thetas {
			task.Check(o.Ctx)
			lo, hi := within(new(big.Int).Add(offset, integer.Mul(weight, theta)), prec, fine)
			if !taken[i] && factor.Sign(lo) != factor.Sign(hi) {
				orbit, taken[i] = append(orbit, i), true
			}
		}
		if len(orbit)*o.Field.Degree() != factor.Degree() {
			return nil, false
		}
		orbits = append(orbits, orbit)
	}
	return orbits, true
}
