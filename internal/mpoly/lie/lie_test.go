package lie_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func TestDimensions(t *testing.T) {
	source := sample.New(1)
	for text, want := range map[string]int{
		"x^3 + y^3 + z^3 + w^3":           0,
		"(x^2 + y^2)^2 + z + w^2":         1,
		"(x^2 + y^2)^2 + (z^2 + w^2)^3":   2,
		"x^2 + y^2 + z^2 + w":             3,
		"x*w - y*z + (x^2+y^2+z^2+w^2)^2": 2,
		"(x^2 + y^2 + z^2 + w^2)^2 + 1":   6,
		"x^2 + y^2 + z^2 + w + x/10^40":   1,
	} {
		f, _ := source.Turn(cases.Must(poly.Parse(text)), 3)
		s := dense.NewSpace(4, max(2, f.Degree()), limit.Default())
		basis := lie.Algebra(t.Context(), s, s.FromSparse(t.Context(), 0, (*sparse.Poly)(f), nil))
		if basis.Rows() != want {
			t.Errorf("%s has dimension %d; want %d", text, basis.Rows(), want)
		}
	}
}
