package main

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/text/latex"
	"github.com/orthocert/orthocert/internal/text/table"
)

// Axes are shown exactly if no variance has a higher degree than this, and
// variances themselves up to twice as high.
const readableAxes = 4

func (s *invocation) pcaCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "pca F",
		Short: "Show the covariance, principal variances and principal axes",
		Long: "Show the covariance of the unit sphere weighted by f², its eigenvalues (the principal variances)\n" +
			"and its eigenvectors (the principal axes). This is the first step of the paper's method.\n\n" + aboutF,
		Example: "  orthocert pca -f '-27*x^3 + 27*y^2*z - 9*z'",
	}
	addText(c, "f")
	digits := c.Flags().Int("digits", 10, "show `N` places after the point")
	format := c.Flags().String("format", "text", "the `FORMAT`: text or latex")
	s.addReading(c)
	c.RunE = s.perform(func(ctx context.Context, args []string) (string, int, error) {
		if *digits < 0 || *digits > 300_000 {
			return "", 0, fmt.Errorf("the number of digits must be from 0 to 300000, not %d", *digits)
		}
		if err := checkFormat(*format, "text", "latex"); err != nil {
			return "", 0, err
		}
		p, err := s.readOne(ctx, c, args)
		if err != nil {
			return "", 0, err
		}
		s.warn(p.Warnings()...)
		power, p := p.SplitPi()
		if power.Sign() != 0 {
			s.notes = append(s.notes, fmt.Sprintf("The factor π^(%s) of f was left out. It moves no axis, and multiplies the variances by its square.", power.RatString()))
		}
		s.meter.stage("principal variances")
		components, err := certify.PCA(ctx, p, certify.WithLimits(s.limits))
		if err != nil {
			return "", 0, err
		}
		s.meter.stage("principal axes")
		a, err := analyse(ctx, components, *digits)
		if err != nil {
			return "", 0, err
		}
		if *format == "latex" {
			return a.latex(), exitYes, nil
		}
		return a.text(), exitYes, nil
	})
	return c
}

// An analysis is the result of pca, for a person.
type analysis struct {
	*certify.Components
	digits  int
	degree  int // the greatest of a variance
	exact   [][]algnum.Number
	decimal [][]string
}

func analyse(ctx context.Context, c *certify.Components, digits int) (a analysis, err error) {
	a = analysis{Components: c, digits: digits}
	for _, value := range c.Axes().Values() {
		a.degree = max(a.degree, value.Degree())
	}
	if a.degree <= readableAxes {
		if a.exact, err = c.Axes().ExactVectors(ctx); err != nil {
			return a, err
		}
	}
	v, _, err := c.Axes().Vectors(ctx, uint(integer.PlacesToBits(digits)+32))
	a.decimal = floatDecimals(v, digits)
	return a, err
}

func (a analysis) text() string {
	var b strings.Builder
	c := a.Covariance()
	matrix := table.Matrix(spelledRows(a.AlgebraicCovariance(), numfield.Plain), "  ")
	fmt.Fprintf(&b, "%s\n\n", rowOrder(a.Variables()))
	fmt.Fprintf(&b, "The covariance is c·C, with c = %v and C =\n%s\n", c.Factor, matrix)
	b.WriteString("\nThe principal variances are c·λ, for the eigenvalues λ of C:\n")
	for i, value := range a.Axes().Values() {
		fmt.Fprintf(&b, "  λ%d", i+1)
		if value.Degree() <= 2*readableAxes {
			fmt.Fprintf(&b, " = %v", value)
		}
		if x, ok := value.Rat(); !ok || !x.IsInt() {
			fmt.Fprintf(&b, " ≈ %s", value.Decimal(a.digits))
		}
		fmt.Fprintf(&b, ", so c·λ%d ≈ %s\n", i+1, new(big.Float).Mul(value.Float(64), c.Factor.Float(64)).Text('g', 6))
	}
	if !a.Axes().Distinct() {
		b.WriteString("Some variances repeat, so their axes are one choice among many.\n")
	}
	fmt.Fprintf(&b, "\nThe principal axes are the columns of V ≈\n%s\n", table.Matrix(a.decimal, "  "))
	if a.exact != nil {
		b.WriteString("\nExactly:\n")
		for j := range a.exact {
			entries := make([]string, len(a.exact))
			for i, row := range a.exact {
				entries[i] = row[j].String()
			}
			separator := ", "
			if len(strings.Join(entries, separator)) > 80 {
				separator = ",\n        "
			}
			fmt.Fprintf(&b, "  v%d = (%s)\n", j+1, strings.Join(entries, separator))
		}
	}
	return b.String()
}

func (a analysis) latex() string {
	c := a.Covariance()
	scale, power := c.Factor.Symbol()
	var b strings.Builder
	fmt.Fprintf(&b, "With $c = %s %s$, the covariance is $cC$ for\n%sthe principal variances are\n", integer.LaTeX(scale), strings.TrimSuffix(fmt.Sprintf(`\pi^{%d}`, power), "^{1}"),
		latex.Matrix("C", "=", spelledRows(a.AlgebraicCovariance(), numfield.LaTeX), ","))
	for i, value := range a.Axes().Values() {
		if value.Degree() <= 2*readableAxes {
			fmt.Fprintf(&b, "\\[ \\lambda_{%d} = c \\left(%s\\right), \\]\n", i+1, value.LaTeX())
		} else {
			fmt.Fprintf(&b, "\\[ \\lambda_{%d} \\approx %s \\, c, \\]\n", i+1, value.Decimal(a.digits))
		}
	}
	if a.exact != nil && a.degree <= 2 {
		fmt.Fprintf(&b, "and the principal axes are the columns of\n%s", latex.Matrix("V", "=", spelledRows(a.exact, numfield.LaTeX), "."))
	} else {
		fmt.Fprintf(&b, "and the principal axes are the columns of\n%s", latex.Matrix("V", `\approx`, a.decimal, "."))
	}
	return b.String()
}
