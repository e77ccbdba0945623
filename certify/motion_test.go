package certify_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

const allFreedoms = certify.Translation | certify.Scale | certify.Factor

func number(text string) algnum.Number { return cases.Must(algnum.Parse(text)) }

// moved returns f(sRx + b)/c, with a rational R and with only the given freedoms in use.
func moved(t *testing.T, s sample.Source, f *poly.Poly, used certify.Freedom, scale, factor string) *poly.Poly {
	ctx, n := t.Context(), len(f.Variables())
	b, diagonal := make([]algnum.Number, n), make([][]algnum.Number, n)
	for i := range n {
		b[i], diagonal[i] = number(fmt.Sprintf("%d/3", 1+s.IntN(9))), make([]algnum.Number, n)
		diagonal[i][i] = number(scale)
	}
	if used&certify.Translation != 0 {
		f = cases.Must(f.Translate(ctx, b))
	}
	if used&certify.Scale != 0 {
		f = cases.Must(f.ActAlgebraic(ctx, diagonal))
	}
	if used&certify.Factor != 0 {
		f = cases.Must(f.ScaleAlgebraic(ctx, number("1/("+factor+")")))
	}
	r := s.Orthogonal(n, 2)
	return cases.Must(f.Act(ctx, cases.Must(r.Mul(r))))
}

// checkMap checks a certificate's map with package poly alone.
func checkMap(t *testing.T, c *certify.Certificate) {
	t.Helper()
	ctx := t.Context()
	r, err := c.Algebraic(ctx)
	if err != nil {
		return // a polar proof
	}
	m := cases.Must(c.Motion(ctx))
	for _, row := range r {
		for j := range row {
			row[j] = cases.Must(row[j].Mul(m.Scale))
		}
	}
	f, g := c.Pair()
	if !cases.Must(cases.Must(f.Translate(ctx, m.Translation)).ActAlgebraic(ctx, r)).Equal(cases.Must(g.ScaleAlgebraic(ctx, m.Factor))) {
		t.Errorf("the map does not take %v to %v", f, g)
	}
}

func TestEverySubsetOfFreedoms(t *testing.T) {
	t.Parallel()
	s := sample.New(2)
	for i, f := range []*poly.Poly{s.Dense(3, 3, 2, 1, 0), s.Dense(2, 4, 3, 2, 0), read("(x^2 + y^2)^2 - y^2 + 1 + 0*z"), read("x^4 + sqrt(2)*y^2 + z")} {
		numbers := [][2]string{{"3/2", "-5"}, {"2^(1/3)", "sqrt(5)"}, {"sqrt(3)", "-1/7"}, {"2", "3"}}[i]
		for used := range allFreedoms + 1 {
			g := moved(t, s, f, used, numbers[0], numbers[1])
			checkMap(t, decided(t, certify.Equivalent, f, g, certify.UpTo(used), certify.RotationsOnly()))
			checkMap(t, decided(t, certify.Equivalent, f, g, certify.UpTo(allFreedoms)))
			for _, freedom := range []certify.Freedom{certify.Translation, certify.Scale, certify.Factor} {
				if used&freedom != 0 {
					decided(t, certify.Inequivalent, f, g, certify.UpTo(allFreedoms&^freedom))
				}
			}
		}
	}
}

var quadricSurfaces = []string{
	"x^2 + 2*y^2 + 3*z^2 - 1", "x^2 + 2*y^2 + 3*z^2 + 1", "x^2 + 2*y^2 - 3*z^2 - 1", "x^2 + 2*y^2 - 3*z^2 + 1", "x^2 + 2*y^2 - 3*z^2", "x^2 + 2*y^2 + 3*z^2",
	"x^2 + 2*y^2 - z", "x^2 - 2*y^2 - z", "x^2 + 2*y^2 - 1", "x^2 + 2*y^2 + 1", "x^2 - 2*y^2 - 1", "x^2 - 2*y^2", "x^2 + 2*y^2", "x^2 - y", "x^2 - 1", "x^2 + 1", "x^2",
}

func TestTheSeventeenQuadricSurfaces(t *testing.T) {
	s := sample.New(3)
	standard := func(i int) *poly.Poly { return cases.Must(read(quadricSurfaces[i]).In("x", "y", "z")) }
	for i := range quadricSurfaces {
		f := moved(t, s, standard(i), certify.Translation|certify.Factor, "1", "-7/2")
		for j := range quadricSurfaces {
			if i == j {
				checkMap(t, decided(t, certify.Equivalent, f, standard(j), certify.UpTo(certify.Translation|certify.Factor), certify.RotationsOnly()))
			} else {
				decided(t, certify.Inequivalent, f, standard(j), certify.UpTo(allFreedoms))
			}
		}
	}
}

