package script

import (
	"errors"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// matrices has a pair for each kind of matrix proof, and for each way to write a constant.
var matrices = map[string]pair{
	"rational":    {"-27*x1^3 + 27*x2^2*x3 - 9*x3", "27*x1^3 + 27*x2^2*x3 - 9*x3", with(proper)},
	"field":       {"x^2 + 2*x*y + 3*y^2", "(2+sqrt(2))*x^2 + (2-sqrt(2))*y^2", with(proper)},
	"plain field": {"x^2 - y^2", "2*x*y", nil},
	"one":         {"x^3", "-x^3", nil},
	"none":        {"2", "-6", with(certify.UpTo(certify.Factor))},
	"radicals":    {"sqrt(2+sqrt(2))*x^3 + 2^(2/3)*y", "sqrt(2+sqrt(2))*y^3 - 2^(2/3)*x", nil},
	"products":    {"sqrt(2)*x + sqrt(3)*y^3 + sqrt(6)", "sqrt(2)*y + sqrt(3)*x^3 + sqrt(6)", nil},
	"cosines":     {"x^3 + 2*y", "(cos(2*pi/7)*x - sin(2*pi/7)*y)^3 + 2*(sin(2*pi/7)*x + cos(2*pi/7)*y)", nil},
	"sine":        {"sin(pi/5)*x", "-sin(pi/5)*x", nil},
	"root":        {"root(x^3 - 4*x - 1, 2)*x + y^3", "root(x^3 - 4*x - 1, 2)*y + x^3", nil},
	"pi":          {"sqrt(3/pi)*x", "sqrt(3/pi)*(x + y)/sqrt(2)", nil},
	"motion":      {"x^3 + y^2 + 1", "3*((2*y-1)^3 + (2*x+5)^2 + 1)", with(free)},
	"surd motion": {"x^2 + 4*y^2 - 1", "2*(x-1)^2 + 8*y^2 - 1", with(certify.UpTo(certify.Translation | certify.Scale))},
	"parameters":  {"a*(x^2 - y^2) + b*(x^2 + y^2)", "2*a*x*y + b*(x^2 + y^2)", with(certify.WithParameters("a", "b"))},
	"names":       {"I + 2*t^2 + lambda^3 + α^4 + x'^5 + gamma^6 + E^7", "t + 2*I^2 + lambda^3 + α^4 + x'^5 + gamma^6 + E^7", nil},
	"long":        {"(x + 2*y + 3*z + 1)^5", "(y - 2*z + 3*x + 1)^5", nil},
}

func TestScriptsOfMatricesRun(t *testing.T) {
	inEachSystem(t, func(r runner) {
		for name, p := range matrices {
			script := cases.Must(Map(r.Context(), r.system, p.decide(r.T)))
			if got := r.run(script); got != "true" {
				r.Errorf("%s: %s\n%s", name, got, script)
			}
			r.refuses(name, script, adding("g", "1/10^40", "f("))
			switch name {
			case "sine": // the identity holds for the conjugate too
				r.refuses(name, script, change{`(const1("\])? = (Mod\(|read\("))`, "${1}-1*", "const1"})
			case "rational":
				r.refuses(name, script, scaling("R", "2", "R is orthogonal"), scaling("R", "-1", "R is a rotation"))
			}
		}
	})
}

var smallFields = certify.WithMaxFieldDegree(1)

var polars = map[string]pair{
	"rational":  {"x^2 - y^2 + z", "2*x*y - z", with(smallFields, proper)},
	"algebraic": {"sqrt(3)*(x^2 - y^2) + z", "2*sqrt(3)*x*y + z", with(smallFields, proper)},
	"parameter": {"a*(x^2 - y^2 + z)", "a*(2*x*y - z)", with(smallFields, proper, certify.WithParameters("a"))},
	"pencil": {"x^2 - y^2 + a*(2*x*y + z) + sqrt(3)*a*b*z^2", "a*(x^2 - y^2 + z) - 2*x*y + sqrt(3)*a*b*z^2",
		with(smallFields, proper, certify.WithParameters("a", "b"))},
	"pencil motion": {"(x - 1)^2 - y^2 + a*(2*(x - 1)*y + z)", "3*(a*(4*x^2 - 4*y^2 + 2*z) - 8*x*y)",
		with(smallFields, proper, free, certify.WithParameters("a"))},
	"motion": {"(x - 1)^2 - y^2 + z", "-3*(8*(x + 5)*y + 2*z)", with(smallFields, proper, free)},
}

func TestScriptsOfPolarProofsRun(t *testing.T) {
	inEachSystem(t, func(r runner) {
		for name, p := range polars {
			c := p.decide(r.T)
			script := cases.Must(Map(r.Context(), r.system, c))
			if got := r.run(script); got != "true" || c.Kind() != "polar" {
				r.Errorf("%s, of kind %s: %s\n%s", name, c.Kind(), got, script)
			}
			r.refuses(name, script, adding("g", "1/10^40", "f("), adding("g", "x^2", "f("), adding("f", "x", "f("),
				adding("g", "x^3", "the degree"), scaling("T", "2", "f("))
			if len(c.Parameters()) > 0 {
				r.refuses(name, script, adding("g", "a*x^2", "f("), adding("g", "a^2*y", "f("), adding("f", "a", "f("))
			}
		}
		// With no linear part, -T and 0 carry the quadratic part as well as T does.
		even := pair{"x^2 - y^2 + 3*z^2", "2*x*y + 3*z^2", with(smallFields, proper)}
		script := cases.Must(Map(r.Context(), r.system, even.decide(r.T)))
		r.refuses("even", script, scaling("T", "-1", "R is a rotation"), scaling("T", "0", "f("))
	})
}

func TestAScriptSaysWhatItLeavesOut(t *testing.T) {
	for _, system := range []System{GP, SymPy} {
		script := cases.Must(Map(t.Context(), system, polars["rational"].decide(t)))
		if !strings.Contains(script, "It does not compute R") {
			t.Errorf("the script is\n%s", script)
		}
		if _, err := Map(t.Context(), system, pair{"x", "2*x", nil}.decide(t)); !errors.Is(err, ErrNone) {
			t.Errorf("the error for a refuted pair is %v", err)
		}
	}
}
