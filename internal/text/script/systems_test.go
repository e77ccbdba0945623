package script

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

// A runner runs scripts in one system.
type runner struct {
	*testing.T
	system  System
	command []string
}

// inEachSystem runs a test in each system that is installed. SymPy is slow to start, so it runs only
// if PYTHON names an interpreter. That is how CI asks for both, and then a missing one is a failure.
func inEachSystem(t *testing.T, test func(r runner)) {
	python := os.Getenv("PYTHON")
	for _, own := range []struct {
		system  System
		probe   string
		command []string
	}{{GP, "print(1)", []string{"gp", "-q", "-f", "-s", "100M"}}, {SymPy, "import sympy; print(1)", []string{python, "-"}}} {
		t.Run(string(own.system), func(t *testing.T) {
			t.Parallel()
			r := runner{t, own.system, own.command}
			switch isInstalled := r.run(own.probe) == "1"; {
			case !isInstalled && python != "":
				t.Fatal("it is not installed")
			case !isInstalled || testing.Short():
				t.Skip("it is not installed, or the tests are short")
			}
			test(r)
		})
	}
}

// run returns all that a script prints. Its exit status says nothing in PARI/GP.
func (r runner) run(script string) string {
	c := exec.CommandContext(r.Context(), r.command[0], r.command[1:]...)
	c.Stdin = strings.NewReader(script)
	out, _ := c.CombinedOutput()
	return strings.TrimSpace(string(out))
}

// A change makes a script's claim false. It replaces the first match of a pattern.
type change struct{ pattern, with, complaint string }

// refuses fails the test unless each change makes a script stop with its complaint.
func (r runner) refuses(name, script string, changes ...change) {
	r.Helper()
	for _, c := range changes {
		pattern := regexp.MustCompile(c.pattern)
		at := pattern.FindStringSubmatchIndex(script)
		if at == nil {
			r.Errorf("%s has no %s:\n%s", name, c.pattern, script)
			continue
		}
		got := r.run(script[:at[0]] + string(pattern.ExpandString(nil, c.with, script, at)) + script[at[1]:])
		if !strings.Contains(got, "it is false that "+c.complaint) || strings.HasSuffix(got, "true") {
			r.Errorf("%s, with %s for %s: %s", name, c.with, c.pattern, got)
		}
	}
}

// adding returns the change that adds a term to f or g.
func adding(name, term, complaint string) change {
	return change{`(?m)^(\{ )?(` + name + ` = (vecsum\(\[|read\("))`, "${1}${2}" + term + " + 1*", complaint}
}

// scaling returns the change that multiplies a matrix or a number of a script from the left.
func scaling(name, factor, complaint string) change {
	return change{`(?m)^(\{ )?(` + name + ` = )`, "${1}${2}" + factor + " * ", complaint}
}

// A pair is a question for a script. A group's has no g.
type pair struct {
	f, g    string
	options []certify.Option
}

func with(options ...certify.Option) []certify.Option { return options }

var (
	proper = certify.RotationsOnly()
	free   = certify.UpTo(certify.Translation | certify.Scale | certify.Factor)
)

// awkward are names that a system or a script reserves, or cannot spell. The reader must be told of them.
var awkward = []string{"I", "t", "lambda", "α", "x'", "gamma", "E"}

func read(text string) *poly.Poly {
	if strings.Contains(text, "lambda") {
		return cases.Must(poly.Parse(text, poly.WithVariables(awkward...)))
	}
	return cases.Must(poly.Parse(text, poly.WithAlgebraic()))
}

func (p pair) decide(t *testing.T) *certify.Certificate {
	return cases.Must(certify.Exact(t.Context(), read(p.f), read(p.g), p.options...))
}
