package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/text/script"
	"github.com/orthocert/orthocert/internal/text/table"
)

func (s *invocation) symmetryCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "symmetry F",
		Short: "Find the group of the orthogonal R with f(Rx) = f(x)",
		Long: `Find the group of the orthogonal R with f(Rx) = f(x), with a proof.
With --up-to translation it is the group about f's centre, and with factor it includes f(Rx) = -f(x).

` + aboutF + `
Exit status: 0 it is proven to be the whole group, 3 it is at least this group, 2 error.`,
		Example: "  orthocert symmetry -f 'x*y*z'",
	}
	q := s.addQuestion(c, "translation,factor")
	addText(c, "f")
	c.Flags().StringVar(&q.format, "format", "text", "the `FORMAT`: text, json, or a script for gp or sympy")
	c.RunE = s.perform(func(ctx context.Context, args []string) (string, int, error) {
		options, err := s.options(q)
		if err := cmp.Or(err, q.settleFormat("text", "json", "gp", "sympy")); err != nil {
			return "", 0, err
		}
		f, err := s.readOne(ctx, c, args)
		if err != nil {
			return "", 0, err
		}
		g, err := certify.Symmetry(ctx, f, options...)
		if err != nil {
			return "", 0, err
		}
		s.warn(g.Warnings()...)
		if isForPeople := q.format == "text"; !isForPeople && g.Reason() != "" {
			s.warn("the group is not proven complete. " + g.Reason())
		}
		s.meter.stage("writing")
		status := map[bool]int{true: exitYes, false: exitUndecided}[g.Complete()]
		output, err := groupOutput(ctx, g, q)
		return output, status, err
	})
	return c
}

func groupOutput(ctx context.Context, g *certify.Group, q *questionFlags) (string, error) {
	if system, isScript := script.Named(q.format); isScript {
		return script.Group(ctx, system, g)
	}
	if q.format == "json" {
		data, err := g.MarshalJSON()
		return layOut(data), err
	}
	return describeGroup(ctx, g, q)
}

// At most this many matrices of at most this many rows are shown.
const shownMatrices, shownRows = 12, 16

func describeGroup(ctx context.Context, g *certify.Group, q *questionFlags) (string, error) {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n", headline(g))
	if short := shortForm(g.Polynomial()); short != "" {
		fmt.Fprintf(&b, "f = %s\n", short)
	}
	fmt.Fprintf(&b, "variables: %s\n", listed(g.Variables()))
	centre, errCentre := g.Centre(ctx)
	generators, errGenerators := g.Generators(ctx)
	if err := cmp.Or(errCentre, errGenerators); err != nil {
		return "", err
	}
	if g.UpTo()&certify.Translation != 0 {
		fmt.Fprintf(&b, "centre: %s\n", vector(centre...))
	}
	n := len(g.Variables())
	if isPointGroup := (n == 2 || n == 3) && g.Dimension() == 0; isPointGroup {
		kinds, err := elementsByKind(ctx, g)
		if err != nil {
			return "", err
		}
		b.WriteString(kinds)
	}
	matrices := max(len(generators), g.Dimension())
	if matrices > 0 {
		b.WriteString("\n")
	}
	if matrices > 0 && n <= shownRows {
		fmt.Fprintln(&b, rowOrder(g.Variables()))
		if err := cmp.Or(writeAlgebra(ctx, &b, g), writeGenerators(ctx, &b, generators, q.places())); err != nil {
			return "", err
		}
	}
	if count := len(generators); count > shownMatrices || count > 0 && n > shownRows {
		fmt.Fprintf(&b, "The certificate (--json) has %s.\n",
			plural.Choose(count, "the generator", fmt.Sprintf("all %d generators", count)))
	}
	fmt.Fprintf(&b, "\n%s\n", whatIsProven(g, len(generators)))
	return b.String(), nil
}

// whatIsProven says how far the group is known, and among which maps.
func whatIsProven(g *certify.Group, generators int) string {
	var sentences []string
	if g.UpTo()&certify.Factor != 0 {
		sentences = append(sentences, "A map that takes f to -f counts as a symmetry.")
	}
	if generators > 0 {
		sentences = append(sentences, "Each generator was checked exactly.")
	}
	among := ""
	if g.RotationsOnly() {
		among += " among the rotations"
	}
	if g.UpTo()&certify.Translation != 0 {
		among += " that keeps the centre"
	}
	if g.Complete() {
		sentences = append(sentences, "It is proven that there is no other symmetry"+among+".")
	} else {
		sentences = append(sentences, "The symmetries are at least this group, and the dimension is exact. "+
			"It is not proven that there is no other symmetry"+among+".", g.Reason())
	}
	return strings.Join(sentences, " ")
}

func vector(entries ...algnum.Number) string {
	return tuple(shortNumbers([][]algnum.Number{entries})[0])
}

func writeAlgebra(ctx context.Context, b *strings.Builder, g *certify.Group) error {
	basis, err := g.LieAlgebra(ctx)
	if len(basis) == 1 && len(basis[0]) == 3 {
		m := basis[0] // it is x ↦ a × x, for the axis a
		fmt.Fprintf(b, "Every turn about the axis %s is a symmetry.\n", vector(m[2][1], m[0][2], m[1][0]))
	}
	for i, m := range basis[:min(len(basis), shownMatrices)] {
		fmt.Fprintf(b, "Basis of the Lie algebra, %d of %d:\n%s\n",
			i+1, len(basis), table.Matrix(shortNumbers(m), "  "))
	}
	return err
}

func writeGenerators(ctx context.Context, b *strings.Builder, generators []certify.Element, places int) error {
	for i, e := range generators[:min(len(generators), shownMatrices)] {
		if exact, err := e.Algebraic(ctx); err == nil && areReadable(exact...) {
			fmt.Fprintf(b, "Generator %d =\n%s\n", i+1, table.Matrix(spelledRows(exact, numfield.Plain), "  "))
			continue
		}
		rows, err := e.Decimal(ctx, places)
		if err != nil {
			return err
		}
		fmt.Fprintf(b, "Generator %d ≈\n%s\n", i+1, table.Matrix(rows, "  "))
	}
	return nil
}
