package syntax_test

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/text/syntax"
	"github.com/orthocert/orthocert/poly"
)

func TestALossComesWithAWarning(t *testing.T) {
	for words, texts := range map[string][]string{
		"the power 0": {
			"O_4^0 + 5 O_4^4", "O4^0 + 5*O4^4", "H_u^0", "H_u^0*H_d^0", `B_{2}^{0} O_{2}^{0} + x`, `O^{0}_{4} + x`, "O₄⁰ + x", "Y_2^0 + x",
			"7 (S_a^0)^2 + x", `{H_u}^0 + x`, `\phi^0 x`, "h^0 + x", "v_1^0 + v_2^0", "b_4^0*x + b_4^4*y", "2*K^0 + x", "b_4^0 + x", "O<sub>2</sub><sup>0</sup> + x",
			"O6,x ⊢ O_6^0 + x",
		},
		"is an index":    {"(x^0)^2 - (x^1)^2 - (x^2)^2", `\left(x^1\right)^2 + y`, "x^1 x^2 + x^2 x^3", "A^0*A^0 - A^1*A^1"},
		"for a root":     {"3^1/2*x", "x^1/2 + y"},
		"over indices":   {"Q_i Q_i", "Q_i*Q_i", "a_{ij} x_i x_j", "Q_{ij} Q_{jk} Q_{ki}", "Q_{ii} + x", "p_μ q_μ", "Q_a Q_a", "Q_{ab} Q_{bc} Q_{ca}", "d_{abc} Q_a Q_b Q_c", "a_{i} (x + 1) b_{i}"},
		"one constant":   {"0.75 -0.25 -0.125", "0.75-0.25-0.125", "0.5\n-2\n-3", "(1/2 -1/3)", "1e-3\t-2e-3", "2024-01-15", "x -0.25 -0.125", "+1 +2"},
		"entry of a row": {"[x^2 -y^2]"},
		"in a row":       {"x - - - y", "x+-+y"},
		"±":              {"x +- y", "(1.5+-0.2)*x"},
		"conjugate":      {"z* + z", "a z* - w"},
		"exponent or":    {"1.5q0*x + y", "1p53*u", "2.5s0*x*y"},
		"power of ten":   {"3x10^3*y", "3.2x10^3*x1^2 + x2^2", "3.2 x10^3 x^2", "3X10^3 y", "3.2×10-3 x^2"},
		"denominator":    {"p^2/2 m + x^2", "p/2 m", "p^2/2 m^2", "p^2/2 (m + M)"},
		"both read as":   {"𝐱 + x^2", "ϕ^2 + φ", "ℓ^2 - l"},
		"garbled":        {"Î² + x", "2*Â² + y"},
		"comment":        {"2 #1^2 + #2 &"},
		"an index can":   {"x[-1] + y", "a(-2)*a + x", "x[i+1] + x", "x[t-1] + x"},
		"dropped":        {"x : y", "x <- 3"},
		"start with 0":   {"T^{00} + T^{11}", "F^01 + x"},
		"cancel":         {"J_x J_y - J_y J_x", "x^2 = x^2"},
	} {
		for _, text := range texts {
			p, err := read(t, text)
			if warnings := p.Origin().Warnings; err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], words) {
				t.Errorf("%q gives %q, %v; want one warning with %q", text, warnings, err, words)
			}
		}
	}
}

