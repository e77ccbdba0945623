// Package study is what the examples have in common: flags, timing, tables and plots.
package study

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// A Study is one run of an example.
type Study struct {
	Ctx   context.Context
	Out   io.Writer
	Flags *flag.FlagSet

	args   []string
	folder string
	csv    bool
	inputs []string
}

// An Example declares its flags, calls [Study.Parse], and then runs.
type Example func(*Study) error

// Run runs an example with the given arguments.
func Run(ctx context.Context, example Example, out io.Writer, args ...string) error {
	s := &Study{Ctx: ctx, Out: out, Flags: flag.NewFlagSet("go run ./examples/"+nameOf(example), flag.ContinueOnError), args: args}
	s.Flags.SetOutput(out)
	s.Flags.StringVar(&s.folder, "out", ".", "`folder` for the files that are written")
	s.Flags.BoolVar(&s.csv, "csv", false, "also write each table as a CSV file")
	return example(s)
}

// nameOf returns the name of an example's function, which is that of its folder.
func nameOf(example Example) string {
	name := runtime.FuncForPC(reflect.ValueOf(example).Pointer()).Name()
	return name[strings.LastIndexByte(name, '.')+1:]
}

// Main runs an example as a program.
func Main(example Example) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := Run(ctx, example, os.Stdout, os.Args[1:]...)
	if stop(); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(2)
	}
}

// Parse reads the flags.
func (s *Study) Parse() error {
	if err := s.Flags.Parse(s.args); err != nil {
		return err
	}
	if s.Flags.NArg() > 0 {
		return fmt.Errorf("the argument %q is not a flag", s.Flags.Arg(0))
	}
	return nil
}

// Write saves a file in the output folder and returns its path. It will not replace an input.
func (s *Study) Write(name string, data []byte) (string, error) {
	path := filepath.Join(s.folder, name)
	if old, err := os.Stat(path); err == nil {
		for _, input := range s.inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
				return "", fmt.Errorf("%s is an input and would be overwritten; choose another --out", path)
			}
		}
	}
	if err := os.MkdirAll(s.folder, 0o777); err != nil {
		return "", err
	}
	if err := os.WriteFile(path, data, 0o666); err != nil {
		return "", err
	}
	fmt.Fprintln(s.Out, "wrote", path)
	return path, nil
}

// A PairFlag holds the flags that choose a pair: files, or the size of a generated one.
type PairFlag struct {
	study *Study
	f, g  string
	n, d  int
	seed  uint64
}

// PairFlags declares them, with a default size. n = 0 stands for the running example.
func (s *Study) PairFlags(n, d int) *PairFlag {
	p := &PairFlag{study: s}
	s.Flags.StringVar(&p.f, "f", "", "`file` with f")
	s.Flags.StringVar(&p.g, "g", "", "`file` with g")
	s.Flags.IntVar(&p.n, "n", n, "variables of a generated pair; 0 is the paper's running example")
	s.Flags.IntVar(&p.d, "d", d, "degree of a generated pair")
	s.Flags.Uint64Var(&p.seed, "seed", 1, "seed of a generated pair")
	return p
}

// Pair returns the chosen pair in common variables, with Exact's answer and a name for it.
func (p *PairFlag) Pair() (c *certify.Certificate, name string, err error) {
	var sides [2]*poly.Poly
	switch {
	case (p.f == "") != (p.g == ""):
		return nil, "", errors.New("give both -f and -g, or neither")
	case p.f != "":
		name, p.study.inputs = filepath.Base(p.f)+" and "+filepath.Base(p.g), []string{p.f, p.g}
		for i, path := range p.study.inputs {
			data, err := os.ReadFile(path)
			if err != nil {
				return nil, "", err
			}
			if sides[i], err = poly.Read(p.study.Ctx, bytes.NewReader(data)); err != nil {
				return nil, "", fmt.Errorf("%s: %w", path, err)
			}
		}
	case p.n == 0:
		name = "the running example"
		sides[0], sides[1] = sample.Running()
	default:
		if err := sample.Check(p.n, p.d); err != nil {
			return nil, "", err
		}
		pair := sample.Benchmark(p.n, p.d, p.seed)
		name, sides = fmt.Sprintf("a dense pair, n = %d, d = %d", p.n, p.d), [2]*poly.Poly{pair.F, pair.G}
	}
	c, err = certify.Exact(p.study.Ctx, sides[0], sides[1])
	return c, name, err
}

// Median returns the median of some numbers, or NaN of none.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// Time returns the seconds that f takes.
func Time(f func() error) (float64, error) {
	start := time.Now()
	err := f()
	return time.Since(start).Seconds(), err
}

// Milliseconds writes seconds as milliseconds with about three digits, or "-" for NaN.
func Milliseconds(seconds float64) string { return Number(1000 * seconds) }

// Number writes x with about three digits and no exponent, or "-" for NaN.
func Number(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "-"
	}
	return strconv.FormatFloat(x, 'f', max(0, min(6, 2-int(math.Floor(math.Log10(max(x, 1e-6)))))), 64)
}