func TestAPolarProofMoves(t *testing.T) {
	f, g := read("x^2 + 2*x*y + 3*y^2 + x"), read("(2 + sqrt(2))*(x - 1)^2 + (2 - sqrt(2))*y^2 - 3/8")
	c := decided(t, certify.Equivalent, f, g, certify.UpTo(certify.Translation), certify.WithMaxFieldDegree(1))
	b, r := cases.Must(c.DecimalMotion(t.Context(), 15)).Translation, cases.Must(c.Float64(t.Context()))
	// The centre (1, 0) of g goes to the centre (-3/4, 1/4) of f.
	if x, _ := cases.Rat(b[0]).Float64(); c.Kind() != "polar" || math.Abs(r[0]+x+0.75) > 1e-14 {
		t.Errorf("%v has b = %v", c, b)
	}
	rejected(t, c, `"origin":\["1"`, `"origin":["2"`, `"translation":\["(-?\d\.\d+)\d"`, `"translation":["${1}77"`)
}

func TestAFalseMotionFailsVerify(t *testing.T) {
	f := read("x^3 + x*y^2 + 2*y^2 + x + 5")
	c := decided(t, certify.Equivalent, f, moved(t, sample.New(1), f, allFreedoms, "2", "3"), certify.UpTo(allFreedoms))
	const withoutDecimals = `"decimal":.*("proof":.*)`
	rejected(t, c,
		`"scale":"2\.0`, `"scale":"2.1`, `"factor":"3\.0`, `"factor":"-3.0`, `"translation":\["(\d)\.`, `"translation":["1${1}.`,
		withoutDecimals+`"scale":"2"`, `${1}"scale":"3"`, withoutDecimals+`"factor":"3"`, `${1}"factor":"2"`, withoutDecimals+`"translation":\["`, `${1}"translation":["1 + `,
		`"translation",(.*)`+withoutDecimals, "${1}${2}", `"scale",(.*)`+withoutDecimals, "${1}${2}", `,"factor"\](.*)`+withoutDecimals, "]${1}${2}")

	// With s = -1 a rotation would do for a mirror image, and with c = 0 anything would match 0.
	for _, text := range []string{
		`"group":"SO","variables":["x"],"f":"x","g":"-x","proof":{"kind":"matrix","entries":[["1"]],"scale":"-1"}`,
		`"group":"O","variables":["x"],"f":"0","g":"x","proof":{"kind":"matrix","entries":[["1"]],"factor":"0"}`,
	} {
		var saved certify.Certificate
		err := json.Unmarshal([]byte(`{"format":2,"verdict":"equivalent","up_to":["scale","factor"],`+text+"}"), &saved)
		cases.Refused(t, cmp.Or(err, saved.Verify(t.Context())), "not positive")
	}
}

func TestARefutationHoldsOnlyForItsFreedoms(t *testing.T) {
	f, g := read("x^2 + 2*y^2 - 1"), read("1 - x^2 - 2*y^2")
	rejected(t, decided(t, certify.Inequivalent, f, g), `"format":1`, `"format":2,"up_to":["factor"]`)
	c := decided(t, certify.Inequivalent, f, g, certify.UpTo(certify.Scale))
	rejected(t, c, `\["scale"\]`, `["scale","factor"]`, `\["scale"\](.*"cases":\[)(.*)\]`, `["factor"]${1}${2},${2}]`, `"cases":\[.*\]`, `"cases":[]`,
		`\["scale"\](.*"cases":\[)(.*)\]`, `["factor"]${1}${2},{"kind":"matrix","entries":[["1","0"],["0","1"]]}]`)
}

func TestParameters(t *testing.T) {
	s, parameters := sample.New(4), certify.WithParameters("a", "b")
	members := []*poly.Poly{s.Dense(3, 2), s.Dense(3, 2, 1), s.Dense(3, 3)}
	join := func(r ...*rational.Matrix) (sum *poly.Poly) {
		for i, monomial := range []string{"a", "b^2", "a*b"} {
			sum = cases.Must(sum.Add(cases.Must(read(monomial).Mul(cases.Must(members[i].Act(t.Context(), r[i%len(r)]))))))
		}
		return sum
	}
	f, r := join(rational.Identity(3)), s.Orthogonal(3, 3)
	c := decided(t, certify.Equivalent, f, join(r), parameters)
	if found, _ := c.Rational(); !found.Equal(r) || !slices.Equal(c.Variables(), sample.Names(3)) || len(c.Parameters()) != 2 {
		t.Error(c)
	}
	decided(t, certify.Inequivalent, f, join(r, s.Orthogonal(3, 3)), parameters)
	decided(t, certify.Equivalent, read("a*(x - 1)^2 + b*(y + 2)^3"), read("2*a*u^2 - 2*b*v^3"), parameters, certify.UpTo(allFreedoms))
	rejected(t, decided(t, certify.Inequivalent, read("a*(x^4 + y^4)"), read("-a*(x^4 + y^4)"), certify.WithParameters("a")),
		`"variables":\["x","y"\],"parameters":\["a"\]`, `"variables":["x","y","a"]`)
	cases.Refused(t, cases.Err(certify.Exact(t.Context(), f, f, parameters, certify.WithVariables("a"))), "both a variable and a parameter")
}

