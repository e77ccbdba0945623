package canonical

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

func TestSignsWithinADistance(t *testing.T) {
	read := func(text string) *sparse.Poly {
		return (*sparse.Poly)(cases.Must(poly.Parse(text, poly.WithVariables("x", "y"))))
	}
	for _, c := range [][3]string{
		{"3*x + 3*y", "-4*x + 2*y", "flips 1, with 0 free"},
		{"3*x + y/3", "3*x - y/3", "flips 0, with 1 free"},
		{"3*x", "3*x + y", "flips 0, with 1 free"},
		{"3*x + 3*y", "3*x + 5*y", "none"},
		{"3*x", "3*x + 2*y", "none"},
		{"3*x + 2*y", "3*x", "none"},
		{"3*x^3 + 3*x", "3*x^3 - 3*x", "none"},
	} {
		got := "none"
		if signs := Within(t.Context(), read(c[0]), read(c[1]), big.NewRat(1, 1)); signs != nil {
			solution, free := signs.Solve()
			got = fmt.Sprintf("flips %v, with %d free", solution, len(free))
		}
		if got != c[2] {
			t.Errorf("%s against %s: %s; want %s", c[0], c[1], got, c[2])
		}
	}
}
