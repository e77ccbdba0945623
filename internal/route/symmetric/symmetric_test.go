package symmetric_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/route/symmetric"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestSymmetricPairs(t *testing.T) {
	solve.Cases(t, []solve.Case{
		{F: "x^3 + y^3 + z^3 + w^3", G: "x^3 + y^3 + z^3 + w^3", Kind: "matrix"},
		{F: "(x^2 + y^2)^2 - (z^2 + w^2)^2", G: "(x^2 + z^2)^2 - (y^2 + w^2)^2", Proper: true, Kind: "matrix"},
		{F: "x^4 + y^4 + z^4", G: "-x^4 - y^4 - z^4", Kind: "invariant"},
		{F: "x*y*z + w", G: "x*y*w + z", Kind: "matrix"},
	}, symmetric.ByCovariants, symmetric.BySearch)
}
