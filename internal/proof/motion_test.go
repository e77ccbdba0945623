package proof

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

// An error e of length 1 in f becomes e(s·y + b), and one in g is multiplied by c.
func TestAMotionWidensTheBlur(t *testing.T) {
	one := sparse.Blur{Radius: big.NewFloat(1), Degree: 3}
	m := Still(1)
	m.Scale, m.Factor, m.Translation = numfield.Int(2), numfield.Int(-7), numfield.NewMatrix(1, 1, []numfield.Element{numfield.Int(-3)})
	if blur := m.blur([2]sparse.Blur{one, one}); blur[0].Radius.Cmp(big.NewFloat(125)) < 0 || blur[1].Radius.Cmp(big.NewFloat(7)) < 0 {
		t.Errorf("the radii are %v and %v", blur[0].Radius, blur[1].Radius)
	}
	if blur := m.blur([2]sparse.Blur{{}, one}); blur[1].Radius.Cmp(big.NewFloat(7)) < 0 {
		t.Errorf("with g alone rounded, its radius is %v", blur[1].Radius)
	}
	far := Still(2)
	far.Translation = numfield.NewMatrix(1, 2, []numfield.Element{{}, numfield.Int(4)})
	if blur := far.blur([2]sparse.Blur{one, {}}); blur[0].Radius.Cmp(big.NewFloat(125)) < 0 {
		t.Errorf("with the last variable moved, the radius is %v", blur[0].Radius)
	}
	m.Scale, m.Translation = numfield.Rat(big.NewRat(1, 2)), numfield.Zero(1, 1)
	if blur := m.blur([2]sparse.Blur{one, {}}); blur[0].Radius.Cmp(big.NewFloat(1)) < 0 {
		t.Errorf("an error in the constant term has shrunk to %v", blur[0].Radius)
	}
}

func TestAPlainWitnessStandsStill(t *testing.T) {
	if m := MotionOf(Matrix{numfield.Identity(2)}, 2); m.Uses() != 0 || m.Translation.Cols() != 2 {
		t.Errorf("it uses %v", m.Uses().Names())
	}
}

func TestFixedTranslationWithAFarOrigin(t *testing.T) {
	ctx := t.Context()
	r := fields.Rotation(rand.New(rand.NewPCG(1, 1)), nil, 3)
	m := Still(3)
	m.Origin = r.Row(0).Scale(ctx, numfield.BigInt(integer.Pow10(30))) // R takes it to 10^30·e₁
	want := zmat.New(1, 3)
	want.A[0].Neg(integer.Pow10(30))
	if got := FixedTranslation(ctx, Moved{Witness: Matrix{r}, Motion: m}, 3, 0); integer.MaxBits(got.Sub(want).A) > 1 {
		t.Errorf("b is %v", got.A)
	}
}

// A route may declare a polynomial irreducible. Here t² - 4 is, so that t·t = 4 although t is no number of degree 2.
func TestTheFieldOfARouteIsChecked(t *testing.T) {
	ctx := t.Context()
	two := numfield.Of(ctx, root.Irreducible(zpoly.Ints(-4, 0, 1)).Between(big.NewRat(1, 1), big.NewRat(3, 1))).Generator()
	one := numfield.Identity(2).Scale(ctx, two.Mul(numfield.Rat(big.NewRat(1, 2))))
	m := Still(2)
	m.Scale, m.Factor = two, numfield.Int(4)
	p := pairOf(t, "x^2 + y^2", "x^2 + y^2", Group{UpTo: AllFreedoms})
	for _, w := range []Witness{Matrix{one}, Polar{one}, Moved{Matrix{numfield.Identity(2)}, m}} {
		cases.Refused(t, Verify(ctx, w, p), "reducible")
	}
	turn := numfield.NewMatrix(1, 4, []numfield.Element{{}, two, two.Neg(), {}})
	cases.Refused(t, cases.Err(Establish(ctx, Symmetry{Algebra: turn}, pairOf(t, "x^2 + y^2", "x^2 + y^2", Group{}))), "reducible")
}

// The homogenised check must agree with moving f, on true claims and on each kind of false one.
func TestTheHomogenisedCheck(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	rat := func(a, b int64) numfield.Element { return numfield.Rat(big.NewRat(a, b)) }
	for _, n := range []int{1, 2, 3, 6} {
		space := dense.NewSpace(n, 5, limit.Default())
		var f dense.List
		for _, degree := range []int{0, 2, 3, 5} {
			coefs := make([]numfield.Element, space.Size(degree))
			for i := range coefs {
				coefs[i] = rat(1+random.Int64N(50), int64(1+degree))
			}
			f = append(f, dense.Form{Degree: degree, Coefs: numfield.NewMatrix(1, len(coefs), coefs)})
		}
		r := numfield.Identity(n)
		if n > 1 {
			r = fields.Rotation(random, nil, n)
		}
		m := Motion{rat(3, 2), rat(-5, 7), r.Row(0).Scale(ctx, rat(7, 3)), numfield.Zero(1, n)}
		g := space.Translated(ctx, f, m.Translation, 0).Map(func(form dense.Form) numfield.Matrix {
			image := space.Act(ctx, form.Degree, form.Coefs.Powers[0].A, r.Powers[0])
			den := integer.Mul(form.Coefs.Den, integer.Pow(r.Den, form.Degree))
			turned := numfield.Rational(zmat.NewFraction(zmat.Of(1, len(image), image), den))
			return turned.Scale(ctx, m.Scale.Pow(ctx, form.Degree).Quo(ctx, m.Factor))
		})
		base := &Pair{Limits: limit.Default(), names: make([]string, n), space: space}
		check := func(r numfield.Matrix, m Motion, g dense.List, proper bool) error {
			p := base.With(ctx, f, g)
			p.Proper = proper
			decided, err := Moved{Witness: Matrix{r}, Motion: m}.checkHomogenised(ctx, p)
			if twin := (Matrix{r}).check(ctx, m.Apply(ctx, p)); !decided || err != twin {
				t.Errorf("n = %d: decided is %v, with %v; moving f gives %v", n, decided, err, twin)
			}
			return err
		}
		if err := check(r, m, g, false); err != nil {
			t.Error(err)
		}
		nudged := slices.Clone(g)
		nudged[0].Coefs = nudged[0].Coefs.Scale(ctx, rat(2, 1))
		cases.Refused(t, check(r, m, nudged, false), "is not g")
		cases.Refused(t, check(r, Motion{m.Scale, rat(5, 7), m.Translation, m.Origin}, g, false), "is not g")
		cases.Refused(t, check(r.Scale(ctx, m.Scale), Motion{rat(1, 1), m.Factor, m.Translation, m.Origin}, g, false), "not orthogonal")
		if n%2 == 1 && r.Orientation(ctx) > 0 {
			mirrored := g.Map(func(form dense.Form) numfield.Matrix {
				return form.Coefs.Scale(ctx, rat(int64(1-2*(form.Degree%2)), 1))
			})
			cases.Refused(t, check(r.Neg(), m, mirrored, true), "not a rotation")
		}
	}
}
