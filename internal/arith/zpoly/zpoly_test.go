package zpoly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

// swinnertonDyer returns the polynomial with the roots ±√2 ± √3 ± ..., which is
// irreducible, and splits into quadratics modulo every prime.
func swinnertonDyer(primes ...int64) Poly {
	p := Ints(0, 1)
	for _, prime := range primes {
		// p(t + √q) = even + √q·odd, and the product with its conjugate is even² - q·odd².
		var even, odd Poly
		for k := range slices.Backward(p) {
			even, odd = even.Mul(Ints(0, 1)).Add(odd.Mul(Ints(prime))).Add(Of(&p[k])), odd.Mul(Ints(0, 1)).Add(even)
		}
		p = even.Mul(even).Sub(odd.Mul(odd).Mul(Ints(prime)))
	}
	return p
}

func TestFactorFindsPlantedFactors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 12 {
		want := []Poly{swinnertonDyer([]int64{2, 3, 5, 7}[:1+i%4]...)}
		for degree := 1; degree <= 1+i%5; degree++ { // irreducible by Eisenstein's criterion at 2
			coefficients := []int64{2 + 4*random.Int64N(1e6)}
			for range degree - 1 {
				coefficients = append(coefficients, 2*random.Int64N(1e9)-1e9)
			}
			want = append(want, Ints(append(coefficients, 1+2*random.Int64N(50))...).Primitive())
		}
		product := Ints(1)
		for _, factor := range want {
			product = product.Mul(factor)
		}
		slices.SortFunc(want, Compare)
		if got := product.Factor(t.Context()); slices.CompareFunc(got, want, Compare) != 0 {
			t.Errorf("the factors are %v; want %v", got, want)
		}
	}
}

func TestMultiplicitiesAndCounts(t *testing.T) {
	ctx := t.Context()
	a, b := Ints(-2, 0, 1), Ints(3, 1)
	parts := a.Mul(b).Mul(b).Mul(b).Mul(Ints(1, 0, 1)).ByMultiplicity(ctx)
	if slices.CompareFunc(parts, []Poly{a.Mul(Ints(1, 0, 1)), Ints(1), b}, Compare) != 0 {
		t.Errorf("the parts are %v", parts)
	}
	p := Ints(1, 0, 1)
	for root := range int64(6) {
		p = p.Mul(Ints(-root, 1))
	}
	for below := range int64(7) {
		cut := big.NewRat(2*below-1, 2)
		count := p.Descartes(cut, big.NewRat(9, 1))
		if got := p.Sturm(ctx).Above(cut); got != int(6-below) || count < got || (count-got)%2 != 0 {
			t.Errorf("above %v there are %d roots, and by Descartes's rule %d", cut, got, count)
		}
	}
}

func TestRootBitsCoverEveryRoot(t *testing.T) {
	// This has a root just below 2c, though no coefficient suggests more than c.
	for _, c := range []int64{1, 15, 127} {
		p := Ints(-c*c*c*c*c, -c*c*c*c, -c*c*c, -c*c, -c, 1)
		for _, q := range []Poly{p, p.Compose(big.NewInt(4), new(big.Int), integer.One), Ints(-c*c*c-1, 0, 0, 1), Ints(-1<<20+1, 0, 0, 0, 0, 0, 1)} {
			if bound := integer.Scaled(integer.One, q.RootBits()); q.Sturm(t.Context()).Above(bound) != 0 || q.Sign(bound) == 0 {
				t.Errorf("%v has a root of at least %v", q.Text(integer.One, "t"), bound)
			}
		}
	}
}

func TestInverseModWithLongCoefficients(t *testing.T) {
	long := func(k int) *big.Int { return integer.Pow(big.NewInt(3), k) }
	for _, c := range [][2]Poly{
		{Of(long(200), long(199), integer.One), Ints(-2, 0, 0, 0, 0, 1)},
		{Ints(1, 2, 3), Of(long(300), long(250), integer.One, long(290))},
	} {
		u, den := c[0].InverseMod(t.Context(), c[1])
		if rest, _ := c[0].Mul(u).Sub(Of(den)).Remainder(c[1]); len(rest) != 0 || den.Sign() <= 0 {
			t.Errorf("%v is not the inverse", u)
		}
	}
}

func TestPowerSumsRoundTrip(t *testing.T) {
	p := swinnertonDyer(2, 3, 5)
	if got := FromPowerSums(t.Context(), p.PowerSums(t.Context(), integer.One, p.Degree())); Compare(got, p) != 0 {
		t.Errorf("%v comes back as %v", p, got)
	}
	x, a, b, c := big.NewInt(7), big.NewInt(-3), big.NewInt(5), big.NewInt(2)
	if got := p.Compose(a, b, c).Value(x, integer.One); got.Cmp(p.Value(big.NewInt(-16), c)) != 0 {
		t.Errorf("the composition has the value %v", got)
	}
}

// With every later coefficient negative and just under a power of two, the root nears Fujiwara's bound.
func TestRootBitsAtTheEdge(t *testing.T) {
	for _, p := range []Poly{Ints(-63, -3, -1, 1), Ints(-2047, -255, -31, -3, 1), Ints(-31, -3, 1), Ints(-7, -1, 1)} {
		if bound := new(big.Rat).SetInt(integer.Pow2(p.RootBits())); p.Sign(bound) <= 0 {
			t.Errorf("%v has a root above %v", p, bound)
		}
	}
}

func TestARemainderIsScaledOnlyAsItMustBe(t *testing.T) {
	m := Ints(1, 0, 6)
	for _, c := range []struct {
		p     Poly
		scale int64
	}{{m.Mul(Ints(5, -7, 3)).Add(Ints(1, 1)), 1}, {Ints(1, 0, 4), 3}, {Ints(0, 0, 0, 0, -1), 36}} {
		r, scale := c.p.Remainder(m)
		if _, isMultiple := c.p.Scale(scale).Sub(r).Divide(m); !isMultiple || r.Degree() > 1 || scale.Int64() != c.scale {
			t.Errorf("%v leaves %v, with the scale %v", c.p, r, scale)
		}
	}
}
