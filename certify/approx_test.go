package certify_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func asMatrix(rows [][]*big.Float) *rational.Matrix {
	exact := make([][]*big.Rat, len(rows))
	for i, row := range rows {
		for _, x := range row {
			exact[i] = append(exact[i], cases.Exactly(x))
		}
	}
	return cases.Must(rational.NewMatrix(exact))
}

func TestApproxMeetsThePapersResiduals(t *testing.T) {
	f, g := sample.Running()
	for prec, most := range map[uint]string{53: "2.035e-13", 100: "3.090e-27", 1000: "1e-295"} {
		a := cases.Must(certify.Approx(t.Context(), f, g, certify.WithPrecision(prec)))
		if !a.WithinTolerance() || cases.Exactly(a.Residual()).Cmp(cases.Rat(most)) > 0 {
			t.Errorf("at %d bits the residual is %v", prec, a.Residual())
		}
		checkBound(t, f, g, asMatrix(a.Float()), cases.Exactly(a.Residual()))
	}
}

// perturbed returns p with each coefficient replaced, through float64.
func perturbed(p *poly.Poly, change func(float64) string) *poly.Poly {
	terms := p.Terms()
	for _, t := range terms {
		x, _ := t.Coefficient.Float64()
		t.Coefficient.SetString(change(x))
	}
	return cases.Must(poly.New(p.Variables(), terms...))
}

func rounded(x float64) string { return strconv.FormatFloat(x, 'e', 11, 64) }

func noisy(s sample.Source, level float64) func(float64) string {
	return func(x float64) string { return fmt.Sprint(x * (1 + level*s.NormFloat64())) }
}

func TestApproxRecoversThePlantedMatrix(t *testing.T) {
	for seed := range uint64(8) {
		p := sample.Benchmark(4, 7, seed)
		for _, c := range []struct {
			g         *poly.Poly
			tolerance float64
			distance  string
		}{{perturbed(p.G, rounded), 1e-9, "1e-10"}, {perturbed(p.G, noisy(sample.New(seed), 1e-4)), 1e-3, "1e-3"}} {
			a := cases.Must(certify.Approx(t.Context(), p.F, c.g, certify.WithTolerance(c.tolerance)))
			r := asMatrix(a.Float())
			if !a.WithinTolerance() || !slices.EqualFunc(slices.Concat(r.Rows()...), slices.Concat(p.R.Rows()...), func(x, y *big.Rat) bool { return cases.Near(x, y, cases.Rat(c.distance)) }) {
				t.Errorf("seed %d: R is not within %s. %s", seed, c.distance, a.Reason())
			}
			checkBound(t, p.F, c.g, r, cases.Exactly(a.Residual()))
			defect := cases.Must(cases.Must(r.Transpose().Mul(r)).Sub(rational.Identity(4)))
			bound := cases.Exactly(a.Orthogonality())
			if cases.Must(defect.Mul(defect)).Trace().Cmp(new(big.Rat).Mul(bound, bound)) > 0 || bound.Cmp(cases.Rat("1e-14")) > 0 {
				t.Errorf("seed %d: the bound on RᵀR - I is %v", seed, a.Orthogonality())
			}
		}
	}
}

func TestApproxOnThePairs(t *testing.T) {
	for i, c := range cases.Load[pairCase](t, "testdata/pairs.jsonl") {
		if c.Verdict != "equivalent" || c.Name == "huge-coefficients" || c.Name == "tiny-coefficients" || testing.Short() && i%4 != 0 {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			options := []certify.Option{certify.WithVariables(c.Variables...)}
			if c.Group == "SO" {
				options = append(options, certify.RotationsOnly())
			}
			for tolerance, change := range map[float64]func(float64) string{1e-9: rounded, 1e-4: noisy(sample.New(1), 1e-5)} {
				a := cases.Must(certify.Approx(t.Context(), parse(c.F), perturbed(parse(c.G), change), append(options, certify.WithTolerance(tolerance))...))
				if !a.WithinTolerance() || c.Group == "SO" && cases.Must(asMatrix(a.Float()).Det(t.Context())).Sign() < 0 {
					t.Error(a.Reason())
				}
			}
		})
	}
}

func TestApproxAtHighPrecision(t *testing.T) {
	for _, name := range []string{"huge-coefficients", "tiny-coefficients", "close-variances", "klein-quartic", "torus", "dense-4-7"} {
		c := named(t, name)
		if a := cases.Must(certify.Approx(t.Context(), parse(c.F), parse(c.G), certify.WithPrecision(400), certify.WithTolerance(1e-110))); !a.WithinTolerance() {
			t.Errorf("%s: %s", name, a.Reason())
		}
	}
}

func TestApproxCoversRounding(t *testing.T) {
	const text = "(x + sqrt(3)*y)^3/8 + 2*(y - sqrt(3)*x)/2"
	f := parse("x^3 + 2*y")
	a := cases.Must(certify.Approx(t.Context(), f, cases.Must(poly.Parse(text, poly.WithRounding(36)))))
	sum, bound := new(big.Rat), cases.Exactly(a.Residual())
	for _, term := range cases.Must(cases.Must(f.Act(t.Context(), asMatrix(a.Float()))).Sub(cases.Must(poly.Parse(text, poly.WithRounding(500))))).Terms() {
		sum.Add(sum, term.Coefficient.Mul(term.Coefficient, term.Coefficient))
	}
	if !a.WithinTolerance() || sum.Cmp(bound.Mul(bound, bound)) > 0 {
		t.Errorf("the squared residual is %s. %s", sum.FloatString(30), a.Reason())
	}
}

func TestApproxOfUnlikePairs(t *testing.T) {
	for _, c := range [][2]string{{"x^3 + y^3", "x^3 + 2*y^3"}, {"x^4 + y", "x^3"}, {"1", "2"}, {"x", "0"}, {"0", "x*y"}} {
		a := cases.Must(certify.Approx(t.Context(), parse(c[0]), parse(c[1]), certify.WithEffort(1e7)))
		data := string(cases.Must(json.Marshal(a)))
		if a.WithinTolerance() || !strings.Contains(data, `"verdict":"inequivalent"`) || !strings.Contains(data, `"at_least"`) {
			t.Errorf("%v gives %s", c, data)
		}
	}
}

func TestNoApproximationClaimsNoFit(t *testing.T) {
	for _, a := range []*certify.Approximation{nil, new(certify.Approximation)} {
		_, residual, _, err := a.Decimal(t.Context())
		if !a.Residual().IsInf() || !a.Orthogonality().IsInf() || residual != "+Inf" || err != nil || a.WithinTolerance() {
			t.Errorf("the bounds are %v, %v and %s, with %v", a.Residual(), a.Orthogonality(), residual, err)
		}
		if want := "undecided: There is no R: the approximation does not come from Approx."; a.String() != want {
			t.Errorf("it prints as %q", a)
		}
	}
}
