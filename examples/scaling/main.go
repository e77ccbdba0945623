// Scaling repeats the paper's timing experiment: its table, and the time of each
// step against the number of variables and against the degree.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

func main() { study.Main(scaling) }

// published is the paper's times in seconds for d = 7 to 10, from Julia on an Apple M1 Max.
var published = map[int][4]float64{
	3: {0.004, 0.005, 0.008, 0.015},
	4: {0.039, 0.072, 0.141, 0.256},
	5: {0.277, 0.706, 1.746, 4.005},
}

// stages gives the column of each stage that the paper's route reports. Those five sum to
// its whole time, in the sixth. The last is the default route.
var stages = map[string]int{"principal variances": 0, "canonical forms": 1, "signflip": 2, "recognising R": 3, "checking the proof": 4}

var steps = []string{"PW-PCA", "canonical forms", "signflip", "recognising R", "exact check", "paper's route", "default route"}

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

// measure returns the seconds of each step for the pair whose whole time is the median, so
// that they sum to it. It also returns the number of terms.
func measure(ctx context.Context, n, d, pairs int) (seconds []float64, terms int, err error) {
	var runs [][]float64
	var defaults []float64
	for seed := range pairs {
		p := sample.Benchmark(n, d, uint64(seed+1))
		terms = p.F.Len()
		run, err := timeStages(ctx, p)
		if err != nil {
			return nil, 0, err
		}
		fastest, err := study.Time(func() error {
			_, err := certify.Exact(ctx, p.F, p.G)
			return err
		})
		if err != nil {
			return nil, 0, err
		}
		runs, defaults = append(runs, run), append(defaults, fastest)
	}
	slices.SortFunc(runs, func(a, b []float64) int { return cmp.Compare(a[len(stages)], b[len(stages)]) })
	return append(runs[len(runs)/2], study.Median(defaults)), terms, nil
}

// timeStages runs the paper's route once, and returns the seconds of each stage and their sum.
func timeStages(ctx context.Context, p sample.Pair) ([]float64, error) {
	seconds, running, since := make([]float64, len(stages)+1), 0, time.Now()
	lap := func(next certify.Progress) {
		now := time.Now()
		seconds[running] += now.Sub(since).Seconds()
		seconds[len(stages)] += now.Sub(since).Seconds()
		running, since = stages[next.Stage], now
	}
	c, err := certify.Exact(ctx, p.F, p.G, certify.WithMethod(certify.MethodPCA), certify.WithProgress(lap))
	lap(certify.Progress{})
	if err == nil && c.Verdict() != certify.Equivalent {
		err = errors.New(c.Reason())
	}
	return seconds, err
}