func TestOrdinaryTextIsQuiet(t *testing.T) {
	for _, c := range [][2]string{
		{"3*x^0*y^2", "3*y^2"},
		{"3*x^0*y^2 + x^2*y^0 + 5*x^0*y^0", "3*y^2 + x^2 + 5"},
		{"3 x_{1}^{0} x_{2}^{2} + 2 x_1^1 x_2^1", "3*x2^2 + 2*x1*x2"},
		{"a1^0*a2^3 + a**0*b**1 + X1^0*Y^0", "a2^3 + b + 1"},
		{"c_0 s^0 + c_1 s^1 + c_2 s^2", "c0 + c1*s + c2*s^2"},
		{"10^0*x + (x + y)^0 + sqrt(4)^0 + (x^2)^2", "x + 2 + x^4"},
		{"K = 2; K^0*x", "x"},
		{"x - -y + (-x y + 2)", "x + y - x*y + 2"},
		{"x+-3*y + x*-y + x * - y + x--y", "2*x - 2*y - 2*x*y"},
		{"(- x y) + (+ 3 x)", "3*x - x*y"},
		{"(- x + y)", "y - x"},
		{"(* a remark *) (x)", "x"},
		{"x^2 + y^2 +4 -9", "x^2 + y^2 - 5"},
		{"2 + 3", "5"},
		{"[x - y]^2 + [x-y]", "(x-y)^2 + x - y"},
		{"S_x S_x + k_x q_x + x_min*y_min + x_i^2 + x_i x_j", "S_x^2 + k_x*q_x + x_min*y_min + x_i^2 + x_i*x_j"},
		{"m_a*m_a + m_e*v_e", "m_a^2 + m_e*v_e"},
		{"Q_i ⊢ Q_i Q_i", "Q_i^2"},
		{"0.5p1*q1 + 0.5p2*q2 + 2.5x1*y", "p1*q1/2 + p2*q2/2 + 5/2*x1*y"},
		{"0*x + 0*y", "0"},
		{"0.5p12 + 0.25p13", "p12/2 + p13/4"},
		{"0.5m1*v1^2 + 0.5p1^2 + 3x10^2 + x9", "m1*v1^2/2 + p1^2/2 + 3*x10^2 + x9"},
		{"3*S_1^0*S_2^2 + S_1^2*S_2^0", "3*S2^2 + S1^2"},
		{"x^1/1 + x^2/2", "x + x^2/2"},
		{"V_cc^2 + I_aa*w_a + m_l*v_l + m_r*v_r + m_π*f_π", "V_cc^2 + I_aa*w_a + m_l*v_l + m_r*v_r + m_π*f_π"},
		{"(- 3 x^2 y)/(4)", "-3*x^2*y/4"},
		{"(- x y+z^2)", "z^2 - x*y"},
		{"(- x y) (x+y)", "-x*y*(x+y)"},
		{"(+ 3 x^2-y)", "3*x^2 - y"},
		{"(x + z)^2 - z*(2*x + z)", "x^2"},
		{"𝑥² + x + é*â", "x^2 + x + é*â"},
		{"x^2 + y # 1 of 2", "x^2 + y"},
		{"Â,x ⊢ xÂ²", "x*Â^2"},
		// Spellings that are read because the other reading is no polynomial, or no text at all.
		{`\[Kappa]/4 \[Chi]^4 - B/3 \[Chi]^3`, "kappa*chi^4/4 - B*chi^3/3"},
		{"a/2 x + g^2/8 y^4 + b/Sqrt[4] (x + y)", "a*x/2 + g^2*y^4/8 + b*(x+y)/2"},
		{"a^2*b -\n" + strings.Repeat("-", 71) + "\n9*b", "a^2*b - 9*b"},
		{"a*b +\n" + strings.Repeat("-", 71) + "\n9", "a*b + 9"},
		{"x -- M\ufffdller wrote", "x"},
		{`\[CapitalOmega]/2 \[CurlyPhi]^2`, "Omega*varphi^2/2"},
		{"-----\n-- a conic\n-----\nx^2 + y --- a parabola", "x^2 + y"},
		{"==> u^4+3*v^4", "u^4 + 3*v^4"},
		{"==> _[1]=u^4+v", "u^4 + v"},
		{"o14 = 7*a*b -\n      " + strings.Repeat("-", 71) + "\n      9*b*c", "7*a*b - 9*b*c"},
		{"o1 = u^2+2718\n     " + strings.Repeat("-", 72) + "\n     28*w\n\no1 : R", "u^2 + 271828*w"},
	} {
		if p, err := read(t, c[0]); err != nil || !means(t, p, c[1]) || p.Origin().Warnings != nil {
			t.Errorf("%q is read as %v, %v, with %q; want %s", c[0], (*poly.Poly)(p), err, p.Origin().Warnings, c[1])
		}
	}
}

func TestATextThatIsHardlyAPolynomialIsRefused(t *testing.T) {
	rule := strings.Repeat("-", 71)
	for words, texts := range map[string][]string{
		"prefix notation": {
			"(+ u v w)", "(- u v)", "(* u v)", "(+ (- u) (- v))", "(assert (= (+ (* u u) (* 3 v v)) 7))",
			"; a goal\n(assert (= (+ u v) 7))\n(check-sat)",
			"u,v ⊢ (+ u v)", "(+ (^ u 2) v)", "(+ u v w) = 0", "(+ u -3 v)", "(- (* u u) 1)", "(+ 1e+3 u)",
		},
		"row of dashes": {"x^2 + y\n-----\n3", "x^2\n--\n3", "x^2 +\n---\ny", "a^2*b\n" + rule + "\n9*b", "a*b + c\n" + rule + "\n+ 3", "x ---- y"},
		"Macaulay2":     {".3p53e1*u^2+.25p53*v^2", ".25p53", "0p53*u", ".1p100e-2*u"},
		"garbled":       {"xÂ² + 2*yÂ²", "(x + y)Â²", "x âˆ’ y", "xâ‚‚ + y"},
		"denominator":   {"x/2y", `\lambda/4\,x`, "a/2 sqrt(4)", "x^2/4 a^2 + y^2/9 b^2 = 1", "(x-mu)^2/2 sigma^2", "x/2 y"},
	} {
		for _, text := range texts {
			if p, err := read(t, text); err == nil || !strings.Contains(err.Error(), words) {
				t.Errorf("%q is read as %v, %v; want an error with %q", text, (*poly.Poly)(p), err, words)
			}
		}
	}
}

func TestAWarningHasItsPlace(t *testing.T) {
	o := syntax.Options{Limits: limit.Default(), Definitions: cases.Must(syntax.Define([]string{"k=3^1/2"}))}
	warnings := cases.Must(syntax.Parse(t.Context(), "k*x +\n O_4^0 + O_6^0", o)).Origin().Warnings
	if len(warnings) != 2 || !strings.HasPrefix(warnings[0], `in the definition of k: line 1, column 1: "3^1"`) ||
		!strings.HasPrefix(warnings[1], `line 2, column 2: "O_4^0"`) {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestParametersTellACoefficientFromADenominator(t *testing.T) {
	o := syntax.Options{Limits: limit.Default(), Parameters: []string{"m"}}
	if p, err := syntax.Parse(t.Context(), "m/2 q^2", o); err != nil || p.Origin().Warnings != nil {
		t.Errorf("a coefficient gives %q, %v", p.Origin().Warnings, err)
	}
	cases.Refused(t, cases.Err(syntax.Parse(t.Context(), "q^2/2 m", o)), "or its denominator")
}
