package distinct_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestThePapersSteps(t *testing.T) {
	solve.Cases(t, []solve.Case{
		{F: "x^3 + 2*x^2*y + y", G: "x^3 + 2*x^2*y + y", Proper: true, Kind: "matrix"},
		{F: "x^3 + 2*x^2*y + y", G: "x^3 - 2*x^2*y - y", Proper: true, Kind: "signflip"},
		{F: "x^4 + 2*y^4", G: "-x^4 - 2*y^4", Kind: "signflip"},
		{F: "x^4 + 2*y^4", G: "x^4 + 3*y^4", Kind: "variances"},
		{F: "x^4 + y^4", G: "x^4 + y^4", Kind: "undecided"},
	}, distinct.SolveAlone)
}
