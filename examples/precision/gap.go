package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/plot/plotter"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/eigen"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// byGap finds how many bits a floating-point covariance needs as a gap between variances closes.
func byGap(ctx context.Context, out *output) error {
	fmt.Fprintln(out, "\nBits of the covariance that give axes right to six places, as two variances approach")
	var needed plotter.XYs
	var rows [][]string
	for _, digits := range []int{1, 5, 10, 20, 40, 60, 80} {
		f, err := poly.Parse(fmt.Sprintf("x1^4 + (1 + 1e-%d)*x2^4 + 2*x3^4", digits))
		if err != nil {
			return err
		}
		g, err := rotated(ctx, rand.New(rand.NewPCG(1, 0)), f)
		if err != nil {
			return err
		}
		components, errPCA := certify.PCA(ctx, g)
		c, errExact := certify.Exact(ctx, f, g, certify.WithMethod(certify.MethodPCA))
		if err := errors.Join(errPCA, errExact); err != nil {
			return err
		}
		bits, err := bitsNeeded(ctx, components)
		if err != nil {
			return err
		}
		values := components.Axes().Values()
		gap := new(big.Float).Sub(values[1].Float(1000), values[2].Float(1000))
		gap.Quo(gap, values[0].Float(shownBits))
		epsilon := fmt.Sprintf("1e-%d", digits)
		rows = append(rows, []string{epsilon, gap.Text('e', 1), strconv.Itoa(bits), c.Verdict().String()})
		needed = append(needed, plotter.XY{X: float64(digits), Y: float64(bits)})
	}
	if err := out.table("gap", []string{"epsilon", "relative gap", "bits", "Exact"}, rows); err != nil {
		return err
	}
	return out.plotGaps(needed)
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
		m, err := rational.NewMatrix(rows)
		if err != nil {
			return 0, err
		}
		d, err := eigen.Decompose(ctx, m)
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
