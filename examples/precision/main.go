// Precision measures the true error of each step of PW-PCA as the precision grows, beside its
// proven bound. It then shows how many bits close variances need, and what float64 cannot tell.
//
//	go run ./examples/precision                       the paper's running example
//	go run ./examples/precision -n 4 -d 5             a generated pair
//	go run ./examples/precision -f f.txt -g g.txt     your own pair, which may have irrational coefficients
//
// It uses only public packages, so the folder can be copied into another module.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/poly"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := run(ctx, os.Stdout, os.Args[1:]...); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(2)
	}
}

// The precisions that the study takes: from that of a float64 to the highest of certify.Approx.
const leastBits, mostBits = 53, 1 << 16

func run(ctx context.Context, w io.Writer, args ...string) error {
	out, choice := &output{Writer: w}, new(choice)
	flags := flag.NewFlagSet("precision", flag.ContinueOnError)
	flags.SetOutput(w)
	flags.StringVar(&choice.files[0], "f", "", "`file` with f")
	flags.StringVar(&choice.files[1], "g", "", "`file` with g")
	flags.IntVar(&choice.n, "n", 0, "variables of a generated pair; 0 is the paper's running example")
	flags.IntVar(&choice.d, "d", 3, "degree of a generated pair")
	flags.Uint64Var(&choice.seed, "seed", 1, "seed of a generated pair")
	highest := flags.Uint("bits", 4096, "the highest precision")
	flags.StringVar(&out.folder, "out", ".", "`folder` for the files that are written")
	flags.BoolVar(&out.csv, "csv", false, "also write each table as a CSV file")
	switch err := flags.Parse(args); {
	case err != nil:
		return err
	case flags.NArg() > 0:
		return fmt.Errorf("the argument %q is not a flag", flags.Arg(0))
	case *highest < leastBits || *highest > mostBits:
		return fmt.Errorf("-bits must be from %d to %d, not %d", leastBits, mostBits, *highest)
	}
	out.inputs = choice.files[:]
	pair, err := choice.pair(ctx)
	if err != nil {
		return err
	}
	if err := byPrecision(ctx, out, pair, ladder(*highest)); err != nil {
		return err
	}
	if err := byGap(ctx, out); err != nil {
		return err
	}
	return beyondFloat64(ctx, out)
}

// ladder returns the paper's two precisions, then powers of two, and last the highest.
func ladder(highest uint) []uint {
	rungs := []uint{53, 100}
	for bits := uint(256); bits < highest; bits *= 2 {
		rungs = append(rungs, bits)
	}
	return append(slices.DeleteFunc(rungs, func(bits uint) bool { return bits >= highest }), highest)
}

// byPrecision prints and plots the errors of each step.
func byPrecision(ctx context.Context, out *output, p pair, rungs []uint) error {
	c, err := certify.Exact(ctx, p.f, p.g, certify.WithMethod(certify.MethodPCA))
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "Errors of each step at p bits, for %s (%v)\n", p.name, c.Verdict())
	for _, warning := range c.Warnings() {
		fmt.Fprintln(out, "warning:", warning)
	}
	study, err := newStudy(ctx, c)
	if err != nil {
		return err
	}
	if study.withoutPi {
		fmt.Fprintln(out, "The power of π that multiplies the pair is left out.")
	}
	if c.Verdict() != certify.Equivalent {
		fmt.Fprintln(out, "There is no exact R to measure against, so the study ends with the canonical forms.",
			c.Reason())
	}
	var all []measurement
	for _, bits := range rungs {
		found, err := study.measure(ctx, bits)
		if err != nil {
			return err
		}
		all = append(all, found...)
	}
	slices.SortStableFunc(all, func(a, b measurement) int { return int(a.step - b.step) })
	var rows [][]string
	for _, m := range all {
		bits := strconv.Itoa(int(m.bits))
		rows = append(rows, []string{m.step.String(), bits, m.errorText(), roundedUp(m.bound), m.looseness()})
	}
	header := []string{"step", "bits", "true error", "proven bound", "bound/error"}
	if err := out.table("precision", header, rows); err != nil {
		return err
	}
	for step := range all[len(all)-1].step + 1 {
		fmt.Fprintf(out, "%s: %s\n", step, step.meaning())
	}
	if p.isRunning {
		fmt.Fprintf(out, "The paper reports the residuals %.3e and %.3e, with about 16 and 30 digits. "+
			"Its axes come from floating point with no bound, so the bounds above are not for them.\n",
			publishedResiduals[0].error, publishedResiduals[1].error)
	}
	if i := slices.IndexFunc(all, measurement.passesBound); i >= 0 {
		return fmt.Errorf("at %d bits the error of the step %q passes its proven bound; please report this",
			all[i].bits, all[i].step)
	}
	return out.plotErrors(p, all)
}

// beyondFloat64 shows a pair whose difference is below the rounding of a float64.
func beyondFloat64(ctx context.Context, out *output) error {
	const nudge = "1e-20*x1*x2*x3"
	f, errF := poly.Parse(runningF)
	g, errG := poly.Parse(runningG + " + " + nudge)
	if err := errors.Join(errF, errG); err != nil {
		return err
	}
	a, errApprox := certify.Approx(ctx, f, g)
	c, errExact := certify.Exact(ctx, f, g)
	if err := errors.Join(errApprox, errExact); err != nil {
		return err
	}
	fmt.Fprintf(out, "\nThe running example with %s added to g\n", nudge)
	return out.table("nudged", []string{"method", "answer"}, [][]string{
		{"float64", fmt.Sprintf("residual at most %.1e, within tolerance: %t", a.Residual(), a.WithinTolerance())},
		{"exact", c.Verdict().String()},
	})
}
