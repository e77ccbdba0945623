package approx_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

// moved returns c·f(s·R·x + b), for R = turn and a polynomial f in x and y.
func moved(f string, s, c float64, b [2]float64) string {
	substitute := strings.NewReplacer(
		"x", fmt.Sprintf("(%g*(3*x - 4*y)/5 + (%g))", s, b[0]),
		"y", fmt.Sprintf("(%g*(4*x + 3*y)/5 + (%g))", s, b[1]))
	return fmt.Sprintf("(%g)*(%s)", c, substitute.Replace(f))
}

// numbers returns s, c and the entries of b.
func numbers(m proof.Motion) (all []float64) {
	for _, e := range append([]numfield.Element{m.Scale, m.Factor}, m.Translation.Entries()...) {
		exact, _ := e.Rat()
		x, _ := exact.Float64()
		all = append(all, x)
	}
	return all
}

func TestEachFreedomIsFitted(t *testing.T) {
	const f = generic + " + x^4 + 3*y^4 + 1"
	for _, c := range []struct {
		free proof.Freedom
		s, c float64
		b    [2]float64
	}{
		{proof.Translation, 1, 1, [2]float64{1, -2}},
		{proof.Scale, 3, 1, [2]float64{}},
		{proof.Factor, 1, -4, [2]float64{}},
		{proof.Scale | proof.Factor, 0.5, 8, [2]float64{}},
		{proof.AllFreedoms, 2, -0.25, [2]float64{0.5, 3}},
	} {
		got := fit(t, solve.Read(f, moved(f, c.s, c.c, c.b), proof.Group{UpTo: c.free}), 53, 1e-9)
		got.want(t, 1e-12, "polishing")
		solve.WantNear(t, got.r, 1e-12, turn...)
		// The claim is f(sRx + b) = c·g(x), so its factor is the inverse of the one that made g.
		solve.WantNear(t, numbers(got.Motion), 1e-12, []float64{c.s, 1 / c.c, c.b[0], c.b[1]})
	}
}

func TestAMotionIsPolishedToTheFullPrecision(t *testing.T) {
	p := solve.Read(generic, moved(generic, 3, 7, [2]float64{1, -2}), proof.Group{UpTo: proof.AllFreedoms})
	got := fit(t, p, 200, 1e-9)
	got.want(t, 1e-55, "polishing")
	factor, _ := got.Motion.Factor.Rat()
	if !cases.Near(factor, big.NewRat(1, 7), cases.Rat("1e-55")) {
		t.Errorf("c is %s", factor.FloatString(60))
	}
}

func TestNoiseDoesNotSendTheCentreFarAway(t *testing.T) {
	// A parabola has no centre. With this noise it is an ellipse, whose centre is millions away.
	const parabola = "x^2 + y"
	g := moved(parabola, 1, 1, [2]float64{1, -2}) + " + 1e-7*(x^2 + y^2)"
	got := fit(t, solve.Read(parabola, g, proof.Group{UpTo: proof.Translation}), 53, 1e-5)
	got.want(t, 1e-6, "polishing")
	solve.WantNear(t, got.r, 1e-5, turn...)
	solve.WantNear(t, numbers(got.Motion), 1e-5, []float64{1, 1, 1, -2})
}

func TestWithOneDegreeTheFactorDoesWhatTheScaleCould(t *testing.T) {
	const form = "x^4 + 2*y^4"
	p := solve.Read(form, moved(form, 2, 1, [2]float64{}), proof.Group{UpTo: proof.Scale | proof.Factor})
	solve.WantNear(t, numbers(fit(t, p, 53, 1e-9).Motion), 1e-9, []float64{1, 1. / 16, 0, 0})
}

func TestNoMotionTakesAnEllipseToAHyperbola(t *testing.T) {
	got := fit(t, solve.Read("x^2 + 2*y^2 - 1", "x^2 - y^2 - 1", proof.Group{UpTo: proof.AllFreedoms}), 53, 1e-9)
	if got.relative < 0.1 {
		t.Errorf("the residual is %v, for s, c and b = %v", got.relative, numbers(got.Motion))
	}
}
