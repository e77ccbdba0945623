package certify_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func explain(t *testing.T, f, g *poly.Poly, options ...certify.Option) (*certify.Certificate, certify.Explanation) {
	t.Helper()
	c := cases.Must(certify.Exact(t.Context(), f, g, options...))
	return c, cases.Must(c.Explain(t.Context()))
}

var byPCA = certify.WithMethod(certify.MethodPCA)

func TestThePapersMethodRunsSturmAndNoShortcut(t *testing.T) {
	p := sample.Benchmark(4, 4, 1)
	if _, e := explain(t, p.F, p.G); e.Steps != nil || e.Findings[len(e.Findings)-1].Route != "shortcut" {
		t.Errorf("by default the routes are %v", e.Findings)
	}
	c, e := explain(t, p.F, p.G, byPCA)
	if c.Verdict() != certify.Equivalent || e.Steps.SturmLength != 5 || len(e.Steps.FreeSigns) != 1 || len(e.Steps.Sigma) != 4 {
		t.Fatalf("%v, with the steps %+v", c, e.Steps)
	}
	if slices.ContainsFunc(e.Findings, func(f certify.Finding) bool { return f.Route != "pca" }) {
		t.Errorf("the routes are %v", e.Findings)
	}
	for _, v := range e.Steps.Variances[1] {
		if count := cases.Must(v.Value.MinPoly().CountRoots(t.Context(), v.Lo, v.Hi)); count != 1 {
			t.Errorf("[%v, %v] holds %d variances", v.Lo, v.Hi, count)
		}
	}
}

func TestTheStepsShowTheAxesAndTheForms(t *testing.T) {
	// The axes of g are those of f, turned by 45°. The parameter a stays in the forms.
	_, e := explain(t, read("3*x^2 + y^2 + a*x*sqrt(2)"), read("2*x^2 + 2*x*y + 2*y^2 + a*(x + y)"), byPCA, certify.WithParameters("a"))
	for side, wantAxes := range []string{"[[1.000 0.000] [0.000 1.000]]", "[[0.707 0.707] [0.707 -0.707]]"} {
		if got := fmt.Sprintf("%.3f", e.Steps.Axes[side]); got != wantAxes {
			t.Errorf("the axes are %s", got)
		}
		if form := e.Steps.Forms[side]; form.Len() != 3 || form.Decimal(3) != "3.000*x^2 + 1.414*x*a + 1.000*y^2" {
			t.Errorf("the form is %v", form)
		}
	}
}

func TestASmallTermOfAFormHasItsDigits(t *testing.T) {
	f := read("10^20*x^4 + y^4 + x^3*y + x*y^3")
	_, e := explain(t, f, f, byPCA, certify.WithPrecision(32))
	if got := cases.Must(e.Steps.Forms[0].Coefficient(3, 1)).FloatString(7); got != "-0.4285714" {
		t.Errorf("the coefficient is %s, and not -3/7", got)
	}
}

func TestTheToleranceFollowsThePrecision(t *testing.T) {
	f, g := sample.Running()
	var exponents []int
	for _, bits := range []uint{128, 512} {
		_, e := explain(t, f, g, byPCA, certify.WithPrecision(bits))
		trial := e.Steps.Trials[0]
		if trial.Precision != bits || trial.Difference.Cmp(trial.Tolerance) > 0 {
			t.Errorf("the trial is %+v", trial)
		}
		exponents = append(exponents, trial.Tolerance.MantExp(nil))
	}
	if gap := exponents[0] - exponents[1]; gap < 383 || gap > 385 {
		t.Errorf("the tolerances are 2^%d apart", gap)
	}
}

func TestThePapersMethodStopsAtRepeatedVariances(t *testing.T) {
	c, e := explain(t, read("x^3 + y^3 + z^3"), read("x^3 + y^3 - z^3"), byPCA)
	if c.Verdict() != certify.Undecided || !strings.Contains(c.Reason(), "principal variances are distinct") || e.Steps.Variances[0][1].Multiplicity != 2 {
		t.Error(c)
	}
}

func TestResultsPrintAndConvert(t *testing.T) {
	ctx := t.Context()
	f, g := sample.Running()
	c, a, components := cases.Must(certify.Exact(ctx, f, g)), cases.Must(certify.Approx(ctx, f, g)), cases.Must(certify.PCA(ctx, f))
	saved := reread(c)
	if !c.Verified() || saved.Verified() || !strings.Contains(saved.String(), "not verified") || saved.Verify(ctx) != nil || !saved.Verified() {
		t.Error("Verified does not follow Verify")
	}
	for text, want := range map[string]string{fmt.Sprint(c): "0.666667", fmt.Sprint(a): "0.666667", fmt.Sprint(components): "16629.5", fmt.Sprint(components.Axes()): "20655"} {
		if strings.Contains(text, "0x") || !strings.Contains(text, want) {
			t.Errorf("%q lacks %s", text, want)
		}
	}
	r := mat.NewDense(3, 3, cases.Must(c.Float64(ctx)))
	if r.At(0, 1) != -1.0/3 || !mat.EqualApprox(r, mat.NewDense(3, 3, a.Float64()), 1e-12) {
		t.Errorf("R is %v", mat.Formatted(r))
	}
	cases.Refused(t, cases.Err(json.Marshal(components)), "no JSON form")
	cases.Refused(t, json.Unmarshal(cases.Must(json.Marshal(a)), new(certify.Approximation)), "cannot be read back")
}

// The forms that are shown take more bits than the verdict did, and a limit on those must not lose the rest.
func TestAnExplanationOutlastsTheLimitOnItsForms(t *testing.T) {
	p, withoutForms := sample.Benchmark(3, 12, 1), 0
	for work := int64(100); work < 1e6; work += work / 2 {
		c, err := certify.Exact(t.Context(), p.F, p.G, byPCA, certify.WithLimits(poly.Limits{Work: work}))
		if err != nil {
			continue
		}
		e, err := c.Explain(t.Context())
		if err != nil || e.Steps.Sigma == nil {
			t.Fatalf("with the work limit %d the explanation is %v, %v", work, e, err)
		}
		if e.Steps.Forms[0] == nil {
			withoutForms++
		}
	}
	if withoutForms == 0 {
		t.Error("no limit was between the two costs")
	}
}
