package proof

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

// primes returns the product of the first working primes.
func primes(count int) *big.Int {
	product := big.NewInt(1)
	for i := range count {
		product.Mul(product, new(big.Int).SetUint64(modular.Prime(i).P))
	}
	return product
}

func pairOf(t *testing.T, f, g string, group Group) *Pair {
	t.Helper()
	reader := strict.NewReader(t.Context(), limit.Default())
	names := []string{"x", "y"}
	return NewPair(cases.Must(reader.Poly(f, names)), cases.Must(reader.Poly(g, names)), 0, group, limit.Default())
}

func decoded(t *testing.T, r Record) *Claim {
	t.Helper()
	return cases.Must(NewDecoder(strict.NewReader(t.Context(), limit.Default()), limit.Default()).Decode(r))
}

// fieldOf returns the field of the only root of a polynomial between two integers.
func fieldOf(t *testing.T, lo, hi int64, coefficients ...int64) *numfield.Field {
	t.Helper()
	return cases.Must(numfield.Claim{Minpoly: zpoly.Ints(coefficients...), Lo: big.NewRat(lo, 1), Hi: big.NewRat(hi, 1)}.Check(t.Context()))
}

// Each false claim is true modulo the first primes, so only enough primes refuse it.
func TestDifferencesThatThePrimesHide(t *testing.T) {
	root2 := func(entries ...[]string) Record {
		return Record{Kind: "matrix", Minpoly: "t^2 - 2", Interval: []string{"1", "2"}, Entries: entries}
	}
	turn := Record{Kind: "matrix", Entries: [][]string{{"3/5", "4/5"}, {"-4/5", "3/5"}}} // a relabelling would need no primes
	for count := 1; count <= 8; count++ {
		p := primes(count).String()
		for name, c := range map[string]struct {
			f, g string
			r    Record
			want error
		}{
			"rational entry":  {"1", "1", Record{Kind: "matrix", Entries: [][]string{{"0", "1"}, {"1", p}}}, errNotOrthogonal},
			"rational image":  {"5*x", "3*x + 4*y + " + p + "*x", turn, errNotImage},
			"rational source": {"5*x + " + p + "*y", "3*x + 4*y", turn, errNotImage},
			"field entry":     {"1", "1", root2([]string{"t/2 + " + p, "-t/2"}, []string{"t/2", "t/2"}), errNotOrthogonal},
			"field image":     {"x^2 - y^2", "-2*x*y + " + p + "*x^2", root2([]string{"t/2", "-t/2"}, []string{"t/2", "t/2"}), errNotImage},
			"field source":    {"x^2 - y^2 + " + p + "*x*y", "-2*x*y", root2([]string{"t/2", "-t/2"}, []string{"t/2", "t/2"}), errNotImage},
		} {
			if _, err := decoded(t, c.r).Check(t.Context(), pairOf(t, c.f, c.g, Group{})); err != c.want {
				t.Errorf("%s, %d primes: the error is %v", name, count, err)
			}
		}
	}
}

// A polynomial of the stated degree that vanishes at one point fewer must be seen.
func TestAnIdentityIsSampledAtEnoughPoints(t *testing.T) {
	const degree = 5
	id := identity{field: fields.Named("quadratic"), degree: degree, size: 20}
	values := func(p numfield.Place) []uint64 {
		value := p.One
		for point := range uint64(degree) {
			value = p.Mul(value, p.Sub(p.T, p.Uint(point+1)))
		}
		return []uint64{value}
	}
	if id.holds(t.Context(), limit.Default(), func(*modular.Field) evaluator { return values }) {
		t.Error("(t - 1)...(t - 5) vanishes at √2")
	}
}

// ones returns 2^bits - 1, which leaves a bound in bits no slack.
func ones(bits int) *big.Int { return new(big.Int).Sub(integer.Pow2(bits), integer.One) }

func filled(rows, cols, bits int) zmat.Matrix {
	return zmat.New(rows, cols).Map(func(z, _ *big.Int) *big.Int { return z.Set(ones(bits)) })
}

func log2(x *big.Int) float64 { return math.Log2(integer.Float(x, -x.BitLen())) + float64(x.BitLen()) }

// covers tests that a bound in bits is at least the logarithm of a sum of two numbers, given by theirs.
func covers(t *testing.T, name string, bound, logA, logB float64) {
	t.Helper()
	if want := max(logA, logB) + math.Log2(1+math.Exp2(-math.Abs(logA-logB))); bound < want {
		t.Errorf("%s: the bound has %v bits; want %v", name, bound, want)
	}
}

