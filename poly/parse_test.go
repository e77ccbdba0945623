package poly_test

import (
	"bytes"
	"cmp"
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

type input struct {
	Name, Text, Expect, Means, Vars, Encoding string
	Variables                                 []string
}

func inputs(t testing.TB) []input {
	return slices.Concat(cases.Load[input](t, "testdata/inputs.jsonl"), cases.Load[input](t, "testdata/printed.jsonl"))
}

// plain evaluates a sum of products without the parser, so that it can judge it.
func plain(text string, variables []string) *poly.Poly {
	var terms []poly.Term
	for _, product := range regexp.MustCompile(`[+-]?[^+-]+`).FindAllString(strings.ReplaceAll(text, " ", ""), -1) {
		t := poly.IntTerm(1, make([]int, len(variables))...)
		if product[0] == '-' {
			t.Coefficient.SetInt64(-1)
		}
		for _, m := range regexp.MustCompile(`(/?)([\pL\d_]+)(?:\^(\d+))?`).FindAllStringSubmatch(product, -1) {
			if v := slices.Index(variables, m[2]); v >= 0 {
				t.Exponents[v] += cases.Must(strconv.Atoi(cmp.Or(m[3], "1")))
			} else if m[1] == "/" {
				t.Coefficient.Quo(t.Coefficient, cases.Rat(m[2]))
			} else {
				t.Coefficient.Mul(t.Coefficient, cases.Rat(m[2]))
			}
		}
		terms = append(terms, t)
	}
	return cases.Must(poly.New(variables, terms...))
}

func TestInputs(t *testing.T) {
	encoders := map[string]encoding.Encoding{
		"": unicode.UTF8, "utf-8": unicode.UTF8, "utf-8-sig": unicode.UTF8BOM,
		"utf-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "cp1252": charmap.Windows1252,
	}
	for _, c := range inputs(t) {
		var options []poly.Option
		if c.Vars != "" {
			options = append(options, poly.WithVariables(strings.Split(c.Vars, ",")...))
		}
		got, err := poly.Read(t.Context(), strings.NewReader(cases.Must(encoders[c.Encoding].NewEncoder().String(c.Text))), options...)
		var place *poly.SyntaxError
		switch {
		case err != nil && (c.Expect == "read" || !errors.As(err, &place) || place.Line < 1 || place.Column < 1):
			t.Errorf("%s: %v", c.Name, err)
		case err == nil && (c.Expect == "refuse" || !got.Equal(plain(c.Means, c.Variables))):
			t.Errorf("%s: %.60q is read as %v", c.Name, c.Text, got)
		}
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	want := plain("x^2 + 1/2*y - 3", []string{"x", "y"})
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			text := cases.Must(e.NewEncoder().String("x² + ½×y" + end + "– 3" + end))
			if got, err := poly.Read(t.Context(), strings.NewReader(text)); err != nil || !got.Equal(want) {
				t.Errorf("%q is read as %v, %v", text, got, err)
			}
		}
	}
}

func TestErrorGivesThePlace(t *testing.T) {
	_, err := poly.Parse("x² +\n  é + 1/y")
	var e *poly.SyntaxError
	if !errors.As(err, &e) || e.Line != 2 || e.Column != 9 || e.Excerpt != "  é + 1/y\n        ^" {
		t.Errorf("%#v", err)
	}
}

func TestLimits(t *testing.T) {
	for name, c := range map[string]struct {
		text   string
		limits poly.Limits
	}{
		"text":      {"x + y + z", poly.Limits{Text: 5}},
		"nesting":   {"((((x))))", poly.Limits{Nesting: 2}},
		"number":    {"2^100*x", poly.Limits{Number: 64}},
		"degree":    {"x^3*y^3", poly.Limits{Degree: 5}},
		"variables": {"x + y + z", poly.Limits{Variables: 2}},
		"terms":     {"(x + y + z)^9", poly.Limits{Terms: 20}},
		"work":      {"(x + y + z)^9", poly.Limits{Work: 100}},
	} {
		_, err := poly.Parse(c.text, poly.WithLimits(c.limits))
		if e := new(poly.LimitError); !errors.As(err, &e) || e.Limit != name || !errors.Is(err, poly.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
		if _, err := poly.Parse(c.text); err != nil {
			t.Errorf("%s, with the default limits: %v", name, err)
		}
	}
}

func TestRoundingIsBounded(t *testing.T) {
	for _, text := range []string{"sqrt(3)*x", "Sqrt[3] x + Pi y", `\sqrt{3} x + \pi`, "(x + sqrt(2)*y)^7/(1 + sqrt(5))", "x/(sqrt(2) - 1.4142)", "2^(1/3)*x^2 + %pi"} {
		if _, err := poly.Parse(text); !errors.Is(err, poly.ErrIrrational) {
			t.Errorf("%s, exactly: %v", text, err)
		}
		coarse, fine := cases.Must(poly.Parse(text, poly.WithRounding(40))), cases.Must(poly.Parse(text, poly.WithRounding(400)))
		sum := new(big.Rat)
		for _, term := range cases.Must(coarse.Sub(fine)).Terms() {
			sum.Add(sum, term.Coefficient.Abs(term.Coefficient))
		}
		if bound := cases.Exactly(coarse.Rounding()); sum.Sign() == 0 || sum.Cmp(bound) > 0 || bound.Cmp(cases.Rat("0.1")) > 0 {
			t.Errorf("%s: the error is %s, and its bound %v", text, sum.FloatString(20), coarse.Rounding())
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range inputs(f) {
		if len(c.Text) < 400 {
			f.Add([]byte(c.Text), false, false)
		}
	}
	f.Add([]byte(`\sqrt{2}x/\pi`), true, false)
	for _, text := range []string{"sqrt(1 + 2^(1/3))*x", "cos(pi/7)*x + root(t^3 - t - 1, 1)*y", "Sqrt[3/Pi]*x/(1 + Sqrt[5])"} {
		f.Add([]byte(text), false, true)
	}
	f.Fuzz(func(t *testing.T, data []byte, rounded, algebraic bool) {
		options := []poly.Option{poly.WithLimits(poly.Limits{Number: 1 << 13, Terms: 5000, Work: 1e7})}
		if rounded {
			options = append(options, poly.WithRounding(64))
		}
		if algebraic {
			options = append(options, poly.WithAlgebraic())
		}
		p, err := poly.Read(t.Context(), bytes.NewReader(data), options...)
		if err != nil {
			return
		}
		if back, err := poly.Parse(p.String(), poly.WithVariables(p.Variables()...), poly.WithAlgebraic()); err != nil || !back.Equal(p) {
			t.Errorf("%q is printed as %q, and read back as %v, %v", data, p, back, err)
		}
	})
}
