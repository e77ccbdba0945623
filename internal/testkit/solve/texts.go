package solve

import (
	"context"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

// Aligned reads two texts, which may have algebraic coefficients, into the given variables and one tower of fields.
func Aligned(f, g string, names ...string) (a, b *sparse.Poly) {
	read := func(text string) *sparse.Poly {
		return (*sparse.Poly)(cases.Must(poly.Parse(text, poly.WithAlgebraic(), poly.WithVariables(names...))))
	}
	a = read(f)
	_, b, err := read(g).Into(context.Background(), a.Field(), sparse.MaxFieldDegree)
	return a, cases.Must(b, err)
}
