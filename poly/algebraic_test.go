package poly_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

func algebraic(text string, options ...poly.Option) *poly.Poly {
	return cases.Must(poly.Parse(text, append(options, poly.WithAlgebraic())...))
}

// constants lists spellings of one number each, with its value.
var constants = map[float64][]string{
	math.Sqrt(3): {"sqrt(3)", "√3", `\sqrt{3}`, "Sqrt[3]", "3^(1/2)", "3**Rational(1, 2)", "np.sqrt(3)", "tan(pi/3)", "2*cos(30°)", "cot(30 deg)",
		`2\cos 30^\circ`, `2\sin\frac{\pi}{3}`, `2 \cos{\left(\frac{\pi}{6} \right)}`, "2 Cos[30 Degree]", "tand(60)", "2*cospi(1/6)", "2*math.cos(math.radians(30))",
		"2*cos(%pi/6)", "root(3, 2)", "root(x^2 - 3, 2)", "Root[-3 + #1^2 &, 2, 0]", "CRootOf(x**2 - 3, 1)", "RootOf(_Z^2 - 3, index = 1)", "polrootsreal(x^2 - 3)[2]",
		`\operatorname{CRootOf} {\left(x^{2} - 3, 1\right)}`, `\mathrm{root}_{2}(x^{2} - 3)`, "sqrt(4 + 2*sqrt(3)) - 1", "3/sqrt(3)", "sqrt(3*pi)/sqrt(pi)"},
	math.Cbrt(2):                         {"2^(1/3)", "∛2", `\sqrt[3]{2}`, "cbrt(2)", "Surd[2, 3]", "sqrtn(2, 3)", "root(x^3 - 2, 1)", "4^(1/6)"},
	math.Phi:                             {"GoldenRatio", "%phi", "golden_ratio", "2*cos(pi/5)", "1/2*csc(pi/10)"},
	math.Pow(math.Cos(math.Pi/7), 2):     {"cos(pi/7)^2", "cos²(π/7)", `\cos^{2}\left(\frac{\pi}{7}\right)`, "1 - sin(pi/7)^2"},
	math.Sqrt(2+math.Sqrt2) * math.Sqrt2: {"sqrt(2 + sqrt(2))*sqrt(2)"},
}

func TestConstants(t *testing.T) {
	for want, spellings := range constants {
		for _, text := range spellings {
			p, err := poly.Parse("("+text+")*y", poly.WithAlgebraic())
			if err != nil {
				t.Errorf("%s: %v", text, err)
				continue
			}
			if got := cases.Must(p.AlgebraicCoefficient(1)).Float64(); math.Abs(got-want) > 1e-14 {
				t.Errorf("%s is read as %v", text, got)
			}
			var saved poly.Poly
			if err := json.Unmarshal(cases.Must(json.Marshal(p)), &saved); err != nil || !saved.Equal(p) || !algebraic(p.String()).Equal(p) || !algebraic(p.LaTeX()).Equal(p) {
				t.Errorf("%s prints as %v, which does not read back: %v", text, p, err)
			}
			if _, err := poly.Parse(text); !errors.Is(err, poly.ErrIrrational) {
				t.Errorf("%s without the option gives %v", text, err)
			}
			rounded := cases.Must(poly.Parse(text, poly.WithRounding(60)))
			if !cases.Near(cases.Must(rounded.Coefficient()), cases.Exactly(cases.Must(p.AlgebraicCoefficient(1)).Float(300)), cases.Exactly(rounded.Rounding())) {
				t.Errorf("%s is rounded outside its bound", text)
			}
		}
	}
}

