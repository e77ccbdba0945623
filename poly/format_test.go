package poly_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

func TestDecimal(t *testing.T) {
	for _, c := range []struct {
		text   string
		places int
		want   string
	}{
		{"sqrt(2)*x^2 - y/3 + z/10^9 + 1", 3, "1.414*x^2 - 0.333*y + 1.000"},
		{"-(1 + sqrt(5))/2*x*y - 2/3", 5, "-1.61803*x*y - 0.66667"},
		{"x/8 + 3*y/8", 2, "0.12*x + 0.38*y"}, // a half goes to the even digit
		{"-x^2/1000 + 100.4*x", 0, "100*x"},
		{"sqrt(3/pi)*x", 2, "pi^(-1/2)*(1.73*x)"},
		{"x/1000", 2, "0"},
		{"7.5*x", -1, "8*x"},
	} {
		if got := cases.Must(poly.Parse(c.text, poly.WithAlgebraic())).Decimal(c.places); got != c.want {
			t.Errorf("%s to %d places is %s; want %s", c.text, c.places, got, c.want)
		}
	}
}
