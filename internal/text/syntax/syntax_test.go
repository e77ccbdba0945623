package syntax_test

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/text/syntax"
	"github.com/orthocert/orthocert/poly"
)

// read reads text that may start with declared variables, as in "x,y ⊢ xy".
func read(t *testing.T, text string) (*sparse.Poly, error) {
	o := syntax.Options{Limits: limit.Default()}
	if names, rest, declared := strings.Cut(text, " ⊢ "); declared {
		o.Variables, text = cases.Must(syntax.Declare(strings.Split(names, ","))), rest
	}
	return syntax.Parse(t.Context(), text, o)
}

// means reports whether p is what the strict reader makes of a text.
func means(t *testing.T, p *sparse.Poly, text string) bool {
	want, err := strict.NewReader(t.Context(), limit.Default()).Poly(text, p.Names())
	return err == nil && want.Same(p)
}

func TestTextsThatAreRead(t *testing.T) {
	for _, c := range [][2]string{
		// Products.
		{"2x + x y + 3(x - 2) + (x + 1)(y - 3)", "2*x + x*y + 3*(x-2) + (x+1)*(y-3)"},
		{"2 alpha beta + 3 px py", "2*alpha*beta + 3*px*py"},
		{"a (x + y) + x (x - 1)", "a*(x+y) + x*(x-1)"},
		{"x_1(x_2 + 1) + a_2(x_1 + x_2)", "x1*(x2+1) + a2*(x1+x2)"},
		{"4R^2(x^2 + y^2)", "4*R^2*(x^2+y^2)"},
		{"mass^2 + 2 mass x", "mass^2 + 2*mass*x"},
		{"2(3)x + (1/2) y", "6*x + y/2"},
		{"(0.5) x^2 + (1.5) y^2", "x^2/2 + 3/2*y^2"},
		{"1. x^2 + 2. y", "x^2 + 2*y"},
		{"5\n+ 3*x\n- y", "5 + 3*x - y"},
		{`a\left(x+y\right) + \mathit{foo} \mathit{bar}`, "a*(x+y) + foo*bar"},
		{"f,x ⊢ 2.5f*x", "5/2*f*x"},
		{"T3,x ⊢ T_3(x)", "T3*x"},
		// One system's rule keeps to that system.
		{"4*S[1]^2 + S[2]^2", "4*S1^2 + S2^2"},
		{"S(1)^2 + S(2)^2", "S1^2 + S2^2"},
		{"S1,x ⊢ S(1)/2*x", "S1*x/2"},
		{"S(1)/2*x**2 + S(3)/S(4)*y", "x^2/2 + 3/4*y"},
		{"S_x^4 + 2 S_y^4", "S_x^4 + 2*S_y^4"},
		{"poly[1]*sym[2] + factor_1", "poly1*sym2 + factor1"},
		{"Integer1,x ⊢ Integer(1)*x", "Integer1*x"},
		{"poly,x ⊢ poly + x", "poly + x"},
		{"x,speed ⊢ x -- speed", "x + speed"},
		{"pi,x ⊢ \\pi x", "pi*x"},
		{"$.75x^2 + 1.5y^2 - 2 = 0$", "3/4*x^2 + 3/2*y^2 - 2"},
		{"$.5*x + y$", "x/2 + y"},
		{"$.1^2 + 2*$.2", "x1^2 + 2*x2"},
		// Frames.
		{"return x*x + y*y - 1;", "x^2 + y^2 - 1"},
		{"return -x*x + y", "-x^2 + y"},
		{"const double f = x*x + 3*y;", "x^2 + 3*y"},
		{`$x^2 + y^2 = 5 \qquad (2.1)$`, "x^2 + y^2 - 5"},
		{`\[ x^2 = 5 \quad (3) \]`, "x^2 - 5"},
		{"1\n 3*x**4 - y;\n", "3*x^4 - y"},
		{`g_\mathrm{total} = 2 P_x^2 + P_y^4`, "2*P_x^2 + P_y^4"},
		{"> h := 2*x^2 - y;", "2*x^2 - y"},
		{"? x^2 + y", "x^2 + y"},
		{"i3 : f = x^2 + y", "x^2 + y"},
		{">> f = @(x,y) x.^2 + 3*y;", "x^2 + 3*y"},
		{"f = lambda x, y: x**2 - y", "x^2 - y"},
		{"def f(x, y):\n    return x**2 - y", "x^2 - y"},
		{"(x, y) => x*y", "x*y"},
		{"f <- function(x, y) x^2 + y", "x^2 + y"},
		{"lambda^2 + 2 lambda x", "lambda^2 + 2*lambda*x"},
		// Primes.
		{"3x'^2 + 7y′^2 = 21", "3*x'^2 + 7*y'^2 - 21"},
		{`3 x^{\prime 2}+7 {y^{\prime}}^{2} + x^{\prime} y^{\prime\prime}`, "3*x'^2 + 7*y'^2 + x'*y''"},
		{"2x'y' + x'_1 + x_2'", "2*x'*y' + x1' + x2'"},
		{"x',y' ⊢ x'y' + x'*x'", "x'*y' + x'^2"},
		// Calls and markup.
		{"pow(x,6) + std::pow(y, 2) + Math.pow(x, 2) + np.power(y, 3)", "x^6 + y^2 + x^2 + y^3"},
		{"x<sup>4</sup> + 3y<sup>2</sup> - 2", "x^4 + 3*y^2 - 2"},
		{"<i>x</i><sub>1</sub><sup>2</sup> &minus; 2<i>x</i><sup>3</sup><sub>2</sub>", "x1^2 - 2*x2^3"},
		{"S<sub>x</sub>S<sub>y</sub> + 2&times;z&sup2;", "S_x*S_y + 2*z^2"},
		// Definitions and files.
		{"k=3;\nsurf=k*x^2*y - y^3 + k^2;\n", "3*x^2*y - y^3 + 9"},
		{"a = 1/2\nb = a + 1\n(x + b)^2", "(x + 3/2)^2"},
		{"> k := 2:\n> f := k*x;", "2*x"},
		{"r2 = x^2 + y^2; r2^2 - x", "(x^2+y^2)^2 - x"},
		{"u, v\n0\n3*u^2*v\n-v^3+2\n", "3*u^2*v - v^3 + 2"},
		{"CONFIG\ntracktype:1;\nEND;\nINPUT\nvariable_group u, v; % two\nconstant c;\nfunction h;\nc = 2;\nh = u^3 - c*u*v;\nEND;\n", "u^3 - 2*u*v"},
		{"#a surface\nsurface_equation=x^4+a*y^2\\n-z\ncamera_height=3.0\nsurface_parameter_a=0.5\nsurface_parameter_b=1\n", "x^4 + y^2/2 - z"},
		{"a,x ⊢ surface_parameter_a=0.5\nsurface_equation=a*x\n", "a*x"},
	} {
		if p, err := read(t, c[0]); err != nil || !means(t, p, c[1]) {
			t.Errorf("%q is read as %v, %v; want %s", c[0], (*poly.Poly)(p), err, c[1])
		}
	}
}

