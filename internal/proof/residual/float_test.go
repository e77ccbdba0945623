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