func TestTranscendentalConstantsAreRoundedWithinTheirBound(t *testing.T) {
	for text, want := range map[string]float64{
		"cos(1)": math.Cos(1), "sin(100*sqrt(2))": math.Sin(100 * math.Sqrt2), "exp(sqrt(200))": math.Exp(math.Sqrt(200)), "%e": math.E,
		"log(sqrt(2)/1000)": math.Log(math.Sqrt2 / 1000), "acos(1/3)": math.Acos(1.0 / 3), "atan(pi)": math.Atan(math.Pi),
		"tanh(2)": math.Tanh(2), "2^pi": math.Pow(2, math.Pi), "1 + pi": 1 + math.Pi,
	} {
		cases.Refused(t, cases.Err(poly.Parse(text, poly.WithAlgebraic())), "--approx")
		coarse, fine := algebraic(text, poly.WithRounding(30)), algebraic(text, poly.WithRounding(400))
		value := cases.Must(fine.Coefficient())
		if got, _ := value.Float64(); math.Abs(got/want-1) > 1e-11 || !cases.Near(cases.Must(coarse.Coefficient()), value, cases.Exactly(coarse.Rounding())) {
			t.Errorf("%s is %v ± %v; want %v", text, coarse, coarse.Rounding(), want)
		}
	}
}

func TestBadConstants(t *testing.T) {
	for text, words := range map[string]string{
		"sqrt(1 - sqrt(2))": "negative", "x/(sqrt(2)*sqrt(3) - sqrt(6))": "division by zero", "tan(pi/2)": "division by zero", "cos(x)": "function",
		"2^(1/65)": "limit is 64", "cos(pi/1009)": "limit is 64", "sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13)+sqrt(17)": "limit is 64",
		"root(x^2 + 1, 1)": "not real", "RootOf(_Z^2 - 2)": "number of one", "RootOf(_Z^2 - 2, index = 2)": "not certain", "RootOf(_Z^2 - 2, 1)": "index",
		`\cos\frac{2}{5}\pi`: "add parentheses", `\cos^{-1}(1)`: "inverse", "30° x": "degree sign", "x = pi": "",
	} {
		cases.Refused(t, cases.Err(poly.Parse(text, poly.WithAlgebraic())), words)
	}
}

func TestConstantsPrintAsTyped(t *testing.T) {
	for _, text := range []string{"sqrt(3)*x", "2^(1/3)*x + 1", "cos(pi/5)*x", "sin(2*pi/7)*x", "pi^(-1/2)*(1/2*sqrt(15)*x*y)", "cosd*root + Degree"} {
		if got := algebraic(text).String(); got != text {
			t.Errorf("%s prints as %s", text, got)
		}
	}
	if p := algebraic("(x + sqrt(2))*(x - sqrt(2)) + pi*y - pi*y"); !p.IsRational() {
		t.Errorf("%v is not rational", p)
	}
}

func TestAlgebraicArithmeticAgreesWithValues(t *testing.T) {
	ctx := t.Context()
	number := func(text string) algnum.Number { return cases.Must(algnum.Parse(text)) }
	p, q := algebraic("sqrt(2)*x^2 + y - 1"), algebraic("2^(1/3)*x*y + sqrt(8)")
	point := []algnum.Number{number("1 + sqrt(2)"), number("-2/3")}
	at := func(p *poly.Poly, x ...algnum.Number) algnum.Number { return cases.Must(p.EvalAlgebraic(ctx, x)) }
	a, b, zero := at(p, point...), at(q, point...), algnum.Number{}
	for name, c := range map[string][2]algnum.Number{
		"sum":       {at(cases.Must(p.Add(q)), point...), cases.Must(a.Add(b))},
		"product":   {at(cases.Must(p.Mul(q)), point...), cases.Must(a.Mul(b))},
		"power":     {at(cases.Must(p.Pow(3)), point...), cases.Must(a.Pow(3))},
		"multiple":  {at(cases.Must(p.ScaleAlgebraic(ctx, b)), point...), cases.Must(a.Mul(b))},
		"translate": {at(cases.Must(q.Translate(ctx, point)), zero, zero), b},
		"action":    {at(cases.Must(q.ActAlgebraic(ctx, [][]algnum.Number{{point[0], number("1")}, {point[1], zero}})), number("1"), zero), b},
		"rebuilt":   {at(cases.Must(poly.NewAlgebraic(ctx, q.Variables(), cases.Must(q.AlgebraicTerms())...)), point...), b},
	} {
		if !c[0].Equal(c[1]) {
			t.Errorf("the %s is %g; want %g", name, c[0], c[1])
		}
	}
	if _, err := p.Coefficient(2, 0); !errors.Is(err, poly.ErrIrrational) || p.Terms()[0].Coefficient != nil || algebraic("pi*x").Terms()[0].Coefficient != nil {
		t.Error("an irrational coefficient is given as a fraction")
	}
	if p.Equal(algebraic("-sqrt(2)*x^2 + y - 1")) {
		t.Error("a polynomial equals its conjugate")
	}
}

