package residual_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

// On each of these pairs the identity leaves exactly the bound's square.
func TestAtLeastIsSharpAndNoMore(t *testing.T) {
	for _, c := range [][3]string{
		{"x + 1", "x + 4", "9"}, {"x/3", "x", "4/9"}, {"x^2 - y^2/3", "x^2 - y^2", "4/9"}, {"x^5/3 + x^4", "x^5 + 3*x^4", "40/9"}, {"x^3", "x^3", "0"},
		{"x^2", "-x^2", "4"}, {"x^2 + y^2", "3*x^2 + 3*y^2", "8"}, {"x^3 + y^3", "2*x^3 + 3*y^3", "5"},
		{"(x + 2*y)^3/3", "(x + 2*y)^3/3", "0"}, // whose rounded flattening may have an eigenvalue below zero
	} {
		p := solve.Pair(cases.Must(poly.Parse(c[0])), cases.Must(poly.Parse(c[1])), proof.Group{})
		bound := cases.Exactly(residual.AtLeast(t.Context(), p))
		if bound.Mul(bound, bound); bound.Cmp(cases.Rat(c[2])) > 0 || !cases.Near(bound, cases.Rat(c[2]), cases.Rat("1e-15")) {
			t.Errorf("%v: the square is %s", c, bound.FloatString(20))
		}
	}
	// These differ by far less than the spectra's error, and the floors of their spectra by a whole unit.
	p := solve.Pair(cases.Must(poly.Parse("x^3")), cases.Must(poly.Parse("(1 - 1e-60)*x^3")), proof.Group{})
	if bound := residual.AtLeast(t.Context(), p); bound.Sign() != 0 {
		t.Errorf("the bound is %v", bound)
	}
}

func TestAtLeastAllowsForRounding(t *testing.T) {
	rough, fine := cases.Must(poly.Parse("sqrt(2)*x", poly.WithRounding(4))), cases.Must(poly.Parse("sqrt(2)*x", poly.WithRounding(90)))
	for _, p := range []*proof.Pair{solve.Pair(rough, fine, proof.Group{}), solve.Pair(fine, rough, proof.Group{})} {
		if bound := residual.AtLeast(t.Context(), p); bound.Sign() != 0 {
			t.Errorf("a polynomial is at least %v from itself", bound)
		}
	}
}
