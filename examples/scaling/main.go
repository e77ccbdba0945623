// Scaling repeats the paper's timing experiment: its table, and the time of each
// step against the number of variables and against the degree.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func main() { study.Main(scaling) }

// published is the paper's times in seconds for d = 7 to 10, from Julia on an Apple M1 Max.
var published = map[int][4]float64{
	3: {0.004, 0.005, 0.008, 0.015},
	4: {0.039, 0.072, 0.141, 0.256},
	5: {0.277, 0.706, 1.746, 4.005},
}

// The first three are the paper's steps, each called alone. Exact takes a
// shortcut on these pairs, so it is not their sum.
var steps = []string{"PW-PCA", "canonical forms", "signflip", "exact check", "Exact"}

func scaling(s *study.Study) error {
	maxN, maxD := s.Flags.Int("max-n", 5, "most variables, from 3"), s.Flags.Int("max-d", 10, "highest degree, from 7")
	pairs := s.Flags.Int("pairs", 10, "pairs for each median")
	if err := s.Parse(); err != nil {
		return err
	}
	if *maxN < 3 || *maxD < 7 || *pairs < 1 {
		return errors.New("-max-n must be at least 3, -max-d at least 7, and -pairs at least 1")
	}
	if err := sample.Check(*maxN, *maxD); err != nil {
		return err
	}
	byN, byD := make([]study.Series, len(steps)), make([]study.Series, len(steps))
	add := func(series []study.Series, i, x int, seconds float64) {
		series[i] = study.Series{Name: steps[i], X: append(series[i].X, float64(x)), Y: append(series[i].Y, math.Log10(seconds))}
	}
	var rows [][]string
	for n := 3; n <= *maxN; n++ {
		for d := 7; d <= *maxD; d++ {
			medians, terms, err := measure(s.Ctx, n, d, *pairs)
			if err != nil {
				return err
			}
			row := []string{strconv.Itoa(n), strconv.Itoa(d), strconv.Itoa(terms)}
			for i, seconds := range medians {
				if row = append(row, study.Milliseconds(seconds)); d == *maxD {
					add(byN, i, n, seconds)
				}
				if n == *maxN {
					add(byD, i, d, seconds)
				}
			}
			paper := math.NaN()
			if times, ok := published[n]; ok && d <= 10 {
				paper = times[d-7]
			}
			rows = append(rows, append(row, study.Milliseconds(paper)))
		}
	}
	fmt.Fprintf(s.Out, "Milliseconds, the median of %d pairs. The paper's times are from another machine.\n", *pairs)
	if err := s.Table("scaling", slices.Concat([]string{"n", "d", "terms"}, steps, []string{"paper"}), rows); err != nil {
		return err
	}
	return errors.Join(
		s.Plot("scaling-n", study.Figure{Title: fmt.Sprintf("Time by step, d = %d", *maxD), XLabel: "variables, n", YLabel: "seconds", Series: byN}),
		s.Plot("scaling-d", study.Figure{Title: fmt.Sprintf("Time by step, n = %d", *maxN), XLabel: "degree, d", YLabel: "seconds", Series: byD}))
}

// measure returns the median seconds of each step, and the number of terms.
func measure(ctx context.Context, n, d, pairs int) (medians []float64, terms int, err error) {
	times := make([][]float64, len(steps))
	for seed := range pairs {
		p := sample.Benchmark(n, d, uint64(seed+1))
		terms = p.F.Len()
		c, err := certify.Exact(ctx, p.F, p.G)
		if err != nil {
			return nil, 0, err
		}
		var components [2]*certify.Components
		var forms [2]*poly.Poly
		var bounds [2]*big.Float
		both := func(step func(i int) error) func() error {
			return func() error { return cmp.Or(step(0), step(1)) }
		}
		for i, step := range []func() error{
			both(func(i int) (err error) {
				components[i], err = certify.PCA(ctx, []*poly.Poly{p.F, p.G}[i])
				return err
			}),
			both(func(i int) (err error) {
				forms[i], bounds[i], err = components[i].Canonical(ctx, 64)
				return err
			}),
			func() error {
				sigma, err := certify.Signflip(ctx, forms[0], forms[1], bounds[0].Add(bounds[0], bounds[1]))
				if sigma == nil && err == nil {
					return errors.New("no signflip matches the canonical forms")
				}
				return err
			},
			func() error { return c.Verify(ctx) },
			func() error {
				_, err := certify.Exact(ctx, p.F, p.G)
				return err
			},
		} {
			seconds, err := study.Time(step)
			if err != nil {
				return nil, 0, err
			}
			times[i] = append(times[i], seconds)
		}
	}
	for _, list := range times {
		medians = append(medians, study.Median(list))
	}
	return medians, terms, nil
}
