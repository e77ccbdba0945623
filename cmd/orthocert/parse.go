package main

import (
	"context"

	"github.com/spf13/cobra"
)

func (s *invocation) parseCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "parse F",
		Short: "Print a polynomial as it is read",
		Long: "Print a polynomial as it is read, expanded. " +
			"Any warning about the text goes to standard error.\n\n" + aboutF,
		Example: "  orthocert parse -f '(x + 2y)^2 = 1'",
	}
	addText(c, "f")
	format := c.Flags().String("format", "text", "the `FORMAT`: text or latex")
	s.addReading(c)
	c.RunE = s.perform(func(ctx context.Context, args []string) (string, int, error) {
		if err := checkFormat(*format, "text", "latex"); err != nil {
			return "", 0, err
		}
		p, err := s.readOne(ctx, c, args)
		if err != nil {
			return "", 0, err
		}
		s.warn(p.Warnings()...)
		if *format == "latex" {
			return p.LaTeX() + "\n", exitYes, nil
		}
		return p.String() + "\n", exitYes, nil
	})
	return c
}
