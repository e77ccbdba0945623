package residual_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func TestTheFloatBoundCoversTheExactResidual(t *testing.T) {
	ctx := t.Context()
	for seed, size := range [][2]int{{1, 3}, {2, 1}, {2, 20}, {3, 9}, {6, 4}, {14, 3}} {
		p := sample.Benchmark(size[0], size[1], uint64(seed))
		r := numfield.Rational((*zmat.Fraction)(p.R)).Fixed(ctx, 53)
		// Against its own exact image the true residual is 0, and against g it is that of rounding R.
		rounded := (*rational.Matrix)(zmat.NewFraction(r, integer.Pow2(53)))
		for _, g := range []*poly.Poly{p.G, cases.Must(p.F.Act(ctx, rounded)), cases.Must(p.G.Add(p.F))} {
			pair := solve.Pair(p.F, g, proof.Group{})
			loose, exact := residual.InFloats(ctx, pair, r.Floats(-53)), residual.Fit(ctx, pair, r, integer.Pow2(53))
			slack := new(big.Float).Sub(loose, exact)
			// The slack must at least hold the terms of the bound, for the norm of f and its multinomials.
			n, k := float64(size[0]), float64(size[1])
			least := new(big.Float).Mul(big.NewFloat((k*n*math.Sqrt(n)+16+2*k)*0x1p-54), residual.Norm(ctx, solve.Pair(p.F, p.F, proof.Group{})))
			if slack.Cmp(least) < 0 || slack.Cmp(new(big.Float).Mul(residual.Norm(ctx, pair), big.NewFloat(0.01))) > 0 && g.Len() > 0 {
				t.Errorf("at %v the bound is %v, and the residual %v", size, loose, exact)
			}
		}
	}
	x := cases.Must(poly.Parse("x^3"))
	if residual.InFloats(ctx, solve.Pair(x, x, proof.Group{}), []float64{1.001}) != nil {
		t.Error("a matrix that is not orthogonal gets a bound")
	}
}

func TestWhatFloatsDoNotBound(t *testing.T) {
	exact, rounded := poly.WithAlgebraic(), poly.WithRounding(20)
	read := func(text string, option poly.Option) *poly.Poly { return cases.Must(poly.Parse(text, option)) }
	x := read("x", exact)
	for name, pair := range map[string][2]*poly.Poly{
		"a high degree": {read("x^33", exact), x}, "an irrational f": {read("sqrt(2)*x", exact), x},
		"a rounded f": {read("sqrt(2)*x", rounded), x}, "a rounded g": {x, read("sqrt(2)*x", rounded)},
	} {
		if residual.InFloats(t.Context(), solve.Pair(pair[0], pair[1], proof.Group{}), []float64{1}) != nil {
			t.Errorf("%s gets a bound", name)
		}
	}
	f := read("x + y + z", exact)
	if residual.InFloats(t.Context(), solve.Pair(f, f, proof.Group{}), []float64{1, 0, 0, 0, 1, 0, 0, 0.6, 0.8}) != nil {
		t.Error("rows of length 1 that are not orthogonal get a bound")
	}
}

// The identity leaves 3 in one part and 4 in another.
func TestEveryPartCounts(t *testing.T) {
	ctx := t.Context()
	p := solve.Pair(cases.Must(poly.Parse("3*x + 4*x^2")), cases.Must(poly.Parse("6*x + 8*x^2")), proof.Group{})
	ofDecimals, _ := residual.OfDecimals(ctx, p, zmat.Scalar(1, integer.Pow2(20)), 20, 3)
	for name, bound := range map[string]*big.Float{
		"InFloats": residual.InFloats(ctx, p, []float64{1}), "Fit": residual.Fit(ctx, p, zmat.Scalar(1, integer.One), integer.One), "OfDecimals": ofDecimals,
	} {
		if got, _ := bound.Float64(); got < 5 || got > 5.01 {
			t.Errorf("%s gives %v", name, got)
		}
	}
	if got, _ := residual.Norm(ctx, p).Float64(); got > 10 || got < 9.99 {
		t.Errorf("the norm of g is %v", got)
	}
	uneven := cases.Must(poly.Parse("x + 2^2000*x^2"))
	if got := residual.Norm(ctx, solve.Pair(uneven, uneven, proof.Group{})); got.MantExp(nil) != 2000 {
		t.Errorf("the norm of a g beyond float64 is %v", got)
	}
	if fit, _ := residual.OfDecimals(ctx, p, zmat.Scalar(1, integer.One), 20, 3); fit != nil {
		t.Error("a matrix that is rounded to zero gets a bound")
	}
}

func TestFitOfAnIrrationalPair(t *testing.T) {
	f := cases.Must(poly.Parse("(1 + sqrt(2))*x", poly.WithAlgebraic()))
	p := solve.Pair(f, cases.Must(poly.Parse("x")), proof.Group{})
	if got, _ := residual.Fit(t.Context(), p, zmat.Scalar(1, integer.One), integer.One).Float64(); got < math.Sqrt2 || got > 1.4143 {
		t.Errorf("the bound is %v", got)
	}
}
