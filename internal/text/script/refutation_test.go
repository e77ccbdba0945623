package script

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

const harmonic = "(x^4 + y^4 + z^4 - 3*x^2*y^2 - 3*y^2*z^2 - 3*z^2*x^2)"

// refuted has a pair for each function and for each test of a script, by a phrase that shows it.
var refuted = map[string]pair{
	"laplacian(step1, 2)":    {"x^4 + y^4 + z^4", "-x^4 - y^4 - z^4", nil},
	"part(p, 0)":             {"1", "sqrt(2)", nil},
	"contract(step1, step1":  {harmonic, "-" + harmonic, nil},
	"powertrace(step1, 3)":   {"sqrt(15/pi)*x*y/2", "sqrt(5/pi)*(2*z^2 - x^2 - y^2)/4", nil},
	"moment(step":            {"x^2 + 2*y^2 + x", "x^2 + 2*y^2 + y", nil},
	"krylov(step":            {"x^2 + 2^(1/3)*y^2 + x*z + x + y", "x^2 + 2^(1/3)*y^2 + x*z + x - y", with(proper)},
	"pfaffian(commutator(":   {"x^4 + 2*x^3*z + y*w^3 + 3*y^3*z + x^2 + 2*y^2 + 4*z^2", "x^4 - 2*x^3*z + y*w^3 + 3*y^3*z + x^2 + 2*y^2 + 4*z^2", with(proper)},
	"timeshessian(step":      {"z*(x^2 - y^2) + 2*w*x*y", "z*(x^2 - y^2) - 2*w*x*y", with(proper)},
	"halfsquare()":           {"x*y*z + sqrt(2)*x^2 + 2*y^2", "-x*y*z + sqrt(2)*x^2 + 2*y^2", with(proper)},
	"coefficient(p, [1, 2])": {"a*t^2*(x - 1)^2 + t*y^2", "2*a*t^2*x^2 + t*y^2", with(certify.WithParameters("a", "t"), certify.UpTo(certify.Translation))},
	"the denominators":       {"(x + y)^2 - y", "sqrt(2)*(x - 3)^2 - y + x", with(certify.UpTo(certify.Translation | certify.Factor))},
	"opposite signs":         {"x^2 + y^2 - z^2 - sqrt(2)", "(x - 1)^2 + y^2 - z^2 + 1", with(free)},
	"only one of":            {"x^2 + y^2", "x^2 - y^2", with(free)},
}

var printedValues = regexp.MustCompile(`^on f: (.*)\non g: (.*)\ntrue$`)

// The other system computes the invariant from its definition, so it is also an oracle for our exact values.
func TestScriptsOfRefutationsRun(t *testing.T) {
	inEachSystem(t, func(r runner) {
		for phrase, p := range refuted {
			c := p.decide(r.T)
			refutation := cases.Must(c.Refutation(r.Context()))
			script := cases.Must(Refutation(r.Context(), r.system, c, refutation))
			got := r.run(script)
			printed := printedValues.FindStringSubmatch(got)
			if printed == nil || !strings.Contains(script, phrase) {
				r.Errorf("%s: %s\n%s", phrase, got, script)
				continue
			}

			f, g := c.Pair()
			q, k, err := newQuestion(r.Context(), c, f, g, field{})
			if cases.Must(q, err).Minpoly != "" {
				inNumbers := strings.NewReplacer("**", "^", "t", "("+k.Generator().Number().String()+")")
				printed[1], printed[2] = inNumbers.Replace(printed[1]), inNumbers.Replace(printed[2])
			}
			onF, onG, _ := refutation.Values()
			if !cases.Must(algnum.Parse(printed[1])).Equal(onF) || !cases.Must(algnum.Parse(printed[2])).Equal(onG) {
				r.Errorf("%s: %s; want %v and %v", phrase, got, onF, onG)
			}
			r.refuses(phrase, script, imageOfF(r.system, c))
		}
	})
}

// imageOfF returns the change that makes g an image of f, under a map with all the freedoms of the question.
func imageOfF(system System, c *certify.Certificate) change {
	image, factor := "X", "1"
	if len(c.Variables()) > 1 {
		image = map[System]string{
			GP:    "concat([(3*X[1] + 4*X[2])/5, (3*X[2] - 4*X[1])/5]~, X[3..#X])",
			SymPy: "sp.Matrix([(3*X[0] + 4*X[1])/5, (3*X[1] - 4*X[0])/5, *X[2:]])",
		}[system]
	}
	if c.UpTo()&certify.Scale != 0 {
		image = "2*" + image
	}
	if c.UpTo()&certify.Translation != 0 {
		image += map[System]string{GP: " + vectorv(#X, i, i)", SymPy: " + sp.ones(len(X), 1)"}[system]
	}
	if c.UpTo()&certify.Factor != 0 {
		factor = "-3"
	}
	const complaint = "" // that of the script's own test, or of its denominator
	if system == GP {
		return change{`(?s)\{ g = .*?; \}`, "g = " + factor + " * substvec(f, X~, (" + image + ")~);", complaint}
	}
	return change{`(?s)\ng = read\(.*?"\)\n`, "\ng = " + factor + " * f.xreplace(dict(zip(X, " + image + ")))\n", complaint}
}

// PARI/GP goes on after an error, and would take a g that it could not read for a variable.
func TestAScriptThatCannotReadGSaysSo(t *testing.T) {
	inEachSystem(t, func(r runner) {
		c := pair{"x^2", "2*x^2", nil}.decide(r.T)
		script := cases.Must(Refutation(r.Context(), r.system, c, cases.Must(c.Refutation(r.Context()))))
		if got := r.run(strings.Replace(script, "2*x^2", "x^2 +* )", 1)); strings.HasSuffix(got, "true") {
			r.Errorf("the script prints %s", got)
		}
	})
}

func TestThereIsNoScriptWithoutAnInvariant(t *testing.T) {
	c := refuted["moment(step"].decide(t)
	refutation := cases.Must(c.Refutation(t.Context(), certify.WithEffort(1)))
	if _, err := Refutation(t.Context(), GP, c, refutation); !errors.Is(err, ErrNone) {
		t.Errorf("the error is %v", err)
	}
}
