// Baseline runs the paper's baseline algorithm, which solves f(Mx) = g and MᵀM = I
// for the entries of M, with Singular and msolve, and sets the results beside
// certify.Exact. It writes the system for both, and runs those that are installed.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/text/table"
	"github.com/orthocert/orthocert/poly"
)

func main() { study.Main(baseline) }

func baseline(s *study.Study) error {
	pair := s.PairFlags(3, 3)
	limit := s.Flags.Duration("limit", 10*time.Second, "time limit for each solver")
	if err := s.Parse(); err != nil {
		return err
	}
	c, name, err := pair.Pair()
	if err != nil {
		return err
	}
	f, g := c.Pair()
	equations, err := newSystem(f, g)
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "The baseline for %s: %d equations in %d unknowns\n", name, len(equations.equations), len(equations.unknowns))
	seconds, err := study.Time(func() error {
		_, err := certify.Exact(s.Ctx, f, g)
		return err
	})
	if err != nil {
		return err
	}
	rows, matrices := [][]string{{"orthocert", study.Milliseconds(seconds), c.Verdict().String()}}, ""
	if r, err := c.Decimal(s.Ctx, 10); err == nil {
		matrices = "\nR from orthocert:\n" + table.Matrix(r, "  ") + "\n"
	}
	for _, solver := range solvers {
		path, err := s.Write(solver.file, []byte(solver.write(equations)))
		if err != nil {
			return err
		}
		if _, err := exec.LookPath(solver.program); err != nil {
			fmt.Fprintf(s.Out, "%s is not installed (%s)\n", solver.name, solver.install)
			continue
		}
		var m []float64
		seconds, err := study.Time(func() (err error) {
			m, err = solver.solve(s.Ctx, *limit, path, equations)
			return err
		})
		answer := "a real solution"
		switch {
		case s.Ctx.Err() != nil:
			return s.Ctx.Err()
		case err != nil:
			answer = err.Error()
		case m == nil:
			answer = "no real solution"
		default:
			matrices += "\nM from " + solver.name + ":\n" + table.Matrix(decimals(m, len(f.Variables())), "  ") + "\n"
		}
		rows = append(rows, []string{solver.name, study.Milliseconds(seconds), answer})
	}
	if err := s.Table("baseline", []string{"method", "milliseconds", "answer"}, rows); err != nil {
		return err
	}
	_, err = io.WriteString(s.Out, matrices)
	return err
}

// solve returns the first real solution, or nil if there is none.
func (v solver) solve(ctx context.Context, limit time.Duration, path string, s system) ([]float64, error) {
	path, err := filepath.Abs(path) // so that it cannot look like a flag
	if err != nil {
		return nil, err
	}
	output, err := v.run(ctx, limit, path)
	if err != nil {
		return nil, err
	}
	entries, err := v.read(output)
	if err == nil && len(entries)%len(s.unknowns) != 0 {
		return nil, errors.New("its solutions have the wrong length")
	}
	for m := range slices.Chunk(entries, len(s.unknowns)) {
		if s.nearlyHolds(m) {
			return m, nil
		}
	}
	return nil, err
}

// nearlyHolds reports whether each equation is zero at m, but for rounding.
func (s system) nearlyHolds(m []float64) bool {
	return !slices.ContainsFunc(s.equations, func(p *poly.Poly) bool {
		value, size := 0.0, 0.0
		for _, t := range p.Terms() {
			term, _ := t.Coefficient.Float64()
			size += math.Abs(term)
			for i, exponent := range t.Exponents {
				term *= math.Pow(m[i], float64(exponent))
			}
			value += term
		}
		return !(math.Abs(value) <= 1e-9*size)
	})
}

func decimals(m []float64, n int) [][]string {
	texts := make([]string, len(m))
	for i, x := range m {
		texts[i] = strconv.FormatFloat(x, 'f', 10, 64)
	}
	return slices.Collect(slices.Chunk(texts, n))
}
