package main

import (
	"fmt"
	"slices"

	"github.com/orthocert/orthocert/algnum"
)

// paper holds what Helmer, Hong and Hong print for the example, in arXiv 2601.06148.
var paper = struct {
	f, g      string
	variances map[string][]string
	axes      map[string][][]string
	exactAxes [][]string // of f, in its example of PW-PCA
	form      string     // of both f and g
	sigma     []int
	r         [][]string
}{
	f: "-27*x1^3 + 27*x2^2*x3 - 9*x3",
	g: "-12*x1^3 + 12*x1^2*x2 - 12*x1^2*x3 + 6*x1*x2^2 + 36*x1*x2*x3 - 33*x1*x3^2 + " +
		"9*x2^3 - 6*x2^2*x3 + 6*x2*x3^2 - 6*x3^3 + 3*x1 - 6*x2 - 6*x3",
	variances: map[string][]string{"f": {"808.346", "212.351", "170.966"}, "g": {"808.345", "212.351", "170.966"}},
	axes: map[string][][]string{
		"f": {{"0.999", "0.000", "0.047"}, {"0.000", "-1.000", "0.000"}, {"-0.047", "0.000", "0.999"}},
		"g": {{"0.682", "0.667", "-0.302"}, {"-0.364", "0.667", "0.650"}, {"0.635", "-0.333", "0.697"}},
	},
	exactAxes: [][]string{
		{minus + "/24 + 127*" + minus + "*sqrt(16273)/390552", "0", plus + "/24 - 127*" + plus + "*sqrt(16273)/390552"},
		{"0", "1", "0"},
		{"-" + minus + "*sqrt(16273)/32546", "0", plus + "*sqrt(16273)/32546"},
	},
	form: "-26.910*x1^3 - 3.806*x1^2*x3 - 1.271*x1*x2^2 - 0.179*x1*x3^2 + 26.970*x2^2*x3 - 0.003*x3^3 + " +
		"0.424*x1 - 8.990*x3",
	sigma: []int{1, -1, 1},
	r:     [][]string{{"0.667", "-0.333", "0.667"}, {"0.667", "0.667", "-0.333"}, {"-0.333", "0.667", "0.667"}},
}

// The two radicals of its exact axes.
const minus, plus = "sqrt(32546 - 254*sqrt(16273))", "sqrt(32546 + 254*sqrt(16273))"

// compareWithThePaper says which of the printed results are those that were computed here, and which disagree.
func compareWithThePaper(out *output, f, g *side, sigma []int, r [][]algnum.Number) error {
	fmt.Fprintln(out, "\nThe paper's printed numbers, against these")
	compare := func(name, printed, computed string) {
		if printed == computed {
			fmt.Fprintf(out, "  %s: the same\n", name)
		} else {
			fmt.Fprintf(out, "  %s: the paper has %s, and it is %s\n", name, printed, computed)
		}
	}
	for _, s := range []*side{f, g} {
		compare("variances of "+s.name, fmt.Sprint(paper.variances[s.name]), fmt.Sprint(s.variances))
		compare("V_"+s.name+" in decimals", fmt.Sprint(paper.axes[s.name]), fmt.Sprint(texts(s.axes, rounded)))
		compare("canonical form of "+s.name, paper.form, s.form.Decimal(places))
	}
	compare("σ", fmt.Sprint(paper.sigma), fmt.Sprint(sigma))
	compare("R", fmt.Sprint(paper.r), fmt.Sprint(texts(r, rounded)))

	fmt.Fprintln(out, "\nWhere they disagree with each other")
	for i, ofF := range paper.variances["f"] {
		if ofG := paper.variances["g"][i]; ofF != ofG {
			fmt.Fprintf(out, "  Variance %d is printed as %s for f and %s for g. Equivalent polynomials have the "+
				"same, here %s.\n",
				i+1, ofF, ofG, g.variances[i])
		}
	}
	return compareExactAxes(out, f, g, r)
}

// compareExactAxes compares the paper's exact V_f with the decimals that it prints beside that.
func compareExactAxes(out *output, f, g *side, r [][]algnum.Number) error {
	printed := make([][]algnum.Number, len(paper.exactAxes))
	for i, row := range paper.exactAxes {
		for j, text := range row {
			x, err := algnum.Parse(text)
			if err != nil {
				return err
			}
			if printed[i] = append(printed[i], x); !x.Equal(f.axes[i][j]) {
				fmt.Fprintf(out, "  Entry (%d, %d) of V_f is printed as %v in exact form, and as %s in decimals.\n",
					i+1, j+1, x, paper.axes["f"][i][j])
			}
		}
	}
	other, err := product(printed, paper.sigma, g.axes)
	if err != nil {
		return err
	}
	if slices.EqualFunc(slices.Concat(other...), slices.Concat(r...), algnum.Number.Equal) {
		return nil
	}
	fmt.Fprintln(out, "  Its σ goes with the decimals. With the exact V_f it gives not its R, but")
	out.matrix(other, algnum.Number.String)
	return nil
}
