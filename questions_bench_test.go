package orthocert_test

import (
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// BenchmarkQuestions sets wider questions at n = 5, d = 10 beside the plain ones.
func BenchmarkQuestions(b *testing.B) {
	ctx, source, p := b.Context(), sample.New(1), sample.Benchmark(5, 10, 1)
	number := func(text string) algnum.Number { return cases.Must(algnum.Parse(text)) }
	act := func(f *poly.Poly, m *rational.Matrix) *poly.Poly { return cases.Must(f.Act(ctx, m)) }
	run := func(name string, f, g *poly.Poly, options ...certify.Option) {
		b.Run(name, func(b *testing.B) { exact(b, f, g, certify.Equivalent, options...) })
	}
	run("plain", p.F, p.G)
	run("paper's route", p.F, p.G, certify.WithMethod(certify.MethodPCA))

	surd := cases.Must(p.F.Add(cases.Must(source.Dense(5, 10).ScaleAlgebraic(ctx, number("sqrt(2)")))))
	run("sqrt(2) in f and g", surd, act(surd, p.R))
	eighth := make([][]algnum.Number, 5)
	for i := range eighth {
		eighth[i] = make([]algnum.Number, 5)
		eighth[i][i] = number("1")
	}
	half := number("sqrt(1/2)")
	eighth[0][0], eighth[0][1], eighth[1][0], eighth[1][1] = half, half.Neg(), half, half
	run("sqrt(2) in R too", surd, act(cases.Must(surd.ActAlgebraic(ctx, eighth)), p.R))

	shift := []algnum.Number{number("1/2"), number("-3"), number("2/3"), number("5"), number("-7/4")}
	moved := func(f *poly.Poly) *poly.Poly {
		return cases.Must(act(cases.Must(f.Translate(ctx, shift)), cases.Must(p.R.Scale(big.NewRat(3, 2)))).Scale(big.NewRat(-5, 7)))
	}
	all, full := certify.UpTo(certify.Translation|certify.Scale|certify.Factor), source.Dense(5, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)
	run("all freedoms", p.F, moved(p.F), all)
	run("every degree, plain", full, act(full, p.R))
	run("every degree, all freedoms", full, moved(full), all)
}
