package recognize

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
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
	for attempt := range 100 {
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

// polynomial guesses the integer polynomial with the given roots.
func polynomial(ctx context.Context, thetas []*big.Int, prec int) (zpoly.Poly, bool) {
	// The sum of squares is a cheap test, and its denominator foretells the rest.
	squares := make([]big.Int, 1)
	for _, theta := range thetas {
		squares[0].Add(&squares[0], times(theta, theta, prec))
	}
	if _, _, ok := integer.FromFixed(ctx, squares, prec, Noise+32+max(0, squares[0].BitLen()-prec)); !ok || growth(thetas, prec) > prec {
		return nil, false
	}
	coefs, noise := product(ctx, thetas, prec)
	nums, _, ok := integer.FromFixed(ctx, coefs, prec, noise)
	if !ok {
		return nil, false
	}
	slices.Reverse(nums)
	return zpoly.Poly(nums).Primitive(), true
}

// around returns an interval around theta that holds no other value.
func around(theta *big.Int, prec int) (lo, hi *big.Rat) {
	const fine = apart + 4
	z := integer.Shift(new(big.Int), theta, fine-prec)
	return integer.Scaled(new(big.Int).Sub(z, integer.One), -fine), integer.Scaled(z.Add(z, big.NewInt(2)), -fine)
}

// Orbits splits distinct members, which Galois conjugation permutes, into its orbits.
func Orbits(ctx context.Context, members []zmat.Matrix, prec int) (orbits [][]int, ok bool) {
	thetas := anyValues(members, prec)
	if thetas == nil {
		return nil, false
	}
	p, ok := polynomial(ctx, thetas, prec)
	if !ok || p.SquareFree(ctx).Degree() != len(members) {
		return nil, false
	}
	taken := make([]bool, len(members))
	for _, factor := range p.Factor(ctx) {
		var orbit []int
		for i, theta := range thetas {
			if lo, hi := around(theta, prec); !taken[i] && factor.Sign(lo) != factor.Sign(hi) {
				orbit, taken[i] = append(orbit, i), true
			}
			task.Check(ctx)
		}
		if len(orbit) != factor.Degree() {
			return nil, false
		}
		orbits = append(orbits, orbit)
	}
	return orbits, true
}

// interpolants guesses the rational matrix whose row j is the coefficient of tʲ
// in Σₖ Rₖ·Π_{l≠k}(t - θₗ).
func interpolants(ctx context.Context, conjugates []zmat.Matrix, thetas []*big.Int, prec int) (*zmat.Fraction, bool) {
	degree := len(thetas)
	coefs, noise := product(ctx, thetas, prec)
	quotients, rows := zmat.New(degree, degree), make([][]big.Int, degree)
	for k, theta := range thetas {
		task.Check(ctx)
		rows[k] = conjugates[k].A
		quotients.At(0, k).Set(&coefs[0])
		for j := 1; j < degree; j++ {
			quotients.At(j, k).Add(&coefs[j], times(theta, quotients.At(j-1, k), prec))
		}
	}
	sums := quotients.Mul(ctx, zmat.Stack(len(rows[0]), rows...)).Shift(-prec)
	largest := slices.MaxFunc(thetas, (*big.Int).CmpAbs)
	nums, den, ok := integer.FromFixed(ctx, sums.A, prec, noise+degree*max(0, largest.BitLen()-prec))
	if !ok {
		return nil, false
	}
	rows = zmat.Of(degree, sums.Cols, nums).AllRows()
	slices.Reverse(rows)
	return zmat.NewFraction(zmat.Stack(sums.Cols, rows...), den), true
}

// FromConjugates guesses the first of a whole orbit of matrices.
func FromConjugates(ctx context.Context, conjugates []zmat.Matrix, prec int) (r numfield.Matrix, ok bool) {
	if len(conjugates) == 1 {
		m, ok := Rational(ctx, conjugates[0], prec)
		return numfield.Field{}.Rational(m), ok
	}
	thetas := anyValues(conjugates, prec)
	if thetas == nil {
		return r, false
	}
	span, ok := interpolants(ctx, conjugates, thetas, prec)
	if !ok {
		return r, false
	}
	// The interpolants span what the conjugates span. For a short integer matrix
	// T there, ⟨T,R⟩ is a small generator, and the entries are short in its powers.
	if thetas = separate(lattice.Saturate(ctx, span.Num().Span(ctx)), conjugates, prec); thetas == nil {
		return r, false
	}
	minpoly, ok := polynomial(ctx, thetas, prec)
	if !ok {
		return r, false
	}
	minpoly, scale := monic(minpoly)
	for i, theta := range thetas {
		thetas[i] = integer.Floor(integer.Mul(theta, scale.Num()), scale.Denom(), 0)
	}
	if span, ok = interpolants(ctx, conjugates, thetas, prec); !ok {
		return r, false
	}
	powers := make([]zmat.Matrix, len(thetas))
	for j := range powers {
		powers[j] = zmat.Of(conjugates[0].Rows, conjugates[0].Cols, span.Num().Row(j))
	}
	return overDerivative(ctx, minpoly, thetas[0], prec, powers, span.Den())
}

// overDerivative returns Σ powers[j]·tʲ/(den·m'(t)) for the root t of m near theta.
func overDerivative(ctx context.Context, minpoly zpoly.Poly, theta *big.Int, prec int, powers []zmat.Matrix, den *big.Int) (numfield.Matrix, bool) {
	lo, hi := around(theta, prec)
	if minpoly.Descartes(lo, hi) != 1 || minpoly.SquareFree(ctx).Degree() != minpoly.Degree() || len(minpoly.Factor(ctx)) != 1 {
		return numfield.Matrix{}, false
	}
	field := numfield.NewField(ctx, minpoly, root.Irreducible(minpoly).Between(lo, hi))
	inverse := root.Field{Modulus: minpoly}.Inv(ctx, root.Residue{Num: minpoly.Derivative(), Den: integer.One})
	r := numfield.Matrix{Field: field, Powers: powers, Den: den}.Scale(ctx, inverse)
	if minpoly.Degree() == 2 && len(r.Powers) == 2 {
		return overSquareRoot(ctx, r), true
	}
	return r, true
}

// overSquareRoot rewrites a matrix over a quadratic field in terms of √k.
func overSquareRoot(ctx context.Context, r numfield.Matrix) numfield.Matrix {
	// t = (-b ± s√k)/2a
	a, b, c := &r.Field.Minpoly[2], &r.Field.Minpoly[1], &r.Field.Minpoly[0]
	s, k := integer.SplitSquare(new(big.Int).Sub(integer.Mul(b, b), integer.Mul(a, c, big.NewInt(4))))
	twice, minusB := new(big.Int).Lsh(a, 1), new(big.Int).Neg(b)
	if r.Field.T.CmpRat(integer.Fraction(minusB, twice)) < 0 {
		s.Neg(s)
	}
	field := numfield.SquareRoot(k)
	slope := field.Rational(zmat.NewFraction(r.Powers[1], r.Den)).Scale(ctx, root.Residue{Num: zpoly.Of(minusB, s), Den: twice})
	return slope.Add(field.Rational(zmat.NewFraction(r.Powers[0], r.Den)))
}

// monic returns the monic integer polynomial of scale·t, for a root t of p,
// with scale > 0 as small as modest factoring allows.
func monic(p zpoly.Poly) (zpoly.Poly, *big.Rat) {
	degree, lead := p.Degree(), p.Lead()
	p = p.Compose(integer.One, new(big.Int), lead).Primitive()
	shrink := big.NewInt(1)
	for _, factor := range integer.Factor(integer.Content(new(big.Int), p[:degree]), 1<<12) {
		for {
			next := p.Compose(factor.Base, new(big.Int), integer.One).Primitive()
			if next.Lead().Cmp(integer.One) != 0 {
				break
			}
			p, shrink = next, shrink.Mul(shrink, factor.Base)
		}
	}
	return p, integer.Fraction(lead, shrink)
}
