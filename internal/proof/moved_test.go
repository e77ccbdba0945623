package proof

import (
	"testing"
)

func TestMapsWithAMotion(t *testing.T) {
	by := func(b ...string) string { return list("translation", b...) }
	const twice, negated = "'scale': '2'", "'factor': '-1'"
	const all = "x y translation scale factor"
	checkAll(t, []written{
		{all, "x^3 + y", "-(2*y + 1)^3 - 2*x", matrixOf(exchange, by("1", "0"), twice, negated), "holds: f(sRx + b) = c·g(x)"},
		{"x y scale", "x^2 + y", "4*x^2 + 2*y", matrixOf(unmoved, twice), "holds: f(sRx) = g(x): both"},
		{"x y factor", "x^2 + y", "-x^2 - y", matrixOf(unmoved, negated), "holds: f(Rx) = c·g(x)"},
		{"x y translation", "x^2", "(y + 1)^2", matrixOf(exchange, by("1", "0")), "holds: f(Rx + b) = g(x)"},
		{"x y translation", "x^3", "(x + sqrt(2))^3", matrixOf(unmoved, overRoot2, root2IsT, by("t", "0")), "holds: degree 2"},
		{"x y translation", "sqrt(2)*x^3", "sqrt(2)*(x + 1)^3", matrixOf(unmoved, by("1", "0")), "holds"},
		{"SO x y translation", "x^3", "(y + 1)^3", matrixOf("0 1; -1 0", by("1", "0")), "holds"},
		{"x y a translation", "x^3 + a*y", "(x + 1)^3 + a*y", matrixOf(unmoved, by("1", "0")), "holds"},
		{"x y translation terms=15", "x^3", "(x + 1)^3", matrixOf(unmoved, by("1", "0")), "holds"},
		{"x y translation", "x^2", "(y - 1)^2", polarOf("0 2; 1 0", list("origin", "0", "1")), "holds: After the exact motion"},
		{"x y translation", "(x - 1)^2", "y^2", polarOf("0 2; 1 0", by("1", "0")), "holds"},
		// These are moved term by term.
		{"x y z scale terms=50", "x^40 + y", "2^40*x^40 + 2*y", matrixOf("1 0 0; 0 1 0; 0 0 1", twice), "holds"},
		{"x y a scale", "x^40 + a*y", "2^40*x^40 + 2*a*y", matrixOf(unmoved, twice), "holds"},
		{"x y a scale", "x^40 + a*y", "2^40*x^40 + a*y", matrixOf(unmoved, twice), "f(sRx) is not g(x)"},

		{all, "sqrt(2)*x", "sqrt(2)*(x + 1)", matrixOf(unmoved, by("1", "0")), "holds: a number field of degree 2"},
		{all, "x", "x", matrixOf(unmoved, by("0")), "does not have 2 entries"},
		{all, "x", "x", polarOf(unmoved, list("origin", "0")), "does not have 2 entries"},
		{"x y scale", "x", "x + 1", matrixOf(unmoved, by("1", "0")), "uses a translation"},
		{"x y scale", "x", "x - 1", polarOf(unmoved, list("origin", "1", "0")), "uses a translation"},
		{"x y factor", "x", "2*x", matrixOf(unmoved, twice), "uses a scale"},
		{"x y scale", "x^2", "-x^2", matrixOf(unmoved, negated), "uses a factor"},
		{all, "x", "0", matrixOf(unmoved, "'scale': '0'"), "scale is not positive"},
		{"SO x scale", "x", "-x", matrixOf("1", "'scale': '-1'"), "scale is not positive"},
		{all, "0", "x", matrixOf(unmoved, "'factor': '0'"), "factor is zero"},
		{all, "x^2", "x^2", matrixOf(unmoved, twice), "f(sRx + b) is not c·g(x)"},
		{all, "x^2", "x^2", matrixOf("1/2 0; 0 1", twice), "not orthogonal"},
		{all, "x^3", "(2*x + 1)^3", matrixOf("2 0; 0 1", by("1", "0")), "not orthogonal"},
		{all, "x^3", "(x + 1)^3", polarOf(unmoved, by("1", "0")), "only for degree at most 2"},
		{all, "x^3", "(x + 1)^3", matrixOf(unmoved, overRoot2, by("1 + t", "0")), "is not c·g(x)"},
		{all, "x^3", "(x + 1)^3 + sqrt(2)", matrixOf(unmoved, by("1", "0")), "is not c·g(x)"},
		{"SO x y translation", "x^3", "(y + 1)^3", matrixOf(exchange, by("1", "0")), "not a rotation"},
		{"x y a translation", "x^3 + a*x^3", "(x + 1)^3 + a*y^3", matrixOf(unmoved, by("1", "0")), "is not g(x)"},
		{"x y a translation", "x^3", "a*(x + 1)^3", matrixOf(unmoved, by("1", "0")), "is not g(x)"},
		{"x y a translation", "x^3", "(x + 1)^3 + a", matrixOf(unmoved, by("1", "0")), "is not g(x)"},
	})
}
