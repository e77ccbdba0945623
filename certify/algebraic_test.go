package certify_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func read(text string) *poly.Poly { return cases.Must(poly.Parse(text, poly.WithAlgebraic())) }

// decided returns the certificate of a pair, after checking its verdict and that it survives being saved twice.
func decided(t *testing.T, want certify.Verdict, f, g *poly.Poly, options ...certify.Option) *certify.Certificate {
	t.Helper()
	c := cases.Must(certify.Exact(t.Context(), f, g, options...))
	if c.Verdict() != want {
		t.Fatalf("%.200v against %.200v: %v; want %v", f, g, c, want)
	}
	if err := reread(reread(c)).Verify(t.Context()); err != nil {
		t.Fatalf("%.200v against %.200v: %v", f, g, err)
	}
	return c
}

// rejected fails the test unless the saved certificate fails after each replacement, given as old and new in turn.
func rejected(t *testing.T, c json.Marshaler, replacements ...string) {
	t.Helper()
	text := string(cases.Must(json.Marshal(c)))
	for pair := range slices.Chunk(replacements, 2) {
		changed := regexp.MustCompile(pair[0]).ReplaceAllString(text, pair[1])
		if changed == text {
			t.Fatalf("%s is not in %.600s", pair[0], text)
		}
		var err error
		if _, isPair := c.(*certify.Certificate); isPair {
			saved := new(certify.Certificate)
			err = cmp.Or(json.Unmarshal([]byte(changed), saved), saved.Verify(t.Context()))
		} else {
			err = verifyGroup(t, changed)
		}
		if err == nil {
			t.Errorf("with %s for %s it still verifies", pair[1], pair[0])
		}
	}
}

// over returns a + θ·b + θ²·c for dense polynomials with the given degrees, as text.
func over(s sample.Source, n int, degrees ...int) string {
	return fmt.Sprintf("%v + T*(%v) + T^2*(%v)", s.Dense(n, degrees...), s.Dense(n, degrees...), s.Dense(n, degrees...))
}

// turnedBy returns f after a rotation whose entries hold the number theta, and then a rational one.
func turnedBy(t *testing.T, s sample.Source, f *poly.Poly, theta string) *poly.Poly {
	n := len(f.Variables())
	r := make([][]algnum.Number, n)
	for i := range r {
		r[i] = make([]algnum.Number, n)
		r[i][i] = algnum.FromInt(1)
	}
	entries := cases.Must(read(strings.ReplaceAll("(1 - T^2)/(1 + T^2)*a + 2*T/(1 + T^2)*b", "T", "("+theta+")")).AlgebraicTerms())
	r[0][0], r[0][1], r[1][0], r[1][1] = entries[0].Coefficient, entries[1].Coefficient.Neg(), entries[1].Coefficient, entries[0].Coefficient
	g, _ := s.Turn(cases.Must(f.ActAlgebraic(t.Context(), r)), 2)
	return g
}

func TestFamiliesOverFields(t *testing.T) {
	for name, k := range map[string]struct{ theta, conjugate string }{
		"quadratic": {"sqrt(2)", "-sqrt(2)"}, "biquadratic": {"sqrt(2) + sqrt(3)", "sqrt(2) - sqrt(3)"},
		"cyclotomic": {"cos(2*pi/7)", "cos(4*pi/7)"}, "not totally real": {"2^(1/4)", "-2^(1/4)"},
		"numbered": {"root(2*x^3 - 5*x + 1, 3)", "root(2*x^3 - 5*x + 1, 1)"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := sample.New(1)
			texts := []string{over(s, 3, 3, 1), over(s, 2, 4), over(s, 3, 2, 1), "x1^4 + x2^4 + x3^4 + T*x1*x2*x3", "(x1^2 + x2^2)^2 + T*x3^3"}
			for i, text := range texts {
				with := func(theta string) *poly.Poly { return read(strings.ReplaceAll(text, "T", "("+theta+")")) }
				f := with(k.theta)
				g := turnedBy(t, s, f, k.theta)
				for _, method := range []certify.Method{certify.MethodAuto, certify.MethodPCA}[:2-i/3] {
					c := decided(t, certify.Equivalent, f, g, certify.WithMethod(method))
					if r, err := c.Algebraic(t.Context()); err == nil && !cases.Must(f.ActAlgebraic(t.Context(), r)).Equal(g) {
						t.Errorf("R does not take %v to g", f)
					}
					decided(t, certify.Inequivalent, f, cases.Must(g.Add(read(fmt.Sprintf("x1^%d/10^40", f.Degree())))), certify.WithMethod(method))
				}
				if isMirrorImage := i >= 3 && k.conjugate[0] == '-'; !isMirrorImage {
					decided(t, certify.Inequivalent, with(k.conjugate), g)
				}
			}
		})
	}
}

func TestAnotherRootFailsVerify(t *testing.T) {
	f := read("x^3 + root(x^3 - 3*x + 1, 3)*x*y^2 + y")
	c := decided(t, certify.Equivalent, f, turnedBy(t, sample.New(1), f, "root(x^3 - 3*x + 1, 3)"))
	rejected(t, c,
		`\+ 1, 3\)`, "+ 1, 2)", // in the texts and in the constants, so that only the embedding is wrong
		`("f":"[^"]*)\+ 1, 3\)`, "${1}+ 1, 2)",
		`"interval":\[.*?\]`, `"interval":["0","1"]`,
		`"constants":\[\[(".*?"),"t"`, `"constants":[[$1,"t^2 - 2"`, // the conjugate
		`"constants":\[\[.*?\]\],`, "",
		`"format":2`, `"format":1`)
}

func TestPowersOfPi(t *testing.T) {
	c := decided(t, certify.Equivalent, read("sqrt(15/pi)*x*y"), read("sqrt(15/(4*pi))*(x^2 - y^2)"))
	rejected(t, c, `"g":"pi\^\(-1/2\)`, `"g":"pi`)
	f, g := read("pi*x"), read("22/7*y + 0*x")
	cases.Refused(t, cases.Err(certify.Exact(t.Context(), f, g)), "--approx")
	a := cases.Must(certify.Approx(t.Context(), f, g, certify.WithTolerance(1e-3)))
	if residual, _ := a.Residual().Float64(); !a.WithinTolerance() || math.Abs(residual-(22.0/7-math.Pi)) > 1e-12 {
		t.Error(a)
	}
	decided(t, certify.Equivalent, cases.Must(poly.Parse("cos(π/5)*pi^3 + y", poly.WithAlgebraic(), poly.WithVariables("pi", "y"))),
		cases.Must(poly.Parse("cos(π/5)*y^3 + pi", poly.WithAlgebraic(), poly.WithVariables("pi", "y"))))
}

func TestPCAOverAField(t *testing.T) {
	c := cases.Must(certify.PCA(t.Context(), read("3*x^2 + 3*sqrt(3)*x*y + 6*y^2")))
	axes := cases.Must(c.Axes().ExactVectors(t.Context()))
	if got := fmt.Sprint(axes[0][0], axes[1][0]); got != "1/2 1/2*sqrt(3)" || c.Covariance().Matrix != nil || c.AlgebraicCovariance()[0][1].Degree() != 2 {
		t.Errorf("the first axis is %s", got)
	}
}

func TestTheFieldOfAPairIsLimited(t *testing.T) {
	_, err := certify.Exact(t.Context(), read("2^(1/9)*x"), read("3^(1/8)*x"))
	if !errors.Is(err, poly.ErrLimit) {
		t.Errorf("a field of degree 72 gives %v", err)
	}
}
