package numfield_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

func eachField(t *testing.T, test func(t *testing.T, k *numfield.Field, random *rand.Rand)) {
	for i, kind := range fields.Kinds {
		t.Run(kind, func(t *testing.T) { test(t, fields.Named(kind), rand.New(rand.NewPCG(uint64(i), 1))) })
	}
}

func approx(t *testing.T, e numfield.Element) float64 {
	return integer.Float(e.Floor(t.Context(), 80), -80)
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9*(1+math.Abs(b)) }

func TestElementsAreRealNumbers(t *testing.T) {
	eachField(t, func(t *testing.T, k *numfield.Field, random *rand.Rand) {
		ctx := t.Context()
		for range 20 {
			a, b := fields.Element(random, k), fields.Element(random, k)
			x, y := approx(t, a), approx(t, b)
			_, exponent := math.Frexp(x)
			if !near(approx(t, a.Mul(b).Sub(a)), x*y-x) || !near(approx(t, a.Quo(ctx, b).Pow(ctx, 3)), math.Pow(x/y, 3)) ||
				a.Sign(ctx)*int(math.Copysign(1, x)) != 1 || a.Magnitude(ctx) != exponent || !a.Quo(ctx, b).Mul(b).Equal(a) {
				t.Fatalf("arithmetic on %s and %s is wrong", a.InT(), b.InT())
			}
		}
	})
}

func TestLinearAlgebra(t *testing.T) {
	eachField(t, func(t *testing.T, k *numfield.Field, random *rand.Rand) {
		ctx := t.Context()
		m, b := fields.Matrix(random, k, 3, 3), fields.Matrix(random, k, 3, 2)
		if x, ok := m.Solve(ctx, b); !ok || !m.Mul(ctx, x).Equal(b) {
			t.Error("Solve is wrong")
		}
		charPoly := m.CharPoly(ctx)
		if !m.Polynomial(ctx, charPoly).IsZero() || !charPoly[2].Neg().Equal(m.Trace()) || m.DetSign(ctx) != -charPoly[0].Sign(ctx) {
			t.Error("the characteristic polynomial is wrong")
		}
		low := b.Mul(ctx, fields.Matrix(random, k, 2, 5))
		if kernel := low.Kernel(ctx); kernel.Rows() != 3 || !low.Mul(ctx, kernel.T()).IsZero() {
			t.Errorf("the kernel has %d rows", kernel.Rows())
		}
		if _, ok := low.Solve(ctx, m); ok || b.Mul(ctx, b.T()).IsInvertible(ctx) {
			t.Error("a singular system is solved")
		}
		r := fields.Rotation(random, k, 3)
		if r.Orientation(ctx) != 1 || r.Neg().Orientation(ctx) != -1 {
			t.Error("the orientation is wrong")
		}
	})
}

// Products of residues must be the residues of products, at roots and at other points alike.
func TestSamplerComputesInTheField(t *testing.T) {
	eachField(t, func(t *testing.T, k *numfield.Field, random *rand.Rand) {
		ctx := t.Context()
		a, b := fields.Matrix(random, k, 1, 1).Primitive(), fields.Matrix(random, k, 1, 1).Primitive()
		want := k.Coordinates(a.Mul(ctx, b).Entries())
		for _, cost := range []float64{0, 1e9} {
			sampler, found := k.Sampler(ctx, 2*k.Degree()-2, cost), 0
			for i := 0; found < 3; i++ {
				f := modular.Prime(i)
				samples, ok := sampler.Sample(ctx, f, 0, func(p numfield.Place) []uint64 {
					return []uint64{f.Mul(a.NumeratorsMod(p)[0], b.NumeratorsMod(p)[0])}
				})
				if !ok {
					continue
				}
				found++
				if _, got := samples.Remainders(); samples.AreZero() || !slices.Equal(got, numfield.Rational(want).Mod(numfield.Place{Field: f})[0]) {
					t.Fatalf("with %d points the product is wrong", sampler.Points())
				}
			}
		}
	})
}

