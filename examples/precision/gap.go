package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/eigen"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// byGap finds how many bits a floating-point covariance needs as a variance gap closes.
func byGap(s *study.Study) error {
	needed := study.Series{Name: "bits needed"}
	var rows [][]string
	for _, digits := range []int{1, 5, 10, 20, 40, 60, 80} {
		f := sample.Must(poly.Parse(fmt.Sprintf("x1^4 + (1 + 1e-%d)*x2^4 + 2*x3^4", digits)))
		g, _ := sample.New(1).Turn(f, 10)
		components, err := certify.PCA(s.Ctx, g)
		if err != nil {
			return err
		}
		bits, err := bitsNeeded(s.Ctx, components)
		if err != nil {
			return err
		}
		c, err := certify.Exact(s.Ctx, f, g, certify.WithMethod(certify.MethodPCA))
		if err != nil {
			return err
		}
		values := components.Axes().Values()
		gap := new(big.Float).Sub(values[1].Float(1000), values[2].Float(1000))
		rows = append(rows, []string{fmt.Sprintf("1e-%d", digits), gap.Quo(gap, values[0].Float(64)).Text('e', 1), strconv.Itoa(bits), c.Verdict().String()})
		needed.X, needed.Y = append(needed.X, float64(digits)), append(needed.Y, float64(bits))
	}
	if err := s.Table("gap", []string{"epsilon", "relative gap", "bits", "Exact"}, rows); err != nil {
		return err
	}
	double := study.Series{Name: "float64", X: []float64{needed.X[0], slices.Max(needed.X)}, Y: []float64{53, 53}}
	return s.Plot("gap", study.Figure{
		Title: "x1^4 + (1 + 10^-k) x2^4 + 2 x3^4, rotated", XLabel: "k", YLabel: "bits for axes right to six places",
		LinearY: true, Series: []study.Series{needed, double},
	})
}

// bitsNeeded returns a precision to which the covariance can be rounded without
// moving an entry of the axes by 1e-6, while one bit less would. It bisects.
func bitsNeeded(ctx context.Context, c *certify.Components) (int, error) {
	exact, _, err := c.Axes().Vectors(ctx, 64)
	if err != nil {
		return 0, err
	}
	low, high := 1, 1024
	for high-low > 1 {
		bits, rows := (low+high)/2, c.Covariance().Matrix.Rows()
		for _, x := range slices.Concat(rows...) {
			new(big.Float).SetPrec(uint(bits)).SetRat(x).Rat(x)
		}
		d, err := eigen.Decompose(ctx, sample.Must(rational.NewMatrix(rows)))
		if err != nil {
			return 0, err
		}
		rounded, _, err := d.Vectors(ctx, 64)
		if err != nil {
			return 0, err
		}
		if slices.EqualFunc(slices.Concat(exact...), slices.Concat(rounded...), func(x, y *big.Float) bool {
			difference, _ := new(big.Float).Sub(x, y).Float64()
			return math.Abs(difference) < 1e-6
		}) {
			high = bits
		} else {
			low = bits
		}
	}
	return high, nil
}