func TestTextsThatAreRefused(t *testing.T) {
	for words, texts := range map[string][]string{
		"or a word": {
			"x^2 + y and y^2 - x", "x^2 or y", "print -x*x + y", "function { x*x }", "Let f = x^2", "x^2 + y = 1 holds",
			`x^2 \text{and} y^2`, "Title\n-3*x^2 + y", "eq1 x^2 + y", "x vs y",
		},
		"a label": {
			"x^2 + 2y^2 = 1 (3)", "x^2 + y^2 [12]", "x^2 + y^2 = 1(3)", "x + y (A.2)", "x + y (3a)", "x + y (iv)", "x + y (ellipse)",
			"x + y (Fermat-Euler)", "(3) x^2 + y", "[1] -x^2 + y", "(a) x^2 + y", `x + y \left(2.1\right)`, "1.234(5)*x", "x^2 + y^2 (2-1)",
		},
		"a function or a factor": {
			"T_3(x) + T_3(y)", "T_3 (x)", `T_{3}\left(2x-1\right)`, "P_2^1(x)", "H[2](x)", "f (x) + y", "y'(x)", `f{\left(x \right)}`,
			"U2(x/2)", "S(x + y)", "g[x]",
		},
		"suffix":            {"2.5f*x*x + y", "x + 2.5f", "2L*x*y", "1.0d*x"},
		"count":             {"1\n -3*x**4 + 2.5*y - 7;\n"},
		"number an item":    {"1. x^2 + y^2"},
		"wide a gap":        {"x^2 + y\tx - y", `x^2 \qquad y`, "x + y     x - y", `x^{2} & y`},
		"a type":            {"y + (double)x*y"},
		"citation":          {"x^2*y + y[3]"},
		"SymPy's number":    {"S(3)*x"},
		"transposed":        {"x'*x", "x'*A*x"},
		"exponent or a":     {"2.5b-3*a + b", "e1,x ⊢ 2e1*x"},
		"an index":          {"x^{(2)} + y"},
		"markup":            {"<math>x</math>", "x <br> y"},
		"no exponent":       {"x + y<sup>[1]</sup>"},
		"inequality":        {"x < y", `x \le y`, "x^2 + y\n> 0"},
		"finite field":      {"x, y\n101\nx*y\n"},
		"several functions": {"variable_group x;\nfunction f, g;\nf = x;\ng = x;\n"},
		"does not use":      {"f = x^2 + y; g = x - y;"},
		"another equation":  {"y = 3; x^2 + y^2 = 9", "b = 2*a; a = 3; a*b*x"},
		"a definition":      {"k = 3\n- x^2 + k*y"},
		"product with k":    {"k = 2; 3x^2 + kx"},
		"not part of":       {"np.linalg*x"},
	} {
		for _, text := range texts {
			if p, err := read(t, text); err == nil || !strings.Contains(err.Error(), words) {
				t.Errorf("%q is read as %v, %v; want an error with %q", text, (*poly.Poly)(p), err, words)
			}
		}
	}
}