func TestRadicalsAndCosines(t *testing.T) {
	eachField(t, func(t *testing.T, k *numfield.Field, random *rand.Rand) {
		ctx := t.Context()
		a := fields.Element(random, k)
		square := a.Mul(a)
		if same, value := fields.Must(k.Sqrt(ctx, square, 64)); same.Degree() != k.Degree() || !near(approx(t, value), math.Abs(approx(t, a))) {
			t.Error("the root of a square is wrong")
		}
		x := square.Add(numfield.Int(7))
		l, value := fields.Must(k.Radical(ctx, x, 3, 64))
		if !value.Pow(ctx, 3).Equal(x) || !near(approx(t, a.In(l)), approx(t, a)) {
			t.Error("a cube root is wrong")
		}
		for _, angle := range [][2]int64{{1, 5}, {-9, 7}, {5, 12}, {1, 1}, {7, 2}, {2, 3}} {
			theta := math.Pi * float64(angle[0]) / float64(angle[1])
			l, cos := fields.Must(k.Cos(ctx, big.NewRat(angle[0], angle[1]), 64))
			_, sin := fields.Must(l.Sin(ctx, big.NewRat(angle[0], angle[1]), 64))
			if !near(approx(t, cos), math.Cos(theta)) || !near(approx(t, sin), math.Sin(theta)) || !cos.Mul(cos).Add(sin.Mul(sin)).Equal(numfield.Int(1)) {
				t.Errorf("the cosine or sine of %v·π is wrong", angle)
			}
		}
	})
}

func TestMergeAndExpress(t *testing.T) {
	eachField(t, func(t *testing.T, k *numfield.Field, random *rand.Rand) {
		ctx := t.Context()
		for _, kind := range fields.Kinds[1:] {
			other := fields.Named(kind)
			a := fields.Element(random, other)
			merged, into, err := k.Merge(ctx, other, 64)
			if err != nil || !merged.Extends(k) || !near(approx(t, into(a)), approx(t, a)) || !into(a.Mul(a)).Equal(into(a).Mul(into(a))) {
				t.Fatalf("merging with the %s field is wrong: %v", kind, err)
			}
			found, ok, err := k.Express(ctx, a.Number(ctx))
			if err != nil || ok != (merged.Degree() == k.Degree()) || ok && !found.Equal(into(a)) {
				t.Errorf("an element of the %s field is expressed wrongly: %v, %v", kind, ok, err)
			}
		}
	})
}

func TestTheDegreeIsLimited(t *testing.T) {
	ctx, k := t.Context(), fields.Named("biquadratic")
	_, _, root := k.Sqrt(ctx, numfield.Int(5), 4)
	_, _, cosine := k.Cos(ctx, big.NewRat(1, 1_000_003), 64)
	if _, _, err := k.Sqrt(ctx, numfield.Int(24), 4); err != nil || !errors.Is(root, limit.Err) || !errors.Is(cosine, limit.Err) {
		t.Errorf("the errors are %v, %v and %v", err, root, cosine)
	}
}

func TestSpelling(t *testing.T) {
	ctx := t.Context()
	var k *numfield.Field
	k, six := fields.Must(k.Sqrt(ctx, numfield.Rat(big.NewRat(3, 2)), 64))
	k, two := fields.Must(k.Sqrt(ctx, numfield.Int(8), 64))
	k, cube := fields.Must(k.Radical(ctx, numfield.Int(4), 6, 64))
	k, sine := fields.Must(k.Sin(ctx, big.NewRat(-4, 5), 64))
	_, cosine := fields.Must(k.Cos(ctx, big.NewRat(1, 5), 64))
	for want, e := range map[string]numfield.Element{
		"1/2*sqrt(6)": six, "1 + 2*sqrt(3)": six.Mul(two).Add(numfield.Int(1)), "2^(2/3)": cube.Mul(cube), "-sin(pi/5)": sine, "cos(pi/5)": cosine,
	} {
		if got := e.Text(ctx, numfield.Plain, "pi"); got != want {
			t.Errorf("%s is written as %s", want, got)
		}
	}
}

