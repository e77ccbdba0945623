package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/poly"
)

type equivFlags struct {
	json, proper, approx bool
	format, effort       string
	digits, fieldDegree  int
	start, most          uint
	tolerance            float64
	given                func(name string) bool
}

func (s *invocation) equivCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "equiv F G",
		Short: "Find an orthogonal R with f(Rx) = g(x), or prove that there is none",
		Long: `Find an orthogonal R with f(Rx) = g(x), or prove that there is none.
F and G are files; - is standard input. -f and -g give a polynomial as text.

Exit status: 0 equivalent (or approximate), 1 inequivalent, 2 error, 3 undecided.`,
		Example: "  orthocert equiv -f 'x^2 - y^2' -g '2*x*y'\n  orthocert equiv --json f.txt g.txt > cert.json",
	}
	flags := c.Flags()
	e := equivFlags{given: flags.Changed}
	flags.StringP("f", "f", "", "f as text")
	flags.StringP("g", "g", "", "g as text")
	s.addVars(c)
	flags.BoolVar(&e.proper, "proper", false, "allow only rotations")
	flags.BoolVar(&e.json, "json", false, "print the certificate; the same as --format json")
	flags.StringVar(&e.format, "format", "text", "text, json or latex")
	flags.IntVar(&e.digits, "digits", 0, "places after the point in decimals (default 20; with --approx, what the precision holds)")
	flags.BoolVar(&e.approx, "approx", false, "fit R in floating point, for rounded or noisy coefficients")
	flags.Float64Var(&e.tolerance, "tolerance", 1e-9, "with --approx, the residual to accept, relative to g")
	flags.UintVar(&e.start, "precision", 0, "bits to start at (default 64), or with --approx to work at (default 53)")
	flags.UintVar(&e.most, "max-precision", 0, "bits at which to give up (default 131072)")
	flags.IntVar(&e.fieldDegree, "max-field-degree", 64, "greatest degree of the number field of R")
	flags.StringVar(&e.effort, "effort", "4e9", "work allowed to the searches for symmetric polynomials")
	c.RunE = s.perform(func(ctx context.Context, args []string) (string, int, error) {
		from, err := sources(c, args, "f", "g")
		if err != nil {
			return "", 0, err
		}
		return s.equiv(ctx, e, from)
	})
	return c
}

func (e *equivFlags) options() ([]certify.Option, error) {
	if e.json && e.given("format") && e.format != "json" {
		return nil, errors.New("--json and --format ask for different things")
	} else if e.json {
		e.format = "json"
	}
	if e.given("tolerance") && !e.approx {
		return nil, errors.New("--tolerance is only for --approx")
	}
	effort, err := count("the effort", e.effort)
	options := []certify.Option{certify.WithEffort(effort), certify.WithTolerance(e.tolerance), certify.WithMaxFieldDegree(e.fieldDegree)}
	add := func(wanted bool, option certify.Option) {
		if wanted {
			options = append(options, option)
		}
	}
	add(e.proper, certify.RotationsOnly())
	add(e.given("digits"), certify.WithDigits(e.digits))
	add(e.given("precision"), certify.WithPrecision(e.start))
	add(e.given("max-precision"), certify.WithMaxPrecision(e.most))
	return options, cmp.Or(err, checkFormat(e.format, "text", "json", "latex"))
}

func (s *invocation) equiv(ctx context.Context, e equivFlags, from []source) (string, int, error) {
	options, err := e.options()
	if err != nil {
		return "", 0, err
	}
	options = append(options, certify.WithLimits(s.limits), certify.WithProgress(s.meter.show))
	if names := s.variables(); names != nil {
		options = append(options, certify.WithVariables(names...))
	}
	var reading []poly.Option
	if e.approx {
		reading = append(reading, poly.WithRounding(min(max(e.start, 53), 1<<16)+64))
	}
	var sides [2]*poly.Poly
	var errs [2]error
	var both sync.WaitGroup
	for i := range sides {
		both.Go(func() { sides[i], errs[i] = s.read(ctx, from[i], reading...) })
	}
	both.Wait()
	if err := cmp.Or(errs[0], errs[1]); err != nil {
		return "", 0, err
	}

	if e.approx {
		return s.approximate(ctx, e, sides, options)
	}
	c, err := certify.Exact(ctx, sides[0], sides[1], options...)
	if err != nil {
		return "", 0, err
	}
	s.meter.stage("writing")
	s.notes = append(s.notes, lonelyVariables(c.Pair())...)
	if c.Verdict() == certify.Inequivalent && ((*sparse.Poly)(sides[0]).HasDecimals() || (*sparse.Poly)(sides[1]).HasDecimals()) {
		s.notes = append(s.notes, "The decimals were read as exact. If they are rounded, try --approx.")
	}
	status := map[certify.Verdict]int{certify.Equivalent: exitYes, certify.Inequivalent: exitNo, certify.Undecided: exitUndecided}
	output, err := render(e.format, c, func() (report, error) { return exactReport(ctx, c, e) })
	return output, status[c.Verdict()], err
}

func (s *invocation) approximate(ctx context.Context, e equivFlags, sides [2]*poly.Poly, options []certify.Option) (string, int, error) {
	a, err := certify.Approx(ctx, sides[0], sides[1], options...)
	if err != nil {
		return "", 0, err
	}
	s.notes = append(s.notes, lonelyVariables(a.Pair())...)
	output, err := render(e.format, a, func() (report, error) { return approximateReport(ctx, a) })
	if !a.WithinTolerance() {
		return output, exitUndecided, err
	}
	return output, exitYes, err
}

func render(format string, document json.Marshaler, describe func() (report, error)) (string, error) {
	if format == "json" {
		data, err := document.MarshalJSON()
		return layOut(data), err
	}
	r, err := describe()
	if err != nil {
		return "", err
	}
	if format == "latex" {
		return r.latex(), nil
	}
	return r.text(), nil
}
