package proof

import (
	"testing"
)

func TestPolarProofs(t *testing.T) {
	const skew = "1 -1; 1 1" // √2 times an eighth of a turn
	checkAll(t, []written{
		{"SO x y", "x^2 - y^2 + 1", "1 - 2*x*y", polarOf(skew), "holds: invertible rational matrix"},
		{"x y", "x^2 + 2*x", "y^2 + 2*y", polarOf("0 1; 3 0"), "holds"},
		{"x y", "x^2", "y^2", polarOf("0 t; 1 0", overRoot2), "holds: invertible matrix"},
		{"x y", "sqrt(2)*(x^2 - y^2) + sqrt(2)", "sqrt(2)*(1 - 2*x*y)", polarOf(skew), "holds"},

		{"x y", "x", "x", polarOf("1"), "is 1 by 1, for 2 variables"},
		{"x y", "x^3", "2*x^3", polarOf(unmoved), "only for degree at most 2"},
		{"x y a", "x^2 + a*x^3", "x^2 + a*y^3", polarOf(unmoved), "only for degree at most 2"},
		{"x y", "x^2 + 1", "x^2 + 2", polarOf(unmoved), "constant terms differ"},
		{"x y", "x^2", "2*x^2", polarOf(unmoved), "quadratic part"},
		{"x y", "2*x", "x", polarOf("2 0; 0 1"), "linear part"},
		{"x y", "x", "2*x", polarOf("2 0; 0 1"), "linear part"},
		{"x y", "x^2", "x^2 + y^2", polarOf("1 0; 0 0"), "singular"},
		{"SO x y", "x^2", "y^2", polarOf(exchange), "not a rotation"},
		{"x y", "sqrt(2)*x^2", "sqrt(2)*y^2", polarOf("t 0; 0 1", overRoot2, "'constants': [['sqrt(2)', '0']]"), "not the numbers"},
	})
}

func TestAPolarProofIsForEveryMember(t *testing.T) {
	const (
		skew = "1 -1; 1 1"
		f, g = "x^2 - y^2 + 2*a*x*y", "-2*x*y + a*(x^2 - y^2)"
	)
	doubled := []string{list("translation", "0", "0"), "'scale': '1'", "'factor': '2'"}
	checkAll(t, []written{
		{"SO x y a", f, g, polarOf(skew), "holds: for all values of the parameters"},
		{"x y a factor", "2*(" + f + ")", g, polarOf(skew, doubled...), "holds: for all values of the parameters"},
		{"x y a", "x^2 + a*x", "y^2 + a*y", polarOf("0 1; t 0", overRoot2), "holds"},
		{"x y a", "a*x^2", "a*y^2", polarOf(exchange), "holds: those of g, which"},

		{"x y a", "x^2 + a*x^2", "y^2 + a*x^2", polarOf(unmoved), "quadratic part"},
		{"x y a", "x^2 + a*x^2", "x^2 + a*y^2", polarOf(unmoved), "quadratic part"},
		{"x y a", "x^2 + a*x", "x^2 + a*y", polarOf(unmoved), "linear part"},
		{"x y a", "x^2 + a", "x^2 + a^2", polarOf(unmoved), "constant terms differ"},
		{"x y a factor", "2*(" + f + ")", g + " + a^2*x^2", polarOf(skew, doubled...), "quadratic part"},
		{"SO x y a", "x^2 + a*x*y", "y^2 + a*x*y", polarOf(exchange), "not a rotation"},
	})
}