// Whatever is put around a polynomial, it is read as itself or refused.
func TestWrappingNeverChangesThePolynomial(t *testing.T) {
	before := []string{
		"", "", "return ", "double f = ", "Let ", "(3) ", "[12] ", "(2.1) ", "(iv) ", "1. ", "1\n", "2\n ", "3 2\n", "Example 4: ", "eq1 ",
		"the surface ", "f := ", ">>> ", "Quartic\n", "(double) ", "result is ", "print ", "1) ", "(A.2)\t",
	}
	after := []string{
		"", "", ";", " (3)", " [7]", "  (2.14)", ` \qquad (4)`, " (a)", " (Klein)", " [Smith 1999]", " holds", " and so on", " where",
		"\t(5)", " (3-1)", " (12b)", " = 0 (1)", " (see above)", "\n(6)", " end", " [1,2]", " for all", ".", " (ii)",
	}
	brackets := [][2]string{{"", ""}, {"", ""}, {"(", ")"}, {"$", "$"}, {"function { ", " }"}, {"<p>", "</p>"}, {"value(", ")"}, {`\[ `, ` \]`}}
	source, understood := sample.New(1), 0
	for i := range 6000 {
		f := source.Dense(2+i%2, 1+i%3, i%2)
		text := strings.NewReplacer("x1", "x", "x2", "y", "x3", "z").Replace(f.String())
		plain := text
		text = strings.ReplaceAll(text, "*", []string{"*", " ", "*"}[source.IntN(3)])
		pair := brackets[source.IntN(len(brackets))]
		text = before[source.IntN(len(before))] + pair[0] + text + pair[1] + after[source.IntN(len(after))]
		p, err := read(t, text)
		if err == nil && !means(t, p, plain) {
			t.Errorf("%q is read as %v", text, (*poly.Poly)(p))
		}
		if err == nil {
			understood++
		}
	}
	if understood < 100 {
		t.Errorf("only %d texts were read", understood)
	}
}