func TestANearNumberIsNotTheRoot(t *testing.T) {
	k := fields.Named("quadratic")
	near := k.Generator().Add(numfield.Rat(big.NewRat(1, 1<<62)).Pow(t.Context(), 4))
	if !k.Generator().Is(t.Context(), k.Root()) || near.Is(t.Context(), k.Root()) {
		t.Error("Is does not tell √2 from a number in its interval")
	}
}

func TestARootThatLiesInTheFieldIsFoundThere(t *testing.T) {
	eachField(t, func(t *testing.T, k *numfield.Field, random *rand.Rand) {
		ctx := t.Context()
		y := fields.Element(random, k).Pow(ctx, 2).Quo(ctx, fields.Element(random, k).Pow(ctx, 4))
		for _, order := range []int{2, 3} {
			if field, got := fields.Must(k.Radical(ctx, y.Pow(ctx, order), order, 64)); field.Degree() != k.Degree() || !got.Equal(y) {
				t.Errorf("the root of order %d is %s, in a field of degree %d", order, got.InT(), field.Degree())
			}
		}
	})
}

// x differs from a square by so little, and by a multiple of so many primes, that only an exact test tells.
func TestANumberBesideASquareHasAnotherRoot(t *testing.T) {
	k := fields.Named("quadratic")
	hidden := big.NewInt(1)
	for i := range 24 {
		hidden.Mul(hidden, new(big.Int).SetUint64(modular.Prime(i).P))
	}
	tiny := numfield.Rat(new(big.Rat).SetFrac(hidden, integer.Pow2(hidden.BitLen()+400)))
	y := k.Generator().Add(numfield.Int(1))
	x := y.Mul(y).Add(tiny)
	if _, got := fields.Must(k.Sqrt(t.Context(), x, 64)); !got.Mul(got).Equal(x) {
		t.Error("the root is that of the square")
	}
}

func TestEachRootOfAPolynomialHasItsOwnField(t *testing.T) {
	eachField(t, func(t *testing.T, k *numfield.Field, random *rand.Rand) {
		// p = (x - r)·(x² - s), for a positive s that is no square.
		ctx := t.Context()
		r := fields.Element(random, k)
		s := fields.Element(random, k).Pow(ctx, 2).Mul(numfield.Int(101))
		p := numfield.Poly{r.Mul(s), s.Neg(), r.Neg(), numfield.Int(1)}
		roots := k.Roots(ctx, p)
		for degree, enclose := range map[int]numfield.Enclosure{
			k.Degree():     func(prec int) root.Interval { return r.Enclose(ctx, prec) },
			2 * k.Degree(): func(prec int) root.Interval { return s.Enclose(ctx, prec).Root(2).Neg() },
		} {
			field, x := fields.Must(roots.Adjoin(ctx, enclose, 64))
			isRoot := x.Sub(r).Mul(x.Mul(x).Sub(s)).IsZero()
			isThatOne := x.Enclose(ctx, 100).Add(enclose(100).Neg()).Sign() == 0
			if !isRoot || !isThatOne || field.Degree() != degree || field != nil && field.Check(ctx) != nil {
				t.Errorf("the root %s is in a field of degree %d; want degree %d", x.InT(), field.Degree(), degree)
			}
		}
	})
}

// Scaling the root to an algebraic integer would give the minimal polynomial thousands of bits.
func TestALongDenominatorLengthensAFieldOnlyByItsNorm(t *testing.T) {
	ctx, k := t.Context(), fields.Named("biquadratic")
	const bits = 50
	x := k.Generator().Add(numfield.BigInt(integer.Pow2(bits))).Inv(ctx)
	field, _ := fields.Must(k.Radical(ctx, x, 7, 64))
	if got := integer.MaxBits(field.Minpoly()); field.Degree() != 28 || got > 4*bits+8 {
		t.Errorf("the minimal polynomial has degree %d and %d bits", field.Degree(), got)
	}
}