// blurred returns p with every coefficient up to its degree changed by at most the given size.
func blurred(s sample.Source, p *poly.Poly, size string) *poly.Poly {
	noise := s.Dense(len(p.Variables()), []int{0, 1, 2, 3, 4}[:p.Degree()+1]...).Terms()
	return cases.Must(p.Add(cases.Must(cases.Must(poly.New(p.Variables(), noise...)).Scale(cases.Rat(size)))))
}

func TestApproxWithFreedoms(t *testing.T) {
	t.Parallel()
	s := sample.New(5)
	for _, text := range append([]string{"x^3 + y^2*z - z + x*y + 2", "(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)", "x^4 - y"}, quadricSurfaces...) {
		f := cases.Must(read(text).In("x", "y", "z"))
		for _, free := range []certify.Freedom{certify.Translation, certify.Scale, certify.Translation | certify.Factor, allFreedoms} {
			g := moved(t, s, f, free, "3/2", "-2")
			a := cases.Must(certify.Approx(t.Context(), blurred(s, moved(t, s, f, free&certify.Translation, "1", "1"), "1e-9"), blurred(s, g, "1e-9"),
				certify.UpTo(free), certify.WithTolerance(1e-5)))
			if !a.WithinTolerance() {
				t.Errorf("%s up to %v: %v", text, free, a)
				continue
			}
			checkMovedBound(t, a)
		}
	}
	f := read("x^3 + y^2*z - z + x*y + 2")
	a := cases.Must(certify.Approx(t.Context(), f, moved(t, s, f, allFreedoms, "sqrt(2)", "3"), certify.UpTo(allFreedoms), certify.WithPrecision(300), certify.WithTolerance(1e-80)))
	if !a.WithinTolerance() || a.Motion().Scale != math.Sqrt2 {
		t.Error(a)
	}
}

// checkMovedBound recomputes the residual of an approximation's decimals with package poly.
func checkMovedBound(t *testing.T, a *certify.Approximation) {
	t.Helper()
	rows, bound, _, err := a.Decimal(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	m := a.DecimalMotion()
	var b []algnum.Number
	for _, text := range m.Translation {
		b = append(b, number(text))
	}
	f, g := a.Pair()
	image := cases.Must(cases.Must(f.Translate(t.Context(), b)).Act(t.Context(), cases.Must(cases.Must(rational.ParseMatrix(rows)).Scale(cases.Rat(m.Scale)))))
	if square := squaredLength(cases.Must(image.Sub(cases.Must(g.Scale(cases.Rat(m.Factor)))))); square.Cmp(new(big.Rat).Mul(cases.Rat(bound), cases.Rat(bound))) > 0 {
		t.Errorf("the residual is above its bound %s", bound)
	}
}

func squaredLength(p *poly.Poly) *big.Rat {
	sum := new(big.Rat)
	for _, term := range p.Terms() {
		sum.Add(sum, new(big.Rat).Mul(term.Coefficient, term.Coefficient))
	}
	return sum
}

func TestAtLeastIsBelowEveryResidual(t *testing.T) {
	s := sample.New(6)
	for i := range 12 {
		f, g := s.Dense(2+i%2, 1+i%4, i%2), s.Dense(2+i%2, 1+i%4, i%2)
		a := cases.Must(certify.Approx(t.Context(), f, g, certify.WithEffort(1e7)))
		bound, refuted := a.AtLeast()
		// The bound can be sharp, and the best R is orthogonal only to 53 bits.
		if !refuted || bound.Cmp(new(big.Float).Mul(a.Residual(), big.NewFloat(1+1e-12))) > 0 {
			t.Fatalf("the bound is %v, and the best residual %v", bound, a.Residual())
		}
		for range 20 {
			image, _ := s.Turn(f, 5)
			if squaredLength(cases.Must(image.Sub(g))).Cmp(cases.Exactly(new(big.Float).SetMode(big.ToZero).Mul(bound, bound))) < 0 {
				t.Errorf("some R leaves less than %v", bound)
			}
		}
	}
	// The bound is sharp here, so it must not refute a pair that is just within the tolerance, or one that only rounding tells apart.
	for tolerance, want := range map[float64]bool{0.2499: true, 0.25: false} {
		if _, refuted := cases.Must(certify.Approx(t.Context(), read("3*x^3"), read("4*x^3"), certify.WithTolerance(tolerance))).AtLeast(); refuted != want {
			t.Errorf("at the tolerance %v, refuted is %t", tolerance, refuted)
		}
	}
	rough := cases.Must(poly.Parse("sqrt(2)*x^3", poly.WithRounding(4)))
	if bound, refuted := cases.Must(certify.Approx(t.Context(), rough, read("sqrt(2)*x^3"))).AtLeast(); refuted {
		t.Errorf("a polynomial is at least %v from itself", bound)
	}
}
