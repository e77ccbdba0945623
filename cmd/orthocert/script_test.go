package main

import (
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// scripted has a pair for each kind of matrix proof, and for each way to write a constant.
var scripted = map[string][]string{
	"rational":    {"--proper", "-f", "-27*x1^3 + 27*x2^2*x3 - 9*x3", "-g", "27*x1^3 + 27*x2^2*x3 - 9*x3"},
	"field":       {"--proper", "-f", "x^2 + 2*x*y + 3*y^2", "-g", "(2+sqrt(2))*x^2 + (2-sqrt(2))*y^2"},
	"plain field": {"-f", "x^2 - y^2", "-g", "2*x*y"},
	"one":         {"-f", "x^3", "-g", "-x^3"},
	"radicals":    {"-f", "sqrt(2+sqrt(2))*x^3 + 2^(2/3)*y", "-g", "sqrt(2+sqrt(2))*y^3 - 2^(2/3)*x"},
	"products":    {"-f", "sqrt(2)*x + sqrt(3)*y^3 + sqrt(6)", "-g", "sqrt(2)*y + sqrt(3)*x^3 + sqrt(6)"},
	"cosines":     {"-f", "x^3 + 2*y", "-g", "(cos(2*pi/7)*x - sin(2*pi/7)*y)^3 + 2*(sin(2*pi/7)*x + cos(2*pi/7)*y)"},
	"sine":        {"-f", "sin(pi/5)*x", "-g", "-sin(pi/5)*x"},
	"root":        {"-f", "root(x^3 - 4*x - 1, 2)*x + y^3", "-g", "root(x^3 - 4*x - 1, 2)*y + x^3"},
	"pi":          {"-f", "sqrt(3/pi)*x", "-g", "sqrt(3/pi)*(x + y)/sqrt(2)"},
	"motion":      {"--up-to", "translation,scale,factor", "-f", "x^3 + y^2 + 1", "-g", "3*((2*y-1)^3 + (2*x+5)^2 + 1)"},
	"surd motion": {"--up-to", "translation,scale", "-f", "x^2 + 4*y^2 - 1", "-g", "2*(x-1)^2 + 8*y^2 - 1"},
	"parameters":  {"--parameters", "a,b", "-f", "a*(x^2 - y^2) + b*(x^2 + y^2)", "-g", "2*a*x*y + b*(x^2 + y^2)"},
	"names": {"--vars", "I,t,lambda,α,x',gamma,E", "-f", "I + 2*t^2 + lambda^3 + α^4 + x'^5 + gamma^6 + E^7",
		"-g", "t + 2*I^2 + lambda^3 + α^4 + x'^5 + gamma^6 + E^7"},
	"long": {"-f", "(x + 2*y + 3*z + 1)^5", "-g", "(y - 2*z + 3*x + 1)^5"},
}

// TestScriptsRun runs each script in the other system, if that is installed. SymPy is slow to
// start, so it runs only if PYTHON names an interpreter.
func TestScriptsRun(t *testing.T) {
	systems := []struct {
		format, probe string
		command       []string
	}{{"gp", "print(1)", []string{"gp", "-q", "-f"}}, {"sympy", "import sympy", []string{os.Getenv("PYTHON"), "-"}}}
	for _, system := range systems {
		t.Run(system.format, func(t *testing.T) {
			t.Parallel()
			execute := func(text string) (string, error) {
				c := exec.CommandContext(t.Context(), system.command[0], system.command[1:]...)
				c.Stdin = strings.NewReader(text)
				out, err := c.CombinedOutput()
				return strings.TrimSpace(string(out)), err
			}
			if _, err := execute(system.probe); err != nil || testing.Short() {
				t.Skip("it is not installed, or the tests are short")
			}
			for name, args := range scripted {
				var out, complaints bytes.Buffer
				if run(t.Context(), append([]string{"equiv", "--format", system.format}, args...), streams{out: &out, err: &complaints}) != exitYes {
					t.Fatalf("%s: %s", name, &complaints)
				}
				if got, err := execute(out.String()); got != "true" {
					t.Errorf("%s: %s (%v)\n%s", name, got, err, &out)
				}
				changes := map[string]string{`(g = (vecsum\(\[|read\("))`: "${1}1/10^40 + 1*"}
				if name == "sine" { // the identity holds for the conjugate too
					changes[`(const1("\])? = (Mod\(|read\("))`] = "${1}-1*"
				}
				for old, changed := range changes {
					got, _ := execute(regexp.MustCompile(old).ReplaceAllString(out.String(), changed))
					if !regexp.MustCompile(`it is false that (f\(|const1)`).MatchString(got) || strings.HasSuffix(got, "true") {
						t.Errorf("%s with a change: %s", name, got)
					}
				}
			}
		})
	}
}

func TestScriptNamesAreDistinct(t *testing.T) {
	got := new(translator).declare([]string{"x", "x1_2", "x'", "xp", "I", "const1", "α", "t"})
	if want := []string{"x", "x1_2", "xp_", "xp__", "I_", "const1_", "u03b1_", "t_"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
