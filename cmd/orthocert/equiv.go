package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/text/script"
	"github.com/orthocert/orthocert/poly"
)

type equivFlags struct {
	*questionFlags
	approx, explain bool
	tolerance       float64
}

func (s *invocation) equivCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "equiv F G",
		Short: "Find an orthogonal R with f(Rx) = g(x), or prove that there is none",
		Long: `Find an orthogonal R with f(Rx) = g(x), or prove that there is none.
With --up-to the claim is f(sRx + b) = c·g(x), for a translation b, a scale s and a factor c.
With --parameters one map must serve for all their values.

F and G are files, and - is standard input. -f and -g give a polynomial itself.
Exit status: 0 equivalent (or approximate), 1 inequivalent, 2 error, 3 undecided.`,
		Example: "  orthocert equiv -f 'x^2 - y^2' -g '2*x*y'\n  orthocert equiv --json f.txt g.txt > cert.json",
	}
	flags := c.Flags()
	e := equivFlags{questionFlags: s.addQuestion(c, "translation,scale,factor")}
	e.addMethod(c)
	addText(c, "f")
	addText(c, "g")
	flags.StringVar(&e.format, "format", "text", "the `FORMAT`: text, json, latex, or a script for gp or sympy")
	flags.BoolVar(&e.explain, "explain", false,
		"say which routes ran, and show the paper's steps if they did (see --method)")
	flags.BoolVar(&e.approx, "approx", false, "fit R in floating point, for rounded or noisy coefficients")
	flags.Float64Var(&e.tolerance, "tolerance", 1e-9, "with --approx, accept a residual of `T` times the norm of g")
	flags.Lookup("precision").Usage += ", or with --approx to work at (default 53)"
	flags.Lookup("digits").Usage += "; with --approx, as many as the precision holds"
	c.RunE = s.perform(func(ctx context.Context, args []string) (string, int, error) {
		from, err := sources(c, args, "f", "g")
		if err := cmp.Or(err, e.check()); err != nil {
			return "", 0, err
		}
		return s.equiv(ctx, e, from)
	})
	return c
}

// check settles the format, and refuses flags that do not go together.
func (e *equivFlags) check() error {
	_, isScript := script.Named(e.format)
	switch {
	case e.given("tolerance") && !e.approx:
		return errors.New("--tolerance is only for --approx")
	case e.approx && (e.explain || e.given("method") || isScript):
		return errors.New("--method, --explain and scripts are not for --approx")
	}
	return e.settleFormat("text", "json", "latex", "gp", "sympy")
}

func (s *invocation) equiv(ctx context.Context, e equivFlags, from []source) (string, int, error) {
	options, err := s.options(e.questionFlags)
	if err != nil {
		return "", 0, err
	}
	reading := poly.WithAlgebraic()
	if e.approx {
		reading = poly.WithRounding(min(max(e.start, 53), 1<<16) + 64)
	}
	var sides [2]*poly.Poly
	var errs [2]error
	var both sync.WaitGroup
	for i := range sides {
		both.Go(func() { sides[i], errs[i] = s.read(ctx, from[i], reading) })
	}
	both.Wait()
	if err := cmp.Or(errs[0], errs[1]); err != nil {
		return "", 0, err
	}
	if e.approx {
		return s.approximate(ctx, e, sides, append(options, certify.WithTolerance(e.tolerance)))
	}
	c, err := certify.Exact(ctx, sides[0], sides[1], options...)
	if err != nil {
		return "", 0, err
	}
	s.warn(c.Warnings()...)
	if c.Verdict() == certify.Inequivalent {
		s.noteHint(ctx, c)
	}
	var refutation *certify.Refutation
	if c.Verdict() == certify.Inequivalent && e.format != "json" {
		if refutation, err = s.refutation(ctx, c, options); err != nil {
			return "", 0, err
		}
	}
	s.meter.stage("writing")
	output, err := s.exactOutput(ctx, e, c, refutation)
	status := map[certify.Verdict]int{certify.Equivalent: exitYes, certify.Inequivalent: exitNo, certify.Undecided: exitUndecided}
	return output, status[c.Verdict()], err
}

// exactOutput writes a result in the chosen format. The refutation may be nil.
func (s *invocation) exactOutput(
	ctx context.Context, e equivFlags, c *certify.Certificate, refutation *certify.Refutation,
) (output string, err error) {
	system, isScript := script.Named(e.format)
	switch {
	case !isScript:
		output, err = render(e.format, c, func() (report, error) {
			r, err := exactReport(ctx, c, e)
			r.refutation = refutation
			s.noteEffort(refutation)
			return r, err
		})
	case c.Verdict() == certify.Equivalent:
		output, err = script.Map(ctx, system, c)
	case c.Verdict() == certify.Inequivalent:
		output, err = s.refutationScript(ctx, system, c, refutation)
	default:
		s.notes = append(s.notes, "No script was written, since the pair is undecided. "+c.Reason())
	}
	if err != nil || !e.explain {
		return output, err
	}
	explanation, err := explained(ctx, c, methods[e.method])
	if e.format == "text" {
		return output + "\n" + explanation, err
	}
	s.notes = append(s.notes, explanation) // the output stays one document
	return output, err
}

func (s *invocation) approximate(ctx context.Context, e equivFlags, sides [2]*poly.Poly, options []certify.Option) (string, int, error) {
	a, err := certify.Approx(ctx, sides[0], sides[1], options...)
	if err != nil {
		return "", 0, err
	}
	s.warn(a.Warnings()...)
	output, err := render(e.format, a, func() (report, error) { return approximateReport(ctx, a, e) })
	if _, refuted := a.AtLeast(); refuted {
		return output, exitNo, err
	}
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