func TestDefinitions(t *testing.T) {
	for _, c := range []struct{ text, definitions, want string }{
		{"m*x + 1/tau", "m=tau+2; tau=(1+sqrt(5))/2", "(5 + sqrt(5))/2*x + (sqrt(5) - 1)/2"},
		{"2r^4 - z", "r^2=x^2+y^2", "2*(x^2 + y^2)^2 - z"},
		{"u + s^2", "u=r^4; s^2=r^2+z^2; r²=x^2+y^2", "(x^2 + y^2)^2 + x^2 + y^2 + z^2"},
		{"x^n", "n=3; unused=w", "x^3"},
		{"r^3", "r^2=x^2+y^2", "!odd power"}, {"a", "a=b+1; b=a", "!cycle"}, {"x", "r^2=r^2+1", "!cycle"},
		{"x", "k=1+", "!definition of k"}, {"x", "k=1; k=2", "!twice"}, {"k = 2; k*x", "k=3", "!both here"}, {"x", "k", "!NAME=TEXT"},
	} {
		p, err := poly.Parse(c.text, poly.WithAlgebraic(), poly.WithDefinitions(strings.Split(c.definitions, ";")...))
		if words, refused := strings.CutPrefix(c.want, "!"); refused {
			cases.Refused(t, err, words)
		} else if want := algebraic(c.want); err != nil || !p.Equal(want) || !slices.Equal(p.Variables(), want.Variables()) {
			t.Errorf("%s with %s is %v in %v, %v", c.text, c.definitions, p, p.Variables(), err)
		}
	}
	cases.Refused(t, cases.Err(poly.Parse("x", poly.WithVariables("x"), poly.WithParameters("x"))), "both a variable and a parameter")
	if p := algebraic("E(x^2 + y^2) + ax", poly.WithParameters("E", "a")); !p.Equal(algebraic("E*x^2 + E*y^2 + a*x", poly.WithVariables("E", "a", "x", "y"))) {
		t.Errorf("with parameters the text is %v", p)
	}
}

func TestJSONKeepsTheVariables(t *testing.T) {
	type holder struct{ F poly.Poly }
	want := holder{*algebraic("xy*I - pi", poly.WithVariables("xy", "unused", "pi", "I"))}
	var got holder
	if err := json.Unmarshal(cases.Must(json.Marshal(want)), &got); err != nil || !got.F.Equal(&want.F) || !slices.Equal(got.F.Variables(), want.F.Variables()) {
		t.Errorf("it comes back as %v in %v, %v", &got.F, got.F.Variables(), err)
	}
	cases.Refused(t, json.Unmarshal([]byte("{}"), new(poly.Poly)), "variables")
	cases.Refused(t, cases.Err(json.Marshal(cases.Must(poly.Parse("pi", poly.WithRounding(10))))), "rounded")
}

func TestTensors(t *testing.T) {
	p := algebraic("x^3 + 6*x*y*z - y^2*z")
	entries := cases.Must(p.Tensor(3))
	if entries[5].RatString() != "1" || entries[14].RatString() != "-1/3" || !cases.Must(poly.FromTensor(p.Variables(), 3, entries)).Equal(p) {
		t.Errorf("the tensor is %v", entries)
	}
	entries[5] = new(big.Rat)
	cases.Refused(t, cases.Err(poly.FromTensor(p.Variables(), 3, entries)), "not symmetric")
	cases.Refused(t, cases.Err(poly.FromTensor(p.Variables(), 2, entries)), "no tensor")
}

// The release of format 2 saved this. Finding the second constant in the field of the first takes more than the text earns.
func TestASavedPolynomialOverALargeFieldOpens(t *testing.T) {
	var p poly.Poly
	if err := json.Unmarshal([]byte(`{"variables":["x","y"],"text":"2^(1/64)*x + 2^(1/4)*y"}`), &p); err != nil || p.Len() != 2 {
		t.Errorf("it has %d terms, with %v", p.Len(), err)
	}
}