func TestRationalBoundsCoverTheirFormulas(t *testing.T) {
	for _, squareBits := range []int{1, 45, 300} {
		covers(t, "orthogonality", orthogonalityBits(filled(31, 31, 20), ones(squareBits)), math.Log2(31)+2*log2(ones(20)), log2(ones(squareBits)))
	}
	const n, k, count = 3, 10, 63
	left := log2(ones(20)) + k*log2(ones(12)) + math.Log2(math.Pow(n, k)*count)/2 + log2(ones(30))
	for _, vBits := range []int{1, 141, 500} {
		c := rationalClaim{k, filled(1, count, 30).A, filled(1, count, 40).A, ones(20), ones(vBits), 30, 40}
		covers(t, "image", c.differenceBits(n, ones(12)), left, log2(ones(vBits))+log2(ones(40)))

		m := filled(3, 3, 12)
		m.At(1, 1).Neg(m.At(1, 1))
		m.At(0, 0).SetInt64(0)
		m.At(2, 2).SetInt64(0)
		moved := log2(ones(20)) + math.Log2(count) + log2(ones(30)) + k*(math.Log2(3)+log2(ones(12)))
		covers(t, "affine image", c.affineBits(m), moved, log2(ones(vBits))+log2(ones(40)))
	}
}

// A short polynomial may be a multiple of a long minimal polynomial modulo many primes.
func TestAnIdentityTakesEnoughPrimes(t *testing.T) {
	for count := 1; count <= 6; count++ {
		// With a = P + 1, the polynomial m = a·t² - 1 is t² - 1 modulo P.
		a := new(big.Int).Add(primes(count), integer.One)
		m := zpoly.Of(big.NewInt(-1), new(big.Int), a)
		field := cases.Must(numfield.Claim{Minpoly: m, Lo: new(big.Rat), Hi: big.NewRat(1, 1)}.Check(t.Context()))
		values := func(p numfield.Place) []uint64 { return []uint64{p.Sub(p.Mul(p.T, p.T), p.One)} }
		id := identity{field: field, degree: 2, size: 2}
		if id.holds(t.Context(), limit.Default(), func(*modular.Field) evaluator { return values }) {
			t.Errorf("t² - 1 vanishes at a root of %s", m.Text(integer.One, "t"))
		}
	}
}

// The bounds are evaluated afresh, on polynomials whose coefficients all have their full length.
func TestAlgebraicBoundsCoverTheirFormulas(t *testing.T) {
	const n, k, count = 31, 3, 127
	field := fieldOf(t, 1, 2, -2, 0, 0, 0, 1)
	value := func(bits int) float64 { return log2(ones(bits)) + math.Log2(4) }
	matrix := func(rows, cols, bits int) numfield.Matrix {
		return numfield.Matrix{Field: field, Powers: slices.Repeat([]zmat.Matrix{filled(rows, cols, bits)}, 4), Den: integer.One}
	}
	covers(t, "a sum", sumBits(7, 20), math.Log2(8)+log2(ones(20)), math.Inf(-1))

	for _, cBits := range []int{1, 400} {
		q := quotient{field, matrix(n, n, 50), ones(cBits), zpoly.Poly(filled(1, 4, 25).A)}
		row, w := math.Log2(n)+value(50), value(25)
		if id := q.orthogonality(); id.degree != 6 || id.size < 2*max(q.rowBits(), float64(cBits)+q.wBits())+1 {
			t.Errorf("orthogonality has degree %d and %v bits", id.degree, id.size)
		}
		covers(t, "a row", q.rowBits(), row, math.Inf(-1))
		for _, vBits := range []int{1, 900} {
			c := algebraicClaim{dense.Form{Degree: k, Coefs: matrix(1, count, 30)}, dense.Form{Degree: k, Coefs: matrix(1, count, 40)}, ones(20), ones(vBits)}
			degree, size := q.bounds(c, matrix(4, 1, 35))
			covers(t, "image", size, log2(ones(20))+math.Log2(count)+value(30)+value(35)+k*row, log2(ones(vBits))+k*w+value(40)+value(35))
			// The slack of the other terms would hide these two.
			left := 20 + 7 + sumBits(3, 30) + sumBits(3, 35) + k*q.rowBits()
			if degree != 3*k+3 || size < left+1 {
				t.Errorf("the image has degree %d and %v bits; want %v", degree, size, left+1)
			}
		}
	}
	long := fieldOf(t, 0, 1, -3, 0, 0, 0, 0, 0, 0, 0, 1<<40) // its length is just above 2^40
	if got, want := (identity{field: long, degree: 24, size: 100}).primeBits(), 100.0+24.0/8*40; got <= want {
		t.Errorf("the primes have %v bits; want %v", got, want)
	}
}

func TestADecimalMayBeOffByHalfAUnitAndNoMore(t *testing.T) {
	for text, want := range map[string]bool{"0.12": true, "0.13": true, "0.125": true, "0.1": true, "0.11": false, "0.126": false, "-0.12": false, "0": true, "0.0": false} {
		if got, err := isRounding(text, integer.Pow2(97), 100); err != nil || got != want {
			t.Errorf("%s for 1/8 is %v, %v", text, got, err)
		}
	}
	if got, _ := isRounding("0.12", new(big.Int).Add(integer.Pow2(97), integer.Pow2(100-37)), 100); got {
		t.Error("a decimal is off by more than the slack")
	}
}

func TestALowPrecisionIsRefused(t *testing.T) {
	p := pairOf(t, "x^3 + 2*x^2*y", "x^3 + 2*x^2*y + x^2", Group{})
	cases.Refused(t, Verify(t.Context(), Signflip{Precision: canonical.MinPrecision - 1, Obstacle: canonical.Magnitudes}, p), "precision is below")
}
