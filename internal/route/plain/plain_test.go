package plain_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/route/plain"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestDegreesAndEquality(t *testing.T) {
	solve.Cases(t, []solve.Case{
		{F: "x^2 + y", G: "x^2", Kind: "degree"},
		{F: "x^2 + y^2", G: "x^2 + y^2", Kind: "matrix"},
		{F: "x^2 + y", G: "x^2 + 2*y", Kind: "undecided"},
	}, plain.Solve)
}
