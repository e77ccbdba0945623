// Precision studies how the errors of PW-PCA fall as the precision grows, how
// many bits close variances need, and what float64 cannot tell.
//
//	go run ./examples/precision                       the paper's running example
//	go run ./examples/precision -n 4 -d 5             a generated pair
//	go run ./examples/precision -f f.txt -g g.txt     your own pair
package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/text/display"
	"github.com/orthocert/orthocert/poly"
)

func main() { study.Main(precision) }

func precision(s *study.Study) error {
	pair := s.PairFlags(0, 3)
	most := s.Flags.Uint("bits", 4096, "the highest precision")
	if err := s.Parse(); err != nil {
		return err
	}
	if *most < 53 || *most > 1<<16 {
		return fmt.Errorf("-bits must be from 53 to 65536, not %d", *most)
	}
	c, name, err := pair.Pair()
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "Errors by precision, for %s (%v)\n", name, c.Verdict())
	if err := byPrecision(s, c, name, *most); err != nil {
		return err
	}
	fmt.Fprintln(s.Out, "\nBits of the covariance that give axes right to six places, as two variances approach")
	if err := byGap(s); err != nil {
		return err
	}
	return beyondFloat64(s)
}

// published is the paper's residuals on the running example.
var published = study.Series{Name: "residual in the paper", X: []float64{53, 100}, Y: []float64{math.Log10(2.035e-13), math.Log10(3.090e-27)}, Marks: true}

func byPrecision(s *study.Study, c *certify.Certificate, name string, most uint) error {
	f, g := c.Pair()
	series := []study.Series{{Name: "derived tolerance"}, {Name: "difference of the canonical forms"}, {Name: "residual of R"}}
	var rows [][]string
	ladder := []uint{53, 100}
	for bits := uint(256); bits < most; bits *= 2 {
		ladder = append(ladder, bits)
	}
	for _, bits := range append(slices.DeleteFunc(ladder, func(bits uint) bool { return bits >= most }), most) {
		tolerance, difference, err := compareForms(s.Ctx, f, g, bits)
		if err != nil {
			return err
		}
		a, err := certify.Approx(s.Ctx, f, g, certify.WithPrecision(bits))
		if err != nil {
			return err
		}
		row := []string{strconv.Itoa(int(bits))}
		for i, x := range []*big.Float{tolerance, difference, a.Residual()} {
			row = append(row, x.Text('e', 2))
			series[i].X, series[i].Y = append(series[i].X, float64(bits)), append(series[i].Y, display.Log10(x))
		}
		rows = append(rows, row)
	}
	if running, _ := sample.Running(); f.Equal(running) && c.Verdict() == certify.Equivalent {
		series = append(series, published)
	}
	if err := s.Table("precision", []string{"bits", "tolerance", "difference", "residual"}, rows); err != nil {
		return err
	}
	// The errors fall as 2^-p, and on that scale would lie on top of each other. In units of the last bit they stand apart.
	for i, one := range series {
		series[i].Y = slices.Clone(one.Y)
		for j, bits := range one.X {
			series[i].Y[j] += bits * math.Log10(2)
		}
	}
	return s.Plot("precision", study.Figure{Title: "Errors for " + name, XLabel: "bits of precision, p", YLabel: "error in units of 2^-p", LogX: true, Series: series})
}

// compareForms returns the first comparison of the paper's method, when that starts at the given bits.
func compareForms(ctx context.Context, f, g *poly.Poly, bits uint) (tolerance, difference *big.Float, err error) {
	c, err := certify.Exact(ctx, f, g, certify.WithMethod(certify.MethodPCA), certify.WithPrecision(bits))
	if err != nil {
		return nil, nil, err
	}
	e, err := c.Explain(ctx)
	if err != nil {
		return nil, nil, err
	}
	if e.Steps == nil || len(e.Steps.Trials) == 0 {
		return nil, nil, fmt.Errorf("the paper's method compares no canonical forms for this pair: %s", c.Reason())
	}
	return e.Steps.Trials[0].Tolerance, e.Steps.Trials[0].Difference, nil
}

// beyondFloat64 shows a pair whose difference is below the rounding of a float64.
func beyondFloat64(s *study.Study) error {
	const nudge = "1e-20*x1*x2*x3"
	f, g := sample.Running()
	g = sample.Must(g.Add(sample.Must(poly.Parse(nudge))))
	a, err := certify.Approx(s.Ctx, f, g)
	if err != nil {
		return err
	}
	c, err := certify.Exact(s.Ctx, f, g)
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "\nThe running example with %s added to g\n", nudge)
	return s.Table("nudged", []string{"method", "answer"}, [][]string{
		{"float64", fmt.Sprintf("residual %.1e, within tolerance: %t", a.Residual(), a.WithinTolerance())},
		{"exact", c.Verdict().String()},
	})
}
