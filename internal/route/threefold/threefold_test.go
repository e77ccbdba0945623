package threefold

import (
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestRouteAlone(t *testing.T) {
	solve.Cases(t, []solve.Case{
		{F: "x*y*z", G: "(x^2 - y^2)*z/2", Kind: "matrix"},
		{F: "x^3 - 3*x*y^2", G: "x^3 + 3*x^2*y - 3*x*y^2 - y^3", Kind: "axes"},
		{F: "x^4 + y^4 + z^4 + x", G: "x^4 + y^4 + z^4 + (3*x + 4*y)/5", Kind: "axes"},
		{F: "x^2 + y^2 + z^3", G: "y^2 + z^2 - x^3", Proper: true, Kind: "matrix"},
		// Only a mirror relates these.
		{F: "x^4 + y^4 + z^4 + x + 2*y + 3*z", G: "x^4 + y^4 + z^4 - x + 2*y + 3*z", Kind: "matrix"},
		{F: "x^4 + y^4 + z^4 + x + 2*y + 3*z", G: "x^4 + y^4 + z^4 - x + 2*y + 3*z", Proper: true, Kind: "axes"},
		{F: "(x + y)^3 + 0*z", G: "(x + y + z)^3", Kind: "axes"},
		{F: "(x^2 + y^2 + z^2)^2", G: "(x^2 + y^2 + z^2)^2", Kind: "matrix"},
		{F: "x^4 + y^4", G: "(x^2 + y^2)^2", Kind: "axes"},
		{F: "(x^2 + y^2)^2", G: "x^4 + y^4", Kind: "axes"},
		{F: "x^5*y^2*z", G: "x^2*y*z^5", Proper: true, Kind: "matrix"}, // its roots repeat
		{F: "(x^2 + y^2 + z^2)*z^2 + 1e-100*x*y", G: "(x^2 + y^2 + z^2)*z^2 + 1e-100*(x^2 - y^2)/2", Kind: "matrix"},
	}, Solve)
}

func TestAxesRefuteNoEquivalentPair(t *testing.T) {
	for i, text := range []string{"x*y*z + x/3", "x^5 + y^2/7", "x^2 + y^2 + z^3", "x^4 + y^4 + z^4 + 1e-12*x"} {
		f := cases.Must(poly.Parse(text))
		g, _ := sample.New(uint64(i)).Turn(f, 3)
		for prec := 32; prec < 48; prec++ {
			if proof.Verify(t.Context(), proof.Maxwell{Precision: prec}, solve.Pair(f, g, proof.Group{})) == nil {
				t.Errorf("%s is refuted at %d bits", text, prec)
			}
		}
	}
}
