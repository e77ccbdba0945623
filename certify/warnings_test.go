package certify_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

// A warner is a result with warnings.
type warner interface {
	Warnings() []string
	String() string
}

// everyResult asks each kind of question about f, and about g where it takes two.
func everyResult(t *testing.T, f, g *poly.Poly, options ...certify.Option) []warner {
	return []warner{
		cases.Must(certify.Exact(t.Context(), f, g, options...)),
		cases.Must(certify.Approx(t.Context(), f, g, options...)),
		cases.Must(certify.Symmetry(t.Context(), f, options...)),
		cases.Must(certify.Classify(t.Context(), []*poly.Poly{f, g}, options...)),
	}
}

func TestEveryResultWarnsOfAnotherQuestion(t *testing.T) {
	const moved = "The name a was given to poly.WithParameters but not to certify.WithParameters, so R moves it."
	reading := poly.WithParameters("a")
	f, g := cases.Must(poly.Parse("a*x^2 + y", reading)), cases.Must(poly.Parse("y*x^2 + a", reading))
	for _, c := range []struct {
		option certify.Option
		want   []string
	}{
		{certify.WithDigits(5), []string{moved}},
		{certify.WithParameters("A"), []string{"The parameter A does not occur.", moved}},
		{certify.WithParameters("a"), nil},
		{certify.WithVariables("a", "x", "y"), nil}, // it moves on purpose
	} {
		for _, result := range everyResult(t, f, g, c.option) {
			if !slices.Equal(result.Warnings(), c.want) || strings.Count(result.String(), "\nwarning: ") != len(c.want) {
				t.Errorf("%T has the warnings %q and prints as %q; want %q", result, result.Warnings(), result, c.want)
			}
		}
	}
}

func TestEveryResultRepeatsTheWarningsOfItsTexts(t *testing.T) {
	f := cases.Must(cases.Must(poly.Parse("O_4^0 + 5 O_4^4")).In("O4"))
	for i, result := range everyResult(t, f, cases.Must(poly.Parse("1 + 5*O4^4"))) {
		label := []string{"f", "f", "f", "polynomial 0"}[i]
		if len(f.Warnings()) != 1 || !slices.Equal(result.Warnings(), []string{label + ": " + f.Warnings()[0]}) {
			t.Errorf("%T has the warnings %q, and f has %q", result, result.Warnings(), f.Warnings())
		}
	}
}

func TestWarningsOfAPair(t *testing.T) {
	f, g := cases.Must(poly.Parse("0.5*x^2 + k*y + z")), cases.Must(poly.Parse("x^2 + w"))
	got := cases.Must(certify.Exact(t.Context(), f, g, certify.WithParameters("k"))).Warnings()
	want := []string{
		"The variables y, z occur only in f.", "The parameter k occurs only in f.", "The variable w occurs only in g.",
		"The decimals were read as exact. If they are rounded, try approximate mode (--approx, or certify.Approx).",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the warnings are %q", got)
	}
	if got := cases.Must(certify.Exact(t.Context(), f, f)).Warnings(); got != nil {
		t.Errorf("an equivalent pair has the warnings %q", got)
	}
}

func TestAnUnknownChoiceIsNamed(t *testing.T) {
	f := read("x")
	cases.Refused(t, cases.Err(certify.Exact(t.Context(), f, f, certify.UpTo(8))), "no combination of Translation, Scale and Factor")
	cases.Refused(t, cases.Err(certify.Exact(t.Context(), f, f, certify.WithMethod(2))), "neither MethodAuto nor MethodPCA")
}
