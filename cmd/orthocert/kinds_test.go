package main

import (
	"strings"
	"testing"
)

// The counts are those of the groups' character tables.
func TestImproperAxes(t *testing.T) {
	const threefold, sixfold = "(x^3 - 3*x*y^2)", "(x^6 - 15*x^4*y^2 + 15*x^2*y^4 - y^6)"
	for _, c := range []struct {
		name, f string
		want    map[string]int
	}{
		{"Oh", "x^4 + y^4 + z^4", map[string]int{"axis S4\n": 3, "axis S6\n": 4, "improper": 7}},
		{"Td", "x*y*z", map[string]int{"axis S4\n": 3, "improper": 3}},
		{"D3h", threefold + " + z^2", map[string]int{"(0, 0, 1), also the improper axis S3\n": 1, "improper": 1}},
		{"D3d", threefold + "*z", map[string]int{"axis S6\n": 1, "improper": 1}},
		{"D6h", sixfold + " + z^2", map[string]int{"axes S6, S3\n": 1, "improper": 1}},
		{"D6d", sixfold + "*z", map[string]int{"axes S12, S4\n": 1, "improper": 1}},
		{"D2h", "x^2 + 2*y^2 + 3*z^2", map[string]int{"improper": 0}},
		{"C3v", threefold + " + z", map[string]int{"improper": 0}},
	} {
		output := play(t.Context(), "orthocert symmetry -f '"+c.f+"'")
		for text, count := range c.want {
			if !strings.HasPrefix(output, c.name+" ") || strings.Count(output, text) != count {
				t.Errorf("%s should have %q %d times:\n%s", c.name, text, count, output)
			}
		}
	}
}

func TestOnlyAnExactAxisGoesWithoutASign(t *testing.T) {
	for f, want := range map[string]string{
		"(3*x - y)^2 + (x + 3*y)^3":             "normal (3, -1)",
		"(x + y/10^12)^2 + (y - x/10^12)^3":     "normal ≈ (1, 0)",
		"(sqrt(3)*x + y)^2 + (x - sqrt(3)*y)^3": "normal ≈ (1, 0.57735)",
	} {
		if output := play(t.Context(), "orthocert symmetry -f '"+f+"'"); !strings.Contains(output, want) {
			t.Errorf("the output lacks %q:\n%s", want, output)
		}
	}
}
