package main

import (
	"context"

	"github.com/spf13/cobra"
)

func (s *invocation) parseCommand() *cobra.Command {
	c := &cobra.Command{Use: "parse F", Short: "Print a polynomial as it is read"}
	addText(c, "f")
	format := c.Flags().String("format", "text", "text or latex")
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
