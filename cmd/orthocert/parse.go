package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func (s *invocation) parseCommand() *cobra.Command {
	c := &cobra.Command{Use: "parse F", Short: "Print a polynomial as it is read"}
	c.Flags().StringP("f", "f", "", "the polynomial as text")
	format := c.Flags().String("format", "text", "text or latex")
	algebraic := c.Flags().Bool("algebraic", false, "print irrational coefficients too, as the other commands read them")
	s.addReading(c)
	c.RunE = s.perform(func(ctx context.Context, args []string) (string, int, error) {
		if err := checkFormat(*format, "text", "latex"); err != nil {
			return "", 0, err
		}
		p, err := s.readOne(ctx, c, args)
		if err != nil {
			return "", 0, err
		}
		// A program that reads this output may take every coefficient for a fraction.
		if !*algebraic && !p.IsRational() {
			return "", 0, errors.New("a coefficient is irrational; add --algebraic to print it exactly. " +
				"The other commands read it with no flag")
		}
		if *format == "latex" {
			return p.LaTeX() + "\n", exitYes, nil
		}
		return p.String() + "\n", exitYes, nil
	})
	return c
}
