package syntax_test

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/poly"
)

func TestARefusalNamesItsCause(t *testing.T) {
	for words, texts := range map[string][]string{
		"rounded number":    {"1.732050807568878?*u^2", "1.7?e10*x"},
		"been lost":         {"x? + y"},
		"dot product":       {"k1/2*(AC.A)^2", "A.B + x", "x^2 + c.c."},
		`unexpected ";"`:    {"(a; b)"},
		"no closing":        {"(x + y;", "(x + y"},
		"only comments":     {"# a conic", "#1^2 + #2^2 &"},
		"is empty":          {"", " \n"},
		"angle brackets":    {"<x^2, y>", "⟨x⟩"},
		"inequality":        {"x <y", "0 < x + y > 1"},
		"table":             {"| x^2 | y |"},
		"is a label":        {"O_4^{-4} + x", "Y_2^-1", "O^0_4"},
		"raised sign":       {"x^* y", "S^+ S^- + S_z", "S^- + x"},
		"double sign":       {"1.5 +/- 0.2", `x \pm y`, "x ± y"},
		"in groups":         {"1_000*x", "1'000*x"},
		"ellipsis":          {"x + ...", "x + … + y", "x ... y", `x + \cdots`},
		"quotation marks":   {`"x^2 + y"`, `x + y "a conic"`},
		"plain name":        {`\[ScriptL] x`},
		"accent":            {"x̄ + y"},
		"prefix notation":   {"(assert (> x 1))"},
		`the command "\bar`: {`\bar{x}`},
	} {
		for _, text := range texts {
			if p, err := read(t, text); err == nil || !strings.Contains(err.Error(), words) {
				t.Errorf("%q is read as %v, %v; want an error with %q", text, (*poly.Poly)(p), err, words)
			}
		}
	}
}
