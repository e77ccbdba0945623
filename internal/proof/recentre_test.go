package proof

import (
	"testing"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

func TestMapsOverALargeFieldWithATranslation(t *testing.T) {
	const overCubeRoot = "'minpoly': 't^3 - 2', 'interval': ['1', '2']"
	// This turn has the tangent t at half its angle.
	const cosine, sine = "(-3+4*t-2*t^2)/5", "(-4+2*t+4*t^2)/5"
	const turnByT = cosine + " -" + sine + "; " + sine + " " + cosine
	by := func(b ...string) string { return list("translation", b...) }
	const circle, shifted = "(x - 2)^2 + y^2", "(x - 1)^2 + y^2"
	checkAll(t, []written{
		{"x y translation", circle, shifted, matrixOf(turnByT, overCubeRoot, by("2-"+cosine, "-"+sine)), "holds: degree 3"},
		// This map does not take the one centre to the other, since f is constant along y.
		{"x y translation", "x^3", "x^3", matrixOf(unmoved, overCubeRoot, by("0", "t")), "holds"},
		{"x y translation", "x^2", "x^2", polarOf(unmoved, overCubeRoot, by("0", "t")), "holds"},

		{"x y translation", circle, shifted, matrixOf(turnByT, overCubeRoot, by("2-"+cosine, sine)), "is not g(x)"},
		{"x y translation", "x^3", "x^3", matrixOf(unmoved, overCubeRoot, by("t", "0")), "is not g(x)"},
	})
}

// A record has no matrix of another size than its translation, but a route may offer one.
func TestAMatrixOfTheWrongSizeMovesNoCentre(t *testing.T) {
	motion := Still(2)
	motion.Translation = numfield.NewMatrix(1, 2, []numfield.Element{{}, fields.Named("cube root").Generator()})
	p := setting("x y translation").pair(t, "(x - 1)^3", "(x - 1)^3")
	for _, r := range []numfield.Matrix{numfield.Zero(1, 2), numfield.Zero(2, 1)} {
		cases.Refused(t, Verify(t.Context(), Moved{Matrix{r}, motion}, p), "for 2 variables")
	}
}
