package certify_test

import (
	"encoding/json"
	"flag"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

var allPencils = flag.Bool("all-pencils", false, "decide 240 pencils in up to 16 variables, with the default options")

// soonest are options with which the other routes give up at once.
var soonest = []certify.Option{certify.WithEffort(1), certify.WithMaxFieldDegree(1), certify.WithMaxPrecision(256)}

func TestEveryPencilIsDecided(t *testing.T) {
	family, common := sample.New(1).Pencils(48, 9), soonest
	if *allPencils {
		family, common = sample.New(1).Pencils(240, 16), nil
	}
	kinds := map[string]int{}
	for i, p := range family {
		options := append([]certify.Option{certify.WithParameters("a")}, common...)
		if p.IsProper {
			options = append(options, certify.RotationsOnly())
		}
		if p.IsMoved {
			options = append(options, certify.UpTo(certify.Translation|certify.Scale|certify.Factor))
		}
		want := certify.Inequivalent
		if p.IsEquivalent() {
			want = certify.Equivalent
		}
		f, g := sample.New(uint64(i)).Pencil(p)
		c := cases.Must(certify.Exact(t.Context(), f, g, options...))
		if err := verify(t.Context(), cases.Must(json.Marshal(c))); err != nil || c.Verdict() != want {
			t.Errorf("%d, %+v: the pair is %v, and its check gives %v. %s", i, p, c.Verdict(), err, c.Reason())
		}
		kinds[c.Kind()]++
	}
	t.Log(kinds)
	if kinds["polar"] == 0 || kinds["products"] == 0 || kinds["reduced"] == 0 {
		t.Errorf("the kinds are %v", kinds)
	}
}

// R is an eighth of a turn, so the route by principal axes gives up for good if it may not take a square root.
func TestAPolarProofOfAPencilComesLast(t *testing.T) {
	f := cases.Must(poly.Parse("x^2 + 2*y^2 + a*(x^2 - y^2)"))
	g := cases.Must(poly.Parse("(3*x^2 + 2*x*y + 3*y^2)/2 - 2*a*x*y"))
	smallField := certify.WithMaxFieldDegree(1)
	for want, options := range map[string][]certify.Option{
		"matrix": nil,
		"polar":  {smallField},
		"":       {smallField, certify.WithMethod(certify.MethodPCA)},
	} {
		c := cases.Must(certify.Exact(t.Context(), f, g, append(options, certify.WithParameters("a"))...))
		if c.Kind() != want {
			t.Errorf("the kind is %q; want %q", c.Kind(), want)
		}
	}
}
